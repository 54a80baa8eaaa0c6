"""A right angle's loss against its radius, and the field of a route's tightest bend."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.interpolate import PchipInterpolator

from imagewg_report.model.chart_data import BendCurves, BentField, RadiusCurves
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.chart_data.field_window import samples
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.bends import bent_losses, bent_mode, right_angle
from imagewg_report.study.search.bend_radius import tightest_radius

_STEP = 1.5  # the ratio of one solved radius to the next
_MAX_SOLVES, _POINTS = 30, 97
_LAST_JUNCTION = 0.45  # dB in a right angle: a little under where the junctions' loss is unknown


def bend_curves(
    section: CrossSection, band: Band, used: Sequence[float], advised: Sequence[float]
) -> BendCurves:
    """At each edge of the band, over a range that holds the route's radii and the advised ones."""
    marked = [*used, *advised]
    low, high = max(min(marked) / 2, min(tightest_radius(section), *used)), 4 * max(marked)
    count = min(1 + math.ceil(math.log(high / low, _STEP)), _MAX_SOLVES)
    nodes = np.geomspace(low, high, count)
    edges = sorted({band.low, band.high})
    return BendCurves(
        tuple(_against_radius(section, hertz, nodes) for hertz in edges),
        _tightest_field(section, edges, used),
    )


def _against_radius(section: CrossSection, hertz: float, nodes: FloatArray) -> RadiusCurves:
    def causes(radius: float) -> tuple[float, ...]:
        loss = right_angle(section, radius, hertz, draft=True)
        unresolved = bent_losses(section, radius, hertz, True).is_upper_limit
        return loss._replace(radiation=math.nan) if unresolved else loss

    def curves(radii: FloatArray) -> list[FloatArray]:
        solved = np.array([causes(radius) for radius in nodes.tolist()])
        return [_between(nodes, values, radii) for values in solved.T]

    radii = np.geomspace(nodes[0], nodes[-1], _POINTS)
    _, radiation, junctions = curves(radii)
    # One more solve starts the junctions' curve near the radius from which it is known.
    missed = radii[(radiation < _LAST_JUNCTION) & np.isnan(junctions)]
    nodes = np.union1d(nodes, missed[:1])
    return RadiusCurves(hertz, radii, *curves(radii))


def _between(nodes: FloatArray, losses: FloatArray, radii: FloatArray) -> FloatArray:
    """A loss, which is smooth on logarithmic axes, between two nodes that have one."""
    known = losses > 0
    if known.sum() < 2:
        return np.full(radii.shape, np.nan)
    spline = PchipInterpolator(np.log(nodes[known]), np.log(losses[known]), extrapolate=False)
    return np.where(np.interp(radii, nodes, known) == 1, np.exp(spline(np.log(radii))), np.nan)


def _tightest_field(
    section: CrossSection, edges: Sequence[float], used: Sequence[float]
) -> BentField | None:
    """The tightest bend that has a mode at each edge, at the edge where it radiates more."""
    for radius in sorted(used):
        modes = {
            hertz: mode for hertz in edges if (mode := bent_mode(section, radius, hertz, False))
        }
        if len(modes) == len(edges):
            hertz = max(edges, key=lambda edge: modes[edge].radiation_db_per_90)
            guide, over_b = guide_of(section), radius / section.height
            x, y = _window(guide, over_b)
            field = vector.bent_fields(guide, over_b, hertz / section.hz_per_B, x, y)
            return BentField(radius, hertz, x, y, field.magnitude)
    return None


def _window(guide: vector.Guide, radius: float) -> tuple[FloatArray, FloatArray]:
    """The samples across and up. There is more room on the outside, where the bend radiates."""
    half_width, wall = guide.aspect_ratio, guide.wall or 0.0
    rim = guide.trough_depth or 0.0
    top = max(guide.top + 6 * max(1, half_width / 2), min(rim + 1, 4 * guide.top))
    top = min(top, guide.ceiling or math.inf)
    widest, room = max(half_width, wall), max(top, 3.0)
    within, beyond = (0.15, 0.15) if guide.is_housed else (0.8, 2.5)
    inside = samples([half_width, wall], min(widest + within * room, 0.98 * radius))
    outside = samples([half_width, wall], widest + beyond * room)
    y = samples([guide.sheet_thickness, guide.base, guide.top, rim], top)
    return np.union1d(-inside, outside), y
