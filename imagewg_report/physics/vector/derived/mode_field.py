"""The six field components of a solved mode, anywhere in the half x ≥ 0."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import FloatArray
from ..core.branch import Branch
from ..core.slab import Slab


class Components(NamedTuple):
    """E and η0·H, less a factor j on both z components, with a column for each x."""

    ex: FloatArray
    ey: FloatArray
    ez: FloatArray
    hx: FloatArray
    hy: FloatArray
    hz: FloatArray

    @property
    def intensity(self) -> FloatArray:
        """|E|²."""
        return self.ex**2 + self.ey**2 + self.ez**2


class ModeField:
    """A mode at one point of its branch, with an arbitrary sign and size."""

    def __init__(self, branch: Branch, slab: Slab, excess: float) -> None:
        self.guide, self.slab, self.excess = branch.guide, slab, excess
        self.harmonics, self.profile = branch.admittance.harmonics, branch.admittance.inside
        self.n_eff = math.sqrt(1 + excess)
        self._ey, self._ez = branch.admittance.trace(slab, excess, branch.rank)

    def coefficients(self, x: FloatArray) -> Components:
        """The Legendre coefficients in y at each x ≥ 0; the side face counts as inside."""
        inside = x <= self.profile.width
        sines, cosines = self.harmonics.sines, self.harmonics.cosines
        result = np.empty((6, len(sines), len(x)))
        for where, expand in ((inside, self._inside), (~inside, self._outside)):
            if where.any():
                bases = (sines, cosines, sines, cosines, sines, cosines)
                for target, basis, weights in zip(result, bases, expand(x[where]), strict=True):
                    target[:, where] = basis @ weights
        return Components(*result)

    def sample(self, x: FloatArray, y: FloatArray) -> Components:
        """The values at each y (rows) and each x ≥ 0 (columns)."""
        sampler = self.harmonics.sampler(y)
        return Components(*(sampler @ component for component in self.coefficients(x)))

    def _inside(self, x: FloatArray) -> Components:
        """The harmonics' weights over the rod: a sum of the slab's TM and TE modes."""
        slab, k0, beta = self.slab, self.slab.k0, self.slab.k0 * self.n_eff
        te_kappa2, tm_kappa2 = slab.kappa2(beta**2)

        amplitude = self._ey @ slab.tm_shapes / slab.tm_values
        value, slope = self.profile.profiles(tm_kappa2, x)
        tm = slab.tm_shapes * amplitude
        psi, psi_x, flux = tm @ value, tm @ slope, (tm * slab.tm_values) @ value

        amplitude = self._ez @ slab.te_shapes - beta * (self._ey @ slab.te_slopes) / slab.te_values
        value, slope = self.profile.profiles(te_kappa2, x)
        te, integral = slab.te_shapes * amplitude, slope / te_kappa2[:, None]
        phi, phi_integral = te @ value, te @ integral

        harmonics = self.harmonics
        return Components(
            ex=harmonics.weighted_slope @ psi_x - beta * phi_integral,
            ey=harmonics.cosine_mass @ flux,
            ez=phi - beta * harmonics.weighted_slope @ psi,
            hx=-beta * k0 * psi - harmonics.differentiate(phi) / k0,
            hy=-(te * slab.te_values) @ integral / k0,
            hz=k0 * psi_x + beta * harmonics.differentiate(phi_integral) / k0,
        )

    def _outside(self, x: FloatArray) -> Components:
        """The harmonics' weights beside the rod, where each decays at its own rate."""
        k0, beta = self.slab.k0, self.slab.k0 * self.n_eff
        ky, differentiate = self.harmonics.ky[:, None], self.harmonics.differentiate
        kappa = np.sqrt(self.excess * k0**2 + np.append(ky, 0)[:, None] ** 2)
        decay = np.exp(-kappa * (x - self.profile.width))
        ey, ez = self._ey[:, None] * decay, self._ez[:, None] * decay[:-1]
        ex = (beta * ez - ky * ey[:-1]) / kappa[:-1]
        return Components(
            ex=ex,
            ey=ey,
            ez=ez,
            hx=-(beta * ey + differentiate(ez)) / k0,
            hy=(beta * ex - kappa[:-1] * ez) / k0,
            hz=-(kappa * ey + differentiate(ex)) / k0,
        )
