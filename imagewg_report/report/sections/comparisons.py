"""Published values, each beside the value computed here."""

from collections.abc import Callable, Iterator
from functools import partial

from imagewg_report.locale import N_, _
from imagewg_report.model.case_results import FORMULAS, Compared, ComparedRow, ComparedTable
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.csv_file import Value
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO, B

_FORMULA_NAMES = {"simple": N_("Simple form"), "cubic": N_("Cubic form"), "exact": N_("Exact EDC")}


def make_tables(results: Results) -> Iterator[Table]:
    for number, table in enumerate(results.comparisons, start=1):
        yield _comparison(f"comparison-{number}", table)


def _comparison(name: str, table: ComparedTable) -> Table:
    rows = table.rows
    columns: list[Column[ComparedRow]] = [
        Column("mode", _("Mode"), lambda row: str(row.mode), mode_names=True),
        Column("permittivity", EPSILON, lambda row: row.permittivity, "given"),
        Column("aspect_ratio", RATIO, lambda row: row.aspect_ratio, "given"),
    ]
    for formula in FORMULAS:
        if any(formula in row.figures for row in rows):
            columns += _side_by_side(formula, rows)
    if any(row.rigorous for row in rows):
        columns += _rigorous(rows)
    return tabulate(name, table.title, columns, rows, note=table.notes or "")


def _rigorous(rows: tuple[ComparedRow, ...]) -> Iterator[Column[ComparedRow]]:
    decimals = typeset.most_decimals(str(row.rigorous) for row in rows)

    def show(row: ComparedRow) -> str:
        return typeset.padded(str(row.rigorous or "—"), decimals)

    column = partial(Column[ComparedRow], group=_("Rigorous, as quoted"))
    yield column("rigorous", B, lambda r: float(r.rigorous) if r.rigorous else None, 0, show=show)
    yield column("rigorous_source", _("Source"), lambda row: row.rigorous_source)


def _side_by_side(formula: str, rows: tuple[ComparedRow, ...]) -> Iterator[Column[ComparedRow]]:
    printed = [str(row.figures[formula].printed) for row in rows if formula in row.figures]
    usual = sorted(len(text.partition(".")[2]) for text in printed)[len(printed) // 2]

    def part(value: Callable[[Compared], Value]) -> Callable[[ComparedRow], Value]:
        return lambda row: value(row.figures[formula]) if formula in row.figures else None

    def show(row: ComparedRow) -> str:
        if not (pair := row.figures.get(formula)):
            return "—"
        text = typeset.padded(str(pair.printed), typeset.most_decimals(printed))
        return text if pair.agrees else typeset.flag(_("differs"), "bad") + " " + text

    column = partial(Column[ComparedRow], group=_(_FORMULA_NAMES[formula]), csv_digits=12)
    yield column(f"{formula}_printed", _("Printed"), part(lambda v: float(v.printed)), 0, show=show)
    yield column(f"{formula}_computed", _("Computed"), part(lambda v: float(v.computed)), usual + 1)
    yield column(f"{formula}_agrees", None, part(lambda v: "yes" if v.agrees else "no"))
