"""A design from end to end: its size, its result, and what to try if it fails."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import Analysis, DesignResult, Verdict
from imagewg_report.model.inputs import Design, Requirements
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Notice
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.analysis import Settings, judge
from imagewg_report.study.sizing.best_size import best_size
from imagewg_report.study.sizing.constraints import Constraints, verified
from imagewg_report.study.sizing.nearest_size import nearest_size
from imagewg_report.study.sizing.optimum import end_of_range
from imagewg_report.support.nested import replace_at

_EXTRA_MARGINS = (0.03, 0.1, 0.2, 0.35)


def solve_design(design: Design, settings: Settings) -> DesignResult:
    """Solve a design, choosing its size if it has none."""
    if not (design.width and design.height):
        return _with_bound(_sized(design, settings), settings)
    size = Size(design.width, design.height)
    result = judge(design, size, settings)
    if result.verdict and result.needs_another_size:
        return _with_advice(result, settings, size)
    return result


def _sized(design: Design, settings: Settings) -> DesignResult:
    alone = Constraints.of(_without_crosstalk(design), settings.min_index, design.margin)
    size, constraints = verified(best_size, alone)
    result = judge(design, size, settings)
    if not result.verdict:
        return _with_more_margin(result, constraints, settings) if result.analysis else result
    result = _with_shortfall(result, constraints, size)
    if result.hindrance or result.requirements.get("max_crosstalk", True):
        return result
    size, constraints = verified(
        best_size, Constraints.of(design, settings.min_index, design.margin)
    )
    if constraints.passes(size):
        return judge(design, size, settings)
    return replace(result, hindrance=Notice.of("crosstalk_not_reached"))


def _with_bound(result: DesignResult, settings: Settings) -> DesignResult:
    """A sized design's result, with a notice if the range of shapes is what holds it back."""
    constraints = Constraints.of(result.design, settings.min_index, result.design.margin)
    if result.verdict and result.size and (notice := end_of_range(constraints, result.size)):
        return replace(result, notices=(*result.notices, notice))
    return result


def _without_crosstalk(design: Design) -> Design:
    """A wider gap cures crosstalk, so a size is still worth having where none meets that limit."""
    return replace_at(design, "requirements.max_crosstalk", None)


def _with_more_margin(
    result: DesignResult, constraints: Constraints, settings: Settings
) -> DesignResult:
    """The error of first-order theory changes with the size, so another rod may have a verdict."""
    for extra in _EXTRA_MARGINS:
        safer = replace(constraints, margin=result.design.margin + extra, slack=extra / 4)
        if result.design.optimise != "confinement":  # such a rod may be at the band's lower edge
            safer = replace(safer, lower_margin=extra / 4)
        with suppress(SolverError):
            other = judge(result.design, best_size(safer), settings)
            if not other.needs_another_size and all(other.requirements.values()):
                return other
    return replace(result, hindrance=Notice.of("too_lossy_to_size"))


def _with_shortfall(result: DesignResult, constraints: Constraints, size: Size) -> DesignResult:
    """A sized design's result, with what can be reached if no size does all that it asks."""
    assert result.analysis is not None
    if not constraints.covers_band(size):
        worst = result.analysis.worst_case
        top = min(constraints.upper_room(size) * result.design.band.high, worst.until)
        covered = UsableBand(worst.low, top)
        return replace(result, widest_band=covered, hindrance=_why_none_fits(constraints, covered))
    if result.needs_another_size:
        return replace(result, hindrance=_least_loss(result.design, result.analysis))
    if result.design.route and constraints.goal_probes and constraints.goal_loss(size) == math.inf:
        return replace(result, hindrance=Notice.of("bends_too_tight", fixed=_fixed(result.design)))
    return result


def _why_none_fits(constraints: Constraints, covered: UsableBand) -> Notice:
    design = constraints.design
    if covered.low is None and not design.sheet:
        return Notice.of("never_bound", min_index=constraints.min_index)
    finely = replace(constraints, design=replace(design, step=None), limit_probes=())
    with suppress(SolverError):  # the results stand, whether or not this search finds a cure
        if design.step and finely.covers_band(best_size(finely)):
            return Notice.of("step_too_coarse")
    return Notice.of("band_not_covered", fixed=_fixed(design), margin=design.margin)


def _with_advice(result: DesignResult, settings: Settings, size: Size) -> DesignResult:
    """A failing result with the nearest size that passes, or with the reason that none does."""
    assert result.analysis is not None
    if result.analysis.worst_case.low is None and not result.design.sheet:
        return replace(result, hindrance=Notice.of("never_bound", min_index=settings.min_index))
    # The default margin is for sizing alone. One that the user chose holds for advice too.
    margin = result.design.margin if result.design.margin != Design.margin else 0.0
    design = replace(result.design, width=None, height=None)

    def search(wanted: Design) -> tuple[Size, Constraints]:
        constraints = Constraints.of(wanted, settings.min_index, margin)
        return verified(partial(nearest_size, size=size), constraints)

    with suppress(SolverError):  # the search left the solver's range
        found, constraints = search(design)
        if constraints.passes(found):
            return replace(result, nearest_size=found)
        if design.requirements.max_crosstalk and constraints.covers_band(found):
            design = _without_crosstalk(design)
            found, constraints = search(design)
            if constraints.passes(found):
                hindrance = Notice.of("crosstalk_not_reached")
                return replace(result, hindrance=hindrance, nearest_size=found)
        if constraints.covers_band(found) and (least := judge(design, found, settings).analysis):
            result = replace(result, hindrance=_least_loss(design, least))
            if result.verdict is Verdict.SINGLE_MODE:
                return result
            return replace(
                result, nearest_size=search(replace(design, requirements=Requirements()))[0]
            )
    return replace(result, hindrance=Notice.of("no_single_mode_size"))


def _least_loss(design: Design, analysis: Analysis) -> Notice:
    """What the least lossy rod reaches, against the limit that it misses most."""
    losses = analysis.limited_losses(design.requirements)
    missed = [
        (loss / limit, loss, limit, "dB" if name == "max_insertion_loss" else "dB/m")
        for name, (loss, limit) in losses.items()
        if loss is not None and loss > limit
    ]
    if missed:
        _, loss, limit, unit = max(missed)
        return Notice.of(
            "loss_not_reached", fixed=_fixed(design), loss=loss, limit=limit, unit=unit
        )
    if "max_insertion_loss" in losses:
        return Notice.of("bends_too_tight", fixed=_fixed(design))
    return Notice.of("no_single_mode_size")


def _fixed(design: Design) -> tuple[str, ...]:
    """What the user fixed, so that sizing may not change it."""
    given = {"material": True, "height": design.height, "shape": design.aspect_ratio}
    if shapes := design.searched_shapes:
        given["range of a/b ({:g} to {:g})".format(*shapes)] = True
    return tuple(name for name, value in given.items() if value)
