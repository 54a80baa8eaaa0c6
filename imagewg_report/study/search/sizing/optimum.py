"""The size that best serves a goal, within a range of shapes.

The least loss of a shape can fall towards both a fin and a ribbon, so the whole range is surveyed,
with drafts and without steps. The best shapes are then brought onto the steps.
"""

import math
from collections.abc import Iterator
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.notices import Notice
from imagewg_report.study.search.sizing.constraints import Constraints
from imagewg_report.study.search.sizing.peak_search import peak_search
from imagewg_report.study.search.sizing.ranking import Rank, rank
from imagewg_report.study.search.sizing.series import Series, bare_height, shape_series, side_series
from imagewg_report.study.search.sizing.steps import multiple

_SHAPE_SPACING = 1.6  # the factor between the shapes that a survey starts with
_SMALLEST, _LARGEST = 1 / 12, 4.0  # times the height at which a bare rod reaches its limit
_FINE = 100_000  # steps to a length or a ratio, where it is to be as good as continuous
_AT_EDGE = 5e-4  # how near a survey goes to the edge of the sizes that cover the band
_GAIN = 3e-3  # a search ends when it could gain no more than this, relatively
_CENTRING_GAIN = 2e-4  # the size of a rod hardly changes its bandwidth
_NEAREST_SIDES = 4
_AT_END = 0.06  # how far rounding to fine steps can move a shape from the end of its range


class Candidate(NamedTuple):
    """The best rod of a series."""

    rank: Rank
    size: Size | None


_NO_ROD = Candidate((-1, 0.0), None)


def optimum(constraints: Constraints) -> Size | None:
    """The size of the highest rank; None if no rod of the allowed shapes fits."""
    ideals = [] if constraints.design.height else _survey(constraints.drafts)
    size = _in_steps(constraints.drafts, ideals).size
    if size and not constraints.passes(size):  # a draft may be wrong at the edge of what passes
        return _in_steps(constraints, ideals).size
    return size


def end_of_range(constraints: Constraints, size: Size) -> Notice | None:
    """A notice if a rod lies at one end of the shapes that were searched, as near as steps go."""
    if not (shapes := constraints.design.searched_shapes):
        return None
    shorter = min(size.width, size.height)
    near = _AT_END + _step(constraints, shorter) / shorter
    distance, end = min((abs(math.log(size.aspect_ratio / end)), end) for end in shapes)
    if distance > min(near, math.log(shapes[1] / shapes[0]) / 4):
        return None
    code = "best_on_lower_bound" if end == shapes[0] else "best_on_upper_bound"
    return Notice.of(code, low=shapes[0], high=shapes[1])


def _survey(constraints: Constraints) -> list[Candidate]:
    """The best rod of each shape that was tried, the best first."""
    if ratio := constraints.design.aspect_ratio:
        return [_best_of_shape(constraints, ratio)]
    assert constraints.design.searched_shapes is not None
    low, high = constraints.design.searched_shapes
    of_shape = cache(lambda n: _best_of_shape(constraints, n / _FINE))
    samples = max(1 + math.ceil(math.log(high / low, _SHAPE_SPACING)), 3)
    tried = peak_search(
        lambda n: of_shape(n).rank, round(low * _FINE), round(high * _FINE), samples, _GAIN
    )
    return [of_shape(n) for n in tried]


def _best_of_shape(constraints: Constraints, ratio: float) -> Candidate:
    """The best rod of exactly one shape, in no steps. All sizes of a bare rod share its edges."""
    bare, largest = bare_height(constraints, ratio), largest_rod(constraints.design)
    highest = min(_LARGEST * bare, largest.height, largest.width / (2 * ratio)) * (1 - 1e-9)
    unit = highest / _FINE
    fewest = math.ceil(min(_SMALLEST * bare, highest / 2) / unit)
    series = Series(lambda n: Size(2 * ratio * n * unit, n * unit), fewest, _FINE)
    return _best_of(constraints, series, _AT_EDGE)


def _in_steps(constraints: Constraints, ideals: list[Candidate]) -> Candidate:
    """The best rod in whole steps that keeps any height or shape that the design fixes."""
    if height := constraints.design.height:
        step = _step(constraints, height)
        return _best_of(constraints, _with_side(constraints, "height", height, step))
    if (ratio := constraints.design.aspect_ratio) and (ideal := ideals[0].size):
        step = _step(constraints, min(ideal.width, ideal.height))
        heights = (factor * bare_height(constraints, ratio) for factor in (_SMALLEST, _LARGEST))
        return _best_of(constraints, shape_series(constraints, ratio, step, *heights))
    return _best_near(constraints, ideals)


def _best_near(constraints: Constraints, ideals: list[Candidate]) -> Candidate:
    """Try steps near each ideal rod, until no ideal one is much better than the best so far."""
    best, tried = _NO_ROD, set()
    for (its_class, value), ideal in ideals:
        for side, length, step in _nearest_sides(constraints, ideal) if ideal else ():
            if best.rank >= (its_class, value * (1 - 2 * _GAIN)):
                return best
            if (side, length) not in tried:
                tried.add((side, length))
                series = _with_side(constraints, side, length, step)
                best = max(best, _best_of(constraints, series), key=attrgetter("rank"))
    return best


def _nearest_sides(constraints: Constraints, ideal: Size) -> Iterator[tuple[str, float, float]]:
    """A rod's shorter side, with lengths in whole steps near its own, and the step.

    That side matters more, so the other one can make up for its rounding.
    """
    length, side = min((ideal.height, "height"), (ideal.width, "width"))
    step = _step(constraints, length)
    near = range(int(length / step) - _NEAREST_SIDES, int(length / step) + _NEAREST_SIDES)
    for steps in sorted(near, key=lambda n: abs(n - length / step))[:_NEAREST_SIDES]:
        yield side, multiple(steps, step), step


def _step(constraints: Constraints, side: float) -> float:
    """Without a step of the design's own, a finer one than usual: loss changes fast with size."""
    return constraints.step(side / 2)


def _with_side(constraints: Constraints, side: str, length: float, step: float) -> Series:
    """The rods of the searched shapes that have this width or height."""
    shapes = constraints.design.searched_shapes or ()
    others = [2 * r * length if side == "height" else length / (2 * r) for r in shapes]
    return side_series(constraints, side, length, step, min(others), max(others))


def _best_of(constraints: Constraints, series: Series, within: float = 0) -> Candidate:
    """The best of the rods that cover the band, or else the rod that comes nearest to that."""
    if not (top := series.largest(constraints, within)):
        return _NO_ROD
    bottom = top
    if series.margins(constraints.upper_margin, 0)(top) >= 1:
        bottom = series.smallest(constraints, top, within)
    samples = 5 if constraints.design.route else 3
    gain = _CENTRING_GAIN if constraints.design.optimise == "bandwidth" else _GAIN
    ranks = peak_search(lambda n: rank(constraints, series.size(n)), bottom, top, samples, gain)
    best = next(iter(ranks))
    return Candidate(ranks[best], series.size(best))
