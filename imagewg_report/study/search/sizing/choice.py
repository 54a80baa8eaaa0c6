"""A size for a design that has none, or why there is none that does all that it asks."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from imagewg_report.locale import N_
from imagewg_report.model.assessment import Assessment, Check
from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Failure, Message, Notice
from imagewg_report.model.quantities import (
    BAND_RULES,
    BENDS,
    FLANGE_TO_FLANGE,
    LEAKY_MODE,
    REQUIREMENTS,
)
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.notices import against
from imagewg_report.study.evaluate import Effort, evaluate
from imagewg_report.study.search.sizing.best_size import best_size
from imagewg_report.study.search.sizing.by_yield import size_for_yield
from imagewg_report.study.search.sizing.constraints import (
    Constraints,
    limits_on_loss,
    other_limits,
    verified,
)
from imagewg_report.study.search.sizing.optimum import end_of_range
from imagewg_report.support.nested import replace_at

_EXTRA_MARGINS = (0.03, 0.1, 0.2, 0.35)
_EASILY_FED = (1.0, 0.5, 2.0)  # aspect ratios


class Choice(NamedTuple):
    """The chosen rod, evaluated in full."""

    assessment: Assessment
    widest_band: UsableBand | None = None
    """What the closest rod covers with its margin kept, where none covers the design's band."""


def assess(design: Design, min_index: float, effort: Effort) -> Choice:
    """A design at its own size, or else at the one that is chosen for it.

    Args:
        design: With or without a width and a height.
        min_index: The effective index from which the dominant mode counts as well bound.
        effort: For a design with its own size. A chosen size is always evaluated in full.
    """
    if design.width and design.height:
        return Choice(evaluate(design, Size(design.width, design.height), min_index, effort))
    try:
        return _choose_size(design, min_index)
    except SolverError as error:
        return Choice(Assessment(design, failure=Failure.of(error)))


def _choose_size(design: Design, min_index: float) -> Choice:
    """The best size for the design's goal. Its notices say what it misses, if anything.

    Raises:
        SolverError: No rod fits, or the search left the solver's range.
    """
    obstacle = overmoded_housing(design)  # it gets the rod that would suit it with absorber
    if not obstacle and (made := size_for_yield(design, min_index, design.margin, best_size)):
        return Choice(made)
    sized = replace_at(design, "housing.damped", True) if obstacle else design
    asked = Constraints.of(sized, min_index, design.margin, limits_on_loss(design))
    size, constraints = verified(best_size, asked)
    found, widest = evaluate(design, size, min_index, Effort.FULL), None
    if found.failure or obstacle or (found.passed and design.requirements.min_yield):
        return Choice(_with(found, obstacle))
    if not found.is_reliable:
        found = _with_more_margin(found, constraints)
    elif not constraints.covers_band(size):
        assert found.worst_case is not None
        upper_edge = min(constraints.upper_margin(size) * design.band.high, found.worst_case.until)
        widest = UsableBand(found.worst_case.low, upper_edge)
        found = _with(found, _why_none_fits(constraints, widest))
    elif (fed := easier_to_feed(found, asked)) is not found:
        return Choice(_with(fed, None if fed.passed else not_reached(design, [*fed.unmet])))
    elif missed := [check for check in found.unmet if check.rule in constraints.rules]:
        found = _with(found, not_reached(design, missed))
    elif design.route and constraints.goal_probes and constraints.goal_loss(size) == math.inf:
        found = _with(found, Notice.of("bends_too_tight", fixed=_fixed(design)))
    elif missed := [check for check in found.unmet if check.rule in other_limits(design)]:
        found = _with_every_rule(found, asked, missed)
    assert found.size is not None
    return Choice(
        _with(found, end_of_range(asked, found.size) if found.is_reliable else None), widest
    )


def overmoded_housing(design: Design) -> Notice | None:
    """An obstacle if even the empty housing has a higher mode: a rod only lowers its cut-off."""
    if not design.housing or design.housing.damped:
        return None
    hertz = LIGHT_SPEED / max(design.housing.width, 2 * design.housing.height)
    return Notice.of("housing_too_large", hertz=hertz) if hertz < design.band.high else None


