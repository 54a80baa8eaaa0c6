"""A design from end to end: its size, its verdict, its band and what to watch out for."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design, Requirements
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.model.results import Analysis, DesignResult, UsableBand, Verdict
from imagewg_report.physics.modes import Mode
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.cutoffs import edc_limits, vector_limits
from imagewg_report.study.design import assumptions
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.frequency_response import across_band, peak_loss, response
from imagewg_report.study.design.tolerances import ToleranceBox
from imagewg_report.study.sizing.best_size import best_size, most_confined
from imagewg_report.study.sizing.constraints import Constraints, verified
from imagewg_report.study.sizing.nearest_size import nearest_size

_EXTRA_MARGINS = (0.03, 0.1, 0.2, 0.35)


def solve_design(design: Design, modes: tuple[Mode, ...], min_index: float) -> DesignResult:
    """Solve a design, choosing its size if it has none."""
    if not (design.width and design.height):
        return _sized(design, modes, min_index)
    size = Size(design.width, design.height)
    result = _judged(ToleranceBox(design, size, min_index), modes)
    if result.verdict and result.needs_another_size:
        return _with_advice(result, min_index, size)
    return result


def _sized(design: Design, modes: tuple[Mode, ...], min_index: float) -> DesignResult:
    size, constraints = verified(best_size, Constraints.of(design, min_index, design.margin))
    result = _judged(constraints.box(size), modes)
    if result.verdict:
        return _with_shortfall(result, constraints, size)
    if not result.analysis:
        return result
    # The error of first-order theory changes with the size, so another rod may have a verdict.
    for extra in _EXTRA_MARGINS:
        safer = replace(constraints, margin=design.margin + extra, slack=extra / 4)
        with suppress(SolverError):
            other = _judged(safer.box(best_size(safer)), modes)
            if not other.needs_another_size and all(other.requirements.values()):
                return other
    return replace(result, hindrance=Notice.of("too_lossy_to_size"))


def _judged(box: ToleranceBox, modes: tuple[Mode, ...]) -> DesignResult:
    design, size, guide = box.design, box.size, guide_of(box.section)
    if notice := assumptions.absorber(box):
        return DesignResult(design, size, None, Failure(notice), None, notices=(notice,))
    (edc,) = edc_limits([guide.permittivity], [guide.aspect_ratio], modes, box.min_index)
    try:
        analysis = _analyse(box)
        verdict = analysis.verdict(design.band)
        first_order = assumptions.first_order_notices(box, analysis, verdict)
    except SolverError as error:
        return DesignResult(design, size, edc, Failure(str(error)), verdict=None)
    withheld = any(notice.code == "no_verdict" for notice in first_order)
    result = DesignResult(design, size, edc, analysis, None if withheld else verdict)
    notices = (
        *first_order,
        *assumptions.range_notices(box, analysis),
        *assumptions.input_notices(box),
        *assumptions.coverage_notices(result, analysis),
    )
    return replace(result, notices=notices)


def _analyse(box: ToleranceBox) -> Analysis:
    design, section = box.design, box.section
    in_band = across_band(section, design.band)
    peak = peak_loss(in_band)
    worst_case_loss = peak and peak.loss
    if peak and box.ranges:
        worst_case_loss = max(peak.loss, box.greatest_loss(peak.hertz).value)
    return Analysis(
        vector_limits(guide_of(section), box.min_index),
        box.nominal(),
        box.worst_case(),
        box.sensitivities(),
        response(section, design.frequencies),
        in_band,
        peak.loss if peak else None,
        worst_case_loss if worst_case_loss != math.inf else None,
    )


def _with_shortfall(result: DesignResult, constraints: Constraints, size: Size) -> DesignResult:
    """A sized design's result, with what can be reached if no size does all that it asks."""
    assert result.analysis is not None
    if not constraints.covers_band(size):
        top = constraints.upper_room(size) * result.design.band.high
        covered = UsableBand(result.analysis.worst_case.low, top)
        return replace(result, widest_band=covered, hindrance=_why_none_fits(constraints, covered))
    if result.needs_another_size:
        return replace(result, hindrance=_least_loss(result.design, result.analysis))
    return result


def _why_none_fits(constraints: Constraints, covered: UsableBand) -> Notice:
    design = constraints.design
    if covered.low is None:
        return Notice.of("never_bound", min_index=constraints.min_index)
    finely = replace(constraints, design=replace(design, step=None))
    with suppress(SolverError):  # the results stand, whether or not this search finds a cure
        if design.step and finely.covers_band(most_confined(finely)):
            return Notice.of("step_too_coarse")
    return Notice.of("band_not_covered", fixed=_fixed(design), margin=design.margin)


def _with_advice(result: DesignResult, min_index: float, size: Size) -> DesignResult:
    """A failing result with the nearest size that passes, or with the reason that none does."""
    assert result.analysis is not None
    if result.analysis.worst_case.low is None:
        return replace(result, hindrance=Notice.of("never_bound", min_index=min_index))
    # The default margin is for sizing alone. One that the user chose holds for advice too.
    margin = result.design.margin if result.design.margin != Design.margin else 0.0
    design = replace(result.design, width=None, height=None)
    no_size = replace(result, hindrance=Notice.of("no_single_mode_size"))
    search = partial(nearest_size, size=size)
    with suppress(SolverError):  # the search left the solver's range
        found, constraints = verified(search, Constraints.of(design, min_index, margin))
        if constraints.passes(found):
            return replace(result, nearest_size=found)
        if not constraints.covers_band(found):
            return no_size
        least = _least_loss(design, _analyse(constraints.box(found)))
        if result.verdict is Verdict.SINGLE_MODE:
            return replace(result, hindrance=least)
        any_loss = replace(design, requirements=Requirements())
        nearest, _ = verified(search, Constraints.of(any_loss, min_index, margin))
        return replace(result, hindrance=least, nearest_size=nearest)
    return no_size


def _least_loss(design: Design, analysis: Analysis) -> Notice:
    """What the least lossy rod reaches, against the limit that it misses most."""
    losses = analysis.limited_losses(design.requirements).values()
    known = [(loss, limit) for loss, limit in losses if loss is not None]
    if not known:
        return Notice.of("no_single_mode_size")
    loss, limit = max(known, key=lambda pair: pair[0] / pair[1])
    return Notice.of("loss_not_reached", fixed=_fixed(design), loss=loss, limit=limit)


def _fixed(design: Design) -> tuple[str, ...]:
    """What the user fixed, so that sizing may not change it."""
    given = {"material": True, "height": design.height, "shape": design.aspect_ratio}
    return tuple(name for name, value in given.items() if value)
