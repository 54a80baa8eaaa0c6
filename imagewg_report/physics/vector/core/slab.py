"""The modes that a column would have if it were infinitely wide, and what they sum to.

A field on a face is one vector: Ey in cosines, and then z = −j·Ez in sines. Arrays with a value
for each slab mode have the TE modes first. Each kind of slab gives

- `kappa2`: κ² = β² − λ for each mode;
- `admittance`: the symmetric matrix from the field on a face to the tangential H, given each G′;
- `expand`: the weights of the harmonics in all six components, given the field on each face and
  its profiles.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...arrays import FloatArray
from .eigenvalues import all_eigenpairs
from .harmonics import Harmonics
from .profile import RealOrComplex, Shape

SIDESTEP = 8e-9
"""The relative step in frequency that is taken over a point where some λ is zero."""


class Wavenumbers(NamedTuple):
    """A frequency and a propagation constant β, in a form that keeps the digits of a weak decay."""

    k0: float

    surface: float
    """β² of the surface wave, k0²·n_s²."""

    excess: Any
    """n_eff² − n_s², which is complex for a leaky mode."""

    @property
    def beta2(self) -> Any:
        """β²."""
        return self.surface + self.excess * self.k0**2

    @property
    def air_kappa2(self) -> Any:
        """β² − k0², kept off zero, as it is a divisor."""
        return (self.surface - self.k0**2) + self.excess * self.k0**2 or np.spacing(self.k0**2)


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


class Medium:
    """A stack's permittivity as matrices between the harmonics. It serves every frequency."""

    def __init__(self, harmonics: Harmonics, permittivities: FloatArray) -> None:
        self.harmonics = harmonics
        self.highest_permittivity = float(permittivities.max())
        sines, cosines = harmonics.sines, harmonics.cosines
        self.sine_mass = sines.T @ (permittivities[:, None] * sines)
        """∫ε·sin·sin dy."""
        self.cosine_mass = cosines.T @ (cosines / permittivities[:, None])
        """∫cos·cos/ε dy."""
        slopes = np.eye(sines.shape[1], cosines.shape[1]) * harmonics.ky[:, None]
        self.weighted_slope = -np.linalg.solve(self.sine_mass, slopes)
        """Takes the cosine coefficients of ψ to the sine coefficients of (dψ/dy)/ε."""
        self._te_operator = -np.diag(harmonics.ky**2)
        self._tm_operator = harmonics.differentiate(self.weighted_slope)

    def te_modes(self, k0: float) -> tuple[FloatArray, FloatArray]:
        """λ and φ of φ″ + k0²·ε·φ = λ·φ, with ∫φ² dy = 1, in sines."""
        operator = self._te_operator + k0**2 * self.sine_mass
        return self._eigenpairs(operator, np.eye(len(operator)), k0)

    def tm_modes(self, k0: float) -> tuple[FloatArray, FloatArray]:
        """λ and ψ of (ψ′/ε)′ + k0²·ψ = λ·ψ/ε, with ∫ψ²/ε dy = 1, in cosines."""
        operator = self._tm_operator + k0**2 * np.eye(len(self._tm_operator))
        return self._eigenpairs(operator, self.cosine_mass, k0)

    def _eigenpairs(
        self, operator: FloatArray, mass: FloatArray, k0: float
    ) -> tuple[FloatArray, FloatArray]:
        """Solve operator·v = λ·mass·v, in rising order.

        The tiny elements put some λ near −1e13, whose rounding would swamp those that matter.
        Solving for 1/(shift − λ) leaves the error with the former, where it does no harm.
        """
        shift = 2 * k0**2 * self.highest_permittivity + 1e-12 * self.harmonics.ky[0] ** 2
        inverses, vectors = all_eigenpairs(mass, shift * mass - operator)
        inverses = np.maximum(inverses, np.finfo(float).eps * inverses[-1])
        return shift - 1 / inverses, vectors / np.sqrt(inverses)


