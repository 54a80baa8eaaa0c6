"""The greatest value of a costly, smooth function: over a box, or from its samples."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize

from imagewg_report.physics.arrays import FloatArray

Point = tuple[tuple[str, float], ...]
"""A position on each of some named axes, from 0 at the low end to 1 at the high end."""

_MAX_ROUNDS = 4
_GRADIENT_STEP = 2e-3
_CONVERGED = 1e-6


class Maximum(NamedTuple):
    value: float
    point: Point


def maximum(
    function: Callable[[Point], float], samples: Mapping[str, int], starts: Iterable[Point]
) -> Maximum:
    """Search from the best of some starting points. An infinite value ends the search.

    `samples` gives each axis the number of even steps at which it is scanned through the best
    point so far. An axis with only its two ends is one on which the function should be monotonic.
    On the others, a gradient search then finds a peak between the samples.
    """
    evaluate = cache(function)
    best = max(starts, key=evaluate)
    peaked = [axis for axis, count in samples.items() if count > 2]
    for _ in range(_MAX_ROUNDS):
        before = evaluate(best)
        for axis, count in samples.items():
            scan = (moved(best, {axis: step / (count - 1)}) for step in range(count))
            best = max([best, *scan], key=evaluate)
        if peaked and math.isfinite(evaluate(best)):
            best = max([best, _climb(evaluate, best, peaked)], key=evaluate)
        if not evaluate(best) > before + _CONVERGED * abs(before):
            break
    return Maximum(evaluate(best), best)


def peak(samples: FloatArray) -> tuple[float, float]:
    """The greatest value, even between two evenly spaced samples, and its position from 0 to 1.

    It is NaN, at the first such sample, if any is.
    """
    positions, top = np.linspace(0, 1, len(samples)), int(samples.argmax())
    if 0 < top < len(samples) - 1 and samples[top + 1] < samples[top] < math.inf:
        spline = CubicSpline(positions, samples)
        positions = np.linspace(positions[top - 1], positions[top + 1], 101)
        samples = spline(positions)
    return float(samples.max()), float(positions[samples.argmax()])


def moved(point: Point, positions: Mapping[str, float]) -> Point:
    """A point with new positions on some axes."""
    return tuple(sorted({**dict(point), **positions}.items()))


def _climb(function: Callable[[Point], float], start: Point, axes: list[str]) -> Point:
    scale = abs(function(start)) or 1.0

    def point(x: FloatArray) -> Point:
        return moved(start, dict(zip(axes, x.round(9).tolist(), strict=True)))

    def depth(x: FloatArray) -> float:
        return max(-function(point(x)) / scale, -1e3)  # finite, for the gradient's sake

    search = minimize(
        depth,
        np.array([dict(start)[axis] for axis in axes]),
        method="SLSQP",
        bounds=[(0, 1)] * len(axes),
        options={"eps": _GRADIENT_STEP, "ftol": _CONVERGED / 10, "maxiter": 15},
    )
    return point(search.x)
