"""What an engineer needs of a mode across a band: delay, loss and confinement."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FloatArray
from .core.branch import BARELY_BOUND, CUT_OFF, Branch, branch
from .core.grid import STANDARD
from .core.interpolation import tabulate
from .derived.clearance import clearances
from .derived.integrals import integrate
from .derived.mode_field import ModeField
from .dispersion import checked, first_above
from .guide import Guide


@dataclass(frozen=True)
class Propagation:
    """A mode's figures, each with a value for each frequency.

    Where n_eff − 1 is under 1e-6 the mode is not bound in practice: both indices are 1, and the
    rest NaN. Below a higher mode's cut-off everything is NaN.
    """

    n_eff: FloatArray
    group_index: FloatArray

    group_index_slope: FloatArray
    """B·dn_g/dB."""

    rod_factor: FloatArray
    """εr·∂n_eff/∂εr at a fixed size and frequency: the rod's loss is k0·tan δ times this."""

    layer_factor: FloatArray
    """The same for the layer."""

    conductor_factor: FloatArray
    """α·b·η0/Rs for the plane, with α in nepers per unit length."""

    power_in_rod: FloatArray
    """The share of the power that flows in the rod, leaving out the layer.

    It is held to 0 to 1, which the plain ratio leaves where some power flows backwards.
    """

    ex_share: FloatArray
    """Ex's share of the transverse electric energy in the rod."""

    reach_side: FloatArray
    """The distance from the side face beyond which |E| is under 1 % of its peak in the rod's core,
    the middle 80 % of its width and height."""

    reach_top: FloatArray
    """The same from the top face."""


_TOLERANCES, _SCALES, _LEAST, _GREATEST = np.transpose(
    [
        (5e-9, 10, 1, np.inf),  # n_eff
        (2e-5, 1, 1, np.inf),  # group_index
        (5e-5, 10, -np.inf, np.inf),  # group_index_slope
        (1e-4, 1e-6, 0, np.inf),  # rod_factor
        (1e-4, 1e-6, 0, np.inf),  # layer_factor
        (1e-4, 1e-6, 0, np.inf),  # conductor_factor
        (1e-4, 1e-6, 0, 1),  # power_in_rod
        (1e-4, 1, 0, 1),  # ex_share
        (1.5e-2, 0.1, 0, np.inf),  # reach_side
        (1.5e-2, 0.1, 0, np.inf),  # reach_top
    ]
)
"""For each figure: the error that interpolation may add, relative to the figure or to its scale
if that is larger, and the bounds that this error must not carry it past."""


def propagation(guide: Guide, frequencies: ArrayLike, mode: str = "even1") -> Propagation:
    """A mode's figures at each normalised frequency B.

    >>> print(propagation(Guide(9.8, 1), [1.3]).n_eff.round(4))
    [1.6918]
    """
    distinct, places = np.unique(checked(frequencies).ravel(), return_inverse=True)
    curve = branch(guide, mode, STANDARD, distinct.max(initial=0))
    first = first_above(curve, BARELY_BOUND, distinct)
    start = 0 if curve.is_dominant else first_above(curve, CUT_OFF, distinct[:first])

    def compressed(frequency: float) -> FloatArray:
        return np.asarray(np.arcsinh(figures(curve, frequency) / _SCALES))

    table = np.full((len(distinct), len(_SCALES)), np.nan)
    table[start:first, :2] = 1
    table[first:] = _SCALES * np.sinh(tabulate(compressed, distinct[first:], _TOLERANCES))
    return Propagation(*np.clip(table, _LEAST, _GREATEST)[places].T)


def figures(curve: Branch, frequency: float) -> FloatArray:
    """One direct solve's figures, in the order of `Propagation`."""
    slab = curve.slab(frequency)
    wave = ModeField(curve, slab, curve.excess(slab))
    group_index, *others = integrate(wave)
    slope = _group_index_slope(curve, frequency, wave, group_index)
    return np.array([wave.n_eff, group_index, slope, *others, *clearances(wave)])


def _group_index_slope(
    curve: Branch, frequency: float, wave: ModeField, group_index: float
) -> float:
    """B·dn_g/dB by a central difference along the dispersion curve's tangent.

    Both ends miss the curve by the same second-order amount, which cancels, so neither needs a
    search of its own.
    """
    growth = 2 * wave.n_eff * (group_index - wave.n_eff) / wave.excess
    step = 1e-4 / max(growth, 1)

    def group_index_at(shift: float) -> float:
        slab = curve.slab(frequency * math.exp(shift))
        return integrate(ModeField(curve, slab, wave.excess * math.exp(growth * shift))).group_index

    return (group_index_at(step) - group_index_at(-step)) / (2 * step)
