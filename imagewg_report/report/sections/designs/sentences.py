"""What the report says of a design: why it has its answer, and what to do about it."""

import math
from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.locale import N_, _, html_, sentences
from imagewg_report.model.assessment import Answer, Assessment, Verdict
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band, Design
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.quantities import BENDS, CROSSTALK, FIRST_ORDER, REQUIREMENTS, YIELD
from imagewg_report.model.route import LEAST_RADIATION
from imagewg_report.report.sections.designs import checks
from imagewg_report.report.sections.designs.facts import size_text
from imagewg_report.report.sections.designs.pair import least_gap
from imagewg_report.report.sections.designs.route.sentences import least_radius
from imagewg_report.report.toolkit import typeset

_FLAGS: dict[Verdict | None, tuple[str, typeset.Tone]] = {
    Verdict.SINGLE_MODE: (N_("single-mode"), "good"),
    Verdict.MARGINAL: (N_("marginal"), "warn"),
    Verdict.MULTIMODE: (N_("multimode"), "bad"),
    Verdict.WEAKLY_GUIDED: (N_("weakly-guided"), "bad"),
    None: (N_("no verdict"), "warn"),
}
_VERDICTS = {
    Verdict.SINGLE_MODE: N_("It is <b>single-mode</b> across its band."),
    Verdict.MARGINAL: N_(
        "It is <b>marginal</b>: within its tolerances, a rod can be made that does not work across "
        "the band."
    ),
    Verdict.MULTIMODE: N_(
        "It is <b>multimode</b>: in all or part of its band, a second mode can travel along it "
        "and distort the signal."
    ),
    Verdict.WEAKLY_GUIDED: N_(
        "It is <b>weakly guided</b>: in all or part of its band, the rod holds the wave too "
        "loosely."
    ),
}
_EVERYWHERE = N_("It is <b>single-mode</b> across its band, everywhere within its tolerances.")
_OVER_TEMPERATURES = {
    Verdict.SINGLE_MODE: N_("It is <b>single-mode</b> across its band, even in the worst case."),
    Verdict.MARGINAL: N_(
        "It is <b>marginal</b>: somewhere within its temperatures and any tolerances, it does not "
        "work across the band."
    ),
}


def verdict_flag(result: DesignResult) -> Markup:
    if result.assessment.failure and not result.notices:
        return typeset.flag(_("solve failed"), "bad")
    word, tone = _FLAGS[result.verdict]
    return typeset.flag(_(word), tone)


def reason(result: DesignResult) -> Markup:
    """Why a design has its answer, without the values. What keeps it from passing comes first."""
    found = result.assessment
    if found.failure and found.size and found.notices:
        return html_(FIRST_ORDER[0].problem)
    if found.failure:
        return html_("It could not be solved, so it does not pass.")
    problems = [*dict.fromkeys(_problems(found))]
    if found.verdict is None:
        return sentences(*problems, _("So it has no verdict, and does not pass."))
    design, verdict = found.design, _VERDICTS[found.verdict]
    if design.temperature:
        verdict = _OVER_TEMPERATURES.get(found.verdict, verdict)
    elif design.has_tolerances and found.verdict is Verdict.SINGLE_MODE:
        verdict = _EVERYWHERE
    if found.verdict is not Verdict.SINGLE_MODE:
        enough = _("Its yield is met, so that is no failure.") if found.passed else None
        return sentences(html_(verdict), enough, *problems)
    met = found.passed and design.requirements.limits
    return sentences(*problems, html_(verdict), _("It meets its requirements.") if met else None)


def _problems(found: Assessment) -> Iterator[str]:
    for check in found.unmet:
        if check.rule.problem:
            yield _(check.rule.problem)
        elif check.is_in_doubt and check.rule.quantity == YIELD:
            yield _("Its yield cannot be told from its limit, within the yield’s uncertainty.")
        elif check.is_in_doubt:
            yield _(
                "Its {limit} lies within the feeds’ error estimate and ripple.",
                limit=_(REQUIREMENTS[check.name].label),
            )
        elif check.name in REQUIREMENTS and check.status is Answer.FAIL:
            text = N_("It misses its {limit}.")
            if check.value.known is None:
                text = N_("It misses its {limit}, as the value is not known.")
            yield _(text, limit=_(REQUIREMENTS[check.name].label))


