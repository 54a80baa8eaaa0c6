"""Many values of a costly function from a few, by rational interpolation with an error check.

A dispersion curve has branch points close to the real axis, at its cut-off, its knee and each
avoided crossing. Those hold polynomials back, and a rational function hardly at all.

The fit is by the AAA algorithm. It is our own, as SciPy's takes twice as long and is slow to load.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...arrays import FloatArray

_FEWEST_SOLVES = 5
_MOST_SOLVES = 48
_CHECKS = 2


def tabulate(
    function: Callable[[float], ArrayLike], points: FloatArray, tolerance: ArrayLike
) -> FloatArray:
    """The function's values, a row for each of some rising, positive points.

    The next point solved is the one where the last two fits differ most. Once they agree
    everywhere within the tolerance, which may differ between columns, they must go on agreeing
    as the points furthest from any solved one are added.
    """
    tolerances = np.atleast_1d(tolerance)
    x, firsts, places = np.unique(np.log(points), return_index=True, return_inverse=True)
    table = np.zeros((len(x), len(tolerances)))
    _fill(table, np.zeros(len(x), dtype=bool), function, points[firsts], tolerances)
    return table[places]


def tabulate_where(
    function: Callable[[float], ArrayLike],
    points: FloatArray,
    wanted: NDArray[np.bool_],
    tolerance: ArrayLike,
) -> FloatArray:
    """The same for each unbroken run of wanted points, with NaN in the other rows."""
    table = np.full((len(points), np.size(tolerance)), np.nan)
    ends = np.flatnonzero(np.diff(wanted, prepend=False, append=False))
    for start, stop in ends.reshape(-1, 2):
        table[start:stop] = tabulate(function, points[start:stop], tolerance)
    return table


def _fill(
    table: FloatArray,
    solved: NDArray[np.bool_],
    function: Callable[[float], ArrayLike],
    points: FloatArray,
    tolerances: FloatArray,
) -> None:
    """Complete a table in place; if one fit will not do, take each half on its own."""
    x = np.log(points)
    previous, agreements = np.full_like(table, np.inf), 0
    while not solved.all():
        if solved.sum() >= _MOST_SOLVES:
            for half in np.s_[: len(x) // 2], np.s_[len(x) // 2 :]:
                _fill(table[half], solved[half], function, points[half], tolerances)
            return
        choice = _furthest(x, solved)
        if solved.sum() >= _FEWEST_SOLVES:
            for column, tolerance in zip(table.T, tolerances, strict=True):
                column[~solved] = _fit(x[solved], column[solved], x[~solved], tolerance / 3)
            change = np.where(solved, 0, np.max(abs(table - previous) / tolerances, axis=1))
            agreements = agreements + 1 if change.max() <= 1 else 0
            if agreements > _CHECKS:
                return
            if not agreements and np.isfinite(previous).any():
                choice = int(np.argmax(change))
            previous = table.copy()
        table[choice], solved[choice] = function(points[choice]), True


def _furthest(x: FloatArray, solved: NDArray[np.bool_]) -> int:
    """The unsolved point with the greatest product of distances from the solved: a Leja point."""
    unsolved = np.flatnonzero(~solved)
    distances = abs(x[unsolved, None] - x[solved])
    return int(unsolved[np.argmax(np.log(distances).sum(axis=1))])


def _fit(nodes: FloatArray, values: FloatArray, x: FloatArray, tolerance: float) -> FloatArray:
    """At x, a rational function of low degree that fits the values; NaN at a pole.

    This is the AAA algorithm: the node fitted worst becomes a support point of a barycentric
    formula, whose weights are the last singular vector of a matrix of divided differences.
    Stopping at the tolerance keeps it from chasing noise.
    """
    if not values.any():
        return np.zeros(len(x))
    support = np.zeros(len(nodes), dtype=bool)

    def evaluate(where: FloatArray, weights: FloatArray) -> FloatArray:
        terms = weights / (where[:, None] - nodes[support])
        return np.asarray(terms @ values[support] / terms.sum(axis=1))

    errors = abs(values - values.mean())
    with np.errstate(divide="ignore", invalid="ignore"):
        while True:
            support[np.flatnonzero(~support)[np.argmax(errors)]] = True
            rises = values[~support, None] - values[support]
            weights = np.linalg.svd(rises / (nodes[~support, None] - nodes[support]))[2][-1]
            errors = abs(evaluate(nodes[~support], weights) - values[~support])
            if errors.max() <= tolerance or 2 * support.sum() >= len(nodes):
                return evaluate(x, weights)
