"""The checks of what the method assumes, and of the inputs, on each design."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from imagewg_report.model.design_results import Analysis, DesignResult, Verdict
from imagewg_report.model.inputs import Band, Material
from imagewg_report.model.notices import Notice
from imagewg_report.model.route import radii
from imagewg_report.model.sweep_results import Outcome
from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.coupling import LEAST_SPLIT
from imagewg_report.study.design.first_order import FirstOrderError, first_order_error, strengths
from imagewg_report.study.design.frequency_response import MAX_B, loss_tangents
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerances import FREQUENCY, ToleranceBox

_FAR = 2.0  # data measured more than this factor away from the band gets a warning
_SLIP = 10.0  # a limit this factor away from the band suggests a slip of units
_OTHER_SHAPE = 0.02
_VERY_ROUGH = 5.0  # skin depths

# Errors of 2e-3 and 2 % must never go without a warning, and these are only estimates.
_WARN_INDEX, _WARN_LOSS = 1.8e-3, 0.018
_VOID_INDEX, _VOID_LOSS = 0.02, 0.1
_NOT_A_DIELECTRIC = 0.5
_CHECK_SPACING = 0.03  # between the frequencies at which first order is checked, relatively
_MAX_CHECKS, _MAX_LEAK_CHECKS = 25, 9


def absorber(box: ToleranceBox) -> Notice | None:
    """A notice if the rod or its layer is so lossy that it is no low-loss guide at all."""
    bottom = np.array([box.design.band.low])
    for part, strength in strengths(box.section, bottom).items():
        if strength[0] > _NOT_A_DIELECTRIC:
            tangent = float(loss_tangents(box.section, bottom)[part][0])
            return Notice.of("not_a_dielectric", part=part, loss_tangent=tangent)
    return None


def first_order_notices(box: ToleranceBox, found: Outcome, points: Iterable[Point]) -> list[Notice]:
    """A warning where first-order loss is inaccurate, and `no_verdict` where that could matter.

    Besides the nominal guide, it checks some points within the tolerances.
    """
    design, band = box.design, box.design.band
    spots = np.array(sorted(design.frequencies))
    spots = spots[np.linspace(0, len(spots) - 1, _MAX_CHECKS).astype(int)]
    in_band = _checked_frequencies(band, _MAX_CHECKS)
    outside = spots[(spots < band.low) | (spots > band.high)]
    decisive = first_order_error(box.section, in_band)
    for point in points:
        hertz = [box.hertz_at(point)] if FREQUENCY in dict(point) else [band.low, band.high]
        decisive = decisive.or_worse(first_order_error(box.at(point), np.unique(hertz)))
    error = decisive.or_worse(first_order_error(box.section, outside))
    if error.n_eff < _WARN_INDEX and error.loss < _WARN_LOSS:
        return []
    values = {"part": error.part, "index_error": error.n_eff, "loss_error": error.loss}
    notices = [Notice.of("first_order_error" if error.loss >= 5e-4 else "index_error", **values)]
    if _could_overturn(decisive, found):
        notices.append(Notice.of("no_verdict"))
    return notices


def _could_overturn(error: FirstOrderError, found: Outcome) -> bool:
    """Whether the errors are too large for any answer, or larger than the margin of a pass."""
    if error.n_eff > _VOID_INDEX or error.loss > _VOID_LOSS:
        return True
    worst, band = found.worst_case, found.design.band
    assert worst is not None
    margin = min(worst.top / band.high, band.low / worst.low if worst.low else math.inf) - 1
    if found.verdict is Verdict.SINGLE_MODE and margin < error.frequency:
        return True
    return any(
        value is not None and value <= limit < value * (1 + error.loss)
        for name, (value, limit) in found.limited.items()
        if name != "max_crosstalk"
    )


def solver_notices(box: ToleranceBox) -> Iterator[Notice]:
    """Where the rod, or a corner of its tolerances, lies outside the solver's tested range."""
    at_corners = (vector.accuracy_warning(guide_of(box.at(corner))) for corner in box.corners())
    if warning := vector.accuracy_warning(guide_of(box.section)):
        yield Notice.of("solver_range", warning=warning)
    elif warning := next(filter(None, at_corners), None):
        yield Notice.of("solver_range_at_corner", warning=warning)
    guide, lowest_B = guide_of(box.section), box.design.band.low / box.section.hz_per_B
    for radius in radii(box.design.route):
        if warning := vector.bend_accuracy_warning(guide, radius / box.size.height, lowest_B):
            yield Notice.of("solver_range", warning=warning)


