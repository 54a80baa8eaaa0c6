"""Whether a design passes: the only code that compares a value with a limit.

Cards, tables, the terminal, `results.json`, the exit status and every search only read what it
gives. A cheaper effort changes the accuracy of the values, and never the rules.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum

from imagewg_report.model.assessment import Answer, Assessment, Check, Value, Verdict, usable_band
from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.parameters import Tolerances
from imagewg_report.model.quantities import (
    BACKWARD_WAVE,
    BAND_RULES,
    BENDS,
    CROSSING,
    EDGES,
    FIRST_ORDER,
    LEAKY_MODE,
    LOSS,
    PHASE_SPREAD,
    REQUIREMENTS,
    SINGLE_MODE_LIMIT,
    YIELD,
    Quantity,
    Rule,
)
from imagewg_report.model.route import LEAST_LEAKAGE
from imagewg_report.physics import vector
from imagewg_report.study.design import notices, units
from imagewg_report.study.design.first_order import FirstOrderError, absorber, worst_error
from imagewg_report.study.design.route_spacing import closest_approach
from imagewg_report.study.design.tolerance_box import Found, ToleranceBox
from imagewg_report.support.rounding import AT_LIMIT

_VOID_INDEX, _VOID_LOSS = 0.02, 0.1  # errors of first-order theory that no answer can bear

# How far from its limit a value must be, relatively, for a cheaper way to settle its check.
_BY_LIKELY_CORNERS = 0.1
_BY_A_DRAFT = 0.015
_BY_A_DRAFT_SEARCH = 3e-4


class Effort(Enum):
    """How accurately a design is evaluated."""

    DRAFT = "draft"
    """Draft solves alone, to about 1 %, and no notices. A check near its limit may be wrong."""
    COARSE = "coarse"
    """Drafts search, and full solves settle what they find. The answer is that of `FULL`."""
    FULL = "full"


def evaluate(
    design: Design, size: Size, min_index: float, effort: Effort, fed_size: Size | None = None
) -> Assessment:
    """A design's checks and its answer. If it cannot be solved, the assessment says why.

    Args:
        design: The design, whose own width and height are not read.
        size: The rod's size, in metres.
        min_index: The effective index from which the dominant mode counts as well bound.
        effort: How accurately to solve.
        fed_size: For drafts of many sizes: the one rod for which any feed is solved.
    """
    box = ToleranceBox(design, size, min_index, draft=effort is Effort.DRAFT, fed_size=fed_size)
    if notice := absorber(box):
        return Assessment(design, size, notices=(notice,), failure=Failure(notice))
    try:
        return _assess(box, effort)
    except vector.SolverError as error:
        return Assessment(design, size, failure=Failure.of(error))


def limits(design: Design) -> dict[Rule, float]:
    """The rules that a design is held to across its band and its tolerances, with their limits."""
    band = design.band
    every = dict(zip(BAND_RULES, (band.high, band.low, band.high), strict=True))
    every |= {r: limit for r, limit in design.requirements.limits.items() if r.quantity != YIELD}
    every |= {BENDS: vector.JUNCTION_RADIATION, LEAKY_MODE: LEAST_LEAKAGE, BACKWARD_WAVE: band.high}
    return {rule: limit for rule, limit in every.items() if design.has(rule.quantity)}


def check(rule: Rule, limit: float, value: Value) -> Check:
    """A value against its limit. One that is not known to be within it does not meet it."""
    severity, sense = value.severity(rule.quantity), rule.quantity.sense
    ratio = rule.quantity.severity(limit) / severity if severity else math.inf
    is_met = ratio >= (1 - AT_LIMIT if rule in BAND_RULES else 1)
    could_be_met = any(value.uncertainty) and sense * (limit - value.extreme(-sense)) >= 0
    is_in_doubt = not is_met and could_be_met
    missed = Answer.NO_VERDICT if rule.is_assumption or is_in_doubt else Answer.FAIL
    return Check(rule, value, limit, ratio, is_met, Answer.PASS if is_met else missed, is_in_doubt)


def _assess(box: ToleranceBox, effort: Effort) -> Assessment:
    design, rules = box.design, limits(box.design)
    reported = [q for q in (*filter(design.has, EDGES), *design.reported) if not q.is_overall]
    at_room = replace(box, design=replace(design, temperature=None)) if design.temperature else box
    nominal = {quantity: _settled(at_room, effort, quantity, nominal=True) for quantity in reported}
    found = {
        rule: _settled(box, effort, rule.quantity, rule.is_nominal, limit)
        for rule, limit in rules.items()
    }
    values = {quantity: each.value for quantity, each in nominal.items()}
    worst = {rule.quantity: each.value for rule, each in found.items() if not rule.is_nominal}
    worst_checks = [check(rule, limit, found[rule].value) for rule, limit in rules.items()]
    checks, production = [*worst_checks, *_crossing(box)], None
    error = worst_error(box, [each.point for each in found.values()])
    if YIELD in design.reported and (design.requirements.min_yield or effort is not Effort.DRAFT):
        by_yield, (worst[YIELD], production, _) = _by_yield(box, effort, found, error)
        checks = by_yield or checks
    checks += _first_order(error, [each for each in checks if each.rule.quantity != YIELD])
    values |= {quantity: value for quantity, value in worst.items() if quantity.is_overall}

    answer, checks = decide(checks)
    verdict = None if answer is Answer.NO_VERDICT else _verdict(worst_checks, values)
    bands = usable_band(values), usable_band(worst)
    assessment = Assessment(design, box.size, answer, verdict, tuple(checks), *bands, values, worst)
    assessment = replace(assessment, production=production)
    if effort is Effort.DRAFT:
        return assessment
    sampled = replace(box, draft=effort is not Effort.FULL)
    assessment = replace(assessment, notices=tuple(notices.of(sampled, assessment, error)))
    assessment = _with_worst_case_loss(box, effort, assessment)
    # The nominal values are those at 25 °C, so only the worst ones show what a temperature does.
    unsought = (q for q in reported if design.temperature and q not in assessment.worst_values)
    more = {quantity: _settled(box, effort, quantity, False).value for quantity in unsought}
    return replace(assessment, worst_values={**assessment.worst_values, **more})


def _by_yield(
    box: ToleranceBox, effort: Effort, found: dict[Rule, Found], error: FirstOrderError
) -> tuple[list[Check], units.Estimate]:
    """The yield. If it has a limit, the checks are that and those of the nominal unit."""
    rules = limits(box.design)
    as_drawn = {r: _settled(box, effort, r.quantity, True, limit) for r, limit in rules.items()}
    worst = {rule: [found[rule], as_drawn[rule]] for rule in rules}
    errors = {rule: error.loss for rule in rules if "loss" in rule.quantity.moved_by}
    errors |= dict.fromkeys(BAND_RULES, error.frequency)
    spacing = {each.rule: each.value.number for each in _crossing(box)}
    made = units.estimate(
        box, rules | spacing, check, worst, errors if error.needs_a_warning else {}
    )
    if not (wanted := box.design.requirements.min_yield):
        return [], made
    values = {rule: each.value for rule, each in as_drawn.items()}
    for rule in box.design.requirements.limits_on(PHASE_SPREAD):
        values[rule] = Value(abs(units.phase_offset(box, ())))
    checks = [check(rule, rules[rule], value) for rule, value in values.items()]
    checks += _crossing(replace(box, design=replace(box.design, tolerances=Tolerances())))
    # A yield levels off at 0 and 1. Searches get the margin of the last unit that has to pass.
    met = check(REQUIREMENTS["min_yield"].rule, wanted, made.value)
    ratio = math.exp(made.reserve)
    ratio = max(ratio, 1.0) if met.is_met else min(ratio, 1 - 1e-9)
    return [*checks, replace(met, ratio=ratio)], made


def _with_worst_case_loss(box: ToleranceBox, effort: Effort, found: Assessment) -> Assessment:
    """A warning, where only the nominal guide is held to a limit on loss and others exceed it."""
    passed = (each for each in found.checks if each.status is Answer.PASS)
    as_drawn = next((each for each in passed if each.rule.quantity == LOSS), None)
    is_covered = LOSS in found.worst_values or found.design.requirements.min_yield
    if is_covered or not (as_drawn and box.axes(LOSS)):
        return found
    rule, limit = as_drawn.rule, as_drawn.limit
    if effort is not Effort.FULL:
        likely = replace(box, draft=True).worst_at(LOSS, box.climbed_corners(LOSS, box.axes(LOSS)))
        if likely.severity < limit * (1 - _BY_LIKELY_CORNERS) and box.is_narrow:
            return found
    worst = _settled(box, effort, LOSS, nominal=False, limit=limit).value
    found = replace(found, worst_values={**found.worst_values, LOSS: worst})
    if worst.known is None or check(rule, limit, worst).is_met:
        return found
    warning = notices.against("loss_passes_only_as_drawn", LOSS, worst.number, limit)
    return replace(found, notices=(*found.notices, warning))


def _settled(
    box: ToleranceBox, effort: Effort, quantity: Quantity, nominal: bool, limit: float = math.nan
) -> Found:
    """A quantity's worst value, by the cheapest way that is sure of its side of a limit."""

    def search(within: ToleranceBox) -> Found:
        return within.as_drawn(quantity) if nominal else within.worst(quantity)

    def is_near(found: Found, share: float) -> bool:
        return bool(abs(found.severity / quantity.severity(limit) - 1) < share)

    def needs_a_search(likely: Found) -> bool:
        return effort is not Effort.DRAFT and is_near(likely, _BY_LIKELY_CORNERS)

    if effort is Effort.FULL or (quantity.is_onset and (nominal or not box.axes(quantity))):
        return search(box)
    drafts = replace(box, draft=True)
    if quantity.is_onset:
        found = drafts.worst_at(quantity, box.likely_corners(quantity))
        if needs_a_search(found) or not box.is_narrow:
            found = search(drafts)
        if not is_near(found, _BY_A_DRAFT):
            return max(found, box.worst(quantity, ()), key=lambda each: each.severity)
    else:
        found = search(replace(drafts, every_corner=False))
        if needs_a_search(found):
            found = search(drafts)
    if effort is Effort.DRAFT:
        return found
    exact = box.at(quantity, found.point)
    disagree = math.isinf(found.severity) != math.isinf(exact.severity)
    is_unsure = abs(exact.value.number - limit) < max(exact.value.uncertainty)
    return search(box) if disagree or is_unsure or is_near(exact, _BY_A_DRAFT_SEARCH) else exact


