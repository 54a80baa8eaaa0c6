"""What the first page says of each design, for a reader who is no RF engineer."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from imagewg_report.locale import N_, _, html_, nhtml_, sentences
from imagewg_report.model.assessment import Answer, Value, usable_band
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.quantities import BAND_RULES, CROSSTALK, PHASE_SPREAD, Rule
from imagewg_report.report.sections.designs import checks, finding
from imagewg_report.report.sections.designs.facts import facts
from imagewg_report.report.sections.designs.pair import COUPLING_LENGTH, coupling_lengths
from imagewg_report.report.sections.designs.sentences import band_text, reason, remedies
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.values import ANSWERS, answer_flag, value_text, with_uncertainty

_MAX_NAMED = 6
_SHORT_NAMES = {"Guide": N_("Kind"), "Material": N_("Rod"), "Neighbour": N_("Gap")}
_NOT_CAVEATS = (
    "best_on_lower_bound",
    "best_on_upper_bound",
    "shape_for_feed",
    "shape_not_kept",
    "coupling_unresolved",
    "no_verdict",
    "no_touchstone",
    "no_coupler_touchstone",
)
"""The notices that add nothing to an answer. Only the design's own page has them."""


class _Headline(NamedTuple):
    quantity: str
    value: str
    worst_case: str = ""


class _Row(NamedTuple):
    """A quantity's values, with the requirement on it and its status if there is one."""

    quantity: str
    nominal: str
    worst_case: str
    requirement: str = ""
    status: Answer | None = None
    judged_by: str | None = None
    is_overall: bool = False
    """Whether it has one value for both columns, which is `worst_case`."""

    def as_context(self) -> dict[str, object]:
        return self._asdict() | {
            "requirement": self.requirement or _("no limit set"),
            "passed": self.status and self.status is Answer.PASS,
            "flag": self.status and answer_flag(self.status),
        }


def card(result: DesignResult, slug: str, spec_warnings: Sequence[str]) -> dict[str, object]:
    """`spec_warnings` are those that reading the spec gave about this design."""
    word, tone = ANSWERS[result.answer]
    return {
        "name": result.design.name,
        "slug": slug,
        "answer": _(word),
        "tone": tone,
        "passed": result.assessment.passed,
        "verdict": result.verdict,
        "reason": reason(result),
        "remedy": sentences(*remedies(result)),
        "headlines": [each._asdict() for each in _headlines(result)],
        "facts": _facts(result),
        "has_feed": bool(result.design.feed),
        "toleranced": result.design.varies,
        "checks": [row.as_context() for row in _rows(result)],
        "caveats": [*spec_warnings, *_caveats(result)],
    }


def paragraph(result: DesignResult) -> Markup:
    """A card's sentences, for a template that has no cards."""
    return sentences(finding(result), *_caveats(result), *remedies(result))


def tally(results: Sequence[DesignResult]) -> Markup | None:
    """How many of several designs pass, and which do not."""
    if (total := len(results)) < 2:
        return None
    others = tuple(result.design.name for result in results if not result.assessment.passed)
    if not others:
        text = N_("<b>Both designs pass.</b>"), N_("<b>All {total} designs pass.</b>")
        return html_(text[total > 2], total=total)
    if len(others) == total:
        text = N_("<b>Neither design passes.</b>"), N_("<b>None of the {total} designs passes.</b>")
        return html_(text[total > 2], total=total)
    count = nhtml_(
        "<b>{count} of the {total} designs passes.</b>",
        "<b>{count} of the {total} designs pass.</b>",
        total - len(others),
        total=total,
    )
    return sentences(count, *_not_passing(results))


def _not_passing(results: Sequence[DesignResult]) -> Iterator[str]:
    """The names of the designs that fail, and of those with no verdict, if they are few."""
    texts = {Answer.FAIL: N_("Fail: {names}."), Answer.NO_VERDICT: N_("No verdict: {names}.")}
    for answer, text in texts.items():
        names = tuple(result.design.name for result in results if result.answer is answer)
        if names and sum(not result.assessment.passed for result in results) <= _MAX_NAMED:
            yield _(text, names=names)


def _facts(result: DesignResult) -> dict[str, str]:
    design, every = result.design, facts(result.design, result.size)
    if result.size and not (design.width or (design.height and design.aspect_ratio)):
        every["Size"] = _("{size}, sized automatically", size=every["Size"])
    return {_SHORT_NAMES.get(name, name): fact for name, fact in every.items() if name != "Plane"}


