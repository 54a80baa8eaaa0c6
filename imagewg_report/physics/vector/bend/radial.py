"""A slab mode's profile across a bend: Bessel's equation of complex order, for every λ at once.

With ρ = 1 + x/R and the conformal coordinate u = R·ln ρ, the equation is F″ = (β² − λ·ρ²)·F.
A path in u is cut into steps. Each step is solved exactly for its mean coefficient, and to first
order for the coefficient's slope, which is a constant-perturbation method of the fourth order.
It is exact in a straight guide, and for λ = 0, where the TE and TM terms in 1/λ must cancel.

Arrays have a row for each step or node, and a column for each slab mode.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import FloatArray
from ..core.profile import RealOrComplex


class Network(NamedTuple):
    """A step, or a chain of steps, as the three admittances of a π network.

    The slope of F out of the step's near end is `near`·F_near + `series`·(F_near − F_far).
    """

    near: RealOrComplex
    series: RealOrComplex
    far: RealOrComplex

    def part(self, index: int | slice | tuple[slice, int]) -> "Network":
        """Some of the steps, or some of the slab modes."""
        return Network(self.near[index], self.series[index], self.far[index])

    def chained(self) -> "Network":
        """All the steps as one, by the star–delta transformation of each inner node."""
        near, series, far = self.part(0)
        for step in zip(self.near[1:], self.series[1:], self.far[1:], strict=True):
            shunt = far + step[0]
            share = 1 / (series + shunt + step[1])
            near, far = near + series * shunt * share, step[2] + step[1] * shunt * share
            series = series * step[1] * share
        return Network(near, series, far)

    def matrix(self) -> RealOrComplex:
        """The 2 × 2 matrices from F at both ends to its outward slopes."""
        near, series, far = self
        return np.array([[near + series, -series], [-series, far + series]])

    def inverse(self) -> RealOrComplex:
        """The inverses of `matrix`, with all their digits however short the step is."""
        near, series, far = self
        determinant = near * far + series * (near + far)
        return np.asarray(np.array([[far + series, series], [series, near + series]]) / determinant)

    def open_ended(self) -> tuple[RealOrComplex, RealOrComplex]:
        """The admittance of a chain that goes on like its last step, and each F_far/F_near."""
        mean = (self.near[-1] + self.far[-1]) / 2
        admittance = mean * np.sqrt(1 + 2 * self.series[-1] / mean)
        ratios = np.empty_like(self.series)
        for step in reversed(range(len(ratios))):
            load = self.far[step] + admittance
            ratios[step] = self.series[step] / (self.series[step] + load)
            admittance = self.near[step] + ratios[step] * load
        return admittance, ratios

    def between(self, first: RealOrComplex, last: RealOrComplex) -> RealOrComplex:
        """F at every node of a chain, given F at both its ends."""
        ratios, offsets = [np.zeros_like(first)], [first]
        for step in range(1, len(self.series)):
            behind, ahead = self.series[step - 1], self.series[step]
            total = behind * (1 - ratios[-1]) + self.far[step - 1] + self.near[step] + ahead
            ratios.append(ahead / total)
            offsets.append(behind * offsets[-1] / total)
        values = [last]
        for ratio, offset in zip(reversed(ratios), reversed(offsets), strict=True):
            values.append(offset + ratio * values[-1])
        return np.array(values[::-1])


@dataclass(frozen=True)
class Radial:
    """The equation of some slab modes in a bend."""

    curvature: float
    beta2: complex
    values: FloatArray
    """λ of each slab mode."""

    direction: int = 1
    """1 on a path that runs away from the bend's axis, and −1 on one that runs towards it."""

    def steps(self, starts: RealOrComplex, ends: RealOrComplex) -> Network:
        """The network of each step between two values of u."""
        length = (self.direction * (ends - starts))[:, None]
        growth = (self.curvature * (ends - starts))[:, None]
        local = np.exp(self.curvature * (starts + ends))[:, None] * (1 + growth**2 / 6) * length**2
        square = complex(self.beta2) * length**2 - local * self.values
        phase = np.sqrt(square)
        drop = np.expm1(-phase)
        shunt = -phase * drop / (2 + drop)
        series = 2 * (1 + drop) * square / (shunt * (2 + drop) ** 2)
        tilt = (local * growth / 2) * self.values * (shunt + series - 1) / square
        per_length = 1 / length
        return Network(
            (shunt + tilt) * per_length, series * per_length, (shunt - tilt) * per_length
        )

    def along(self, nodes: RealOrComplex) -> Network:
        """The network of each step of a path."""
        return self.steps(nodes[:-1], nodes[1:])

    def interpolate(
        self, nodes: RealOrComplex, profiles: RealOrComplex, points: RealOrComplex
    ) -> tuple[RealOrComplex, RealOrComplex]:
        """F and dF/du at points on a path, given F at its nodes."""
        order = self.direction * nodes.real
        step = np.searchsorted(order[1:-1], self.direction * points.real)
        starts, ends = nodes[step], nodes[step + 1]
        margin = 1e-7 * (ends - starts)  # A step of no length has no network.
        points = np.where(abs(points - starts) < abs(margin), starts + margin, points)
        points = np.where(abs(points - ends) < abs(margin), ends - margin, points)

        behind, ahead = self.steps(starts, points), self.steps(points, ends)
        from_behind, from_ahead = behind.series * profiles[step], ahead.series * profiles[step + 1]
        back, forward = behind.far + behind.series, ahead.near + ahead.series
        share = 1 / (back + forward)
        slope = (back * from_ahead - forward * from_behind) * share
        return (from_behind + from_ahead) * share, self.direction * slope


def conformal(curvature: float, x: RealOrComplex) -> RealOrComplex:
    """u at distances x from the rod's centre. NumPy's complex log1p would lose its digits.

    >>> print(conformal(0.5, np.array([2.0])).round(4))
    [1.3863]
    """
    if not curvature:
        return x
    return np.asarray(2 / curvature * np.arctanh(curvature * x / (2 + curvature * x)))
