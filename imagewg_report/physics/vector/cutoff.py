"""The frequencies that bound a guide's band: the cut-offs, and the usable range of even1."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, get_args

from ...locale import deferred_
from ..modes import VECTOR_MODES, Symmetry, parse_vector_mode
from .core.branch import BARELY_BOUND, CUT_OFF, USUAL_B, Branch, branch
from .core.cross_section import cross_section
from .core.crossings import SCANNED_B, crossings
from .core.grid import DRAFT, STANDARD, USUAL_RANK
from .core.root_finding import DRAWN, EXACT
from .derived.integrals import ex_share_in_rod
from .derived.mode_field import ModeField
from .derived.polarisation import resemblances
from .dispersion import count_modes, surface_index
from .errors import SolverError
from .guide import Guide
from .validity import HIGHEST_B, checked, require_solvable

_FOLDS = (0.04, 0.08, 0.14, 0.22, 0.32, 0.45, 0.6)
"""Where a fold is sought: the root of the share of the way from the cut-off's n_eff² to εr."""


@dataclass(frozen=True)
class Cutoff:
    """Where a higher mode starts, and what it looks like there."""

    frequency: float
    """The lowest normalised frequency B at which n_eff = n_s; in an undamped housing, β = 0."""

    ex_share: float
    """Ex's share of the transverse electric energy in the rod."""

    resembles: tuple[str, ...]
    """The paper's name for each polarisation that holds over a quarter of that energy."""

    hybrid: bool
    """Whether both do."""


@dataclass(frozen=True)
class Onset:
    """Where a higher mode starts."""

    frequency: float
    """As in `Cutoff`; infinite if a sheet keeps the mode from being guided up to B = 20."""

    _curve: Branch

    def described(self) -> Cutoff:
        """The same with what the mode looks like there, for a finite frequency."""
        curve, B = self._curve, self.frequency
        if curve.from_zero:  # At β = 0 itself, half the modes have no transverse E.
            field = ModeField(curve, 1.002 * B, curve.excess(1.002 * B))
        else:
            field = ModeField(curve, B, CUT_OFF)
        ex_share = ex_share_in_rod(field)
        names = resemblances(field, ex_share)
        return Cutoff(self.frequency, ex_share, names, hybrid=len(names) > 1)


class UsableRange(NamedTuple):
    """The normalised frequencies B between which even1 is well bound."""

    usable_from: float
    usable_to: float


def cutoffs(
    guide: Guide, modes: Iterable[str] = VECTOR_MODES[1:], *, draft: bool = False
) -> dict[str, Cutoff]:
    """The first frequency at which each mode rises above the surface wave.

    In an undamped housing it is where the mode starts to propagate, at β = 0.

    Args:
        guide: The cross-section.
        modes: Names of any rank; `odd1`, `odd2` and `even2` by default.
        draft: Solve about three times as fast, to about 2e-3 in B.

    Returns:
        A `Cutoff` for each name. `even1` is no higher mode, and is left out. So is a mode that
        is never guided up to B = 20, which can happen only with a sheet.

    >>> round(cutoffs(Guide(9.8, 1))["odd1"].frequency, 3)
    1.406
    """
    require_solvable(guide)
    found = {mode: onset(guide, mode, draft=draft) for mode in modes if mode != "even1"}
    return {mode: each.described() for mode, each in found.items() if each.frequency < math.inf}


def onset(guide: Guide, mode: str, *, draft: bool = False, near: float | None = None) -> Onset:
    """One higher mode's cut-off, without the cost of its field until that is asked for.

    Args:
        guide: The cross-section.
        mode: A name of any rank, other than `even1`.
        draft: Solve about three times as fast, to about 2e-3 in B.
        near: A guess of B, which shortens the search in a guide with no sheet.

    >>> found = onset(Guide(9.8, 1), "odd1", near=1.4)
    >>> round(found.frequency, 3), found.described().resembles
    (1.406, ('Ex11', 'Ey21'))
    """
    order = DRAFT if draft else STANDARD
    if parse_vector_mode(mode)[1] <= USUAL_RANK:
        curve = _search_branch(guide, mode, order)
    else:  # The grid must be fine enough at the frequency that is sought.
        B = _first_guided(branch(guide, mode, DRAFT, SCANNED_B), near)
        curve = branch(guide, mode, order, 1.1 * B if math.isfinite(B) else SCANNED_B)
    return Onset(_first_guided(curve, near, DRAWN if draft else EXACT), curve)


