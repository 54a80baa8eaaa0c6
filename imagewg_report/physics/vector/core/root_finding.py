"""The zeros of a costly function of one variable.

This is Chandrupatla's method, which needs fewer evaluations than SciPy's `brentq`.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from ....locale import deferred_
from ..errors import SolverError

Function = Callable[[float], float]
Point = tuple[float, float]

EXACT = 1e-7
"""The usual tolerance: the last step's size. It is taken, and leaves an error that is far less."""

DRAWN = 1e-4
"""The tolerance for a draft of which no derivative is taken."""

ROUGH = 1e-3
"""The tolerance for a zero that only starts a search on a finer grid."""

_SECANT_STEPS = 4
_SECANT_REACH = 0.02

_SECANT_ERROR = 1e-9
"""The secant method's error is about the product of its last two steps."""

_NEARBY = 0.4
"""Zeros from further off than this make worse guesses than none."""


class Zero(NamedTuple):
    """Where a function passes zero, and its slope there if it was found to be smooth."""

    x: float
    slope: float | None = None


def rising_zero(
    function: Function,
    start: float,
    step: float,
    limits: tuple[float, float],
    tolerance: float = EXACT,
) -> Zero:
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
            return _close_in(function, (x, value), previous, tolerance)
        step *= 2
    return Zero(math.copysign(math.inf, step))


def refined_zero(function: Function, rough: Zero, step: float, limits: tuple[float, float]) -> Zero:
    """A function's rising zero, given that of a similar function.

    The secant method usually needs two values. If it strays, `rising_zero` takes over.
    """
    low, high = max(limits[0], rough.x - _SECANT_REACH), min(limits[1], rough.x + _SECANT_REACH)
    x, slope = rough
    if slope and low < x < high:
        value = function(x)
        for _ in range(_SECANT_STEPS):
            move = -value / slope
            if not low < x + move < high or move == 0:
                break
            x, previous = x + move, value
            value = function(x)
            slope = (value - previous) / move
            if not abs(value) < abs(previous) / 2:
                break
            if abs(value / slope * move) < _SECANT_ERROR:
                return Zero(x - value / slope, slope)
    return rising_zero(function, rough.x, step, limits)


def next_guess(zeros: Mapping[float, float], at: float) -> tuple[float, float] | None:
    """A start and a first step for a search, from the zeros at nearby values of a parameter."""
    nearby = [node for node in zeros if abs(node - at) < _NEARBY]
    match sorted(nearby, key=lambda node: abs(node - at)):
        case [first, second, *_]:
            rise = (zeros[second] - zeros[first]) * (at - first) / (second - first)
            return zeros[first] + rise, min(max(0.3 * abs(rise), 0.02), 1)
        case [only]:
            return zeros[only], 0.3
    return None


def sign_changes(
    function: Function, points: Iterable[float], step: float = math.inf
) -> Iterator[tuple[float, float]]:
    """A bracket round each zero between some rising points, in order.

    Two zeros between the same neighbours leave a dip in the samples. Each dip that could reach
    zero is followed to its bottom, so that a narrow window is found too. Points that are more than
    a `step` apart are known to have no zero between them, so a dip's depth is taken over one step.
    """
    x: list[float] = []
    values: list[float] = []
    for point in points:
        x.append(point)
        values.append(function(point))
        if len(x) > 1 and (values[-2] < 0) != (values[-1] < 0):
            yield x[-2], x[-1]
        elif len(x) > 2 and _is_deep_dip(*_within(step, x[-3:], values[-3:])):
            bottom = _extremum(function, x[-3], x[-1], lowest=values[-1] >= 0)
            if (function(bottom) < 0) != (values[-1] < 0):
                yield x[-3], bottom
                yield bottom, x[-1]


def _within(step: float, x: list[float], values: list[float]) -> list[float]:
    """Three samples, with the outer two interpolated to at most a step from the middle one."""
    shares = (1 / max(abs(each - x[1]) / step, 1) for each in x)
    return [values[1] + share * (v - values[1]) for share, v in zip(shares, values, strict=True)]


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


def _close_in(function: Function, newest: Point, opposite: Point, tolerance: float) -> Zero:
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
        if fa == 0 or abs(b - a) < tolerance:
            return Zero(a + fa / (fa - fb) * (b - a))
        position, height = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if height**2 < position and (1 - height) ** 2 < 1 - position:
            fraction = fa / (fb - fa) * fc / (fb - fc)
            fraction += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            step = fraction * (b - a)
            if abs(step) < tolerance or _secant_agrees(step, (a, fa), (b, fb), (c, fc), tolerance):
                return Zero(a + step, -fa / step if step else None)
        else:
            fraction = 0.5
    raise SolverError(deferred_("The search for the mode did not converge."))


def _secant_agrees(step: float, newest: Point, one: Point, other: Point, tolerance: float) -> bool:
    """Whether a step needs no further value, as even the secant method's would be good enough.

    The two steps can agree by chance on an S-shaped function, so the secant must be short too.
    """
    a, fa = newest
    b, fb = min(one, other, key=lambda point: abs(point[0] - a))
    secant = fa / (fa - fb) * (b - a)
    return max(abs(step - secant), abs(step * (b - a))) < tolerance / 10
