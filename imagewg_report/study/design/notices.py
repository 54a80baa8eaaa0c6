"""What to say of an assessment: where its values need care, and why a check is not met."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from imagewg_report.locale import N_
from imagewg_report.model.assessment import Assessment
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Design, Material
from imagewg_report.model.network import Network
from imagewg_report.model.notices import PARTS, Message, Notice
from imagewg_report.model.quantities import (
    BACKWARD_ONSET,
    BENDS,
    CROSSING,
    INSERTION_LOSS,
    LEAKAGE,
    SINGLE_MODE_LIMIT,
    USABLE_FROM,
    Quantity,
)
from imagewg_report.model.route import LEAST_LEAKAGE, LEAST_RADIATION
from imagewg_report.physics import loss, vector
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design import fed_line, feed
from imagewg_report.study.design.band_edges import guide_of, normalised_limit
from imagewg_report.study.design.first_order import FirstOrderError, error_at
from imagewg_report.study.design.frequency_response import MAX_B
from imagewg_report.study.design.response import lazy_response
from imagewg_report.study.design.route_spacing import closest_approach
from imagewg_report.study.design.tolerance_box import FREQUENCY, ToleranceBox
from imagewg_report.support.rounding import decimals_against, decimals_for

_FAR = 2.0  # data measured more than this factor away from the band gets a warning
_SLIP = 10.0  # a limit this factor away from the band suggests a slip of units
_OTHER_SHAPE = 0.02
_VERY_ROUGH = 5.0  # skin depths
_MAX_SPOTS = 25
_DOUBT = 0.05  # of a route's loss; less interference between its junctions gets no warning
_JUST_ABOVE = 1.1  # times the cut-off of odd1, under which a junction also reflects into it
_FEED_ERRORS = 0.05, 0.01  # in dB and in |S11|, over which a feed gets a warning
_SYMMETRIES = {"even": Message(N_("even")), "odd": Message(N_("odd"))}


def of(box: ToleranceBox, found: Assessment, error: FirstOrderError) -> Iterator[Notice]:
    """Every notice on a design of a known size."""
    yield from _on_first_order(box, found, error)
    yield from on_solver_range(box)
    yield from _on_the_mode(box, found)
    yield from _on_the_metal(box)
    yield from _on_other_modes(box, found)
    yield from _on_the_housing(box, found)
    yield from _on_the_bends(box, found)
    yield from _on_the_spacing(box, found)
    if box.design.feed:
        one = fed_line.feed_across_band(box.design, box.section)
        line = fed_line.flange_to_flange(box.design, box.section)
        yield from on_the_feeds(box.design, box.section, one, line)
    yield from _on_the_inputs(box)


def against(code: str, quantity: Quantity, value: float, limit: float, **more: object) -> Notice:
    """A notice that gives a value with the digits that it takes to compare it with a limit."""
    decimals = decimals_against(value, [limit], decimals_for(value, 3))
    return Notice.of(code, value=value, decimals=decimals, limit=limit, unit=quantity.unit, **more)


def _on_first_order(
    box: ToleranceBox, found: Assessment, error: FirstOrderError
) -> Iterator[Notice]:
    """The warning also covers the spot frequencies outside the band."""
    band, spots = box.design.band, sorted(box.design.frequencies)
    outside = [hertz for hertz in spots if not band.low <= hertz <= band.high]
    outside = outside[:: len(outside) // _MAX_SPOTS + 1] + outside[-1:]
    error = error.or_worse(error_at((box.section, hertz) for hertz in outside))
    if error.needs_a_warning:
        code = "first_order_error" if error.loss >= 5e-4 else "index_error"
        yield Notice.of(
            code, part=PARTS[error.part], index_error=error.n_eff, loss_error=error.loss
        )
    if not found.is_reliable:
        yield Notice.of("no_verdict")


def on_solver_range(box: ToleranceBox) -> Iterator[Notice]:
    """Where the rod, or a corner of its tolerances, lies outside the solver's tested range."""
    guide, lowest_B = guide_of(box.section), box.design.band.low / box.section.hz_per_B
    corners = map(box.section_at, box.corners(SINGLE_MODE_LIMIT))
    at_corners = (vector.accuracy_warning(guide_of(corner)) for corner in corners)
    if warning := vector.accuracy_warning(guide):
        yield Notice.of("solver_range", warning=warning)
    elif warning := next(filter(None, at_corners), None):
        yield Notice.of("solver_range_at_corner", warning=warning)
    for radius in box.design.radii:
        if warning := vector.bend_accuracy_warning(guide, radius / box.size.height, lowest_B):
            yield Notice.of("solver_range", warning=warning)


