"""How far first-order loss theory is from the truth, for one rod in its band.

The effective index N is an analytic function of the permittivities. Let each be ε·(1 + s·tan δ):
the lossy guide is then s = −j, and first-order theory is N(0) − j·N′(0). Lossless solves at real
s give a polynomial for N(s), and its value at s = −j shows what first order leaves out.

A metal's surface reactance equals its resistance, so it raises the real index by the same amount
as it adds to n″. That is left out too.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.frequency_response import MAX_B, loss_tangents, propagation

_NEGLIGIBLE = 0.02
"""Under this product of strength and sensitivity, the errors are under 1e-4 and 0.2 %."""

_LEAST_CHANGE = 4e-3  # of the permittivities, in one step: far above the solver's own error
_STEPS = np.array([-2.0, -1.0, 1.0, 2.0])


class FirstOrderError(NamedTuple):
    """Estimates of the greatest errors, and the part of the guide that causes most of them."""

    part: str = "rod"
    n_eff: float = 0.0
    loss: float = 0.0
    """Relative."""
    frequency: float = 0.0
    """The relative change of frequency that would move the index as much."""

    def or_worse(self, other: "FirstOrderError") -> "FirstOrderError":
        """The greater of each error. An error of 0.1 in n_eff weighs as 100 % in the loss."""
        part = max(self, other, key=lambda each: max(10 * each.n_eff, each.loss)).part
        return FirstOrderError(part, *map(max, self[1:], other[1:]))


def strengths(section: CrossSection, hertz: FloatArray) -> dict[str, FloatArray]:
    """How much each dielectric's loss changes what guides the wave: tan δ, on ε − 1 for the rod."""
    tangents = loss_tangents(section, hertz)
    return tangents | {"rod": tangents["rod"] / (1 - 1 / section.material.permittivity)}


def first_order_error(section: CrossSection, frequencies: FloatArray) -> FirstOrderError:
    """The greatest errors at some frequencies in hertz, leaving out any with no bound mode."""
    hertz = frequencies[frequencies <= MAX_B * section.hz_per_B]
    mode = propagation(section, hertz)
    bound = np.flatnonzero(np.isfinite(mode.rod_factor))
    if not len(bound):
        return FirstOrderError()

    ground, strength = section.ground, strengths(section, hertz)
    smooth = loss.conductor_loss(
        hertz, ground.conductivity, 0, mode.conductor_factor, section.height
    )
    metal = loss.imaginary_index(hertz, smooth)
    dielectric = {
        part: tangent * getattr(mode, f"{part}_factor")
        for part, tangent in loss_tangents(section, hertz).items()
    }
    first_order = np.sum([*dielectric.values()], axis=0)
    # How fast the index bends with the rod's permittivity. Another part acts by its share of that.
    sensitivity = np.sqrt(mode.group_index**2 + abs(mode.group_index_slope))
    effect = sum(
        each
        * np.minimum(
            sensitivity * getattr(mode, f"{part}_factor") / mode.rod_factor + 0.5, sensitivity
        )
        for part, each in strength.items()
    )
    omitted = np.zeros(len(hertz), dtype=complex)
    for k in np.flatnonzero(effect > _NEGLIGIBLE):
        omitted[k] = _higher_orders(section, hertz[k], mode.n_eff[k], first_order[k])

    index = (abs(omitted.real) + metal)[bound]
    worst = bound[index.argmax()]
    absorbing = max(dielectric, key=lambda part: (dielectric[part] * strength[part])[worst])
    loss_error = float((abs(omitted.imag) / (first_order + metal))[bound].max())
    by_metal = metal[worst] > abs(omitted[worst]) and loss_error < _NEGLIGIBLE / 2
    return FirstOrderError(
        part="metal" if by_metal else absorbing,
        n_eff=float(index.max()),
        loss=loss_error,
        frequency=float((index / (mode.group_index - mode.n_eff)[bound]).max()),
    )


def _higher_orders(section: CrossSection, hertz: float, n_eff: float, slope: float) -> complex:
    """N(−j) less its first-order value, given N(0) and N′(0)."""
    at = np.array([hertz])
    tangents = {part: t[0] for part, t in loss_tangents(section, at).items()}
    strength = max(each[0] for each in strengths(section, at).values())

    def changed(s: float) -> CrossSection:
        other = section
        for name, part in section.dielectrics.items():
            other = other.with_permittivity(name, part.permittivity * (1 + s * tangents[name]))
        return other

    def solvable(s: float) -> bool:
        permittivities = [part.permittivity for part in changed(s).dielectrics.values()]
        return permittivities[0] >= 1.001 and all(1 <= each <= 1000 for each in permittivities)

    steps = _STEPS * max(0.5, _LEAST_CHANGE / strength)
    if not all(map(solvable, steps)):  # such as lossy air, which has ε = 1
        steps = np.arange(1, 5) * steps[-1] / 4 * (1 if solvable(steps[-1]) else -1)
    indices = [
        vector.effective_index(guide_of(each), "even1", hertz / each.hz_per_B)
        for each in map(changed, steps)
    ]
    remainders = (np.array(indices) - n_eff - slope * steps) / steps**2
    coefficients = np.linalg.solve(polyvander(steps, len(steps) - 1), remainders)
    return complex(-polyval(-1j, coefficients))