def not_reached(design: Design, missed: list[Check]) -> Notice:
    """Why the best single-mode rod that was found still misses some checks."""
    fixed = _fixed(design)
    on_loss = [check for check in missed if check.rule in limits_on_loss(design)]
    if known := [check for check in on_loss if check.ratio > 0]:
        worst = min(known, key=lambda check: check.ratio)
        values = worst.rule.quantity, worst.value.extreme(1), worst.limit
        return against("loss_not_reached", *values, fixed=fixed)
    rules = [check.rule for check in missed]
    if BENDS in rules or LEAKY_MODE in rules:
        return Notice.of("bends_too_tight" if BENDS in rules else "always_leaky", fixed=fixed)
    if limit := next((REQUIREMENTS[r.name].label for r in rules if r.name in REQUIREMENTS), None):
        return Notice.of("limit_not_reached", limit=Message(limit))
    return Notice.of("no_single_mode_size")


def _with(found: Assessment, notice: Notice | None) -> Assessment:
    return replace(found, notices=(*found.notices, notice)) if notice else found


def _with_every_rule(found: Assessment, asked: Constraints, missed: list[Check]) -> Assessment:
    """A wider gap or bend can cure these, so the first size stands unless another meets them."""
    design, min_index = asked.design, asked.min_index
    # No rod holds its mode in a bend much better than the most tightly bound one.
    if design.optimise != "confinement" or all(check.rule != BENDS for check in missed):
        rules = (*asked.rules, *other_limits(design))
        size, probed = verified(best_size, Constraints.of(design, min_index, design.margin, rules))
        if probed.passes(size):
            return evaluate(design, size, min_index, Effort.FULL)
    return _with(found, not_reached(design, missed))


def easier_to_feed(found: Assessment, asked: Constraints) -> Assessment:
    """A search cannot see how the rod's shape changes its feed, so a few usual ones are solved.

    Returns:
        The first that passes; or else whichever misses by least, which may be `found`.
    """
    design, (low, high) = asked.design, asked.design.searched_shapes or (0, math.inf)
    is_free = design.feed and design.feed.waveguide and not (design.height or design.aspect_ratio)
    if not is_free or all(each.rule.quantity not in FLANGE_TO_FLANGE for each in found.unmet):
        return found
    for ratio in (each for each in _EASILY_FED if low <= each <= high):
        shaped = replace(design, aspect_ratio=ratio, aspect_range=None)
        with suppress(SolverError):
            size, probed = verified(best_size, replace(asked, design=shaped))
            if probed.covers_band(size):
                other = evaluate(design, size, asked.min_index, Effort.FULL)
                other = _with(other, Notice.of("shape_for_feed", ratio=ratio))
                if other.passed:
                    return other
                found = closer(found, other)
    return found


def closer(one: Assessment, other: Assessment) -> Assessment:
    """Of two rods that do not pass, the second if it is single-mode and misses by less."""
    is_usable = other.is_reliable and all(each.rule not in BAND_RULES for each in other.unmet)
    return other if is_usable and other.narrowest.ratio > one.narrowest.ratio else one


def _with_more_margin(found: Assessment, constraints: Constraints) -> Assessment:
    """The error of first-order theory changes with the size, so another rod may have a verdict."""
    design = found.design
    for extra in _EXTRA_MARGINS:
        safer = replace(constraints, margin=design.margin + extra, slack=extra / 4)
        if design.optimise != "confinement":  # such a rod may be at the band's lower edge
            safer = replace(safer, extra_lower_margin=extra / 4)
        with suppress(SolverError):
            other = evaluate(design, best_size(safer), constraints.min_index, Effort.FULL)
            if other.passed:
                return other
    return _with(found, Notice.of("too_lossy_to_size"))


def _why_none_fits(constraints: Constraints, covered: UsableBand) -> Notice:
    design = constraints.design
    if covered.low is None and not design.sheet:
        return Notice.of("never_bound", min_index=constraints.min_index)
    finely = replace(constraints, design=replace(design, step=None), limit_probes=())
    with suppress(SolverError):  # the results stand, whether or not this search finds a cure
        if design.step and finely.covers_band(best_size(finely)):
            return Notice.of("step_too_coarse")
    return Notice.of("band_not_covered", fixed=_fixed(design), margin=design.margin)


def _fixed(design: Design) -> tuple[Message, ...]:
    """What the user fixed, so that sizing may not change it."""
    given = {N_("material"): True, N_("height"): design.height, N_("shape"): design.aspect_ratio}
    fixed = [Message(name) for name, value in given.items() if value]
    if shapes := design.searched_shapes:
        low, high = shapes
        fixed.append(Message(N_("range of a/b ({low:g} to {high:g})"), {"low": low, "high": high}))
    return tuple(fixed)
