"""Published values, each beside the value computed here."""

from collections.abc import Callable, Iterator

from markupsafe import Markup

from imagewg_report.model.results import FORMULAS, ComparedRow, ComparedTable, Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO

_FORMULA_NAMES = {"simple": "Simple form", "cubic": "Cubic form", "exact": "Exact EDC"}


def make_tables(results: Results) -> Iterator[Table]:
    for number, table in enumerate(results.comparisons, start=1):
        yield _comparison(f"comparison-{number}", table)


def _comparison(name: str, table: ComparedTable) -> Table:
    rows = table.rows
    columns: list[Column[ComparedRow]] = [
        Column(
            "mode", "Mode", lambda row: str(row.mode), show=lambda r: typeset.modes(str(r.mode))
        ),
        Column("permittivity", EPSILON, lambda row: row.permittivity, "given"),
        Column("aspect_ratio", RATIO, lambda row: row.aspect_ratio, "given"),
    ]
    for formula in FORMULAS:
        if any(formula in row.figures for row in rows):
            columns += _side_by_side(formula, rows)
    if any(row.rigorous for row in rows):
        group = "Rigorous, as quoted"
        columns += [
            Column(
                "rigorous",
                typeset.B,
                lambda row: float(row.rigorous) if row.rigorous else None,
                0,
                show=lambda row: _aligned(
                    str(row.rigorous or "—"), [str(r.rigorous) for r in rows]
                ),
                group=group,
            ),
            Column("rigorous_source", "Source", lambda row: row.rigorous_source, group=group),
        ]
    return tabulate(name, table.title, columns, rows, note=table.notes or "")


def _side_by_side(formula: str, rows: tuple[ComparedRow, ...]) -> list[Column[ComparedRow]]:
    printed = [str(row.figures[formula].printed) for row in rows if formula in row.figures]
    usual = sorted(len(text.partition(".")[2]) for text in printed)[len(printed) // 2]

    def part(name: str) -> Callable[[ComparedRow], float | None]:
        return lambda row: (
            float(getattr(row.figures[formula], name)) if formula in row.figures else None
        )

    def agrees(row: ComparedRow) -> str | None:
        return ("yes" if row.figures[formula].agrees else "no") if formula in row.figures else None

    def show(row: ComparedRow) -> str:
        if formula not in row.figures:
            return "—"
        text = _aligned(str(row.figures[formula].printed), printed)
        return (
            text
            if agrees(row) == "yes"
            else Markup("{} {}").format(typeset.flag("differs", "bad"), text)
        )

    group = _FORMULA_NAMES[formula]
    return [
        Column(f"{formula}_printed", "Printed", part("printed"), 0, show=show, group=group),
        Column(
            f"{formula}_computed",
            "Computed",
            part("computed"),
            usual + 1,
            group=group,
            csv_digits=12,
        ),
        Column(f"{formula}_agrees", None, agrees),
    ]


def _aligned(text: str, column: list[str]) -> str:
    """A figure as printed, padded with blanks of a digit's width so that the points line up."""
    places = max(len(each.partition(".")[2]) for each in column)
    padding = "0" * (places - len(text.partition(".")[2]))
    return (
        Markup('{}<span class="pad" data-pad="{}"></span>').format(text, padding)
        if padding
        else text
    )
