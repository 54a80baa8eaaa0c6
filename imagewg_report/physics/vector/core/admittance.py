"""Half a cross-section, as a slab and a uniform medium that meet at the rod's side face.

The unknowns are Ey and z = −j·Ez on that face. Each side answers them with a tangential H, through
a symmetric admittance matrix, and a mode is a null vector of the sum.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ...arrays import FloatArray
from ..errors import linear_algebra
from .harmonics import Harmonics
from .profile import OpenProfile, WalledProfile
from .slab import Slab


@dataclass(frozen=True)
class Admittance:
    """The half x ≥ 0 in one symmetry class. Permittivities are relative to the outside's.

    A wave is given by the slab at its frequency and by its `excess`, n_eff² − 1, which keeps
    its digits however weakly the wave is bound.
    """

    harmonics: Harmonics
    inside: WalledProfile
    outside: WalledProfile | OpenProfile

    def mismatch(self, slab: Slab, excess: float, rank: int) -> float:
        """A continuous function that is zero on the mode of this rank, counted from 1.

        It is negative exactly where at least `rank` modes have a higher index.
        """
        matrix, _, position = self._balanced(slab, excess, rank)
        if position < 0:  # The poles alone outnumber the rank.
            return -1.0
        with linear_algebra():
            values = eigh(matrix, subset_by_index=(position, position), eigvals_only=True)
        return float(values[0])

    def trace(self, slab: Slab, excess: float, rank: int) -> tuple[FloatArray, FloatArray]:
        """Ey in cosines and z in sines on the side face, at a zero of the mismatch."""
        matrix, scale, position = self._balanced(slab, excess, rank)
        with linear_algebra():
            _, vectors = eigh(matrix, subset_by_index=(position, position))
        ey, z = np.split(scale * vectors[:, 0], [len(slab.tm_values)])
        return ey, z

    def _balanced(self, slab: Slab, excess: float, rank: int) -> tuple[FloatArray, FloatArray, int]:
        """The admittance scaled to order 1, the scale, and which eigenvalue is the mode's.

        The admittance falls with frequency, so it gains a negative eigenvalue at each mode and
        loses one at each pole, and it starts with one for each gradient field: one for each sine.
        This is Wittrick and Williams's count.
        """
        k0, ky = slab.k0, self.harmonics.ky
        beta2 = k0**2 * (1 + excess)
        kappa2 = excess * k0**2 + np.append(ky, 0)[: len(slab.tm_values)] ** 2
        poles = self.outside.resonances(kappa2[: len(ky)], kappa2)
        poles += self.inside.resonances(*slab.kappa2(beta2))

        rate = np.sqrt(abs(kappa2) + ky[-1] ** 2)
        scale = np.sqrt(np.append(1 / rate + rate / beta2, (rate / (rate**2 + k0**2))[: len(ky)]))
        matrix = self._inside_admittance(slab, beta2)
        self._add_outside_admittance(matrix, k0, excess, kappa2)
        matrix *= scale
        matrix *= scale[:, None]
        return matrix, scale, len(ky) + rank - 1 - poles

    def _inside_admittance(self, slab: Slab, beta2: float) -> FloatArray:
        """The matrix of Σ k0²·G′/λ·(∫ψ·Ey)² − Σ G′/(κ²·λ)·(λ·∫φ·z − β·∫φ′·Ey)²."""
        te_kappa2, tm_kappa2 = slab.kappa2(beta2)
        te_weights = -self.inside.slope(te_kappa2) / (te_kappa2 * slab.te_values)
        tm_weights = slab.k0**2 * self.inside.slope(tm_kappa2) / slab.tm_values
        te = np.vstack([-np.sqrt(beta2) * slab.te_slopes, slab.te_values * slab.te_shapes])
        matrix: FloatArray = (te * te_weights) @ te.T
        cosines = len(tm_weights)
        matrix[:cosines, :cosines] += (slab.tm_shapes * tm_weights) @ slab.tm_shapes.T
        return matrix

    def _add_outside_admittance(
        self, matrix: FloatArray, k0: float, excess: float, kappa2: FloatArray
    ) -> None:
        """Add G′/κ²·((β² − k0²)·Ey² + 2β·ky·Ey·z + (ky² − k0²)·z²) for each harmonic."""
        ky, weights = self.harmonics.ky, self.outside.slope(kappa2) / kappa2
        ey, paired = np.arange(len(kappa2)), np.arange(len(ky))
        z = len(ey) + paired
        coupling = weights[paired] * k0 * np.sqrt(1 + excess) * ky
        matrix[ey, ey] += weights * excess * k0**2
        matrix[paired, z] += coupling
        matrix[z, paired] += coupling
        matrix[z, z] += weights[paired] * (ky**2 - k0**2)
