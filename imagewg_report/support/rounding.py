"""Rounding that never contradicts a comparison."""

import math
from collections.abc import Iterable

AT_LIMIT = 1e-7
"""A band edge this close to a limit, relatively, is at the limit and not past it.

`results.json` keeps 8 digits, so a band edge that is copied from it can be this far off.
"""

_MAX_DIGITS = 10


def decimals_for(value: float, digits: int) -> int:
    """How many decimals give a number so many significant digits."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0


def decimals_against(value: float, limits: Iterable[float], decimals: int) -> int:
    """The least decimals, from `decimals` up, that leave a value on its own side of each limit.

    >>> decimals_against(5.858, [5.875], 1)  # 5.9 would be over the limit
    2
    >>> decimals_against(42.43, [42.4], 1)  # 42.4 would be at the limit
    2
    """
    # Twelve digits drop the error that a change of unit leaves in a limit's last bits.
    exact = [float(f"{limit:.12g}") for limit in limits if value != limit]
    most = max(decimals, decimals_for(value, _MAX_DIGITS))
    for count in range(decimals, most):
        if all((round(value, count) - limit) * (value - limit) > 0 for limit in exact):
            return count
    return most


def digits_apart(values: Iterable[float], least: int) -> int:
    """The fewest significant digits, from `least` to 12, that keep different values different.

    >>> digits_apart([2.6, 2.6000001, 3], 6)
    8
    """
    distinct = {float(f"{value:.12g}") for value in values}
    for digits in range(least, 12):
        if len({f"{value:.{digits}g}" for value in distinct}) == len(distinct):
            return digits
    return 12
