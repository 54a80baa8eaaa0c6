"""Lengths in whole machining steps, and searches over them."""

import math
from collections.abc import Callable

_SECANT_TRIES = 8


def multiple(steps: int, step: float) -> float:
    """A whole number of steps, at least one, as the float that typing that length would give."""
    return float(f"{max(steps, 1) * step:.12g}")


def neighbours(length: float, step: float) -> list[float]:
    """The multiples of the step on either side of a length, all in metres."""
    steps = round(length / step, 9)
    return sorted({multiple(math.floor(steps), step), multiple(math.ceil(steps), step)})


def last_near(holds: Callable[[int], bool], guess: int, least: int) -> int:
    """The last whole number for which a condition holds, near a guess; `least` if there is none."""
    low, stride = max(guess, least), 1
    high = None
    while not holds(low):
        if low == least:
            return least
        low, high, stride = max(low - stride, least), low, 2 * stride
    while high is None:
        if holds(low + stride):
            low, stride = low + stride, 2 * stride
        else:
            high = low + stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def furthest(margin: Callable[[int], float], start: int, end: int, within: float = 0) -> int | None:
    """The whole number furthest from `start` towards `end` at which a falling margin is 1 or more.

    None if the margin is under 1 at the start. The search is by secants on logarithmic scales, and
    stops early at a margin that is `within` this much of 1.
    """
    if margin(end) >= 1:
        return end
    if margin(start) < 1:
        return None
    good, bad = start, end
    recent = [start, end]
    while abs(bad - good) > 1 and margin(good) > 1 + within:
        (x0, y0), (x1, y1) = (
            (math.log(n), math.log(min(margin(n), 1e9) / (1 + within / 2) or 1e-9))
            for n in recent[-2:]
        )
        low, high = sorted((good, bad))
        x = x1 - y1 * (x1 - x0) / (y1 - y0) if y1 != y0 else math.inf
        if not math.log(low) <= x <= math.log(high) or len(recent) > _SECANT_TRIES:
            x = math.log(low * high) / 2
        trial = min(max(round(math.exp(x)), low + 1), high - 1)
        good, bad = (trial, bad) if margin(trial) >= 1 else (good, trial)
        recent.append(trial)
    return good
