"""Following the dominant mode from the straight guide into a bend, in steps of curvature."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import get_lapack_funcs

from ....locale import deferred_
from ...arrays import FloatArray
from ..core.profile import RealOrComplex
from ..errors import NoBentMode, SolverError
from .section import BentAdmittance, BentSection

MOST_RADIATION = 20.0
"""The dB in a right angle above which a wave is not guided round the bend, and is no mode."""

MOST_DAMPING = 0.06
"""The same limit on n″/n′, which is 3.3 dB in each guided wavelength. Past it, a tighter bend
can radiate less in a right angle only because it is shorter."""

DB_PER_RIGHT_ANGLE = 10 * math.pi / math.log(10)
"""The radiation of a wave whose β·R has an imaginary part of 1."""

_ITERATIONS = 12
_MOST_STEPS = 80
_ON_THE_WAY = 3e-3
"""The tolerance at the curvatures before the last."""

_LEAST_OVERLAP = 0.85
"""The least cosine between the unknowns before and after a step."""


@dataclass(frozen=True)
class Solution:
    """A mode of a bend."""

    bend: BentAdmittance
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
        return -DB_PER_RIGHT_ANGLE * cmath.sqrt(self.beta2).imag / self.bend.curvature


def straight_solution(section: BentSection, rod_nodes: FloatArray) -> Solution:
    """The straight guide's mode, whose β² is known, in the unknowns of a bend."""
    beta2, shift = section.straight_beta2, 1e-4 * _spacing(section, 0)
    bend = BentAdmittance(section, 0.0, beta2, rod_nodes)
    matrix = bend.matrix(beta2).real
    vector = _Factors(matrix).null_vector()
    slope = vector @ (bend.matrix(beta2 + shift).real - matrix) @ vector / shift
    return Solution(bend, beta2, vector, slope)


def refine(draft: Solution, section: BentSection) -> Solution | None:
    """A draft's mode on a finer grid, or None if the draft is too far off to be sure of it."""
    curvature = draft.bend.curvature
    guess = draft.beta2 + section.straight_beta2 - draft.bend.section.straight_beta2
    bend = BentAdmittance(section, curvature, guess, section.rod_nodes(curvature))
    solution = _search(bend, guess, None, draft.slope, section.settings.tolerance)
    if solution is None or abs(solution.beta2 - guess) > 0.02 * _spacing(section, curvature):
        return None
    return solution


def follow(straight: Solution, curvature: float) -> Solution:
    """The mode that the straight guide's becomes at a curvature.

    A step is taken only if it ends near the β² that the last steps predict, with a field like
    the last. Otherwise it is halved.

    Raises:
        NoBentMode: If the mode radiates too much, there or on the way.
    """
    section, rod_nodes = straight.bend.section, straight.bend.rod_nodes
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
        bend = BentAdmittance(section, target, guess, rod_nodes)
        trial = _search(bend, guess, last.vector, last.slope, tolerance)
        # Two modes with one index in the straight guide mix fully in the slightest bend.
        least_overlap = _LEAST_OVERLAP if halvings < 4 else 0.5
        if trial is None or abs(np.vdot(last.vector, trial.vector)) < least_overlap:
            step, halvings = step / 2, halvings + 1
            continue
        _require_guided(trial, curvature)
        if target == curvature:
            return trial
        found.append(trial)
        if not halvings and abs(trial.beta2 - guess) < 0.15 * spacing:
            step *= 1.6
        halvings = 0
    raise SolverError(
        deferred_(
            "The dominant mode could not be followed into a bend with a radius of {radius:.4g}·b.",
            radius=1 / curvature,
        )
    )


def _require_guided(solution: Solution, curvature: float) -> None:
    beta = cmath.sqrt(solution.beta2)
    if solution.bend.section.guide.is_housed and solution.beta2.real <= 0:
        raise NoBentMode(
            deferred_(
                "The dominant mode is cut off in a bend with a radius of {radius:.4g}·b.",
                radius=1 / curvature,
            )
        )
    if solution.radiation > MOST_RADIATION:
        loss = deferred_("{db:g} dB in a right angle", db=MOST_RADIATION)
    elif -beta.imag > MOST_DAMPING * beta.real:
        most = 4 * DB_PER_RIGHT_ANGLE * MOST_DAMPING
        loss = deferred_("{db:.0f} dB in each wavelength along it", db=most)
    else:
        return
    raise NoBentMode(
        deferred_(
            "A bend with a radius of {radius:.4g}·b is too tight to have a mode: it would "
            "radiate more than {loss}.",
            radius=1 / curvature,
            loss=loss,
        )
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
    bend: BentAdmittance,
    guess: complex,
    like: RealOrComplex | None,
    slope: complex,
    tolerance: float,
) -> Solution | None:
    """The mode near a guess, or None if there is none.

    A source shaped like the mode has a response with a pole at each mode, and none at the
    matrix's own poles. The search is for the zero of its reciprocal.

    Args:
        bend: The bend to solve.
        guess: Of β².
        like: Unknowns like the mode's, or None if the guess is close enough to give them.
        slope: A guess of that reciprocal's slope.
        tolerance: As a share of the distance to the next mode.
    """
    beta2, spacing = guess, _spacing(bend.section, bend.curvature)
    points: list[tuple[complex, complex]] = []
    for _ in range(_ITERATIONS):
        factors = _Factors(bend.matrix(beta2))
        like = factors.null_vector() if like is None else like
        response = factors.solve(like.conj())
        value = 1 / complex(np.vdot(like, response))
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


class _Factors:
    """L·U of a symmetric matrix that is nearly singular."""

    def __init__(self, matrix: RealOrComplex) -> None:
        factorise, self._solve = get_lapack_funcs(("getrf", "getrs"), (matrix,))
        self._factors, self._pivots, zero_pivot = factorise(matrix.T)
        if zero_pivot:  # Exactly on a mode, whose field any tiny pivot gives.
            self._factors[zero_pivot - 1, zero_pivot - 1] = np.finfo(float).eps

    def solve(self, source: RealOrComplex) -> RealOrComplex:
        response = np.asarray(self._solve(self._factors, self._pivots, source)[0])
        if not np.isfinite(response).all():
            raise SolverError(deferred_("The full-vector solver's linear algebra broke down."))
        return response

    def null_vector(self) -> RealOrComplex:
        """By inverse iteration."""
        vector = np.ones(len(self._pivots))
        for _ in range(3):
            vector = _normalised(self.solve(vector))
        return vector


def _normalised(vector: RealOrComplex) -> RealOrComplex:
    """The vector with a length of 1, and its largest entry real."""
    vector = vector / vector[np.argmax(abs(vector))]
    return np.asarray(vector / np.linalg.norm(vector))
