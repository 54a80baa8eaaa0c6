"""The paper's three approximations to a cut-off (Zhou 1986, eqs 17, 18 and 31).

They are meant for εr from 2.25 to 12 and a/b from 0.25 to 5, and far outside that their error
is tens of per cent.
"""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from imagewg_report.physics.arrays import FloatArray, broadcast_floats
from imagewg_report.physics.modes import EX11, EY21, Mode


def ey21_simple(permittivity: ArrayLike, aspect_ratio: ArrayLike) -> FloatArray:
    """Ey21's cut-off B by eq. 17."""
    eps, ratio = broadcast_floats(permittivity, aspect_ratio)
    return np.hypot(1 / ratio, eps * np.pi / (eps * np.pi + 2 * ratio))


def ey21_cubic(permittivity: ArrayLike, aspect_ratio: ArrayLike) -> FloatArray:
    """Ey21's cut-off B by eq. 18, the trigonometric root of a cubic."""
    eps, ratio = broadcast_floats(permittivity, aspect_ratio)
    p = np.pi**2 / 36 + eps * np.pi / (2 * ratio) + 1
    q = (np.pi / 6) ** 3 - np.pi / 2 + eps * np.pi**2 / (8 * ratio)
    x = 2 * np.sqrt(p) * np.cos(np.arccos(q / p**1.5) / 3 + np.radians(240))
    return np.asarray(np.hypot(1 / ratio, 2 / 3 - 2 * x / np.pi))


def ex11_cubic(permittivity: ArrayLike, aspect_ratio: ArrayLike) -> FloatArray:
    """Ex11's cut-off B by eq. 31, Cardano's root of a cubic."""
    eps, ratio = broadcast_floats(permittivity, aspect_ratio)
    p = ratio**-2 + 2 / (eps * np.pi) * ratio**-3
    q = 1.5 / eps * ratio**-4
    root = np.sqrt(q**2 + p**3)
    x = np.cbrt(root - q) - np.cbrt(root + q)
    return np.asarray(np.hypot(1, 1 / ratio + 2 * x / np.pi))


CLOSED_FORMS: Mapping[tuple[Mode, str], Callable[[ArrayLike, ArrayLike], FloatArray]] = {
    (EY21, "simple"): ey21_simple,
    (EY21, "cubic"): ey21_cubic,
    (EX11, "cubic"): ex11_cubic,
}
"""Each form by its mode and its name in a spec."""