def housing_cutoffs(guide: Guide, up_to: float = 0.0, *, draft: bool = False) -> dict[str, float]:
    """Where the modes of a housed guide start to propagate, at β = 0, whether it is damped or not.

    There the admittance matrix falls into two scalar problems, for Ez and for Hz. For only the
    number of modes that propagate, `count_modes` of the undamped guide costs far less.

    Args:
        guide: A cross-section with a housing.
        up_to: A normalised frequency B. Every mode that starts under it is given.
        draft: Solve about three times as fast, to about 2e-3 in B.

    Returns:
        B by name, rising. `even1`, `even2`, `odd1` and `odd2` are always there.

    >>> found = housing_cutoffs(Guide(9.8, 1, housing_half_width=2, housing_height=2))
    >>> {mode: round(B, 2) for mode, B in found.items()}
    {'even1': 1.06, 'even2': 1.4, 'odd1': 1.41, 'odd2': 1.92}
    """
    if not guide.is_housed:
        raise SolverError("Only a guide in a housing has cut-offs at β = 0.")
    guide, order = replace(guide, damped=False), DRAFT if draft else STANDARD
    counts = count_modes(guide, up_to) if up_to else {}
    found = {}
    for symmetry in get_args(Symmetry):
        B = None
        for rank in range(1, max(counts.get(symmetry, 0), USUAL_RANK) + 1):
            mode = f"{symmetry}{rank}"
            if rank <= USUAL_RANK:
                B = onset(guide, mode, draft=draft).frequency
            else:
                B = branch(guide, mode, order, up_to, counts[symmetry]).frequency(
                    CUT_OFF, B, DRAWN if draft else EXACT
                )
            found[mode] = B
    return dict(sorted(found.items(), key=lambda item: item[1]))


def single_mode_limit(guide: Guide, *, draft: bool = False) -> float:
    """The lowest normalised frequency B at which any higher mode is guided.

    Args:
        guide: The cross-section.
        draft: Solve about three times as fast, to about 2e-3.

    Returns:
        B, or `math.inf` if no higher mode is guided up to B = 20, which needs a sheet.

    >>> round(single_mode_limit(Guide(9.8, 1)), 3)
    1.406
    """
    odd = _search_branch(guide, "odd1", DRAFT if draft else STANDARD)
    limit, even = _first_guided(odd), odd.sibling("even", 2)
    if even.may_fall:
        return next(crossings(even, CUT_OFF, min(limit, SCANNED_B)), limit)
    return _first_guided(even) if even.exceeds(CUT_OFF, limit) else limit


def backward_onset(guide: Guide, limit: float, *, draft: bool = False) -> float:
    """The lowest B at which a housed guide carries a higher mode under its single-mode limit.

    A mode's curve of B against n_eff can fall before it rises. It then runs backwards down to the
    bottom of that fold, where a complex pair turns real.

    Args:
        guide: A cross-section with a housing.
        limit: Its `single_mode_limit`.
        draft: Solve about three times as fast, to about 2e-3.

    Returns:
        B, or `math.inf` if there is no such fold.

    >>> guide = Guide(25, 0.7, 0.4, housing_half_width=0.9, housing_height=1.8)
    >>> limit = single_mode_limit(guide)
    >>> round(backward_onset(guide, limit) / limit, 2)
    0.87
    """
    if limit == math.inf:
        return limit
    least = float(surface_index(guide, limit, draft=draft)) ** 2 if guide.damped else 0.0

    def excess(fold: float) -> float:
        return least + fold**2 * (guide.highest_permittivity - least)

    def bottom(curve: Branch) -> float:
        under = [fold for fold in _FOLDS if curve.exceeds(excess(fold), limit)]
        if not under:
            return math.inf
        from scipy.optimize import minimize_scalar  # Slow to import, and seldom needed.

        found = minimize_scalar(
            lambda fold: curve.frequency(excess(fold), limit),
            bounds=(under[0] / 2, 1.4 * under[-1]),
            method="bounded",
            options={"xatol": 1e-2 if draft else 1e-3},
        )
        return min(float(found.fun), curve.frequency(excess(under[0]), limit))

    odd = _search_branch(guide, "odd1", DRAFT if draft else STANDARD, from_zero=True)
    return min(bottom(odd), bottom(odd.sibling("even", 2)))


def guided_ranges(
    guide: Guide, mode: str, B_max: float = SCANNED_B, *, draft: bool = False
) -> list[tuple[float, float]]:
    """The ranges of B in which a mode is guided. With a sheet there can be several.

    Args:
        guide: The cross-section.
        mode: A name of any rank. For `even1` the ranges are where it is bound in practice, or
            in a housing where it propagates.
        B_max: The highest normalised frequency of interest. A range that goes on ends there.
        draft: Solve about three times as fast, to about 2e-3 in B.

    >>> strip = Guide(2.3, 1.2, sheet_thickness=0.7, sheet_permittivity=3)
    >>> [(round(start, 1), round(stop, 1)) for start, stop in guided_ranges(strip, "odd1")]
    [(1.1, 1.8)]
    """
    high = float(checked(B_max))
    curve = branch(guide, mode, DRAFT if draft else STANDARD, high)
    if not high > curve.B_range[0]:
        return []
    if not curve.may_fall and not curve.exceeds(curve.least_excess, high):
        return []
    ends = [*crossings(curve, curve.least_excess, high), high]
    return list(zip(ends[::2], ends[1::2], strict=False))


