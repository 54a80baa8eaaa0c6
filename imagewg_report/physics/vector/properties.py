"""What an engineer needs of a mode across a band: delay, loss and confinement."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FloatArray
from .core.branch import BARELY_BOUND, CUT_OFF, Branch, branch
from .core.crossings import exceeding
from .core.grid import DRAFT, STANDARD
from .core.interpolation import tabulate_where
from .derived.clearance import clearances
from .derived.integrals import integrate
from .derived.mode_field import ModeField
from .dispersion import surface_wave
from .guide import Guide
from .validity import checked


def _absent() -> FloatArray:
    """What a caller's own `Propagation` has for a field that it leaves out."""
    return np.empty(0)


@dataclass(frozen=True)
class Propagation:
    """A mode's properties, each with a value for each frequency.

    Where n_eff² − n_s² is under 2e-6 the mode is not bound in practice: both indices are those of
    the surface wave, and the rest NaN. Where a higher mode is cut off, both indices are NaN too.
    In a housing n_eff may be under n_s, and every value is NaN where a mode is cut off, as even1
    can be. `surface_index` is never NaN.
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
    """α·b·η0/Rs for all the metal, with α in nepers per unit length."""

    power_in_rod: FloatArray
    """The share of the power that flows in the rod, leaving out the layer and the sheet.

    It is held to 0 to 1, which the plain ratio leaves where some power flows backwards.
    """

    ex_share: FloatArray
    """Ex's share of the transverse electric energy in the rod."""

    reach_side: FloatArray
    """The clearance beside the rod: the distance from its side face beyond which |E| is under 1 %
    of its peak in the middle 80 % of the rod, or of a sheet of at least its permittivity. It ends
    at a housing's wall."""

    reach_top: FloatArray
    """The same from the top face. It ends at a cover, or at a housing's lid."""

    surface_index: FloatArray = field(default_factory=_absent)
    """n_s, the index of the surroundings' own wave."""

    sheet_factor: FloatArray = field(default_factory=_absent)
    """As `rod_factor`, for the sheet."""

    ground_factor: FloatArray = field(default_factory=_absent)
    """The part of `conductor_factor` that is due to the plane, or to a trough's floor and rim."""

    cover_factor: FloatArray = field(default_factory=_absent)
    """The part that is due to the cover, or to a housing's lid."""

    wall_factor: FloatArray = field(default_factory=_absent)
    """The part that is due to the walls of a trough or a housing."""


@dataclass(frozen=True)
class LossFactors:
    """The part of `Propagation` that gives a mode's loss, with the same meanings."""

    n_eff: FloatArray
    rod_factor: FloatArray
    layer_factor: FloatArray
    sheet_factor: FloatArray
    conductor_factor: FloatArray


class _Interpolation(NamedTuple):
    """The error that interpolation may add to a value, and the bounds that it must not pass.

    The error is relative to the value, or to the scale if that is larger.
    """

    tolerance: float
    scale: float
    least: float = 0
    greatest: float = math.inf


_FACTOR = _Interpolation(1e-4, 1e-6)
_CLEARANCE = _Interpolation(1.5e-2, 0.1)
_METAL = ("ground_factor", "cover_factor", "wall_factor")
_INTERPOLATIONS = {
    "n_eff": _Interpolation(5e-9, 10),
    "group_index": _Interpolation(2e-5, 1, least=1),
    "group_index_slope": _Interpolation(5e-5, 10, least=-math.inf),
    "rod_factor": _FACTOR,
    "layer_factor": _FACTOR,
    "sheet_factor": _FACTOR,
    "ground_factor": _FACTOR,
    "cover_factor": _Interpolation(1e-4, 1e-3),
    "wall_factor": _Interpolation(1e-4, 1e-3),
    "power_in_rod": _Interpolation(1e-4, 1e-6, greatest=1),
    "ex_share": _Interpolation(1e-4, 1, greatest=1),
    "reach_side": _CLEARANCE,
    "reach_top": _CLEARANCE,
}


def propagation(guide: Guide, frequencies: ArrayLike, mode: str = "even1") -> Propagation:
    """A mode's indices, loss factors and confinement.

    Args:
        guide: The cross-section.
        frequencies: The normalised frequencies B, in any order. The result is flat.
        mode: A symmetry class and a rank, such as `even1` or `odd3`.

    >>> print(propagation(Guide(9.8, 1), [1.3]).group_index.round(2))
    [4.78]
    """
    B, places = np.unique(checked(frequencies).ravel(), return_inverse=True)
    curve = branch(guide, mode, STANDARD, B.max(initial=0))
    table = _across_band(curve, B, all_properties, _INTERPOLATIONS)
    return Propagation(**{name: values[places] for name, values in table.items()})