def _caveats(result: DesignResult) -> list[str]:
    warnings = (each for each in result.notices if each.severity in ("accuracy", "warning"))
    return list(dict.fromkeys(str(each) for each in warnings if each.code not in _NOT_CAVEATS))


def _missing(result: DesignResult) -> str:
    """What stands for each value of a design that has none to go by; empty for any other."""
    if result.assessment.is_reliable:
        return ""
    return _("not reliable") if result.analysis else _("unknown")


def _headlines(result: DesignResult) -> list[_Headline]:
    """The single-mode bandwidth and the first higher mode."""
    bandwidth, mode = _("Single-mode bandwidth"), _("First higher mode")
    if (missing := _missing(result)) or not (analysis := result.analysis):
        return [_Headline(bandwidth, missing), _Headline(mode, missing)]
    nominal, worst, band = analysis.nominal, analysis.worst_case, result.design.band
    first, worst_width, worst_cutoff = _("none found"), "", ""
    if nominal.high < math.inf:
        name, cutoff = typeset.first_mode_of(analysis.limits), typeset.ghz(nominal.high, band)
        first = typeset.modes(_("{mode}, cut-off {cutoff}", mode=name, cutoff=cutoff))
    if analysis.edge_sensitivities:
        worst_width = _("worst case: {bandwidth}", bandwidth=_bandwidth(worst))
        if worst.high < math.inf:
            worst_cutoff = _("worst case: cut-off {cutoff}", cutoff=typeset.ghz(worst.high, band))
    return [
        _Headline(bandwidth, _bandwidth(nominal), worst_width),
        _Headline(mode, first, worst_cutoff),
    ]


def _bandwidth(usable: UsableBand) -> str:
    """The usable band's width, in GHz and as a share of its centre frequency."""
    if not usable.exists:
        return _("none")
    if (fraction := usable.fractional_bandwidth) is None:
        return _("no upper limit found")
    width = typeset.ghz(usable.top - (usable.low or 0))
    return _("{width} ({share})", width=width, share=typeset.percent(fraction))


def _rows(result: DesignResult) -> Iterator[_Row]:
    """The usable band, each reported quantity against each limit, and any other rule not met."""
    found, design, missing = result.assessment, result.design, _missing(result)
    # Where the nominal rod is judged, its value is the one that was judged: at any temperature.
    judged = {c.rule.quantity: c.value for c in found.checks if design.holds_only_nominal(c.rule)}
    values = {**found.values, **judged}

    def column(rule: Rule) -> str:
        is_nominal = design.holds_only_nominal(rule) and not rule.quantity.is_overall
        return "nominal" if is_nominal else "worst_case"

    spans = (found.nominal and usable_band(values), found.worst_case)
    nominal, worst = (band_text(s, design.band) if s and not missing else missing for s in spans)
    text = N_("single-mode across {band}")
    text = N_("single-mode at {band}") if design.band.low == design.band.high else text
    wanted, status = _(text, band=typeset.band(design.band)), found.status_of(*BAND_RULES)
    yield _Row(_("Usable band"), nominal, worst, wanted, status, column(BAND_RULES[0]))

    for quantity in design.reported:
        limits = design.requirements.limits_on(quantity)
        nominal, worst = (
            missing or with_uncertainty(each.get(quantity, Value()), quantity, limits.values())
            for each in (values, found.worst_values)
        )
        row = _Row(_(quantity.label), nominal, worst, is_overall=quantity.is_overall)
        if not limits:
            yield row
        for rule, limit in limits.items():
            wanted, status = checks.requirement(rule, limit), found.status_of(rule)
            if quantity == PHASE_SPREAD and design.requirements.min_yield:
                wanted = _("{requirement}, counted in the yield", requirement=wanted)
            yield row._replace(requirement=wanted, status=status, judged_by=column(rule))

    if design.neighbour and not design.requirements.limits_on(CROSSTALK):
        first, last = (value_text(end, COUPLING_LENGTH) for end in coupling_lengths(result))
        span = first if first == last else _("{first} to {last}", first=first, last=last)
        yield _Row(_(COUPLING_LENGTH.label), missing or span, "—")

    for check in (check for check in found.unmet if check.rule.problem and not missing):
        value, wanted = checks.value(check), checks.requirement(check.rule, check.limit)
        cells = ("—" if design.varies else value), value
        cells = (value, "—") if column(check.rule) == "nominal" else cells
        yield _Row(checks.label(check), *cells, wanted, check.status, column(check.rule))
