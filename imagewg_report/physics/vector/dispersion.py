"""A mode's effective index over frequency."""

import math
from bisect import bisect_left

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FloatArray
from .core.branch import BARELY_BOUND, CUT_OFF, HIGHEST_B, Branch, branch
from .core.grid import DRAFT, STANDARD
from .core.interpolation import tabulate
from .errors import SolverError
from .guide import Guide


def effective_index(
    guide: Guide, mode: str, frequencies: ArrayLike, *, draft: bool = False
) -> FloatArray:
    """n_eff at each normalised frequency B, to 1e-6; NaN below the mode's cut-off.

    even1 has no cut-off, and gives 1 wherever n_eff − 1 is under 1e-6. `draft` gives 1e-3.

    >>> print(effective_index(Guide(9.8, 1), "even1", [1.2, 1.3]).round(4))
    [1.4343 1.6918]
    """
    distinct, places = np.unique(checked(frequencies), return_inverse=True)
    curve = branch(guide, mode, DRAFT if draft else STANDARD, distinct.max(initial=0))
    floor, unbound = (BARELY_BOUND, 1.0) if curve.is_dominant else (CUT_OFF, math.nan)
    first = first_above(curve, floor, distinct)

    def index(frequency: float) -> float:
        return math.sqrt(1 + curve.excess(curve.slab(frequency)))

    indices = np.full(len(distinct), unbound)
    table = tabulate(index, distinct[first:], tolerance=1e-4 if draft else 5e-8)
    indices[first:] = np.maximum(table[:, 0], 1)
    return np.asarray(indices[places])


def checked(frequencies: ArrayLike) -> FloatArray:
    """The frequencies as an array, provided that the solver takes every one."""
    values = np.asarray(frequencies, dtype=float)
    refused = values[~((values >= 0) & (values <= HIGHEST_B))]
    if refused.size:
        raise SolverError(
            f"The normalised frequency B is {refused[0]:.6g}, and the full-vector solver "
            f"takes only 0 to {HIGHEST_B:g}."
        )
    return values


def first_above(curve: Branch, excess: float, rising: FloatArray) -> int:
    """The position of the first frequency at which a mode's n_eff² − 1 is above this."""
    if not len(rising) or curve.exceeds(excess, rising[0]):
        return 0
    return bisect_left(rising, True, lo=1, key=lambda frequency: curve.exceeds(excess, frequency))
