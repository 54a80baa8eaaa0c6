"""The modes at given frequencies: how many there are, and their effective indices."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FloatArray
from .core.branch import CUT_OFF, Branch, branch
from .core.crossings import exceeding
from .core.grid import DRAFT, STANDARD
from .core.interpolation import tabulate, tabulate_where
from .guide import Guide
from .validity import checked


def effective_index(
    guide: Guide, mode: str, frequencies: ArrayLike, *, draft: bool = False
) -> FloatArray:
    """A mode's effective index n_eff = β/k0, to 1e-6.

    Args:
        guide: The cross-section.
        mode: A symmetry class and a rank, such as `even1` or `odd3`.
        frequencies: The normalised frequencies B, in any shape and order.
        draft: Solve about three times as fast, to about 1e-3.

    Returns:
        n_eff in the shape of `frequencies`, and NaN where the mode is cut off. `even1` has no
        cut-off, and gives the surface wave's n_s where n_eff² − n_s² is under 2e-6. In a housing
        it has one, like the others, and n_eff falls to 0 there.

    >>> print(effective_index(Guide(9.8, 1), "even1", [1.2, 1.3]).round(4))
    [1.4343 1.6918]
    """
    B, places = np.unique(checked(frequencies), return_inverse=True)
    curve = branch(guide, mode, DRAFT if draft else STANDARD, B.max(initial=0))
    guided = exceeding(curve, curve.least_excess, B)
    indices = tabulate_where(curve.index, B, guided, tolerance=1e-4 if draft else 5e-8)[:, 0]
    at_least = np.fmax if curve.is_dominant else np.maximum
    least = 0 if curve.from_zero else surface_wave(curve, B)[0]
    return np.asarray(at_least(indices, least)[places])


def surface_index(guide: Guide, frequencies: ArrayLike, *, draft: bool = False) -> FloatArray:
    """The index n_s of the surroundings' own wave, which a guided mode's index must exceed.

    In a housing it is that of the same guide with no side walls, and a mode's index may be lower.

    Args:
        guide: The cross-section. n_s is 1 if it has no sheet.
        frequencies: The normalised frequencies B, in any shape and order.
        draft: Use the grid of a draft `effective_index`.

    >>> insulated = Guide(9.8, 1, sheet_thickness=0.2, sheet_permittivity=2.2)
    >>> print(surface_index(insulated, [1.3]).round(4))
    [1.0028]
    """
    B, places = np.unique(checked(frequencies), return_inverse=True)
    curve = branch(guide, "even1", DRAFT if draft else STANDARD, B.max(initial=0))
    return np.asarray(surface_wave(curve, B)[0][places])


def count_modes(guide: Guide, frequency: float) -> dict[str, int]:
    """The exact number of guided modes in each symmetry class.

    Args:
        guide: The cross-section.
        frequency: The normalised frequency B.

    Returns:
        The counts, under `even` and `odd`. In an open guide `even1` is always counted. In a housing
        they are of the modes that are past their cut-off at β = 0, or over n_s if it is damped.

    >>> count_modes(Guide(9.8, 1), 1.5)
    {'even': 1, 'odd': 1}
    """
    B = float(checked(frequency))
    odd = branch(guide, "odd1", STANDARD, B, highest_rank=math.inf)
    even, slabs = odd.sibling("even", 1), odd.slabs(max(B, odd.B_range[0]))
    return {
        "even": max(even.admittance.count(slabs, CUT_OFF), int(even.is_dominant)),
        "odd": odd.admittance.count(slabs, CUT_OFF),
    }


def surface_wave(curve: Branch, rising: FloatArray) -> FloatArray:
    """Two rows: the surface wave's effective index and group index, on a mode's own grid."""
    if curve.section.surroundings.is_air:
        return np.ones((2, len(rising)))
    B = np.maximum(rising, curve.B_range[0])
    return np.maximum(tabulate(curve.surface_wave, B, tolerance=(2e-8, 2e-5)).T, 1)