def remedies(result: DesignResult) -> Iterator[str]:
    """The cause that weighs most, and what to try: another part, gap, radius or size."""
    found = result.assessment
    yield from (advice := result.sentences("advice"))
    unmet = [check.rule for check in found.unmet]
    if not advice:
        yield from dict.fromkeys(_(rule.remedy) for rule in unmet if rule.remedy)
    if any(check.is_in_doubt and check.rule.quantity != YIELD for check in found.unmet):
        yield _("A feed that sheds less power has less ripple: try a longer tip, or a horn.")
    if BENDS in unmet and (radius := least_radius(result)):
        yield _(
            "With the nominal rod, a right angle radiates under {radiation:g} dB from a radius of "
            "{radius}.",
            radiation=LEAST_RADIATION,
            radius=typeset.length(radius),
        )
    if any(rule.quantity == CROSSTALK for rule in unmet):
        yield from gap_advice(result)
    yield from result.sentences("obstacle")
    if result.size and (widest := result.widest_band) and widest.exists:
        size, covered = size_text(result.size), band_text(widest, result.design.band)
        yield _("The closest, {size}, covers {band} with its margin kept.", size=size, band=covered)
    if (offer := result.offer) and offer.size:
        yield _offer(offer, size_text(offer.size))


def _offer(offer: Assessment, size: str) -> str:
    if offer.passed:
        return _(
            "The nearest size that passes is {size}. "
            "Its narrowest margin is {margin}, on “{check}”.",
            size=size,
            margin=checks.margin(offer.narrowest),
            check=checks.label(offer.narrowest),
        )
    return _(
        "The nearest single-mode size is {size}, but it still misses {checks}.",
        size=size,
        checks=tuple(_("“{check}”", check=checks.in_words(check)) for check in offer.unmet),
    )


def gap_advice(result: DesignResult) -> Iterator[str]:
    """The least gap that meets a limit on crosstalk."""
    if not (result.design.requirements.limits_on(CROSSTALK) and result.assessment.is_reliable):
        return
    if (gap := least_gap(result)) is None:
        yield _("No gap was found that meets the limit on crosstalk.")
    elif gap == 0:
        yield _("Any gap meets the limit on crosstalk.")
    else:
        text = N_("With this rod, the least gap that meets the limit on crosstalk is {gap}.")
        yield _(text, gap=typeset.length(gap))


def sizing(result: DesignResult) -> Iterator[str]:
    """What the program chose the size for, if the design gives no width."""
    design = result.design
    if design.width or not result.analysis:
        return
    if design.height and design.aspect_ratio:
        yield _("Its height and shape fix its size, so nothing was optimised.")
    elif result.obstacle:
        yield _(
            "The program sought a size for {goal}, and this is the closest.", goal=_goal(design)
        )
    else:
        yield _("The program chose its size for {goal}.", goal=_goal(design))


def _goal(design: Design) -> str:
    if design.optimise == "confinement":
        return _("the tightest confinement")
    goals = N_("the least loss"), N_("the least loss of the nominal rod")
    if design.optimise == "bandwidth":
        goals = N_("the widest usable band"), N_("the widest usable band within its tolerances")
    elif design.route:
        goals = (
            N_("the least insertion loss of its route"),
            N_("the least worst-case insertion loss of its route"),
        )
    return _(goals[design.has_tolerances])


def band_text(usable: UsableBand, band: Band) -> str:
    """A usable band, with the digits that it takes to compare it with a design's band."""
    if not usable.exists:
        return _("none")
    if usable.top == math.inf:
        if not usable.low:
            return _("every frequency")
        return _("{low} and above", low=typeset.ghz(usable.low, band))
    top = typeset.ghz(usable.top, band)
    if not usable.low:
        return _("up to {top}", top=top)
    low = typeset.significant(usable.low / 1e9, 4, typeset.band_edges(band, usable.low))
    return f"{low}–{top}"
