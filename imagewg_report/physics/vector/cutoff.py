"""The frequencies that bound a guide's band: the cut-offs, and where even1 reaches an index."""

import math
from dataclasses import dataclass

from .core.branch import BARELY_BOUND, CUT_OFF, USUAL_B, Branch, branch, branches
from .core.grid import DRAFT, STANDARD
from .derived.integrals import integrate
from .derived.mode_field import ModeField
from .derived.polarisation import resemblances
from .errors import SolverError
from .guide import Guide, require_solvable


@dataclass(frozen=True)
class Cutoff:
    """Where a higher mode starts, and what it looks like there."""

    frequency: float
    """The normalised frequency B at which n_eff = 1."""

    ex_share: float
    """Ex's share of the transverse electric energy in the rod."""

    resembles: tuple[str, ...]
    """The paper's name for each polarisation that holds over a quarter of that energy."""

    hybrid: bool
    """Whether both do."""


def cutoffs(guide: Guide, *, draft: bool = False) -> dict[str, Cutoff]:
    """The cut-offs of odd1, odd2 and even2, as B; `draft` gives them to 2e-3.

    >>> round(cutoffs(Guide(9.8, 1))["odd1"].frequency, 3)
    1.406
    """
    modes = branches(guide, DRAFT if draft else STANDARD)
    return {name: _cutoff(mode) for name, mode in modes.items() if not mode.is_dominant}


def single_mode_limit(guide: Guide) -> float:
    """B at the lowest cut-off of any higher mode.

    >>> round(single_mode_limit(Guide(9.8, 1)), 3)
    1.406
    """
    modes = branches(guide, STANDARD)
    odd = modes["odd1"].frequency(CUT_OFF)
    return modes["even2"].frequency(CUT_OFF) if modes["even2"].exceeds(CUT_OFF, odd) else odd


def frequency_at_index(guide: Guide, n_eff: float, *, draft: bool = False) -> float:
    """B at which even1 reaches an effective index of 1.000001 or more; NaN if it never does.

    >>> round(frequency_at_index(Guide(9.8, 1), 1.05), 3)
    0.991
    """
    require_solvable(guide)
    if not n_eff >= math.sqrt(1 + BARELY_BOUND):
        raise SolverError(
            f"A mode with an effective index of {n_eff:.12g} is not bound in practice: "
            "the least is 1.000001."
        )
    if n_eff >= math.sqrt(guide.highest_permittivity):
        return math.nan
    order, excess = DRAFT if draft else STANDARD, n_eff**2 - 1
    frequency = branch(guide, "even1", order).frequency(excess)
    if frequency > USUAL_B and guide.highest_permittivity > guide.permittivity:
        # Up here a dense layer may guide the wave itself, and needs a finer grid.
        return branch(guide, "even1", order, frequency).frequency(excess)
    return frequency


def _cutoff(mode: Branch) -> Cutoff:
    frequency = mode.frequency(CUT_OFF)
    wave = ModeField(mode, mode.slab(frequency), CUT_OFF)
    ex_share = float(integrate(wave).ex_share)
    names = resemblances(wave, ex_share)
    return Cutoff(frequency, ex_share, names, hybrid=len(names) > 1)
