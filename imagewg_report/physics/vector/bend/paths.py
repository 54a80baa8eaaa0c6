"""The paths in u along which the radial equation is solved, and the length of their steps.

The outer path is real up to the caustic, and then turns into the complex plane, where the outgoing
wave decays. The real part loses no power, so a tiny n″ keeps its digits, and no absorber adds modes
of its own. In a housing every path is real, and nothing radiates.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from ....locale import deferred_
from ...arrays import FloatArray
from ..core.profile import RealOrComplex
from ..errors import SolverError

_MOST_STEPS = 4000
_DECAY = 7.0
"""The nepers by which a field falls along a path. Its end reflects the square of that."""

_TUNNEL = 16.0
"""A field that falls by this many nepers before it reaches the caustic radiates nothing."""


@dataclass(frozen=True)
class Resolution:
    """How finely a bend is solved. No result depends on these beyond its stated accuracy."""

    order: int
    """Of the grid in y."""

    step: float
    """The longest step, as a share of the length over which the radial equation changes."""

    tolerance: float
    """Of β², as a share of the distance to the next mode."""

    nodes: int
    """The Gauss nodes in each panel of an integral over x."""

    angle: float = 0.8
    """By which the outer path turns into the complex plane, where an outgoing wave decays."""

    headroom: float = 100.0
    """The least height of the top boundary over an open guide, in the mode's decay lengths."""


@dataclass(frozen=True)
class Paths:
    """The paths for a wave with about this β² in a bend."""

    curvature: float
    beta2: complex
    settings: Resolution

    def _longest(self, value: float, u: complex) -> float:
        """The longest step at u for a slab mode: a share of its Airy length, and of the radius."""
        if not self.curvature:
            return math.inf
        slope = 2 * self.curvature * value * math.exp(2 * self.curvature * u.real)
        return self.settings.step * min(slope ** (-1 / 3), 0.3 / self.curvature)

    def across(self, left: float, right: float, highest: float) -> FloatArray:
        """Where a column's nodes lie, from 0 to 1, given its faces' u and its highest λ."""
        wavenumber2 = highest * math.exp(2 * self.curvature * right) - self.beta2.real
        longest = min(
            0.8 * self._longest(highest, right),
            1 / math.sqrt(max(wavenumber2, 1e-30)),
        )
        count = math.ceil(math.pi / 2 * (right - left) / longest)
        if count > _MOST_STEPS:
            raise SolverError(
                deferred_("The guide is too many wavelengths wide to solve its bend.")
            )
        return chebyshev_nodes(max(count, 1) + 1)

    def away(
        self, face: float, direction: int, surface: float, angle: float = 0, reach: float = 0
    ) -> RealOrComplex:
        """The nodes from the last face, outwards or inwards, to where no field is left.

        The outer path stays real up to the caustic, where the surface wave begins to travel, and
        only then turns. A real path loses no power, so the least radiation keeps its digits.

        Args:
            face: Its u.
            direction: 1 for the path outwards, and −1 for that towards the axis.
            surface: The column's highest λ.
            angle: By which the path turns into the complex plane of x at once, if at all.
            reach: The distance in u for which the path stays real, even past the caustic.
        """
        curvature = self.curvature
        nodes, decay, length = [complex(face)], 0.0, 0.0
        limit = _TUNNEL if direction > 0 and curvature and not angle else _DECAY
        while decay < limit:
            u = nodes[-1]
            rate2 = self.beta2 - surface * cmath.exp(2 * curvature * u)
            longest = self._longest(surface, u)
            if direction > 0 and not angle and rate2.real < 0:
                if u.real - face < reach:
                    longest = min(longest, abs(rate2) ** -0.5)
                else:
                    angle, limit = self.settings.angle, decay + _DECAY
            if angle or direction < 0:  # The less field is left, the less its error matters.
                longest *= 1 + 0.3 * decay
            if length:
                length = min((1 + self.settings.step) * length, longest)
            elif curvature:
                length = min(longest / 4, abs(rate2) ** -0.5)
            else:  # One step is exact.
                length = 2 * limit * abs(rate2) ** -0.5
            turn = angle + curvature * u.imag if angle else 0.0
            if abs(turn) > 1.4:  # The path passes the axis.
                break
            step = length * cmath.exp(-1j * turn)
            nodes.append(u + direction * step)
            middle = self.beta2 - surface * cmath.exp(curvature * (u + nodes[-1]))
            decay += cmath.sqrt(middle * step**2).real
            if len(nodes) > _MOST_STEPS:
                raise SolverError(
                    deferred_("The field is wanted too many wavelengths from the bend.")
                )
        return np.array(nodes)


def chebyshev_nodes(count: int) -> FloatArray:
    """Nodes from 0 to 1 that crowd towards both ends."""
    return np.asarray(0.5 - 0.5 * np.cos(np.linspace(0, math.pi, count)))
