"""A scan of every size that a design allows, for one that meets all of its requirements.

More dielectric raises every mode's index. So along a series of ever larger rods, those that cover
the band lie between two sizes, and only the limits on loss and crosstalk need a search between.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import numpy as np

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.inputs import Tolerance
from imagewg_report.physics import vector
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.sizing.constraints import Constraints
from imagewg_report.study.sizing.steps import furthest, multiple

NARROWEST, WIDEST = vector.VERIFIED_RATIOS
"""The aspect ratios that are searched: those for which the solver's accuracy is verified."""

_EXACT = Tolerance(0)
_SCANNED_HEIGHTS, _SCANNED_SIZES, _HALVINGS = 10, 4, 4
_SURROUNDINGS = 4.0  # a sheet or a cover can make a rod this many times lower do as well

Rank = tuple[int, float]
"""Higher is better: 3 and the index for a size that passes; 2 and the room on its limits for one
that covers the band; 1 and the lower room for one that is single-mode; 0 and the upper room for one
that is not; and −1 for no rod at all."""


def scan(constraints: Constraints) -> Size | None:
    """The size of the highest rank; None if no rod fits."""
    design = constraints.design
    if design.height:
        return _best_of_height(constraints, design.height)
    lowest, highest = _heights(constraints)
    if ratio := design.aspect_ratio:
        highest = min(highest, largest_rod(design).width / (2 * ratio))
        step = constraints.step(min(highest, _bare_height(constraints, ratio)))
        most = math.floor(highest / step)
        if not constraints.fits(of_shape(ratio, step)(most)):  # its width was rounded up
            most -= 1
        fewest = min(math.ceil(lowest / step), most)
        return _best_in_series(constraints, of_shape(ratio, step), max(fewest, 1), most)
    height = _best_height(replace(constraints, draft=True), lowest, highest)
    step = constraints.step(height)
    # A draft may be wrong at the very edge of the heights that pass, so their neighbours are tried.
    for other in (height, height * 1.02, height / 1.02):
        size = _best_of_height(
            constraints, multiple(round(min(other, highest) / step - 0.499), step)
        )
        if size and constraints.covers_band(size):
            return size
    return _best_of_height(constraints, height)


def rank(constraints: Constraints, size: Size | None) -> Rank:
    with suppress(vector.SolverError):  # a rod that is thinner than its tolerance
        if size and constraints.fits(size):
            if (upper := constraints.upper_room(size)) < 1:
                return 0, upper
            if (lower := constraints.lower_room(size)) < 1:
                return 1, lower
            room = constraints.limit_room(size)
            return (3, index_at_bottom(constraints, size)) if room >= 1 else (2, room)
    return -1, 0.0


def index_at_bottom(constraints: Constraints, size: Size) -> float:
    section = constraints.box(size).section
    bottom = constraints.design.band.low / section.hz_per_B
    return float(
        vector.effective_index(guide_of(section), "even1", bottom, draft=constraints.draft)
    )


def of_shape(ratio: float, step: float) -> Callable[[int], Size]:
    """The rods of one shape, by their height in steps."""
    return lambda steps: Size(multiple(round(2 * ratio * steps), step), multiple(steps, step))


def _bare_height(constraints: Constraints, ratio: float) -> float:
    """The height at which a bare rod of a shape has its single-mode limit at the band's top."""
    permittivity = constraints.design.material.permittivity
    limit = vector.single_mode_limit(vector.Guide(permittivity, ratio), draft=True)
    return limit * hz_per_B(permittivity, 1) / constraints.design.band.high


def _heights(constraints: Constraints) -> tuple[float, float]:
    """From the lowest ribbon to the tallest fin that might do."""
    design = constraints.design
    spread = 1.2 if design.kind == "image" else _SURROUNDINGS
    highest = min(1.3 * _bare_height(constraints, NARROWEST), largest_rod(design).height)
    return min(_bare_height(constraints, WIDEST) / 2 / spread, highest / 2), highest


def _best_height(constraints: Constraints, lowest: float, highest: float) -> float:
    """Scan the heights, and then close in on the best."""
    ranked = cache(lambda height: rank(constraints, _best_of_height(constraints, height)))

    def in_steps(height: float) -> float:
        step = constraints.step(height)
        return multiple(min(round(height / step), math.floor(highest / step)), step)

    heights = np.geomspace(lowest, highest, _SCANNED_HEIGHTS).tolist()
    best, factor = max(map(in_steps, heights), key=ranked), heights[1] / heights[0]
    for _ in range(_HALVINGS):
        factor = math.sqrt(factor)
        best = max(map(in_steps, (best, best / factor, best * factor)), key=ranked)
    return best


def _best_of_height(constraints: Constraints, height: float) -> Size | None:
    """The best of the widths whose shapes stay in the verified range within the tolerances."""
    step, tolerances = constraints.step(height), constraints.design.tolerances
    lower, higher = (tolerances.height or _EXACT).deviations(height)
    narrowest, widest = 2 * NARROWEST * (height + higher), 2 * WIDEST * (height - lower)
    narrowest += (tolerances.width or _EXACT).deviations(narrowest)[0]
    widest -= (tolerances.width or _EXACT).deviations(widest)[1]
    widest = min(widest, largest_rod(constraints.design).width)
    fewest, most = math.ceil(round(narrowest / step, 9)), math.floor(round(widest / step, 9))
    return _best_in_series(
        constraints, lambda n: Size(multiple(n, step), height), min(fewest, max(most, 1)), most
    )


def _best_in_series(
    constraints: Constraints, size: Callable[[int], Size], fewest: int, most: int
) -> Size | None:
    """Of a series of ever larger rods, the largest that passes, or else the one that is nearest."""

    def room(of: Callable[[Size], float], too_small: float) -> Callable[[int], float]:
        def of_steps(steps: int) -> float:
            with suppress(vector.SolverError):  # a rod that is thinner than its tolerance
                return of(size(steps))
            return too_small

        return cache(of_steps)

    if most < fewest or not constraints.fits(size(most)):
        return None
    upper, lower = room(constraints.upper_room, math.inf), room(constraints.lower_room, 0)
    last = partial(furthest, within=0.01 if constraints.draft else 0)
    top = last(upper, fewest, most) or fewest
    if upper(top) == math.inf:
        return None
    if upper(top) < 1 or lower(top) < 1 or not constraints.limit_probes:
        return size(top)
    limits, failing = room(constraints.limit_room, 0), top
    if limits(top) >= 1:
        return size(top)
    bottom = last(lower, top, fewest) or top
    samples = np.geomspace(top, bottom, _SCANNED_SIZES).round().astype(int).tolist()
    for steps in samples:
        if limits(steps) >= 1:
            return size(last(limits, steps, failing) or steps)
        failing = steps
    return size(max(samples, key=limits))
