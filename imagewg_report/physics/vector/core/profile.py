"""The exact x dependence of a slab mode, G″ = κ²·G, between the rod's side face and a wall."""

from dataclasses import dataclass

import numpy as np

from ...arrays import FloatArray
from .harmonics import Wall


@dataclass(frozen=True)
class WalledProfile:
    """An interval of x with a wall at one end and the side face, where G = 1, at the other.

    G is the profile of Ey and Ez: a cosh from a magnetic wall and a sinh from an electric one,
    or a cosine and a sine where κ² < 0.
    """

    width: float
    wall: Wall

    def slope(self, kappa2: FloatArray) -> FloatArray:
        """G′ at the face, taken away from the wall."""
        rate = _rate(kappa2)
        tangent = np.where(kappa2 > 0, np.tanh(rate * self.width), np.tan(rate * self.width))
        return np.copysign(rate, kappa2) * tangent if self.wall == "magnetic" else rate / tangent

    def resonances(self, te_kappa2: FloatArray, tm_kappa2: FloatArray) -> int:
        """How many modes of higher index the column would hold if the face were metal."""
        te, tm = (np.sqrt(-k[k < 0]) * self.width / np.pi for k in (te_kappa2, tm_kappa2))
        if self.wall == "magnetic":
            return int(np.floor(te + 0.5).sum() + np.floor(tm + 0.5).sum())
        return int(np.ceil(te).sum() + np.floor(tm).sum())

    def profiles(self, kappa2: FloatArray, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """G and G′, a row for each κ², at distances x from the wall."""
        rate, waves = _rate(kappa2)[:, None], kappa2 < 0
        x = np.append(x, self.width)
        rising, echo = np.exp(rate * (x - self.width)), np.expm1(-2 * rate * x)
        even, odd = rising * (2 + echo), -rising * echo
        even[waves], odd[waves] = np.cos(rate[waves] * x), np.sin(rate[waves] * x)
        if self.wall == "magnetic":
            value, slope = even, np.copysign(rate, kappa2[:, None]) * odd
        else:
            value, slope = odd, rate * even
        return value[:, :-1] / value[:, -1:], slope[:, :-1] / value[:, -1:]


@dataclass(frozen=True)
class OpenProfile:
    """The air beside the rod, with no wall at all. Only bound fields, κ² > 0, live in it."""

    def slope(self, kappa2: FloatArray) -> FloatArray:
        """G′ at the face, taken towards the rod."""
        return np.sqrt(kappa2)

    def resonances(self, te_kappa2: FloatArray, tm_kappa2: FloatArray) -> int:
        """Open air holds no bound mode."""
        return 0


def _rate(kappa2: FloatArray) -> FloatArray:
    """|κ|, kept just off zero, where the profiles have limits but their formulas do not."""
    return np.maximum(np.sqrt(abs(kappa2)), 1e-100)
