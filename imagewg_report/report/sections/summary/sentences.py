"""The findings of the summary, in whole sentences."""

from collections import Counter
from collections.abc import Sequence

from markupsafe import Markup

from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.sections.designs.pair_sentences import coupling
from imagewg_report.report.sections.designs.route.sentences import findings as line_findings
from imagewg_report.report.sections.designs.sentences import advice, unmet, verdict
from imagewg_report.report.toolkit import typeset

_MAX_NAMED_DESIGNS = 4
_BESIDE_A_VERDICT = ("leaky_mode", "loss_passes_only_as_drawn", "route_crosses", "route_too_close")
"""The notices without which a pass would mislead."""


def design_findings(results: Sequence[DesignResult]) -> list[Markup]:
    """A paragraph on each design, or a count of the verdicts where there are many."""
    if len(results) <= _MAX_NAMED_DESIGNS:
        return [Markup(" ").join(_on_a_design(result)) for result in results]
    tally = Counter(result.verdict or "without a verdict" for result in results)
    verdicts = (f"1 is {word}" if n == 1 else f"{n} are {word}" for word, n in tally.items())
    findings = [Markup("Of the {} designs, {}.").format(len(results), typeset.series(verdicts))]
    if len(tally) == 1:
        findings = [Markup("All {} designs are {}.").format(len(results), *tally)]
    remarks = {each.design.name: found for each in results if (found := _remarks(each))}
    names = list(remarks)
    for name in names[:_MAX_NAMED_DESIGNS]:
        findings.append(Markup("<b>{}:</b> {}").format(name, " ".join(remarks[name])))
    if others := names[_MAX_NAMED_DESIGNS:]:
        findings.append(Markup("Read also the notes on {}.").format(typeset.series(others)))
    return findings


def _on_a_design(result: DesignResult) -> list[str]:
    return [
        verdict(result),
        *coupling(result),
        *line_findings(result),
        *unmet(result),
        *_caveats(result),
        *advice(result),
    ]


def _remarks(result: DesignResult) -> list[str]:
    """What a count of the verdicts must not hide."""
    return [*filter(None, [result.obstacle]), *_caveats(result)]


def _caveats(result: DesignResult) -> list[str]:
    return [str(notice) for notice in result.notices if notice.code in _BESIDE_A_VERDICT]
