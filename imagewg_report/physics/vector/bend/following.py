"""Following the dominant mode from the straight guide into a bend, in steps of curvature."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import zgesv

from ...arrays import FloatArray
from ..core.profile import RealOrComplex
from ..errors import NoBentMode, SolverError
from .section import Bend, BentSection

MOST_RADIATION = 20.0
"""The dB in a right angle above which a wave is not guided round the bend, and is no mode."""

_DB_PER_RIGHT_ANGLE = 10 * math.pi / math.log(10)
"""The radiation of a wave whose β·R has an imaginary part of 1."""

_ITERATIONS = 12
_MOST_STEPS = 80
_ON_THE_WAY = 3e-3
"""The tolerance at the curvatures before the last."""

_LIKENESS = 0.85
"""The least cosine between the unknowns before and after a step."""


@dataclass(frozen=True)
class Solution:
    """A mode of a bend."""

    bend: Bend
    beta2: complex

    vector: RealOrComplex
    """The scaled unknowns, with a length of 1."""

    slope: complex
    """Of the function whose zero this is. It starts the next search."""

    @property
    def radiation(self) -> float:
        """In dB per right angle."""
        if not self.bend.radiates:
            return 0.0
        return -_DB_PER_RIGHT_ANGLE * cmath.sqrt(self.beta2).imag / self.bend.curvature


def straight_solution(section: BentSection, rod_nodes: FloatArray) -> Solution:
    """The straight guide's mode, whose β² is known, in the unknowns of a bend."""
    beta2, shift = section.straight_beta2, 1e-4 * _spacing(section, 0)
    bend = Bend(section, 0.0, beta2, rod_nodes)
    matrix = bend.matrix(beta2).real
    vector = np.ones(len(matrix), dtype=complex)
    for _ in range(2):
        vector = _normalised(_solve(matrix, vector))
    slope = vector @ (bend.matrix(beta2 + shift).real - matrix) @ vector / shift
    return Solution(bend, beta2, vector, slope)


def follow(straight: Solution, curvature: float, rod_nodes: FloatArray) -> Solution:
    """The mode that the straight guide's becomes at a curvature.

    A step is taken only if it ends near the β² that the last steps predict, with a field like
    the last. Otherwise it is halved.

    Raises:
        NoBentMode: If the mode radiates too much, there or on the way.
    """
    section = straight.bend.section
    found = [straight]
    half_width = section.guide.aspect_ratio + 1 / section.decay
    step = 0.8 * _spacing(section, 0) / (section.straight_beta2 * half_width)
    halvings = 0
    for _ in range(_MOST_STEPS):
        last = found[-1]
        target = last.bend.curvature + step
        target = curvature if target + 0.2 * step > curvature else target
        step = target - last.bend.curvature
        guess, spacing = _predict(found, target), _spacing(section, target)
        tolerance = section.settings.tolerance if target == curvature else _ON_THE_WAY
        trial = _search(Bend(section, target, guess, rod_nodes), guess, last, spacing, tolerance)
        # Two modes with one index in the straight guide mix fully in the slightest bend.
        least_likeness = _LIKENESS if halvings < 4 else 0.5
        if trial is None or abs(np.vdot(last.vector, trial.vector)) < least_likeness:
            step, halvings = step / 2, halvings + 1
            continue
        if trial.radiation > MOST_RADIATION:
            raise NoBentMode(
                f"A bend with a radius of {1 / curvature:.4g}·b is too tight to have a mode: it "
                f"would radiate more than {MOST_RADIATION:g} dB in a right angle."
            )
        if target == curvature:
            return trial
        found.append(trial)
        if not halvings and abs(trial.beta2 - guess) < 0.15 * spacing:
            step *= 1.6
        halvings = 0
    raise SolverError(
        f"The dominant mode could not be followed into a bend with a radius of "
        f"{1 / curvature:.4g}·b."
    )


def _spacing(section: BentSection, curvature: float) -> float:
    """Roughly the distance in β² to the next mode across the guide, or to the cut-off."""
    half_width = section.guide.aspect_ratio + 1 / section.decay
    straight = min(section.decay**2, 3 * (math.pi / (2 * half_width)) ** 2)
    whispering_gallery = (2 * section.straight_beta2 * curvature) ** (2 / 3)
    return float(max(straight, whispering_gallery))


def _predict(found: list[Solution], curvature: float) -> complex:
    """β² by the parabola through the last three points. It is even in the curvature."""
    points = [(solution.bend.curvature, solution.beta2) for solution in found[-3:]]
    if len(points) == 2:
        points.append((-points[1][0], points[1][1]))
    return sum(
        beta2
        * math.prod((curvature - other) / (own - other) for other, _ in points if other != own)
        for own, beta2 in points
    )


def _search(
    bend: Bend, guess: complex, last: Solution, spacing: float, tolerance: float
) -> Solution | None:
    """The mode near a guess, or None if there is none.

    A source shaped like the last mode has a response with a pole at each mode, and none at the
    matrix's own poles. The search is for the zero of its reciprocal.
    """
    source = last.vector.conj()
    beta2, slope = guess, last.slope
    points: list[tuple[complex, complex]] = []
    for _ in range(_ITERATIONS):
        response = _solve(bend.matrix(beta2), source)
        value = 1 / complex(source @ response)
        points.append((beta2, value))
        if len(points) > 1:
            slope = _slope(points)
        step = -value / slope
        beta2 += step
        if abs(step) < tolerance * spacing and (len(points) > 1 or not bend.radiates):
            if abs(beta2 - guess) > 0.4 * spacing:
                return None
            return Solution(bend, beta2, _normalised(response), slope)
        if not abs(beta2 - guess) < spacing or beta2 == points[-1][0]:
            return None
    return None


def _slope(points: list[tuple[complex, complex]]) -> complex:
    """The slope from the last point to the zero of the line, or the hyperbola, through the last."""
    (x1, f1), (x2, f2) = points[-2:]
    secant = (f2 - f1) / (x2 - x1)
    if len(points) == 2:
        return secant
    x0, f0 = points[-3]
    wider = (f2 - f0) / (x2 - x0)
    return secant * wider * (f1 - f0) / (f1 * wider - f0 * secant)


def _solve(matrix: RealOrComplex, source: RealOrComplex) -> RealOrComplex:
    *_, response, info = zgesv(matrix.T, source)
    if info:  # Exactly on a mode, where a slight shift gives its field.
        *_, response, info = zgesv(matrix + 1e-12 * np.eye(len(matrix)), source)
    if info or not np.isfinite(response).all():
        raise SolverError("The full-vector solver's linear algebra broke down.")
    return np.asarray(response)


def _normalised(vector: RealOrComplex) -> RealOrComplex:
    """The vector with a length of 1, and its largest entry real."""
    vector = vector / vector[np.argmax(abs(vector))]
    return np.asarray(vector / np.linalg.norm(vector))
