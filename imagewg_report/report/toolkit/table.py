"""The one kind of table that HTML, PDF, Markdown and CSV all show."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Generic, Literal, TypeVar

from markupsafe import Markup, escape
from rich.cells import cell_len

from imagewg_report.locale import _, translated
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.csv_file import Value, to_csv
from imagewg_report.support.rounding import decimals_against, decimals_for

Item = TypeVar("Item")

MAX_ROWS = 80
"""A longer table shows only its first rows on the page; its CSV has them all."""

_SHORT_TEXT = 18
_LONG_WORD = re.compile(rf"[^\s\u3000-\u9fff]{{{_SHORT_TEXT + 1}}}")  # Chinese breaks anywhere


@dataclass(frozen=True)
class Column(Generic[Item]):
    """How to get one column's value from an item, and how to show it.

    A column with no heading is only in the CSV, and one with no key is only on the page.
    """

    key: str | None
    heading: str | None
    value: Callable[[Item], Value]
    decimals: int | Literal["given", "limit"] | None = None
    """Fixed, as many as the spec gave, or all that a limit has. Text has no `digits` either."""
    digits: int | None = None
    """Significant digits of the column's largest value, in place of `decimals`."""
    show: Callable[[Item], str] | None = None
    group: str = ""
    percent: bool = False
    signed: bool = False
    normalised: bool = False
    """The value is a frequency B, which the page can turn into GHz."""
    mode_names: bool = False
    """The value is our own text, in which the paper's mode names get their scripts."""
    missing: str = "—"
    infinite: str = ""
    """The page's text for a limit that is never reached, if not "none". The CSV has none."""
    csv_digits: int = 8
    least_digits: int = 0
    """A cell gets more decimals than its column if it would have fewer significant digits."""
    limits: Callable[[Item], Iterable[float]] = lambda item: ()
    """What a cell is compared with. It gets more decimals where it would round onto one."""

    @property
    def numeric(self) -> bool:
        return self.decimals is not None or self.digits is not None


@dataclass(frozen=True)
class Heading:
    html: Markup
    numeric: bool
    group: Markup
    key: str | None = None


@dataclass(frozen=True)
class Cell:
    """`number` is what the cell sorts by. A frequency B also has its value in GHz·mm."""

    html: Markup
    number: float | None = None
    ghz_mm: float | None = None

    @property
    def wrapping(self) -> str:
        """The CSS class that keeps short text on one line, or lets a very long word break."""
        text = self.html.striptags()
        if cell_len(text) <= _SHORT_TEXT:
            return "whole"
        return "unbroken" if _LONG_WORD.search(text) else "words"


@dataclass(frozen=True)
class Table:
    """A finished table. `rows` is what the page shows, and `csv` is the whole."""

    name: str
    caption: Markup
    note: Markup
    headings: tuple[Heading, ...]
    rows: tuple[tuple[Cell, ...], ...]
    total_rows: int
    csv: str
    abridged: "Table | None" = None
    """What the report shows in its place. Markers in documents get the table itself."""
    has_total: bool = False
    """The last row sums up the others, and keeps its place when they are sorted."""

    @property
    def groups(self) -> list[tuple[Markup, int]]:
        """The headings that span several columns, each with its width; empty if there are none."""
        groups = [heading.group for heading in self.headings]
        return [(group, len(list(run))) for group, run in groupby(groups)] if any(groups) else []

    def shown_as(self, abridged: "Table") -> "Table":
        """This table, with a shorter one for the report. Both have the whole CSV."""
        return replace(self, abridged=replace(abridged, csv=self.csv))


def for_the_report(tables: Mapping[str, Table]) -> dict[str, Table]:
    """Each table as the report shows it, unless that leaves it no row."""
    shown = {name: table.abridged or table for name, table in tables.items()}
    return {name: table for name, table in shown.items() if table.rows}


def tabulate(
    name: str,
    caption: str,
    columns: Sequence[Column[Item]],
    items: Sequence[Item],
    *,
    note: str = "",
    permittivity: Callable[[Item], float] | None = None,
    max_rows: int = MAX_ROWS,
) -> Table:
    """A table with one row for each item, and `name` as that of its CSV file.

    `caption` and `note` are text or `Markup`. Columns of B need each item's relative
    `permittivity`. The page shows the first `max_rows`.
    """
    shown = [column for column in columns if column.heading is not None]
    saved = {column.key: column for column in columns if column.key is not None}
    cells = [_cells(column, items[:max_rows], permittivity) for column in shown]
    rows = tuple(zip(*cells, strict=True))
    headings = (Heading(escape(c.heading), c.numeric, escape(c.group), c.key) for c in shown)
    values = ([_finite(column.value(item)) for column in saved.values()] for item in items)
    with translated():  # a value may be a message, which stays English in the file
        csv = to_csv(list(saved), values, [column.csv_digits for column in saved.values()])
    return Table(name, escape(caption), escape(note), tuple(headings), rows, len(items), csv)


def _cells(
    column: Column[Item], items: Sequence[Item], permittivity: Callable[[Item], float] | None
) -> list[Cell]:
    values = [column.value(item) for item in items]
    numbers = [_number(value, scale=100 if column.percent else 1) for value in values]
    usual = _decimals(column, [number for number in numbers if number])

    def cell(item: Item, value: Value, number: float | None) -> Cell:
        if column.show:
            return Cell(escape(column.show(item)), number)
        if value == math.inf:
            return Cell(escape(column.infinite or _("none")))
        if number is None:
            words = format(value) if isinstance(value, str) else column.missing
            return Cell(typeset.modes(words) if column.mode_names else escape(words))
        least = max(usual, decimals_for(number, column.least_digits) if column.least_digits else 0)
        decimals = decimals_against(number, column.limits(item), least)
        text = escape(typeset.fixed(number, decimals, signed=column.signed))
        if number > 0 and not column.signed and not round(number, decimals):
            text = escape(f"<{typeset.fixed(10**-decimals, decimals)}")
        if column.normalised and permittivity:
            return Cell(text, number, number * typeset.ghz_mm(permittivity(item)))
        return Cell(text, number)

    cells = list(map(cell, items, values, numbers))
    return cells if column.show or not column.numeric else _aligned(cells)


def _aligned(cells: list[Cell]) -> list[Cell]:
    """Some numbers have more decimals than the others. The points still line up."""
    column = [cell.html for cell in cells if cell.number is not None]
    places = typeset.most_decimals(column)
    return [
        cell if cell.number is None else replace(cell, html=typeset.padded(cell.html, places))
        for cell in cells
    ]


def _finite(value: Value) -> Value:
    return None if isinstance(value, float) and math.isinf(value) else value


def _number(value: Value, scale: float) -> float | None:
    return scale * value if isinstance(value, int | float) and math.isfinite(value) else None


def _decimals(column: Column[Item], numbers: list[float]) -> int:
    """One number of decimals for the whole column, so that its points line up."""
    if column.digits:
        return decimals_for(max(map(abs, numbers), default=0), column.digits)
    if isinstance(column.decimals, str):
        show = typeset.given if column.decimals == "given" else typeset.limit
        return max((len(show(number).partition(".")[2]) for number in numbers), default=0)
    return column.decimals or 0
