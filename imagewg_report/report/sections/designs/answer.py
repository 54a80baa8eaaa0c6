"""A design's one answer: whether it passes, and why, in plain words."""

from markupsafe import Markup

from imagewg_report.model.assessment import Assessment, Verdict
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import Tone
from imagewg_report.support.text import listing

_VERDICTS = {
    Verdict.SINGLE_MODE: "It is <b>single-mode</b> across its band{tolerances}.",
    Verdict.MARGINAL: (
        "It is <b>marginal</b>: within its tolerances, a rod can be made that does not work across "
        "the band."
    ),
    Verdict.MULTIMODE: (
        "It is <b>multimode</b>: in all or part of its band, a second mode can travel along it "
        "and distort the signal."
    ),
    Verdict.WEAKLY_GUIDED: (
        "It is <b>weakly guided</b>: in all or part of its band, the rod holds the wave too "
        "loosely."
    ),
}
_TOO_TIGHT = (
    "A bend is so tight that its loss cannot be calculated, so the route does not pass. "
    "The straight guide is <b>single-mode</b>."
)
_QUANTITIES = {
    "max_loss": "loss",
    "max_worst_case_loss": "worst-case loss",
    "max_insertion_loss": "insertion loss",
    "max_crosstalk": "crosstalk",
}


def passes(result: DesignResult) -> bool:
    """Whether it is single-mode, meets every requirement, and gets round its bends."""
    return result.assessment.passed


def _has_too_tight_bend(result: DesignResult) -> bool:
    """Whether a bend loses too much for the amount to be found."""
    return any(notice.code in ("bend_too_tight", "junction_unknown") for notice in result.notices)


def word_and_tone(result: DesignResult) -> tuple[str, Tone]:
    words = {"pass": "Pass", "fail": "Fail", "no-verdict": "No verdict"}
    return words[result.answer], "good" if passes(result) else "bad"


def limited(found: Assessment) -> dict[str, tuple[float | None, float]]:
    """For each limit that the design sets: the value that it limits, and the limit."""
    wanted = found.design.requirements.limits
    return {c.name: (c.value.known, c.limit) for c in found.checks if c.rule in wanted}


def flag(result: DesignResult) -> Markup:
    return typeset.flag(*word_and_tone(result))


def reason(result: DesignResult) -> Markup:
    """The verdict and the limits, without their values. What fails comes first."""
    if result.assessment.is_reliable and not result.verdict:
        return Markup(_TOO_TIGHT)
    if not result.verdict:
        lossy = "Its materials absorb too much for the calculation to be trusted"
        cause = lossy if result.notices else "It could not be solved"
        return Markup("{}, so it does not pass.").format(cause)
    tolerances = ", everywhere within its tolerances" if has_tolerances(result.design) else ""
    verdict = Markup(_VERDICTS[result.verdict]).format(tolerances=tolerances)
    if result.verdict is not Verdict.SINGLE_MODE:
        return Markup(" ").join([verdict, *missed_limits(result)])
    if missed := missed_limits(result):
        return Markup(" ").join([*missed, verdict])
    if _has_too_tight_bend(result):
        return Markup(_TOO_TIGHT)
    return Markup(" ").join([verdict, *_met_limits(result)])


def missed_limits(result: DesignResult) -> list[str]:
    """A sentence on each limit that is not met, without its values."""
    return [
        f"Its {_QUANTITIES[name]} is "
        + ("unknown, so it fails the limit." if value is None else "over the limit.")
        for name, (value, _) in limited(result.assessment).items()
        if not result.requirements[name]
    ]


def _met_limits(result: DesignResult) -> list[str]:
    sentences = []
    names = _QUANTITIES | ({"max_loss": "nominal loss"} if has_tolerances(result.design) else {})
    if met := [names[name] for name in result.requirements if name in names]:
        limits = "limits" if len(met) > 1 else "limit"
        sentences.append(f"It meets its {limits} on {listing(met, 'and')}.")
    if met in ([], ["crosstalk"]):
        sentences.append("No limit is set on its loss.")
    return sentences
