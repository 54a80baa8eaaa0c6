"""The exact x dependence of a slab mode across a column: G″ = κ²·G.

G is the profile of Ey and Ez. Each kind of column gives

- `slopes`: G′ out of the column on a face where G = 1, and then on its other face, if it has one;
- `resonances`: how many modes of higher index the column would hold if its faces were metal;
- `shapes`: for each face, G and dG/dx at distances x from the column's left edge, where G is 1
  on that face and 0 on the other. They have a row for each κ².

Only `slopes` takes a complex κ², which is that of a leaky mode.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import FloatArray
from .harmonics import Wall

RealOrComplex = NDArray[Any]
Shape = tuple[FloatArray, FloatArray]


@dataclass(frozen=True)
class WalledProfile:
    """A column with a wall on its left and a face on its right.

    G is a cosh from a magnetic wall and a sinh from an electric one, or a cosine and a sine
    where κ² < 0.
    """

    width: float
    wall: Wall

    def slopes(self, kappa2: RealOrComplex) -> list[RealOrComplex]:
        if np.iscomplexobj(kappa2):
            rate = signed_rate = np.sqrt(kappa2)
            tangent = np.tanh(rate * self.width)
        else:
            rate = _rate(kappa2)
            signed_rate = np.copysign(rate, kappa2)
            tangent = np.where(kappa2 > 0, np.tanh(rate * self.width), np.tan(rate * self.width))
        return [signed_rate * tangent if self.wall == "magnetic" else rate / tangent]

    def resonances(self, te_kappa2: FloatArray, tm_kappa2: FloatArray) -> int:
        te, tm = (
            [math.sqrt(-each) * self.width / math.pi for each in kappa2[kappa2 < 0].tolist()]
            for kappa2 in (te_kappa2, tm_kappa2)
        )
        if self.wall == "magnetic":
            return sum(math.floor(half_waves + 0.5) for half_waves in te + tm)
        return sum(map(math.ceil, te)) + sum(map(math.floor, tm))

    def shapes(self, kappa2: FloatArray, x: FloatArray) -> list[Shape]:
        rate, waves = _rate(kappa2)[:, None], kappa2 < 0
        x = np.append(np.minimum(x, self.width), self.width)
        rising, echo = _decay(rate * (self.width - x)), np.expm1(-2 * rate * x)
        even, odd = rising * (2 + echo), -rising * echo
        even[waves], odd[waves] = np.cos(rate[waves] * x), np.sin(rate[waves] * x)
        if self.wall == "magnetic":
            value, slope = even, np.copysign(rate, kappa2[:, None]) * odd
        else:
            value, slope = odd, rate * even
        return [(value[:, :-1] / value[:, -1:], slope[:, :-1] / value[:, -1:])]


class TwoFacedProfile:
    """A column between two others: the sum of an even and an odd profile about its middle."""

    def __init__(self, width: float) -> None:
        self.even = WalledProfile(width / 2, "magnetic")
        self.odd = WalledProfile(width / 2, "electric")

    def slopes(self, kappa2: RealOrComplex) -> list[RealOrComplex]:
        (even,), (odd,) = self.even.slopes(kappa2), self.odd.slopes(kappa2)
        return [(even + odd) / 2, (even - odd) / 2]

    def resonances(self, te_kappa2: FloatArray, tm_kappa2: FloatArray) -> int:
        return sum(half.resonances(te_kappa2, tm_kappa2) for half in (self.even, self.odd))

    def shapes(self, kappa2: FloatArray, x: FloatArray) -> list[Shape]:
        offset = x - self.even.width
        side = np.where(offset < 0, -1, 1)
        [(even, even_slope)] = self.even.shapes(kappa2, abs(offset))
        [(odd, odd_slope)] = self.odd.shapes(kappa2, abs(offset))
        return [
            ((even + face * side * odd) / 2, (side * even_slope + face * odd_slope) / 2)
            for face in (-1, 1)
        ]


class OpenProfile:
    """The last column, which has a face on its left and no end: G = exp(−κx).

    A slab mode with κ² < 0 carries power away. With a complex κ² it is an outgoing wave. With a
    real one it is left out, which makes the problem lossless, so that modes can still be counted.
    """

    def slopes(self, kappa2: RealOrComplex) -> list[RealOrComplex]:
        if np.iscomplexobj(kappa2):
            return [np.where(kappa2.real < 0, 1j * np.sqrt(-kappa2), np.sqrt(kappa2))]
        return [np.sqrt(np.maximum(kappa2, 0))]

    def resonances(self, te_kappa2: FloatArray, tm_kappa2: FloatArray) -> int:
        """A TE mode's admittance has a pole at κ = 0."""
        return int(np.count_nonzero(te_kappa2 < 0))

    def shapes(self, kappa2: FloatArray, x: FloatArray) -> list[Shape]:
        rate = _rate(kappa2)[:, None]
        value = _decay(rate * x)
        return [(value, -rate * value)]


Profile = WalledProfile | TwoFacedProfile | OpenProfile


def _decay(exponent: FloatArray) -> FloatArray:
    """exp(−exponent), held above 1e-44, as arithmetic near underflow is many times slower."""
    return np.exp(-np.minimum(exponent, 100))


def _rate(kappa2: FloatArray) -> FloatArray:
    """|κ|, kept just off zero, where the profiles have limits but their formulas do not."""
    return np.maximum(np.sqrt(abs(kappa2)), 1e-100)
