"""The dielectric slab: the one problem that the EDC method solves, twice."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from imagewg_report.physics.arrays import FloatArray

_HALVINGS = 56  # narrows a quarter turn to below the spacing of doubles
_NEWTON_STEPS = 3


def slab_angle(v: FloatArray, phase: float, contrast: ArrayLike) -> FloatArray:
    """The angle θ that splits v into u = v·cos θ inside a slab and w = v·sin θ outside it.

    Solves u = phase − atan(u / (contrast·w)) (Zhou 1986, eqs 9, 10, 24, 25). θ is 0 at and below
    cut-off, and nears π/2 as the field is confined to the slab.
    """

    def residual(angle: FloatArray) -> FloatArray:
        return phase - np.pi / 2 + np.arctan(np.tan(angle) * contrast) - v * np.cos(angle)

    return bisect(residual, np.zeros(np.broadcast(v, contrast).shape))


def cutoff_phase(phase: float, c: FloatArray) -> FloatArray:
    """The root t of t = phase − atan(t / c), for c > 0 (Zhou 1986, eqs 14 and 28).

    The start is within 4 % for every c, and the equation is concave, so three Newton steps
    reach rounding error.
    """
    base = phase - np.pi / 2
    t = np.sqrt(c / (1 + c * (4 / np.pi**2)))
    if base:
        t = base + np.arctan(c / (base + t))
    for _ in range(_NEWTON_STEPS):
        slope = c / t
        t = t - (t - base - np.arctan(slope)) / (1 + slope / (t + c * slope))
    return t


def bisect(function: Callable[[FloatArray], FloatArray], start: FloatArray) -> FloatArray:
    """The root of an increasing function of an angle, between `start` and π/2.

    Returns `start` where the function is never negative. SciPy's root finders are not used: on 200
    points, `brentq` and `elementwise.find_root` take over 10 times as long, and importing them
    takes longer than solving a typical study.
    """
    low, width = start, np.pi / 2 - start
    for _ in range(_HALVINGS):
        width = width / 2
        middle = low + width
        low = np.where(function(middle) < 0, middle, low)
    return low
