"""Many values of a costly, piecewise smooth function from a few, with a check on the error."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebval
from numpy.typing import ArrayLike

from ..arrays import FloatArray

_DEGREES = (4, 8, 16, 32)


def tabulate(
    function: Callable[[float], ArrayLike], points: FloatArray, tolerance: ArrayLike
) -> FloatArray:
    """The function's values, a row for each of some rising, positive points.

    A Chebyshev series in the points' logarithm stands in for the function where its last terms are
    within the tolerance, which may differ between columns. Where they are not, the interval is
    halved, until so few points are left that it is cheaper to evaluate each.
    """
    logarithms = np.log(points)
    middle, half = (logarithms[-1] + logarithms[0]) / 2, (logarithms[-1] - logarithms[0]) / 2
    known: dict[float, ArrayLike] = {}
    for degree in _DEGREES:
        if len(points) <= 2 * degree:
            return np.array([function(point) for point in points])
        nodes = np.cos(np.pi * (np.arange(degree + 1) / degree))
        for node in nodes:
            if node not in known:
                known[node] = function(np.clip(np.exp(middle + half * node), *points[[0, -1]]))
        series = chebfit(nodes, np.array([known[node] for node in nodes]), degree)
        tail = np.max(abs(series[-max(degree // 4, 2) :]).sum(axis=0) / tolerance)
        if tail <= 1:
            return np.asarray(chebval((logarithms - middle) / half, series)).T
    halves = np.split(points, [max(int(np.searchsorted(logarithms, middle)), 1)])
    return np.concatenate([tabulate(function, part, tolerance) for part in halves])