def usable_range(
    guide: Guide, min_index: float, *, draft: bool = False, near: float | None = None
) -> UsableRange:
    """The first range of B in which even1 is well bound: n_eff² − n_s² ≥ min_index² − 1.

    Args:
        guide: The cross-section.
        min_index: The least n_eff of a guide with no sheet, 1.000001 or more. It sets how fast
            the field must decay sideways.
        draft: Solve about three times as fast, to about 2e-3 in B.
        near: A guess of the start, which shortens the search in a guide with no sheet.

    Returns:
        B at the start and at the end. The start is NaN if the mode is never well bound (up to
        B = 20 with a sheet), and 0 if it is so from the lowest B that is solved.
        The end is `math.inf` unless the range ends by B = 20, which needs a sheet.

    >>> start, stop = usable_range(Guide(9.8, 1), 1.05)
    >>> round(start, 3), stop
    (0.991, inf)
    """
    require_solvable(guide)
    if not min_index >= math.sqrt(1 + BARELY_BOUND):
        raise SolverError(
            deferred_(
                "A mode with an effective index of {min_index:.12g} is not bound in practice: "
                "the least is 1.000001.",
                min_index=min_index,
            )
        )
    if min_index >= math.sqrt(guide.highest_permittivity):
        return UsableRange(math.nan, math.inf)
    order, excess = DRAFT if draft else STANDARD, min_index**2 - 1
    curve = _search_branch(guide, "even1", order, from_zero=False)
    if curve.may_fall:
        ends = crossings(curve, excess, SCANNED_B)
        return UsableRange(next(ends, math.nan), next(ends, math.inf))
    B = curve.frequency(excess, near)
    if USUAL_B < B < math.inf and guide.highest_permittivity > guide.permittivity:
        # Up here a layer of high permittivity may guide the wave itself, and needs a finer grid.
        B = branch(guide, "even1", order, B, from_zero=False).frequency(excess)
    return UsableRange(B if math.isfinite(B) else math.nan, math.inf)


def frequency_at_index(guide: Guide, n_eff: float, *, draft: bool = False) -> float:
    """The normalised frequency B at which even1 reaches an effective index.

    Args:
        guide: A cross-section with no sheet. For one with a sheet, see `usable_range`.
        n_eff: The index, 1.000001 or more.
        draft: Solve about three times as fast, to about 2e-3.

    Returns:
        B, or NaN if the index is not under that of the highest permittivity.

    >>> round(frequency_at_index(Guide(9.8, 1), 1.05), 3)
    0.991
    """
    if _has_sheet(guide):
        raise SolverError(
            "On a sheet, an effective index does not show how well a mode is bound. "
            "Use usable_range."
        )
    B = usable_range(guide, n_eff, draft=draft).usable_from
    if math.isnan(B) and n_eff < math.sqrt(guide.highest_permittivity):
        raise _not_reached(n_eff)
    return B


def _has_sheet(guide: Guide) -> bool:
    """Whether the surroundings carry a surface wave with n_s > 1."""
    require_solvable(guide)
    return not cross_section(guide).surroundings.is_air


def _search_branch(guide: Guide, mode: str, order: int, from_zero: bool | None = None) -> Branch:
    """A mode on a grid for a search over frequency."""
    return branch(
        guide, mode, order, SCANNED_B if _has_sheet(guide) else USUAL_B, from_zero=from_zero
    )


def _first_guided(curve: Branch, near: float | None = None, tolerance: float = EXACT) -> float:
    """The first B at which a mode is guided; infinite if a sheet prevents it."""
    if curve.may_fall:
        return next(crossings(curve, CUT_OFF, SCANNED_B), math.inf)
    B = curve.frequency(CUT_OFF, near, tolerance)
    if math.isinf(B):
        raise _not_reached(1)
    return B


def _not_reached(n_eff: float) -> SolverError:
    return SolverError(
        deferred_(
            "The mode does not reach an effective index of {n_eff:.8g} up to B = "
            "{highest:g}, the end of the range that the solver searches.",
            n_eff=n_eff,
            highest=HIGHEST_B,
        )
    )
