"""A line as a `Network`: an element for each segment, and for each change of curvature.

The route is fed by straight guides, so a bend at either end has a junction there too. A junction
scatters power out of the guide, and reflects next to none.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise
from typing import Protocol

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.network import BendResponse, Element, Network
from imagewg_report.model.route import Bend, Route, Segment, radii
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design.bends import BentLosses, bent_losses, junction
from imagewg_report.study.design.frequency_response import straight_factors
from imagewg_report.study.design.junctions import Junctions

_MAX_DIRECT = 8  # more frequencies than this are interpolated
_NODE_SPACING, _MIN_NODES, _MAX_NODES = 0.025, 5, 33
_FREQUENCY_STEP = 1e-3  # for a bend's group index
_TINY = 1e-300


class Mode(Protocol):
    """The dominant mode of the straight guide, with its losses in dB/m."""

    @property
    def frequency(self) -> FloatArray: ...
    @property
    def n_eff(self) -> FloatArray: ...
    @property
    def group_index(self) -> FloatArray: ...
    @property
    def surface_index(self) -> FloatArray: ...
    @property
    def dielectric_loss(self) -> FloatArray: ...
    @property
    def conductor_loss(self) -> FloatArray: ...


def network(section: CrossSection, route: Route, straight: Mode, draft: bool = False) -> Network:
    """A route at the frequencies of the straight guide's mode."""
    hertz, none = straight.frequency, np.zeros(len(straight.frequency))
    bends = {radius: _bend(section, radius, straight, draft) for radius in radii(route)}
    elements = [_along(number, segment, straight, bends) for number, segment in enumerate(route)]
    if not bends:
        return Network(hertz, tuple(elements))
    junctions = _junctions(section, route, straight, bends, draft)
    joints = [Element(n, {"junction": db}, none, none) for n, db in enumerate(junctions.losses())]
    elements = sorted(joints + elements, key=lambda element: element.segment)

    radiation = np.max([bend.radiation for bend in bends.values()], axis=0)
    if radiation.max() <= vector.JUNCTION_RADIATION:  # an overlap can fail for other reasons too
        radiation[np.isnan(junctions.alone).any(axis=0)] = np.nan
    doubt = junctions.interference()
    return Network(hertz, tuple(elements), tuple(bends.values()), radiation, doubt)


def _along(number: int, segment: Segment, mode: Mode, bends: dict[float, BendResponse]) -> Element:
    guide = bends[segment.radius] if isinstance(segment, Bend) else mode
    losses = {
        "dielectric": guide.dielectric_loss * segment.length,
        "conductor": guide.conductor_loss * segment.length,
    }
    upper_limits = {}
    if isinstance(segment, Bend):
        losses["radiation"] = bends[segment.radius].radiation * abs(segment.angle) / (math.pi / 2)
        upper_limits["radiation"] = bends[segment.radius].radiation_is_upper_limit
    time = segment.length / LIGHT_SPEED
    turns, delay = guide.n_eff * mode.frequency * time, guide.group_index * time
    return Element(number, losses, turns, delay, upper_limits=upper_limits)


def _junctions(
    section: CrossSection, route: Route, mode: Mode, bends: dict[float, BendResponse], draft: bool
) -> Junctions:
    """At each segment's start, and at the route's end."""
    sides = list(pairwise([0.0, *(segment.curvature for segment in route), 0.0]))
    losses = {
        pair: _sampled(partial(junction, section, pair, draft=draft), mode.frequency)
        for pair in set(sides)
    }
    return Junctions.of(
        alone=np.array([losses[pair] for pair in sides]),
        signs=np.sign(np.diff(sides).ravel()),
        positions=np.array([*accumulate((each.length for each in route), initial=0.0)]),
        straight=mode,
        bend=bends[min(bends)],
    )


def _bend(section: CrossSection, radius: float, straight: Mode, draft: bool) -> BendResponse:
    """A bend's index is sampled as a change from the straight guide's, which varies more slowly."""
    hertz = straight.frequency

    def at(frequency: float) -> BentLosses:
        return bent_losses(section, radius, frequency, draft)

    def index_shift(frequency: float) -> float:
        if math.isnan(n_bend := at(frequency).n_eff):
            return math.nan
        return n_bend - float(straight_factors(section, frequency, draft).n_eff[0])

    if nodes := _nodes(hertz):
        shift, slope = _spline(nodes, [index_shift(node) for node in nodes], hertz)
    else:
        shift = slope = _sampled(index_shift, hertz, log=False)
        if np.isfinite(straight.group_index).any():
            above = _sampled(index_shift, hertz * (1 + _FREQUENCY_STEP), log=False)
            slope = (above - shift) / _FREQUENCY_STEP
    return BendResponse(
        radius,
        n_eff=straight.n_eff + shift,
        group_index=straight.group_index + shift + slope,
        dielectric_loss=_sampled(lambda f: at(f).dielectric, hertz),
        conductor_loss=_sampled(lambda f: at(f).conductor, hertz),
        radiation=_sampled(lambda f: at(f).radiation, hertz),
        radiation_is_upper_limit=_sampled(lambda f: at(f).is_upper_limit, hertz, log=False) > 0.5,
        junction=_sampled(partial(junction, section, (0.0, 1 / radius), draft=draft), hertz),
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
