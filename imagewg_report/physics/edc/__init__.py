"""The effective dielectric constant (EDC) model of the image guide (Zhou 1986).

Lengths are in units of the rod's height b, and frequencies are B = 4b·√(εr − 1)/λ0. The aspect
ratio is a/b: half the width over the height. Arguments broadcast.

The first slab is the one that the main electric field crosses. It gives the permittivity εe of the
second. With wavenumbers kx and ky inside, decay rates ξ and η outside, and the paper's numbers:

    Ey_pq   ky·b = (q − ½)π − atan(ky/(εr·η))  (9)     kx·a = pπ/2 − atan(kx/ξ)  (10)
    Ex_pq   kx·a = pπ/2 − atan(kx/(εr·ξ))      (24)    ky·b = qπ − atan(ky/η)    (25)

εe is εr − (k/k0)², by the first slab's k. In this form each equation is monotonic, with no poles.
The first higher mode is Ey21 above a/b = 1, and Ex11 below. Under a/b = 2·atan(εr/√3)/(√3·π) it is
Ey12, at B = 2.
"""

import numpy as np
from numpy.typing import ArrayLike

from imagewg_report.physics.arrays import FloatArray, broadcast_floats
from imagewg_report.physics.edc.slab import bisect, cutoff_phase, slab_angle
from imagewg_report.physics.modes import EX11, EY12, EY21, Mode

CONTENDERS = (EX11, EY12, EY21)
"""The only modes that can come first after Ey11, since cut-offs rise with both p and q."""


def cutoff(mode: Mode, permittivity: ArrayLike, aspect_ratio: ArrayLike) -> FloatArray:
    """The normalised frequency B at which a mode's effective index is 1 (eqs 13, 14, 27, 28).

    Args:
        mode: Ey_pq or Ex_pq.
        permittivity: The rod's relative permittivity εr.
        aspect_ratio: a/b.
    """
    eps, ratio = broadcast_floats(permittivity, aspect_ratio)
    p, q = mode.p, mode.q
    if mode.family == "Ex":
        t = cutoff_phase(p * np.pi / 2, eps * ratio * ((q - 0.5) * np.pi)) / ratio
        return np.sqrt((2 * q - 1) ** 2 + (t * (2 / np.pi)) ** 2)
    if p == 1:
        return np.full(eps.shape, 2.0 * (q - 1))
    across = (p - 1) / ratio
    t = cutoff_phase((q - 0.5) * np.pi, eps * across * (np.pi / 2))
    return np.sqrt(across**2 + (t * (2 / np.pi)) ** 2)


def single_mode_limit(permittivity: ArrayLike, aspect_ratio: ArrayLike) -> FloatArray:
    """The lowest cut-off B of all higher modes, for a relative permittivity and a ratio a/b."""
    cutoffs = [cutoff(mode, permittivity, aspect_ratio) for mode in CONTENDERS]
    return np.asarray(np.min(cutoffs, axis=0))


def tall_rod_ratio(permittivity: ArrayLike) -> FloatArray:
    """The a/b below which Ey12 comes first: eqs 29 and 30 solved for B(Ex11) = 2."""
    (eps,) = broadcast_floats(permittivity)
    return np.asarray(np.arctan(eps / np.sqrt(3)) * 2 / (np.sqrt(3) * np.pi))


def effective_index(
    mode: Mode, permittivity: ArrayLike, aspect_ratio: ArrayLike, B: ArrayLike
) -> FloatArray:
    """A mode's β/k0 at the normalised frequency B; NaN below its cut-off (eqs 8 and 22).

    Args:
        mode: Ey_pq or Ex_pq.
        permittivity: The rod's relative permittivity εr.
        aspect_ratio: a/b.
        B: The normalised frequency.
    """
    eps, ratio, B = broadcast_floats(permittivity, aspect_ratio, B)
    first, second = _slab_angles(mode, eps, ratio, B)
    index = np.sqrt(1 + (eps - 1) * (np.sin(first) * np.sin(second)) ** 2)
    return np.where(cutoff(mode, eps, ratio) <= B, index, np.nan)


def frequency_at_index(
    permittivity: ArrayLike, aspect_ratio: ArrayLike, index: ArrayLike
) -> FloatArray:
    """The B at which Ey11 reaches an effective index above 1; NaN where it never does.

    The first slab's angle gives B in closed form, so the only unknown is that angle.

    Args:
        permittivity: The rod's relative permittivity εr.
        aspect_ratio: a/b.
        index: The effective index β/k0.
    """
    eps, ratio, n = broadcast_floats(permittivity, aspect_ratio, index)
    reached = n**2 < eps
    binding = np.sqrt(np.where(reached, (n**2 - 1) / (eps - 1), 0.5))

    def v(first: FloatArray) -> FloatArray:
        return np.asarray(np.arctan(eps * np.tan(first)) / np.cos(first))

    def residual(first: FloatArray) -> FloatArray:
        second = np.arcsin(np.minimum(binding / np.sin(first), 1))
        return np.asarray(ratio * v(first) * np.sin(first) * np.cos(second) - second)

    return np.where(reached, v(bisect(residual, np.arcsin(binding))) * 2 / np.pi, np.nan)


def main_field(
    mode: Mode,
    permittivity: float,
    aspect_ratio: float,
    B: float,
    x: FloatArray,
    y: FloatArray,
) -> FloatArray:
    """A mode's main electric field, of shape (len(y), len(x)); NaN below cut-off (eqs 2 and 6).

    The field peaks at 1 inside the rod, and jumps by εr across the face that it is normal to.

    Args:
        mode: Ey_pq or Ex_pq.
        permittivity: The rod's relative permittivity εr.
        aspect_ratio: a/b.
        B: The normalised frequency.
        x: Distances from the rod's centre, in units of b.
        y: Heights above the ground plane, in units of b.
    """
    if cutoff(mode, permittivity, aspect_ratio) > B:
        return np.full((len(y), len(x)), np.nan)
    first, second = _slab_angles(mode, *broadcast_floats(permittivity, aspect_ratio, B))
    v = B * np.pi / 2
    normal = (v, float(first), permittivity)
    tangential = (v * float(np.sin(first)), float(second), 1.0)
    vertical = mode.family == "Ey"
    along_x = _profile(x, aspect_ratio, mode.p % 2 == 1, *(tangential if vertical else normal))
    along_y = _profile(y, 1, vertical, *(normal if vertical else tangential))
    return np.asarray(np.outer(along_y, along_x))


def _slab_angles(
    mode: Mode, eps: FloatArray, ratio: FloatArray, B: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Solve the slab normal to the main electric field, then the other with its permittivity."""
    v = B * np.pi / 2
    if mode.family == "Ey":
        first = slab_angle(v, (mode.q - 0.5) * np.pi, eps)
        return first, slab_angle(v * ratio * np.sin(first), mode.p * np.pi / 2, 1)
    first = slab_angle(v * ratio, mode.p * np.pi / 2, eps)
    return first, slab_angle(v * np.sin(first), mode.q * np.pi, 1)


def _profile(
    s: FloatArray, face: float, even: bool, v: float, angle: float, jump: float
) -> FloatArray:
    """A standing wave between the faces at ±`face`, with an exponential tail beyond them."""
    wavenumber, decay = v * np.cos(angle), v * np.sin(angle)
    inside = (np.cos if even else np.sin)(wavenumber * np.clip(s, -face, face))
    beyond = np.maximum(np.abs(s) - face, 0)
    return np.asarray(inside * np.where(beyond > 0, jump * np.exp(-decay * beyond), 1))
