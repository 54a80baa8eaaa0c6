"""Choosing a rod for a band: the most tightly bound one that meets every requirement.

A larger rod binds its mode better and reaches its single-mode limit sooner. So the best rod of
any one shape is the largest that keeps the margin, and the quick search is over shapes. If its
answer fails, as it may on loss or with coarse steps, a slower one scans every size that is allowed.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Tolerance
from imagewg_report.physics import vector
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.sizing.constraints import Constraints
from imagewg_report.study.sizing.steps import furthest, last_near, multiple, neighbours

NARROWEST, WIDEST = vector.VERIFIED_RATIOS
"""The aspect ratios that are searched: those for which the solver's accuracy is verified."""

CLOSE = 2e-3
"""How near a continuous search gets, relatively, before the steps take over."""

_EXACT = Tolerance(0)
_MAX_RESCALES = 8
_SCANNED_HEIGHTS, _SCANNED_WIDTHS, _HALVINGS = 10, 4, 4

Rank = tuple[int, float]
"""Higher is better: 2 and the index for a size that passes, 1 and the room on loss for one that
only covers the band, and 0 for any other."""


def best_size(constraints: Constraints) -> Size:
    """The best size; failing that the least lossy single-mode one, or the widest-band one."""
    quick = most_confined(constraints)
    design = constraints.design
    if constraints.passes(quick) or (design.height and design.aspect_ratio):
        return quick
    if constraints.lower_room(quick) == 0:  # the mode never binds, whatever the size
        return quick
    scanned = _scan(constraints)
    return max([quick, *scanned], key=lambda size: _rank(constraints, size))


def most_confined(constraints: Constraints) -> Size:
    """The most tightly bound rod that keeps the margin, whatever its loss."""
    height, ratio = constraints.design.height, constraints.design.aspect_ratio
    if height and ratio:
        step = constraints.step(height)
        return Size(multiple(round(2 * ratio * height / step), step), height)
    if height:
        return _widest(constraints, height, _width_near_limit(constraints, height))
    if ratio:
        ideal = largest(constraints, ratio)
        step = constraints.step(ideal.height)
        size = _of_shape(ratio, step)
        guess = int(ideal.height / step)
        return size(last_near(lambda n: constraints.upper_room(size(n)) >= 1, guess, 1))
    ideal = _best_shape(constraints)
    heights = neighbours(ideal.height, constraints.step(ideal.height))
    sizes = [_widest(constraints, each, ideal.width) for each in heights]
    return max(sizes, key=lambda s: (constraints.upper_room(s) >= 1, _merit(constraints, s)))


def largest(constraints: Constraints, ratio: float) -> Size:
    """The largest rod of a shape that keeps the margin, before rounding to steps."""
    design = constraints.design
    permittivity = design.material.permittivity
    limit = vector.single_mode_limit(vector.Guide(permittivity, ratio))
    height = limit * hz_per_B(permittivity, 1) / design.band.high
    height /= 1 + constraints.margin
    for _ in range(_MAX_RESCALES):
        room = constraints.upper_room(Size(2 * ratio * height, height))
        if abs(room - 1) < CLOSE / 100:
            break
        height *= room
        if abs(room - 1) < 10 * CLOSE:
            break
    return Size(2 * ratio * height, height)


def _merit(constraints: Constraints, size: Size) -> float:
    """The index at the band's bottom for a rod that covers it; under 1 for one that doesn't."""
    if (room := constraints.lower_room(size)) < 1:
        return room
    section = constraints.box(size).section
    bottom = constraints.design.band.low / section.hz_per_B
    return float(vector.effective_index(guide_of(section), "even1", bottom))


def _rank(constraints: Constraints, size: Size | None) -> Rank:
    if size is None or not constraints.covers_band(size):
        return 0, 0.0
    room = constraints.loss_room(size)
    return (2, _merit(constraints, size)) if room >= 1 else (1, room)


def _best_shape(constraints: Constraints) -> Size:
    def demerit(log_ratio: float) -> float:
        try:
            return -_merit(constraints, largest(constraints, math.exp(log_ratio)))
        except vector.SolverError:  # as for a rod thinner than its tolerance: try other shapes
            return 1.0

    search = minimize_scalar(
        demerit,
        bounds=(math.log(NARROWEST), math.log(WIDEST)),
        method="bounded",
        options={"xatol": 10 * CLOSE},
    )
    return largest(constraints, math.exp(search.x))


def _of_shape(ratio: float, step: float) -> Callable[[int], Size]:
    """The rods of one shape, by their height in steps."""
    return lambda steps: Size(multiple(round(2 * ratio * steps), step), multiple(steps, step))


