"""Results format 1: the content of `results.json` and of a baseline.

Each key is declared once, in `result_keys` or `input_keys`. The writer, the reader's pydantic
model, the comparison and the per-frequency tables all follow from that declaration.
"""

import json
from typing import Any

from imagewg_report.model.inputs import Design
from imagewg_report.model.results_file.declaration import ALL_DIGITS, DIGITS, Column, Json
from imagewg_report.model.results_file.result_keys import FILE, FORMAT, POINT, each_point

__all__ = ["DIGITS", "FILE", "FORMAT", "Json", "point_columns", "points", "to_dict", "to_json"]


def to_dict(results: Any) -> Json:
    """A `Results` as plain, ordered and rounded data."""
    return FILE.write(results, DIGITS["edc"])


def to_json(results: Any) -> str:
    """The text of the file: one value to a line, so that its git diff is short."""
    return json.dumps(to_dict(results), indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def points(response: Any, design: Design) -> list[Json]:
    """A `FrequencyResponse` as one row for each frequency, not rounded; None where not known."""
    return [POINT.write(point, ALL_DIGITS) for point in each_point(response, design)]


def point_columns(table: str) -> dict[str, Column]:
    """The columns of one table that follow the frequency, by key and in order.

    Leave out a column whose key the rows lack: some keys exist only for some designs.
    """
    columns = [(name, key.column) for name, key in POINT.keys.items() if key.column]
    columns.sort(key=lambda item: item[1].position)
    return {name: column for name, column in columns if column.table == table}
