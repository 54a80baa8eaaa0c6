"""The even and odd modes of two equal rods side by side.

They are the two symmetry classes about the middle of the gap, on one grid. Across a wide gap their
difference comes from first-order perturbation, so that it keeps its relative accuracy.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FloatArray
from ..modes import Symmetry
from .core.branch import BARELY_BOUND, CUT_OFF, Branch, branch
from .core.cross_section import pair_cross_section
from .core.crossings import exceeding
from .core.grid import DRAFT, STANDARD
from .core.interpolation import tabulate_where
from .dispersion import surface_wave
from .errors import SolverError
from .guide import Guide
from .validity import checked

_WEAK_COUPLING = 9.0
"""The gap, in decay lengths, from which first-order perturbation theory gives the splitting."""

_LEAST_SPLITTING = 1e-300


class PairIndices(NamedTuple):
    """The effective indices of a pair's two modes."""

    n_even: FloatArray
    n_odd: FloatArray


def pair_indices(
    guide: Guide, gap: float, frequencies: ArrayLike, *, draft: bool = False
) -> PairIndices:
    """The effective indices of the two modes into which a neighbour splits `even1`.

    All the power crosses from one rod to the other in a length λ0/(2·(n_even − n_odd)).

    Args:
        guide: One of the two rods, with any sheet, layer and cover, but no trough or housing.
        gap: The distance between the rods' faces, in units of b. It may be 0.
        frequencies: The normalised frequencies B, in any shape and order.
        draft: Solve about three times as fast, with the difference good to about 1 %.

    Returns:
        n_even and n_odd in the shape of `frequencies`. n_odd is NaN where it is cut off, and
        n_even is n_s where it is not bound in practice. Their difference keeps its relative
        accuracy down to the spacing of floating-point numbers, about 2e-16, and is never less.
        Where a higher mode mixes in, the order can reverse; the higher index still comes first.

    >>> n_even, n_odd = pair_indices(Guide(9.8, 1), gap=1, frequencies=[1.3])
    >>> print(n_even.round(4), n_odd.round(4))
    [1.8009] [1.5547]
    """
    B, places = np.unique(checked(frequencies), return_inverse=True)
    pair = Pair(branch(guide, "even1", DRAFT if draft else STANDARD, B.max(initial=0)), gap)
    bound = exceeding(pair.even, BARELY_BOUND, B)
    both = bound & exceeding(pair.odd, CUT_OFF, B)

    def index_and_log_splitting(B: float) -> tuple[float, float]:
        n_even, splitting = pair.solve(B)
        return n_even, math.log(max(splitting, _LEAST_SPLITTING))

    tolerances = (1e-4, 1e-3) if draft else (5e-8, 1e-5)
    n_even, log_splitting = tabulate_where(index_and_log_splitting, B, both, tolerances).T
    alone = tabulate_where(pair.even.index, B, bound & ~both, tolerances[0])[:, 0]
    n_s = surface_wave(pair.even, B)[0]
    n_even = np.fmax(np.where(both, n_even, alone), n_s)
    n_odd = np.maximum(n_even - np.exp(log_splitting), n_s)
    n_odd = np.minimum(n_odd, np.nextafter(n_even, 0))
    return PairIndices(np.asarray(n_even[places]), np.asarray(n_odd[places]))


class Pair:
    """Two rods on the grid of one, so that the grid's error cancels in n_even − n_odd."""

    def __init__(self, single: Branch, gap: float) -> None:
        if single.guide.trough_depth is not None:
            raise SolverError("The full-vector solver does not take a pair of rods in a trough.")
        if single.guide.is_housed:
            raise SolverError("The full-vector solver does not take a pair of rods in a housing.")
        if not 0 <= gap < math.inf:
            raise SolverError(f"The gap is {gap:.6g}·b, and must be finite and 0 or more.")
        self.single, self.gap = single, gap
        self.section = pair_cross_section(single.section, gap)
        self.even = single.sibling("even", 1, self.section)
        self.odd = single.sibling("odd", 1, self.section)

    def solve(self, B: float) -> tuple[float, float]:
        """n_even and n_even − n_odd, at a frequency at which both modes are guided."""
        coarse = self.single.coarse or self.single
        rough_excess = coarse.excess(B)
        if coarse.slabs(B).k0 * math.sqrt(rough_excess) * self.gap > _WEAK_COUPLING:
            return self._perturbed(B)
        even, odd = self.even, self.odd
        # On a thick, light sheet the rod's Ex modes can lie above even1, and so do their pairs.
        if above := coarse.sibling("odd", 1).admittance.count(coarse.slabs(B), rough_excess):
            even, odd = (self._most_like_even1(mode, above + 1, B) for mode in (even, odd))
        lower, higher = sorted([even.index(B), odd.index(B)])
        return higher, higher - lower

    def _perturbed(self, B: float) -> tuple[float, float]:
        """The same from one rod's field, with no difference of nearly equal numbers.

        On the face towards the gap, G′ is κ·tanh(κ·gap/2) in the even mode and κ·coth(κ·gap/2) in
        the odd one. They differ by 2κ/sinh(κ·gap).
        """
        admittance, slabs, excess = (
            self.single.admittance,
            self.single.slabs(B),
            self.single.excess(B),
        )
        field = admittance.solution(slabs, excess, rank=1)
        outside, wave = slabs.of[self.section.surroundings], slabs.wave(excess)
        kappa2 = outside.kappa2(wave)
        phase = np.sqrt(kappa2) * self.gap
        difference = -4 * np.sqrt(kappa2) * np.exp(-phase) / np.expm1(-2 * phase)
        coupling = field @ outside.admittance(wave, kappa2, difference) @ field

        step = 1e-7 * min(excess, slabs.highest_excess - excess)  # For a complex-step derivative.
        derivative = field @ admittance.matrix(slabs, excess + 1j * step).imag @ field / step
        n_eff = slabs.index(excess)
        splitting = abs(float(coupling / (4 * n_eff * derivative)))
        return n_eff + splitting / 2, splitting

    def _most_like_even1(self, mode: Branch, highest_rank: int, B: float) -> Branch:
        """Of a class's first guided modes, the one whose outer face has one rod's even1 on it."""

        def on_outer_face(curve: Branch) -> FloatArray:
            curve = curve.coarse or curve
            [face] = curve.admittance.on_faces(curve.slabs(B), curve.excess(B), curve.rank)[-1]
            return np.asarray(face / np.linalg.norm(face))

        symmetry: Symmetry = "even" if mode is self.even else "odd"
        count = min(highest_rank, mode.admittance.count(mode.slabs(B), CUT_OFF))
        others = [mode.sibling(symmetry, rank, self.section) for rank in range(2, count + 1)]
        wanted = on_outer_face(self.single)
        return max([mode, *others], key=lambda curve: float(abs(on_outer_face(curve) @ wanted)))
