"""The paper's conclusions, tested on the study's cases."""

from collections.abc import Callable, Iterator

from markupsafe import Markup

from imagewg_report.locale import N_, _, html_
from imagewg_report.model.case_results import Conclusion, Score
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate

_CLAIMS = {
    "ey11_leads": N_("Ey11 is the dominant mode: it is already bound when any other sets in."),
    "ey21_first": N_("For {ratio} &gt; 1, the first higher mode is Ey21."),
    "ex11_first": N_(
        "For {ratio} &lt; 1, short of a tall, thin rod, the first higher mode is Ex11."
    ),
    "tie_at_one": N_("At {ratio} = 1, the first two higher modes tie (to 1 %)."),
    "ey12_first": N_("In a tall, thin rod, the first higher mode is Ey12."),
    "limit_is_two": N_("In a tall, thin rod, the single-mode limit is {B} = 2 (to 1 %)."),
    "wider_is_lower": N_("A wider rod never has a higher limit."),
    "denser_is_lower": N_("For one size of rod, a higher permittivity lowers the limit in GHz."),
    "ex11_is_steady": N_(
        "Above {ratio} = 2.5, the cut-off of Ex11 varies with {permittivity} by under 2.6 %."
    ),
}


_Column = Column[Conclusion]


def make_tables(results: Results) -> Iterator[Table]:
    if not results.cases:
        return

    columns: list[_Column] = [
        Column("claim", _("Conclusion"), lambda row: _claim(row).striptags(), show=_claim),
        *_scores("edc", _("By EDC"), lambda row: row.edc),
    ]
    if "vector" in results.spec.methods:
        columns += _scores("vector", _("By the full vector"), lambda row: row.vector)
    note = _(
        "Each count is of this study’s cases, or of neighbouring pairs of them. A hybrid does not "
        "count as either of its modes. A rod is tall and thin where EDC puts Ey12 first."
    )
    caption = _("The paper’s conclusions, tested on this study’s cases")
    yield tabulate("conclusions", caption, columns, results.conclusions, note=typeset.modes(note))


def _claim(row: Conclusion) -> Markup:
    symbols = {"ratio": typeset.RATIO, "permittivity": typeset.EPSILON, "B": typeset.B}
    return typeset.modes(html_(_CLAIMS[row.code], **symbols))


def _scores(key: str, heading: str, score: Callable[[Conclusion], Score]) -> list[_Column]:
    return [
        Column(f"{key}_held", heading, lambda r: score(r).held, show=lambda r: _score(score(r))),
        Column(f"{key}_trials", None, lambda row: score(row).trials),
    ]


def _score(score: Score) -> str:
    if not score.trials:
        return _("not tested")
    if score.held == score.trials:
        badge = typeset.flag(_("holds"), "good")
    elif score.held:
        badge = typeset.flag(_("in part"), "warn")
    else:
        badge = typeset.flag(_("fails"), "bad")
    tally = _("{held} of {trials}", **score._asdict())
    return Markup('<span class="whole">{} {}</span>').format(badge, tally)