def _on_the_mode(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    """Why the dominant mode, or a pair, has no values in some of the band."""
    design, excess = box.design, box.design.band.high / found.values[SINGLE_MODE_LIMIT].number
    if excess >= _SLIP and not design.has_undamped_housing:
        yield Notice.of("rod_too_large", factor=excess)
    elif 0 < excess <= 1 / _SLIP and found.values[USABLE_FROM].number > design.band.low:
        yield Notice.of("rod_too_small", factor=1 / excess)
    elif design.band.high > MAX_B * box.section.hz_per_B:
        yield Notice.of("too_many_modes")
    elif np.isnan(box.in_band.conductor_loss).any():
        yield Notice.of("cut_off_in_housing" if design.housing else "not_bound")
    elif design.neighbour and np.isnan(box.in_band.n_odd).any():
        yield Notice.of("odd_mode_cut_off")
    elif design.neighbour and box.in_band.coupling_is_unresolved.any():
        yield Notice.of("coupling_unresolved")


def _on_the_metal(box: ToleranceBox) -> Iterator[Notice]:
    ground = box.design.ground
    roughest = box.design.tolerances.on("ground.roughness").limits(ground.roughness)[1]
    depths = float(roughest / loss.skin_depth(np.array(box.design.band.high), ground.conductivity))
    if depths > _VERY_ROUGH:
        yield Notice.of("very_rough", depths=depths)


def _on_other_modes(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    """A slowly leaking mode, or one that is guided and then cut off again."""
    design, hz_per_B = box.design, box.section.hz_per_B
    if design.band.high > MAX_B * hz_per_B or not (design.sheet or design.cover):
        return
    if found.values[SINGLE_MODE_LIMIT].number >= design.band.high:
        if design.housing:  # nothing leaks from it
            return
        point = (box.worst if design.line else box.nominal)(LEAKAGE).point
        hertz = box.values_at(point)[FREQUENCY]
        if leak := box.response_at(point).leaks[0]:
            mode = {"symmetry": _SYMMETRIES[leak.symmetry], "n_eff": leak.n_eff, "hertz": hertz}
            yield Notice.of(
                "leaky_mode", **mode, loss=round(leak.db_per_m, 3), needed=LEAST_LEAKAGE
            )
    elif design.sheet:
        guide, top = guide_of(box.section), design.band.high / hz_per_B
        ranges = {mode: vector.guided_ranges(guide, mode, top) for mode in ("odd1", "even2")}
        name = min(ranges, key=lambda mode: ranges[mode][:1] or [(top, top)])
        if ranges[name] and ranges[name][-1][1] * hz_per_B < design.band.low:
            edges = ranges[name][0][0] * hz_per_B, ranges[name][-1][1] * hz_per_B
            yield Notice.of("cut_off_again", mode=name, hertz=edges)


def _on_the_housing(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    """What the verdict assumes of a housing's own modes, and where they put the loss in doubt."""
    design, band, hz_per_B = box.design, box.design.band, box.section.hz_per_B
    if not design.housing or band.high > MAX_B * hz_per_B:
        return
    undamped = replace(guide_of(box.section), damped=False)
    if design.housing.damped:
        others: object = Message(N_("too many to count"))
        with suppress(vector.SolverError):
            counts = vector.count_modes(undamped, band.high / hz_per_B)
            others = max(counts["even"] - 1, 0) + counts["odd"]
        yield Notice.of("damped", count=others, hertz=band.high)
        opened = normalised_limit(undamped.without_walls(), draft=box.draft) * hz_per_B
        if opened < band.high <= found.values[SINGLE_MODE_LIMIT].number:
            yield Notice.of("walls_hold_limit", hertz=opened)
    if (backward := found.worst_values[BACKWARD_ONSET].number) < math.inf:
        yield Notice.of("backward_wave", hertz=backward)
    if design.radii:
        odd = vector.onset(undamped, "odd1").frequency * hz_per_B
        if band.low / _JUST_ABOVE < odd < band.high:
            yield Notice.of("junctions_reflect", hertz=odd)


def _on_the_bends(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    if not (box.design.radii and (bound := np.isfinite(box.in_band.conductor_loss)).any()):
        return
    line = box.in_band.network
    for bend in line.bends:
        radiation = float(bend.radiation[bound].max())
        if np.isnan(radiation):
            yield Notice.of("bend_too_tight", radius=bend.radius)
        elif np.isnan(bend.junction[bound]).any():
            yield Notice.of("junction_unknown", radius=bend.radius, radiation=radiation)
        elif radiation > LEAST_RADIATION:
            yield Notice.of("bend_radiates", radius=bend.radius, radiation=radiation)
    if not line.lacks_a_junction.any() and any(each.rule == BENDS for each in found.unmet):
        yield Notice.of("bend_too_tight_at_corner")
    if (extra := float(line.interference.max())) > _DOUBT * found.values[INSERTION_LOSS].number:
        yield Notice.of("junctions_interfere", extra=extra)


def _on_the_spacing(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    if not (approach := closest_approach(box.design.route)):
        return
    segments = {"first": approach.first, "second": approach.second}
    if any(each.rule == CROSSING for each in found.unmet):
        closes = approach.first == approach.second
        yield Notice.of("route_closes" if closes else "route_crosses", **segments)
        return
    if box.design.housing:  # no field passes through its walls
        return
    edges = lazy_response(box.section, (), box.design.band.spot_frequencies, False)
    gap, clearance = approach.distance - box.size.width, np.nan_to_num(edges.clearance_side).max()
    if gap < clearance:
        yield Notice.of("route_too_close", gap=gap, clearance=float(clearance), **segments)


def on_the_feeds(
    design: Design, rod: CrossSection, one: Network, line: Network | None
) -> Iterator[Notice]:
    """What a solved feed's values, and those of any line between two, may be off by."""
    if not (design.feed and (hollow := design.feed.waveguide)):
        return
    known = feed.samples(design, rod)
    if one.frequency.max() > (hertz := LIGHT_SPEED / max(hollow.width, 2 * hollow.height)):
        yield Notice.of("waveguide_overmoded", hertz=hertz)
    if known.failure:
        yield Notice.of("feed_unsolved", reason=known.failure)
    if known.detail.size:
        yield Notice.of("feed_resonates", hertz=float(known.detail[-1]))
    if ((errors := np.nan_to_num(one.uncertainty).max(axis=1)) > _FEED_ERRORS).any():
        yield Notice.of("feed_error", decibels=float(errors[0]), reflection=float(errors[1]))
    if line is None or line.ripple is None:
        return
    if (ripple := float(np.fmax.reduce(line.ripple[0]))) > _FEED_ERRORS[0]:
        yield Notice.of("stray_ripple" if ripple < math.inf else "unbounded_ripple", ripple=ripple)
    if design.has_undamped_housing:
        if known.is_overmoded and (design.radii or design.varies):
            yield Notice.of("housing_resonances")
    elif design.radii:
        yield Notice.of("ripple_with_bends")


def _on_the_inputs(box: ToleranceBox) -> Iterator[Notice]:
    """Data that is missing or from another band, and a shape that the steps could not keep."""
    design, band = box.design, box.design.band
    for name, part in design.dielectrics.items():
        material = part if isinstance(part, Material) else part.material
        if part.loss_tangent is None and part.resistivity is None:
            if material:
                yield Notice.of("no_loss_tangent", material=material.label)
            else:
                yield Notice.of("part_without_loss_tangent", part=PARTS[name])
        if part.resistivity and design.temperature:
            yield Notice.of("resistivity_at_25", part=PARTS[name])
        at = material.measured_at if material else None
        if material and at and (band.low > _FAR * at[1] or band.high < at[0] / _FAR):
            yield Notice.of("measured_far_away", material=material.label, frequencies=at)
    wanted, found = design.aspect_ratio, box.size.aspect_ratio
    if wanted and abs(found / wanted - 1) > _OTHER_SHAPE:
        yield Notice.of("shape_not_kept", found=found, wanted=wanted)
