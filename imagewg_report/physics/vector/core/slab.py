"""The modes of the layered slab that the rod would be if it were infinitely wide."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ...arrays import FloatArray
from ..errors import linear_algebra
from .harmonics import Harmonics

_SIDESTEP = 8e-9
"""The relative step in frequency that is taken over a point where some λ is zero."""


@dataclass(frozen=True)
class Slab:
    """Every TE (Ey = 0) and TM (Hy = 0) mode of a grid at one frequency, a column for each.

    Their eigenvalues λ = kx² + β² belong to

        φ″ + k0²·ε·φ = λ·φ,            ∫φ² dy = 1     (TE, in sines)
        (ψ′/ε)′ + k0²·ψ = λ·ψ/ε,       ∫ψ²/ε dy = 1   (TM, in cosines)
    """

    k0: float
    te_values: FloatArray
    te_shapes: FloatArray
    te_slopes: FloatArray
    tm_values: FloatArray
    tm_shapes: FloatArray

    @classmethod
    def solve(cls, harmonics: Harmonics, k0: float) -> "Slab":
        """The slab's modes at the free-space wavenumber k0."""
        ky, ceiling = harmonics.ky, k0**2 * harmonics.highest_permittivity
        shift = 2 * ceiling + 1e-12 * ky[0] ** 2
        te_operator = k0**2 * harmonics.sine_mass - np.diag(ky**2)
        tm_operator = harmonics.differentiate(harmonics.weighted_slope)
        tm_operator += k0**2 * np.eye(len(tm_operator))
        te_values, te_shapes = _eigenpairs(te_operator, np.eye(len(ky)), shift)
        tm_values, tm_shapes = _eigenpairs(tm_operator, harmonics.cosine_mass, shift)
        te_slopes = harmonics.differentiate(te_shapes)

        # At normal incidence TE and TM are one wave, so their λ pass through zero together and
        # their terms in 1/λ cancel. Rounding must not part them: λ_TM·∫φ′ψ/ε = −λ_TE·∫φψ′/ε.
        te = np.argmin(abs(te_values))
        rate = 2 * k0**2 * te_shapes[:, te] @ harmonics.sine_mass @ te_shapes[:, te]
        if abs(te_values[te]) < _SIDESTEP / 2 * rate:
            return cls.solve(harmonics, k0 * (1 + _SIDESTEP))
        overlaps = te_slopes[:, te] @ harmonics.cosine_mass @ tm_shapes
        tm = np.argmax(abs(overlaps))
        if abs(te_values[te]) < 0.1 * k0**2:
            coupling = te_shapes[:, te] @ harmonics.weighted_slope @ tm_shapes[:, tm]
            tm_values[tm] = -te_values[te] * coupling / overlaps[tm]
        return cls(k0, te_values, te_shapes, te_slopes, tm_values, tm_shapes)

    @property
    def highest_value(self) -> float:
        """The slab's greatest β², which no mode of a rod cut from it can pass."""
        return float(max(self.te_values[-1], self.tm_values[-1]))

    def kappa2(self, beta2: float) -> tuple[FloatArray, FloatArray]:
        """κ² = β² − λ for the TE and the TM modes; the former, a divisor, is never quite zero."""
        te = beta2 - self.te_values
        return np.where(te == 0, np.spacing(beta2), te), beta2 - self.tm_values


def _eigenpairs(
    operator: FloatArray, mass: FloatArray, shift: float
) -> tuple[FloatArray, FloatArray]:
    """Solve operator·v = λ·mass·v, in rising order, given a shift above every λ.

    The tiny elements put some λ near −1e13, whose rounding would swamp those that matter.
    Solving for 1/(shift − λ) leaves the error with the former, where it does no harm.
    """
    with linear_algebra():
        inverses, vectors = eigh(mass, shift * mass - operator)
    inverses = np.maximum(inverses, np.finfo(float).eps * inverses[-1])
    return shift - 1 / inverses, vectors / np.sqrt(inverses)