def _width_near_limit(constraints: Constraints, height: float) -> float:
    """The width, before rounding, at which a rod of a given height just keeps the margin."""

    def excess(log_width: float) -> float:
        return math.log(constraints.upper_room(Size(math.exp(log_width), height)))

    square, narrowest, widest = (math.log(2 * r * height) for r in (1, NARROWEST, WIDEST))
    end = widest if excess(square) > 0 else narrowest
    if excess(end) * excess(square) > 0:
        return math.exp(end)
    return math.exp(brentq(excess, square, end, xtol=CLOSE))


def _widest(constraints: Constraints, height: float, near: float) -> Size:
    """The widest rod of a given height, in whole steps, that keeps the margin."""
    step = constraints.step(height)
    fewest = math.ceil(2 * NARROWEST * height / step)

    def fits(steps: int) -> bool:
        size = Size(multiple(steps, step), height)
        return size.aspect_ratio <= WIDEST and constraints.upper_room(size) >= 1

    return Size(multiple(last_near(fits, int(near / step), fewest), step), height)


def _scan(constraints: Constraints) -> list[Size]:
    """The best of all the sizes that the design allows, if any covers the band."""
    height, ratio = constraints.design.height, constraints.design.aspect_ratio
    if height:
        found = _best_of_height(constraints, height)
    elif ratio:
        top = largest(constraints, ratio).height
        step = constraints.step(top)
        steps = math.ceil(top / step) + 1
        found = _best_in_series(constraints, _of_shape(ratio, step), max(steps // 5, 1), steps)
    else:
        found = _best_of_any_height(constraints)
    return [found] if found else []


def _best_of_any_height(constraints: Constraints) -> Size | None:
    """Scan from the lowest ribbon to the tallest fin, and then close in on the best height."""
    permittivity = constraints.design.material.permittivity
    per_height = hz_per_B(permittivity, 1) / constraints.design.band.low
    ribbon = vector.frequency_at_index(vector.Guide(permittivity, WIDEST), constraints.min_index)
    fin = vector.single_mode_limit(vector.Guide(permittivity, NARROWEST))
    if not ribbon < fin:
        return None
    best_of_height = cache(lambda height: _best_of_height(constraints, height))

    def size(height: float) -> Size | None:
        step = constraints.step(height)
        return best_of_height(multiple(round(height / step), step))

    def rank(height: float) -> Rank:
        return _rank(constraints, size(height))

    heights = np.geomspace(ribbon * per_height, fin * per_height, _SCANNED_HEIGHTS).tolist()
    best, factor = max(heights, key=rank), heights[1] / heights[0]
    if not size(best):  # with coarse steps, the heights between may still hold one
        best = max((height * math.sqrt(factor) for height in heights), key=rank)
    for _ in range(_HALVINGS if size(best) else 0):
        factor = math.sqrt(factor)
        best = max([best, best / factor, best * factor], key=rank)
    return size(best)


def _best_of_height(constraints: Constraints, height: float) -> Size | None:
    """The best of the widths whose shapes stay in the verified range within the tolerances."""
    step, tolerances = constraints.step(height), constraints.design.tolerances
    lower, higher = (tolerances.height or _EXACT).deviations(height)
    narrowest, widest = 2 * NARROWEST * (height + higher), 2 * WIDEST * (height - lower)
    narrowest += (tolerances.width or _EXACT).deviations(narrowest)[0]
    widest -= (tolerances.width or _EXACT).deviations(widest)[1]
    fewest, most = math.ceil(round(narrowest / step, 9)), math.floor(round(widest / step, 9))
    return _best_in_series(constraints, lambda n: Size(multiple(n, step), height), fewest, most)


def _best_in_series(
    constraints: Constraints, size: Callable[[int], Size], fewest: int, most: int
) -> Size | None:
    """Of a series of ever larger rods, the largest that passes, or else the least lossy one."""

    def room(of: Callable[[Size], float], too_small: float) -> Callable[[int], float]:
        def of_steps(steps: int) -> float:
            with suppress(vector.SolverError):  # a rod that is thinner than its tolerance
                return of(size(steps))
            return too_small

        return cache(of_steps)

    upper, lower = room(constraints.upper_room, 1e3), room(constraints.lower_room, 0)
    top = furthest(upper, fewest, most) if fewest <= most else None
    bottom = top and furthest(lower, top, fewest)
    if not (top and bottom):
        return None
    loss = room(constraints.loss_room, 0)
    failing = top
    samples = np.geomspace(top, bottom, _SCANNED_WIDTHS).round().astype(int).tolist()
    for steps in samples:
        if passing := loss(steps) >= 1 and furthest(loss, steps, failing):
            return size(passing)
        failing = steps
    return size(max(samples, key=loss))
