"""Tables that set our figures against published ones, and against the paper's conclusions."""

from collections.abc import Callable, Iterator

from markupsafe import Markup

from imagewg_report.model.results import (
    FORMULAS,
    ComparedRow,
    ComparedTable,
    Conclusion,
    Results,
    Score,
)
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO

_CLAIMS = {
    "ey11_leads": "Ey11 is the dominant mode: it is already bound when any other sets in.",
    "ey21_first": "For a/b > 1, the first higher mode is Ey21.",
    "ex11_first": "For a/b < 1, short of a tall, thin rod, the first higher mode is Ex11.",
    "tie_at_one": "At a/b = 1, the first two higher modes tie (to 1 %).",
    "ey12_first": "In a tall, thin rod, the first higher mode is Ey12.",
    "limit_is_two": "In a tall, thin rod, the single-mode limit is B = 2 (to 1 %).",
    "wider_is_lower": "A wider rod never has a higher limit.",
    "denser_is_lower": "For one size of rod, a higher permittivity lowers the limit in GHz.",
    "ex11_is_steady": "Above a/b = 2.5, the cut-off of Ex11 varies with εr by under 2.6 %.",
}
_FORMULA_NAMES = {"simple": "Simple form", "cubic": "Cubic form", "exact": "Exact EDC"}


def paper_tables(results: Results) -> Iterator[Table]:
    """Each published table that the spec lists, and the conclusions if it asks for them."""
    for number, table in enumerate(results.comparisons, start=1):
        yield _comparison(f"comparison-{number}", table)
    if "conclusions" in results.spec.report.add and results.cases:
        yield _conclusions(results)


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


def _conclusions(results: Results) -> Table:
    def score_columns(key: str, heading: str) -> list[Column[Conclusion]]:
        def score(row: Conclusion) -> Score:
            return row.edc if key == "edc" else row.vector

        return [
            Column(
                f"{key}_held",
                heading,
                lambda row: score(row).held,
                show=lambda row: _score(score(row)),
            ),
            Column(f"{key}_trials", None, lambda row: score(row).trials),
        ]

    columns: list[Column[Conclusion]] = [
        Column(
            "claim",
            "Conclusion",
            lambda row: _CLAIMS[row.code],
            show=lambda row: typeset.modes(_CLAIMS[row.code]),
        ),
        *score_columns("edc", "By EDC"),
        *(
            score_columns("vector", "By the full vector")
            if "vector" in results.spec.methods
            else ()
        ),
    ]
    note = (
        "Each count is of this study’s cases, or of neighbouring pairs of them. A hybrid does not "
        "count as either of its modes. A rod is tall and thin where EDC puts Ey12 first."
    )
    caption = "The paper’s conclusions, put to the test"
    rows = results.conclusions
    return tabulate("conclusions", caption, columns, rows, note=typeset.modes(note))


def _score(score: Score) -> str:
    if not score.trials:
        return "not tested"
    if score.held == score.trials:
        badge = typeset.flag("holds", "good")
    else:
        badge = typeset.flag("in part", "warn") if score.held else typeset.flag("fails", "bad")
    return Markup('<span class="whole">{} {} of {}</span>').format(badge, *score)