class LayeredSlab:
    """Every TE (Ey = 0) and TM (Hy = 0) mode of a stack at one frequency, with λ = kx² + β²."""

    def __init__(self, medium: Medium, k0: float) -> None:
        self.medium, self.harmonics = medium, medium.harmonics
        self.te_values, self.te_shapes = medium.te_modes(k0)
        self.tm_values, self.tm_shapes = medium.tm_modes(k0)
        self.te_slopes = self.harmonics.differentiate(self.te_shapes)
        self._te_weighted = self.te_values * self.te_shapes

        # At normal incidence TE and TM are one wave, so their λ pass through zero together and
        # their terms in 1/λ cancel. Rounding must not part them: λ_TM·∫φ′ψ/ε = −λ_TE·∫φψ′/ε.
        te = np.argmin(abs(self.te_values))
        value, shape = self.te_values[te], self.te_shapes[:, te]
        self.is_singular = abs(value) < SIDESTEP * k0**2 * (shape @ medium.sine_mass @ shape)
        """Whether that λ is too near zero to divide by."""
        if abs(value) < 0.1 * k0**2:
            overlaps = self.te_slopes[:, te] @ medium.cosine_mass @ self.tm_shapes
            tm = np.argmax(abs(overlaps))
            coupling = shape @ medium.weighted_slope @ self.tm_shapes[:, tm]
            self.tm_values[tm] = -value * coupling / overlaps[tm]
        self.values: FloatArray = np.append(self.te_values, self.tm_values)

    def kappa2(self, wave: Wavenumbers) -> RealOrComplex:
        kappa2: RealOrComplex = (wave.surface - self.values) + wave.excess * wave.k0**2
        kappa2[kappa2 == 0] = np.spacing(wave.surface)  # It is a divisor.
        return kappa2

    def propagating_modes(self, wave: Wavenumbers) -> FloatArray:
        """A field on a face that holds every slab mode with an index above the surface wave's."""
        ey = self.medium.cosine_mass @ self.tm_shapes[:, self.tm_values > wave.surface].sum(axis=1)
        return np.append(ey, self.te_shapes[:, self.te_values > wave.surface].sum(axis=1))

    def admittance(
        self, wave: Wavenumbers, kappa2: RealOrComplex, slopes: RealOrComplex
    ) -> RealOrComplex:
        """The matrix of Σ k0²·G′/λ·(∫ψ·Ey)² − Σ G′/(κ²·λ)·(λ·∫φ·z − β·∫φ′·Ey)²."""
        sines, cosines = len(self.te_values), len(self.tm_values)
        te_weights = -slopes[:sines] / (kappa2[:sines] * self.te_values)
        tm_weights = wave.k0**2 * slopes[sines:] / self.tm_values
        te = np.concatenate([-np.sqrt(wave.beta2) * self.te_slopes, self._te_weighted])
        matrix: RealOrComplex = (te * te_weights) @ te.T
        matrix[:cosines, :cosines] += (self.tm_shapes * tm_weights) @ self.tm_shapes.T
        return matrix

    def expand(self, wave: Wavenumbers, faces: list[FloatArray], shapes: list[Shape]) -> Components:
        k0, beta, sines = wave.k0, np.sqrt(wave.beta2), len(self.te_values)
        amplitudes = []
        for face in faces:
            ey, z = face[:-sines], face[-sines:]
            te = z @ self.te_shapes - beta * (ey @ self.te_slopes) / self.te_values
            amplitudes.append(np.append(te, ey @ self.tm_shapes / self.tm_values))
        value, slope = _superpose(amplitudes, shapes)

        integral = slope[:sines] / self.kappa2(wave)[:sines, None]
        phi, phi_integral = self.te_shapes @ value[:sines], self.te_shapes @ integral
        psi, psi_x = self.tm_shapes @ value[sines:], self.tm_shapes @ slope[sines:]
        medium, differentiate = self.medium, self.harmonics.differentiate
        return Components(
            ex=medium.weighted_slope @ psi_x - beta * phi_integral,
            ey=medium.cosine_mass @ ((self.tm_shapes * self.tm_values) @ value[sines:]),
            ez=phi - beta * medium.weighted_slope @ psi,
            hx=-beta * k0 * psi - differentiate(phi) / k0,
            hy=-self._te_weighted @ integral / k0,
            hz=k0 * psi_x + beta * differentiate(phi_integral) / k0,
        )


@dataclass(frozen=True)
class AirSlab:
    """A column of air, whose modes are the harmonics themselves."""

    harmonics: Harmonics

    def kappa2(self, wave: Wavenumbers) -> RealOrComplex:
        return np.asarray(wave.air_kappa2 + self.harmonics.all_ky**2)

    def admittance(
        self, wave: Wavenumbers, kappa2: RealOrComplex, slopes: RealOrComplex
    ) -> RealOrComplex:
        """The matrix of Σ G′/κ²·((β² − k0²)·Ey² + 2β·ky·Ey·z + (ky² − k0²)·z²)."""
        ky = self.harmonics.ky
        weights = (slopes / kappa2)[len(ky) :]
        paired = np.arange(len(ky))
        z = len(weights) + paired
        diagonal = np.append(weights * wave.air_kappa2, weights[paired] * (ky**2 - wave.k0**2))
        matrix = np.diag(diagonal)
        matrix[paired, z] = matrix[z, paired] = weights[paired] * np.sqrt(wave.beta2) * ky
        return matrix

    def expand(self, wave: Wavenumbers, faces: list[FloatArray], shapes: list[Shape]) -> Components:
        k0, beta, ky = wave.k0, np.sqrt(wave.beta2), self.harmonics.ky[:, None]
        sines, differentiate = len(ky), self.harmonics.differentiate
        value, slope = _superpose([np.roll(face, sines) for face in faces], shapes)
        ez, ey, ez_x, ey_x = value[:sines], value[sines:], slope[:sines], slope[sines:]
        ex = (ky * ey_x[:sines] - beta * ez_x) / self.kappa2(wave)[:sines, None]
        return Components(
            ex=ex,
            ey=ey,
            ez=ez,
            hx=-(beta * ey + differentiate(ez)) / k0,
            hy=(beta * ex + ez_x) / k0,
            hz=(ey_x - differentiate(ex)) / k0,
        )


Slab = LayeredSlab | AirSlab


def _superpose(amplitudes: list[FloatArray], shapes: list[Shape]) -> Shape:
    """Each slab mode's value and x derivative, from its amplitude on each face."""
    terms = [
        amplitude[:, None] * np.array(shape)
        for amplitude, shape in zip(amplitudes, shapes, strict=True)
    ]
    value, slope = sum(terms[1:], start=terms[0])
    return value, slope