def _crossing(box: ToleranceBox) -> Iterator[Check]:
    """Where a route turns back, its widest rods, or their channels, must not touch."""
    if approach := closest_approach(box.design.route):
        name = f"{box.design.channel_key}_width" if box.design.channel else "width"
        widest = box.ranges[name][1] if name in box.ranges else box.section.parameter(name)
        yield check(CROSSING, widest, Value(round(approach.distance, 12)))


def _first_order(error: FirstOrderError, checks: Sequence[Check]) -> list[Check]:
    """An error that is worth a warning must also be smaller than the margin of each pass."""
    index, loss = _VOID_INDEX, _VOID_LOSS
    if error.needs_a_warning:
        band = min(each.ratio for each in checks if each.rule in BAND_RULES)
        if band >= 1 - AT_LIMIT:
            index = min(index, max(band - 1, 0) * error.n_eff / error.frequency)
        lossy = (each for each in checks if "loss" in each.rule.quantity.moved_by)
        loss = min([loss, *(each.ratio - 1 for each in lossy if each.is_met)])
    pairs = zip(FIRST_ORDER, (index, loss), (error.n_eff, error.loss), strict=True)
    return [check(rule, limit, Value(value)) for rule, limit, value in pairs]


def decide(checks: list[Check]) -> tuple[Answer, list[Check]]:
    """The answer, and the checks with no status left that it contradicts.

    Values that first-order theory cannot give decide nothing. Otherwise a failure stands, even if
    an assumption is broken or a limit is in doubt. No limit passes without a verdict, or on a
    route that crosses.
    """
    unmet = [each for each in checks if not each.is_met]
    if not unmet:
        return Answer.PASS, checks
    unreliable = any(each.rule in FIRST_ORDER for each in unmet)
    if unreliable or all(each.is_undecided for each in unmet):
        answer, void = Answer.NO_VERDICT, [each for each in checks if not each.rule.is_assumption]
    else:
        crosses = any(each.rule == CROSSING for each in unmet)
        void = [each for each in checks if crosses and each.is_met and not each.rule.is_assumption]
        answer = Answer.FAIL
    return answer, [replace(c, status=Answer.NO_VERDICT) if c in void else c for c in checks]


def _verdict(checks: Sequence[Check], nominal: dict[Quantity, Value]) -> Verdict:
    missed = [each for each in checks if each.rule in BAND_RULES and not each.is_met]
    as_drawn = [check(each.rule, each.limit, nominal[each.rule.quantity]) for each in missed]
    if failed := [each.rule.quantity for each in as_drawn if not each.is_met]:
        return Verdict.MULTIMODE if SINGLE_MODE_LIMIT in failed else Verdict.WEAKLY_GUIDED
    return Verdict.MARGINAL if missed else Verdict.SINGLE_MODE
