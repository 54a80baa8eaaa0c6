"""How far first-order loss theory is from the truth, for one rod in its band.

The effective index N is an analytic function of the permittivities. Let each be ε·(1 + s·tan δ):
the lossy guide is then s = −j, and first-order theory is N(0) − j·N′(0). Lossless solves at real
s give a polynomial for N(s), and its value at s = −j shows what first order leaves out.

A metal's surface reactance equals its resistance, so it raises the real index by the same amount
as it adds to n″. That is left out too.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander

from imagewg_report.model.inputs import Design
from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.design.frequency_response import MAX_FREQUENCY, loss_tangents, propagation
from imagewg_report.study.design.rod import Rod

_PERMITTIVITY_OF = {"rod": "permittivity", "layer": "layer_permittivity"}

_NEGLIGIBLE = 5e-3
"""Under this product of strength and group index, the errors are under 1e-4 and 0.1 %."""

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


def strengths(design: Design, rod: Rod, hertz: FloatArray) -> dict[str, FloatArray]:
    """How much each dielectric's loss changes what guides the wave: tan δ, on ε − 1 for the rod."""
    tangents = loss_tangents(design, rod, hertz)
    return tangents | {"rod": tangents["rod"] * rod.permittivity / (rod.permittivity - 1)}


def first_order_error(design: Design, rod: Rod, frequencies: FloatArray) -> FirstOrderError:
    """The greatest errors at some frequencies in hertz, leaving out any with no bound mode."""
    hertz = frequencies[frequencies <= MAX_FREQUENCY * rod.unit]
    mode = propagation(rod.guide, tuple((hertz / rod.unit).tolist()))
    bound = np.flatnonzero(np.isfinite(mode.rod_factor))
    if not len(bound):
        return FirstOrderError()

    ground, strength = design.ground, strengths(design, rod, hertz)
    smooth = loss.conductor_loss(hertz, ground.conductivity, 0, mode.conductor_factor, rod.height)
    metal = loss.imaginary_index(hertz, smooth)
    dielectric = {
        part: tangent * getattr(mode, f"{part}_factor")
        for part, tangent in loss_tangents(design, rod, hertz).items()
    }
    first_order, strongest = sum(dielectric.values()), np.max([*strength.values()], axis=0)
    assert isinstance(first_order, np.ndarray)
    omitted = np.zeros(len(hertz), dtype=complex)
    for k in bound[(strongest * mode.group_index)[bound] > _NEGLIGIBLE]:
        omitted[k] = _higher_orders(design, rod, hertz[k], mode.n_eff[k], first_order[k])

    index = (abs(omitted.real) + metal)[bound]
    worst = bound[index.argmax()]
    absorbing = max(dielectric, key=lambda part: (dielectric[part] * strength[part])[worst])
    return FirstOrderError(
        part="metal" if metal[worst] > abs(omitted[worst]) else absorbing,
        n_eff=float(index.max()),
        loss=float((abs(omitted.imag) / (first_order + metal))[bound].max()),
        frequency=float((index / (mode.group_index - mode.n_eff)[bound]).max()),
    )


def _higher_orders(design: Design, rod: Rod, hertz: float, n_eff: float, slope: float) -> complex:
    """N(−j) less its first-order value, given N(0) and N′(0)."""
    at = np.array([hertz])
    tangents = {_PERMITTIVITY_OF[p]: t[0] for p, t in loss_tangents(design, rod, at).items()}
    strength = max(each[0] for each in strengths(design, rod, at).values())

    def changed(s: float) -> Rod:
        return replace(rod, **{key: getattr(rod, key) * (1 + s * t) for key, t in tangents.items()})

    steps = _STEPS * max(0.5, _LEAST_CHANGE / strength)
    if not all(changed(s).is_solvable for s in steps):  # such as lossy air, which has ε = 1
        steps = np.arange(1, 5) * steps[-1] / 4 * (1 if changed(steps[-1]).is_solvable else -1)
    rods = [changed(s) for s in steps]
    indices = [vector.effective_index(each.guide, "even1", hertz / each.unit) for each in rods]
    remainders = (np.array(indices) - n_eff - slope * steps) / steps**2
    coefficients = np.linalg.solve(polyvander(steps, len(steps) - 1), remainders)
    return complex(-polyval(-1j, coefficients))
