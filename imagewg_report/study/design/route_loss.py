"""What a route loses, by segment and by cause, and how long a pulse takes along it.

The route is fed by straight guides, so a bend at either end has a junction there too. The losses
are added in dB, which leaves out the interference between junctions.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import BendResponse, FrequencyResponse, RouteResponse
from imagewg_report.model.route import Bend, Route, radii
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design.bends import BentLosses, bent_losses, junction
from imagewg_report.study.design.frequency_response import straight_factors, total_loss

_MAX_DIRECT = 8  # more frequencies than this are interpolated
_NODE_SPACING, _MIN_NODES, _MAX_NODES = 0.025, 5, 33
_FREQUENCY_STEP = 1e-3  # for a bend's group index
_TINY = 1e-300


def insertion_loss(section: CrossSection, route: Route, hertz: float, draft: bool) -> float:
    """The whole route's loss in dB at one frequency, at the least cost; NaN if any is unknown."""
    loss = sum(junction(section, pair, hertz, draft) for pair in _junctions(route))
    for segment in route:
        if isinstance(segment, Bend):
            bend = bent_losses(section, segment.radius, hertz, draft)
            loss += (bend.dielectric + bend.conductor) * segment.length
            loss += bend.radiation * _right_angles(segment)
        else:
            loss += total_loss(section, hertz, draft) * segment.length
    return loss


def route_response(
    section: CrossSection, route: Route, straight: FrequencyResponse
) -> RouteResponse:
    """The route at the frequencies of the straight guide's response."""
    hertz = straight.frequency
    bends = {radius: _bend_response(section, radius, straight) for radius in radii(route)}
    junctions = {
        pair: _sampled(partial(junction, section, pair, draft=False), hertz)
        for pair in set(_junctions(route))
    }
    rows = []
    for segment in route:
        guide = bends[segment.radius] if isinstance(segment, Bend) else straight
        radiation = np.zeros(len(hertz))
        if isinstance(segment, Bend):
            radiation = bends[segment.radius].radiation * _right_angles(segment)
        per_metre = (
            guide.dielectric_loss,
            guide.conductor_loss,
            guide.group_index / LIGHT_SPEED,
            guide.n_eff * hertz / LIGHT_SPEED,
        )
        rows.append([radiation, *(values * segment.length for values in per_metre)])
    radiation, dielectric, conductor, delay, wavelengths = np.transpose(rows, (1, 0, 2))
    return RouteResponse(
        tuple(bends.values()),
        dielectric,
        conductor,
        radiation,
        np.array([junctions[pair] for pair in _junctions(route)]),
        delay,
        wavelengths,
    )


def _junctions(route: Route) -> list[tuple[float, float]]:
    """The curvatures on both sides of each segment's start, and of the route's end."""
    return list(pairwise([0.0, *(segment.curvature for segment in route), 0.0]))


def _right_angles(bend: Bend) -> float:
    return abs(bend.angle) / (math.pi / 2)


def _bend_response(
    section: CrossSection, radius: float, straight: FrequencyResponse
) -> BendResponse:
    """A bend's values are sampled as changes from the straight guide's, which vary more slowly."""
    hertz = straight.frequency

    def at(frequency: float) -> BentLosses:
        return bent_losses(section, radius, frequency, False)

    def index_shift(frequency: float) -> float:
        if math.isnan(n_bend := at(frequency).n_eff):
            return math.nan
        return n_bend - float(straight_factors(section, frequency, False).n_eff[0])

    if nodes := _nodes(hertz):
        shift, slope = _spline(nodes, [index_shift(node) for node in nodes], hertz)
    else:
        shift, above = (
            _sampled(index_shift, hertz * k, log=False) for k in (1, 1 + _FREQUENCY_STEP)
        )
        slope = (above - shift) / _FREQUENCY_STEP
    return BendResponse(
        radius,
        n_eff=straight.n_eff + shift,
        group_index=straight.group_index + shift + slope,
        dielectric_loss=_sampled(lambda f: at(f).dielectric, hertz),
        conductor_loss=_sampled(lambda f: at(f).conductor, hertz),
        radiation=_sampled(lambda f: at(f).radiation, hertz),
        radiation_is_bound=_sampled(lambda f: at(f).is_bound, hertz, log=False) > 0.5,
        junction=_sampled(partial(junction, section, (0.0, 1 / radius), draft=False), hertz),
    )


def _nodes(hertz: FloatArray) -> list[float]:
    """The frequencies to solve at and interpolate between; none if each is to be solved."""
    low, high = hertz.min(), hertz.max()
    count = 1 + math.ceil(math.log(high / low) / _NODE_SPACING)
    count = min(max(count, _MIN_NODES), _MAX_NODES)
    return np.geomspace(low, high, count).tolist() if len(hertz) > max(count, _MAX_DIRECT) else []


def _sampled(function: Callable[[float], float], hertz: FloatArray, log: bool = True) -> FloatArray:
    """A function at each frequency. Between two nodes it is NaN if it is NaN at either."""
    if not (nodes := _nodes(hertz)):
        return np.array([function(each) for each in hertz.tolist()], dtype=float)
    values = np.array([function(each) for each in nodes], dtype=float)
    known, unknown = np.isfinite(values), np.interp(hertz, nodes, np.isnan(values)) > 0
    if known.sum() < 2:
        return np.full(len(hertz), np.nan)
    scaled = np.log(values[known] + _TINY) if log else values[known]
    curve = PchipInterpolator(np.array(nodes)[known], scaled)(hertz[~unknown])
    result = np.full(len(hertz), np.nan)
    result[~unknown] = np.exp(curve).round(200) if log else curve
    return result


def _spline(nodes: list[float], values: list[float], hertz: FloatArray) -> FloatArray:
    """Two rows: a smooth curve through the values, and f times its slope."""
    known, unknown = np.isfinite(values), np.interp(hertz, nodes, np.isnan(values)) > 0
    if known.sum() < 2:
        return np.full((2, len(hertz)), np.nan)
    spline = CubicSpline(np.array(nodes)[known], np.array(values)[known])
    return np.where(unknown, np.nan, [spline(hertz), hertz * spline(hertz, 1)])
