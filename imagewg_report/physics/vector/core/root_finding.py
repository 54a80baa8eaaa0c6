"""The zeros of a costly function of one variable."""

import math
from collections.abc import Callable, Iterable, Iterator

from ..errors import SolverError

Function = Callable[[float], float]
Point = tuple[float, float]


_TOLERANCE = 1e-7
"""The last step's size. It is taken, and leaves an error that is far smaller."""


def rising_zero(
    function: Function, start: float, step: float, limits: tuple[float, float]
) -> float:
    """Walk from the start in doubling steps until the sign changes, then close in on the zero.

    Gives −inf or +inf if the zero lies beyond the lower or the upper limit.
    """
    low, high = limits
    x = min(max(start, low), high)
    value = function(x)
    step = step if value < 0 else -step
    while x != (high if step > 0 else low):
        previous = x, value
        x = min(max(x + step, low), high)
        value = function(x)
        if (value < 0) != (previous[1] < 0):
            return _close_in(function, (x, value), previous)
        step *= 2
    return math.copysign(math.inf, step)


def sign_changes(function: Function, points: Iterable[float]) -> Iterator[tuple[float, float]]:
    """A bracket round each zero between some rising points, in order.

    Two zeros between the same neighbours leave a dip in the samples. Each dip that could reach
    zero is followed to its bottom, so that a narrow window is found too.
    """
    x: list[float] = []
    values: list[float] = []
    for point in points:
        x.append(point)
        values.append(function(point))
        if len(x) > 1 and (values[-2] < 0) != (values[-1] < 0):
            yield x[-2], x[-1]
        elif len(x) > 2 and _is_deep_dip(*values[-3:]):
            bottom = _extremum(function, x[-3], x[-1], lowest=values[-1] >= 0)
            if (function(bottom) < 0) != (values[-1] < 0):
                yield x[-3], bottom
                yield bottom, x[-1]


def _is_deep_dip(left: float, middle: float, right: float) -> bool:
    """Whether three samples of one sign turn back from zero, near enough to have crossed it."""
    if middle < 0:
        left, middle, right = -left, -middle, -right
    return left > middle <= right and middle < 2 * (max(left, right) - middle)


def _extremum(function: Function, low: float, high: float, lowest: bool) -> float:
    from scipy.optimize import minimize_scalar  # Slow to import, and seldom needed.

    sign = 1 if lowest else -1
    found = minimize_scalar(
        lambda x: sign * function(x), bounds=(low, high), options={"xatol": 1e-4}
    )
    return float(found.x)


def _close_in(function: Function, newest: Point, opposite: Point) -> float:
    """Chandrupatla's method: inverse quadratic interpolation where it is safe, else bisection."""
    (a, fa), (b, fb) = newest, opposite
    fraction = min(max(fa / (fa - fb), 1e-4), 1 - 1e-4)
    for _ in range(100):
        x = a + fraction * (b - a)
        value = function(x)
        if (value < 0) == (fa < 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, value
        if fa == 0 or abs(b - a) < _TOLERANCE:
            return a + fa / (fa - fb) * (b - a)
        position, height = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if height**2 < position and (1 - height) ** 2 < 1 - position:
            fraction = fa / (fb - fa) * fc / (fb - fc)
            fraction += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            if abs(fraction * (b - a)) < _TOLERANCE:
                return a + fraction * (b - a)
        else:
            fraction = 0.5
    raise SolverError("The search for the mode did not converge.")
