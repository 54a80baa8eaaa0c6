"""Eigenvalues of symmetric matrices: one by its position from the lowest, or all of a pencil.

LAPACK is called directly, as the checks in `scipy.linalg.eigh` take a third of a small solve.
"""

import numpy as np
from scipy.linalg.lapack import dsyevr, dsygvd, dsytrf, dsytrs

from ....locale import deferred_
from ...arrays import FloatArray
from ..errors import SolverError

_ITERATIONS = 8
_ANGLE = 1e-6


class _Factors:
    """L·D·Lᵀ, which costs a fraction of an eigenvalue and has the matrix's inertia."""

    def __init__(self, matrix: FloatArray) -> None:
        self._factors, self._pivots, info = dsytrf(matrix.T, lower=1, lwork=32 * len(matrix))
        diagonal = self._factors.diagonal()
        _require(np.isfinite(diagonal).all())
        self._is_singular = info != 0
        # Each 2 × 2 block of D has one eigenvalue of each sign.
        in_block = self._pivots < 0
        self.negatives = int(np.count_nonzero(diagonal[~in_block] < 0) + in_block.sum() // 2)

    def solve(self, vector: FloatArray) -> FloatArray:
        """The matrix's inverse times a vector."""
        return np.asarray(dsytrs(self._factors, self._pivots, vector, lower=1)[0])

    def eigenpair(self, position: int) -> tuple[float, FloatArray] | None:
        """The eigenpair at a position by inverse iteration, if it is by far the nearest to zero."""
        if self._is_singular or self.negatives not in (position, position + 1):
            return None
        vector = np.full(len(self._pivots), len(self._pivots) ** -0.5)
        for _ in range(_ITERATIONS):
            image = self.solve(vector)
            length, projection = np.linalg.norm(image), vector @ image
            converged = np.linalg.norm(image - projection * vector) < _ANGLE * length
            vector = image / length
            if converged:
                is_wanted = (projection < 0) == (self.negatives > position)
                return (float(projection / length**2), vector) if is_wanted else None
        return None


def count_negative(matrix: FloatArray) -> int:
    """The number of negative eigenvalues."""
    return _Factors(matrix).negatives


def eigenvalue(matrix: FloatArray, position: int, near_zero: bool) -> float:
    """The eigenvalue at a position. If it is expected near zero, a faster method is tried first."""
    if near_zero and (pair := _Factors(matrix).eigenpair(position)):
        return pair[0]
    return _by_bisection(matrix, position, with_vector=False)[0]


def null_vector(matrix: FloatArray, position: int) -> FloatArray:
    """The eigenvector at a position where the eigenvalue is almost zero."""
    if pair := _Factors(matrix).eigenpair(position):
        return pair[1]
    return _by_bisection(matrix, position, with_vector=True)[1]


def nearest_null_vector(matrix: FloatArray, change: FloatArray) -> FloatArray:
    """The null vector of matrix + t·change for the t nearest to zero, by inverse iteration."""
    factors, vector = _Factors(matrix), np.ones(len(matrix))
    for _ in range(_ITERATIONS):
        vector = factors.solve(change @ vector)
        vector /= np.linalg.norm(vector)
    return vector


def all_eigenpairs(matrix: FloatArray, mass: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Solve matrix·v = λ·mass·v for a positive definite mass, in rising order."""
    values, vectors, info = dsygvd(matrix, mass)
    _require(info == 0 and np.isfinite(values).all())
    return values, vectors


def _by_bisection(matrix: FloatArray, position: int, with_vector: bool) -> tuple[float, FloatArray]:
    _require(0 <= position < len(matrix) and np.isfinite(matrix).all())
    values, vectors, _, _, info = dsyevr(
        matrix, compute_v=with_vector, range="I", lower=1, il=position + 1, iu=position + 1
    )
    _require(info == 0)
    return float(values[0]), vectors.ravel()


def _require(succeeded: bool | np.bool_) -> None:
    if not succeeded:
        raise SolverError(deferred_("The full-vector solver's linear algebra broke down."))