def range_notices(box: ToleranceBox, analysis: Analysis) -> Iterator[Notice]:
    """Where the rod lies outside what the solver or the model of the metal covers."""
    design, band = box.design, box.design.band
    yield from solver_notices(box)

    excess = band.high / analysis.nominal.high
    if excess >= _SLIP:
        yield Notice.of("rod_too_large", factor=excess)
    elif 0 < excess <= 1 / _SLIP and analysis.nominal.starts_above(band):
        yield Notice.of("rod_too_small", factor=1 / excess)
    elif band.high > MAX_B * box.section.hz_per_B:
        yield Notice.of("too_many_modes")
    elif np.isnan(analysis.across_band.conductor_loss).any():
        yield Notice.of("not_bound")
    elif design.neighbour and np.isnan(analysis.across_band.n_odd).any():
        yield Notice.of("odd_mode_cut_off")
    elif (analysis.across_band.n_even - analysis.across_band.n_odd < LEAST_SPLIT).any():
        yield Notice.of("coupling_unresolved")
    yield from metal_notices(box)


def metal_notices(box: ToleranceBox) -> Iterator[Notice]:
    """Where the metal is rougher than the model of its loss covers."""
    ground = box.design.ground
    depth = loss.skin_depth(np.array(box.design.band.high), ground.conductivity)
    if ground.roughness > _VERY_ROUGH * depth:
        yield Notice.of("very_rough", depths=float(ground.roughness / depth))


def mode_notices(box: ToleranceBox, analysis: Analysis) -> Iterator[Notice]:
    """What the verdict leaves out: a slowly leaking mode, or one that is cut off again."""
    band = box.design.band
    if band.high > MAX_B * box.section.hz_per_B:
        return
    if not analysis.nominal.ends_below(band):
        samples = [(box.section, hertz) for hertz in _checked_frequencies(band, _MAX_LEAK_CHECKS)]
        samples.append((box.at(box.worst_point("limit")), band.high))
        leaks = [
            (mode.leakage * hertz / LIGHT_SPEED, mode.n_eff, mode.symmetry, hertz)
            for section, hertz in dict.fromkeys(samples)
            for mode in vector.leaky_modes(guide_of(section), hertz / section.hz_per_B)
        ]
        if leaks:
            leak, n_eff, symmetry, hertz = min(leaks)
            values = {"symmetry": symmetry, "n_eff": n_eff, "loss": round(leak, 3)}
            yield Notice.of("leaky_mode", hertz=(hertz,), **values)
    elif box.design.sheet:
        mode, hz_per_B = analysis.limits.first_higher_modes[0], box.section.hz_per_B
        ranges = vector.guided_ranges(guide_of(box.section), mode, band.high / hz_per_B)
        if ranges and ranges[-1][1] * hz_per_B < band.low:
            edges = ranges[0][0] * hz_per_B, ranges[-1][1] * hz_per_B
            yield Notice.of("cut_off_again", mode=mode, hertz=edges)


def _checked_frequencies(band: Band, most: int) -> FloatArray:
    count = 1 + math.ceil(math.log(band.high / band.low) / _CHECK_SPACING)
    return np.geomspace(band.low, band.high, min(count, most))


def input_notices(box: ToleranceBox) -> Iterator[Notice]:
    """Data that is missing or from another band, and a shape that the steps could not keep."""
    design = box.design
    for name, part in design.dielectrics.items():
        material = part if isinstance(part, Material) else part.material
        if part.loss_tangent is None and part.resistivity is None:
            if material:
                yield Notice.of("no_loss_tangent", material=material.name)
            else:
                yield Notice.of("part_without_loss_tangent", part=name)
        if material:
            yield from _measurement_notices(material, design.band)
    wanted, found = design.aspect_ratio, box.size.aspect_ratio
    if wanted and abs(found / wanted - 1) > _OTHER_SHAPE:
        yield Notice.of("shape_not_kept", found=found, wanted=wanted)


def _measurement_notices(material: Material, band: Band) -> Iterator[Notice]:
    measured = material.measured_at
    if measured and (band.low > _FAR * measured[1] or band.high < measured[0] / _FAR):
        yield Notice.of("measured_far_away", material=material.name, frequencies=measured)


def coverage_notices(result: DesignResult, analysis: Analysis) -> Iterator[Notice]:
    """What a pass, or the list of files, might be taken to cover and does not."""
    limit, worst = result.design.requirements.max_loss, analysis.worst_case_loss
    covered = result.design.requirements.max_worst_case_loss is not None
    if limit and worst and worst > limit and result.requirements["max_loss"] and not covered:
        yield Notice.of("loss_passes_only_as_drawn", loss=worst, limit=limit)
    if result.design.line and not result.has_line:
        yield Notice.of("no_touchstone")
    if result.design.neighbour and result.design.neighbour.length and not result.has_coupler:
        yield Notice.of("no_coupler_touchstone")