def loss_factors(
    guide: Guide, frequencies: ArrayLike, mode: str = "even1", *, draft: bool = False
) -> LossFactors:
    """A mode's index and loss factors alone, at about half the cost of `propagation`.

    Args:
        guide: The cross-section.
        frequencies: The normalised frequencies B, in any order. The result is flat.
        mode: A symmetry class and a rank, such as `even1` or `odd3`.
        draft: Solve about three times as fast, to about 1 %.

    >>> print(loss_factors(Guide(9.8, 1), [1.3]).rod_factor.round(2))
    [2.06]
    """
    B, places = np.unique(checked(frequencies).ravel(), return_inverse=True)
    curve = branch(guide, mode, DRAFT if draft else STANDARD, B.max(initial=0))
    factor = _Interpolation(2e-3 if draft else 1e-4, 1e-3)
    interpolations = {
        "n_eff": _Interpolation(1e-5 if draft else 5e-8, 10),
        **dict.fromkeys(("rod_factor", "layer_factor", "sheet_factor", *_METAL), factor),
    }
    table = _across_band(curve, B, _integrals, interpolations)
    return LossFactors(**{name.name: table[name.name][places] for name in fields(LossFactors)})


def _across_band(
    curve: Branch,
    rising: FloatArray,
    solve: Callable[[Branch, float], dict[str, float]],
    interpolations: dict[str, _Interpolation],
) -> dict[str, FloatArray]:
    """Some properties at each frequency, from solves at as few as their tolerances allow."""
    tolerances, scales, least, greatest = np.transpose(list(interpolations.values()))

    def compressed(B: float) -> FloatArray:
        values = solve(curve, B)
        return np.asarray(np.arcsinh([values[name] for name in interpolations] / scales))

    bound = exceeding(curve, BARELY_BOUND, rising)
    rows = scales * np.sinh(tabulate_where(compressed, rising, bound, tolerances))
    table = dict(zip(interpolations, np.clip(rows, least, greatest).T, strict=True))
    table["conductor_factor"] = np.sum([table[name] for name in _METAL], axis=0)

    table["surface_index"], surface_group_index = surface_wave(curve, rising)
    if curve.from_zero:
        return table
    barely_bound = ~bound
    if not curve.is_dominant:
        barely_bound[~bound] = exceeding(curve, CUT_OFF, rising[~bound])
    n_eff = np.maximum(table["n_eff"], table["surface_index"])
    table["n_eff"] = np.where(barely_bound, table["surface_index"], n_eff)
    if "group_index" in table:
        table["group_index"][barely_bound] = surface_group_index[barely_bound]
    return table


def _integrals(curve: Branch, B: float) -> dict[str, float]:
    mode = ModeField(curve, B, curve.excess(B))
    return {"n_eff": mode.n_eff, **integrate(mode)._asdict()}


def all_properties(curve: Branch, B: float) -> dict[str, float]:
    """The properties from one direct solve, by their names in `Propagation`."""
    mode = ModeField(curve, B, curve.excess(B))
    values = {"n_eff": mode.n_eff, **integrate(mode)._asdict()}
    values["group_index_slope"] = _group_index_slope(mode, B, values["group_index"])
    values["reach_side"], values["reach_top"] = clearances(mode)
    return values


def _group_index_slope(mode: ModeField, B: float, group_index: float) -> float:
    """B·dn_g/dB by a central difference along the dispersion curve's tangent.

    Both ends miss the curve by the same second-order amount, which cancels, so neither needs a
    search of its own.
    """
    n_s, surface_group_index = (0, 0) if mode.branch.from_zero else mode.branch.surface_wave(B)
    rise = mode.n_eff * (group_index - mode.n_eff) - n_s * (surface_group_index - n_s)
    growth = 2 * rise / mode.excess  # d ln(excess)/d ln B
    step = 1e-4 / max(abs(growth), 1)

    def group_index_at(shift: float) -> float:
        excess = mode.excess * math.exp(growth * shift)
        return integrate(ModeField(mode.branch, B * math.exp(shift), excess)).group_index

    return (group_index_at(step) - group_index_at(-step)) / (2 * step)
