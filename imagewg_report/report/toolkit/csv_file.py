"""CSV that a spreadsheet opens as it was meant."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

Value = float | str | None

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def to_csv(header: Sequence[str], rows: Iterable[Sequence[Value]], digits: Sequence[int]) -> str:
    """The rows as CSV, each column to its own significant digits. What is unknown is empty.

    Text that would be taken for a formula gets an apostrophe before it. A file with anything
    beyond ASCII starts with a byte-order mark, without which Excel garbles it.
    """
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(_field, row, digits) for row in rows)
    text = out.getvalue()
    return text if text.isascii() else f"\N{BYTE ORDER MARK}{text}"


def _field(value: Value, digits: int) -> str:
    if isinstance(value, str):
        # Where the list separator is a semicolon, a spreadsheet starts a new cell after each.
        return ";".join(map(_as_text, value.split(";")))
    return "" if value is None or math.isnan(value) else f"{value:z.{digits}g}"


def _as_text(text: str) -> str:
    return f"'{text}" if text.lstrip(' \t"').startswith(_FORMULA_STARTS) else text
