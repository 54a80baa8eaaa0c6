"""A scan of every size that a design allows, for one that meets all of its requirements.

Along each series of rods, the largest one that passes is the most tightly bound.
"""

import math
from functools import cache

import numpy as np

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.physics import vector
from imagewg_report.study.search.sizing.constraints import Constraints
from imagewg_report.study.search.sizing.ranking import rank
from imagewg_report.study.search.sizing.series import Series, bare_height, shape_series, side_series
from imagewg_report.study.search.sizing.steps import furthest, multiple

NARROWEST, WIDEST = vector.VERIFIED_RATIOS
"""The aspect ratios that are searched: those for which the solver's accuracy is verified."""

_SCANNED_HEIGHTS, _SCANNED_SIZES, _HALVINGS = 10, 4, 4
_SURROUNDINGS = 4.0  # a sheet or a cover can make a rod this many times lower do as well


def scan(constraints: Constraints) -> Size | None:
    """The size of the highest rank; None if no rod fits."""
    design = constraints.design
    if design.height:
        return _best_of_height(constraints, design.height)
    lowest, highest = _heights(constraints)
    if ratio := design.aspect_ratio:
        highest = min(highest, largest_rod(design).width / (2 * ratio))
        step = constraints.step(min(highest, bare_height(constraints, ratio)))
        return _best_in_series(constraints, shape_series(constraints, ratio, step, lowest, highest))
    height = _best_height(constraints.drafts, lowest, highest)
    best = _best_of_height(constraints, height)
    if best and constraints.is_hopeless(best):
        return best
    # A draft may be wrong at the very edge of the heights that pass, so their neighbours are tried.
    step = constraints.step(height)
    nearby = (min(each, highest) / step for each in (height, height * 1.02, height / 1.02))
    sizes = (_best_of_height(constraints, multiple(round(n - 0.499), step)) for n in nearby)
    return next((size for size in sizes if size and constraints.covers_band(size)), best)


def _heights(constraints: Constraints) -> tuple[float, float]:
    """From the lowest ribbon to the tallest fin that might do."""
    design = constraints.design
    spread = 1.2 if design.kind == "image" else _SURROUNDINGS
    highest = min(1.3 * bare_height(constraints, NARROWEST), largest_rod(design).height)
    return min(bare_height(constraints, WIDEST) / 2 / spread, highest / 2), highest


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
    lower, higher = tolerances.on("height").deviations(height)
    narrowest, widest = 2 * NARROWEST * (height + higher), 2 * WIDEST * (height - lower)
    narrowest += tolerances.on("width").deviations(narrowest)[0]
    widest -= tolerances.on("width").deviations(widest)[1]
    series = side_series(constraints, "height", height, step, narrowest, widest)
    fewest = min(series.fewest, max(series.most, 1))
    return _best_in_series(constraints, series._replace(fewest=fewest))


def _best_in_series(constraints: Constraints, series: Series) -> Size | None:
    """The largest rod that passes, or else the one that is nearest."""
    size, within = series.size, 0.01 if constraints.draft else 0
    if not (top := series.largest(constraints, within)):
        return None
    upper, lower = (
        series.margins(of, 0) for of in (constraints.upper_margin, constraints.lower_margin)
    )
    if upper(top) < 1 or lower(top) < 1 or not constraints.limit_probes:
        return size(top)
    limits, failing = series.margins(constraints.limit_margin, 0), top
    if limits(top) >= 1:
        return size(top)
    bottom = series.smallest(constraints, top, within)
    samples = np.geomspace(top, bottom, _SCANNED_SIZES).round().astype(int).tolist()
    for steps in samples:
        if limits(steps) >= 1:
            return size(furthest(limits, steps, failing, within) or steps)
        failing = steps
    return size(max(samples, key=limits))
