"""One mode's dispersion curve, and the two ways to find a point on it.

`excess` is n_eff² − n_s² throughout, where n_s is the index of the surface wave. In a housing a
mode can be followed down to β = 0 instead, and n_s is then 0.

At each real β the modes are ranked by frequency, and all those frequencies are real. So a housing's
complex modes, which have no real β, enter neither a count nor a search.
"""

import math
from dataclasses import dataclass, field, replace

from ....locale import deferred_
from ...modes import Symmetry, parse_vector_mode
from ..errors import SolverError
from ..guide import Guide
from ..validity import HIGHEST_B, require_solvable
from .admittance import Admittance
from .cross_section import HalfSection, cross_section
from .discretisation import Discretisation, Slabs, SurfaceWave, discretise
from .grid import DRAFT, USUAL_RANK, build_grid
from .harmonics import Wall
from .root_finding import EXACT, ROUGH, Zero, next_guess, refined_zero, rising_zero

CUT_OFF = 1e-24
"""The excess that stands for zero, which itself would divide by zero."""

BARELY_BOUND = (1 + 1e-6) ** 2 - 1
"""The excess under which a field is too wide for the mode to be bound in practice."""

USUAL_B = 4.0
"""The B up to which a grid is laid out when the frequency is what is sought."""

_LEAST_K0 = 2e-4
"""Under a cover the dominant mode is bound at any k0·b, but lower ones are lost in rounding."""

_ODDS = (-25, 30)
"""The range of log-odds that is searched."""


@dataclass(frozen=True)
class Branch:
    """A mode of a guide, followed over frequency."""

    guide: Guide
    section: HalfSection
    """The cross-section that the grid was laid out for."""

    admittance: Admittance
    rank: int
    coarse: "Branch | None" = None
    """The same mode on a coarse grid, whose answers start the searches."""

    _solved: dict[float, float] = field(default_factory=dict, init=False)
    """The log-odds found at each ln B so far, which start the searches on the coarse grid."""

    @property
    def is_dominant(self) -> bool:
        """Whether this is even1 of an open guide, the mode with no cut-off."""
        return self.rank == 1 and self.admittance.wall == "magnetic" and not self.section.is_closed

    @property
    def from_zero(self) -> bool:
        """Whether the mode is followed down to β = 0, rather than to the surface wave's index."""
        return self.admittance.discretisation.from_zero

    @property
    def may_fall(self) -> bool:
        """Whether the excess can fall as the frequency rises, which needs a sheet's rising n_s."""
        return not (self.from_zero or self.section.surroundings.is_air)

    @property
    def least_excess(self) -> float:
        """The excess from which the mode is reported."""
        return BARELY_BOUND if self.is_dominant else CUT_OFF

    @property
    def B_range(self) -> tuple[float, float]:
        """The range of B that is searched. Below it, no mode counts as bound."""
        if math.isinf(self.section.cover):
            return 1e-3 * self.B_scale, HIGHEST_B
        return _LEAST_K0 / self.guide.wavenumber(1), HIGHEST_B

    @property
    def B_scale(self) -> float:
        """B at which the rod's column, if all of its highest permittivity, would have B = 1."""
        guide = self.guide
        return math.sqrt((guide.permittivity - 1) / (guide.highest_permittivity - 1)) / guide.top

    def sibling(
        self, symmetry: Symmetry, rank: int, section: HalfSection | None = None
    ) -> "Branch":
        """Another mode on the same grid, or a mode of another row of the same stacks."""
        admittance = _admittance(self.admittance.discretisation, section or self.section, symmetry)
        coarse = self.coarse and self.coarse.sibling(symmetry, rank, section)
        return replace(self, admittance=admittance, rank=rank, coarse=coarse)

    def slabs(self, B: float) -> Slabs:
        """The slab modes at a normalised frequency."""
        return self.admittance.discretisation.slabs(self.guide.wavenumber(B))

    def surface_wave(self, B: float) -> SurfaceWave:
        """The surface wave's effective index and group index, on this grid."""
        k0 = self.guide.wavenumber(max(B, self.B_range[0]))
        return self.admittance.discretisation.surface_wave(k0)

    def mismatch(self, excess: float, B: float) -> float:
        """A continuous function that is negative where the mode is bound more tightly than this."""
        return self.admittance.mismatch(self.slabs(B), excess, self.rank, bool(self.coarse))

    def exceeds(self, excess: float, B: float) -> bool:
        """Whether the mode is bound more tightly than this, at the cost of one factorisation."""
        return self.B_range[0] <= B and self.admittance.count(self.slabs(B), excess) >= self.rank

    def frequency(
        self, excess: float, near: float | None = None, tolerance: float = EXACT
    ) -> float:
        """B at which the mode reaches an excess, if that happens only once, as without a sheet.

        It is 0 or infinite if it lies below or above the range that is searched. A guess of B
        that is `near` it shortens the search.
        """
        return math.exp(self._log_B(excess, near, tolerance).x)

    def excess(self, B: float) -> float:
        """The excess at a frequency at which the mode is guided."""
        odds = self._odds(B, EXACT).x
        if odds == math.inf:
            raise SolverError(
                deferred_("The mode cannot be told from that of an infinitely wide rod.")
            )
        return max(_excess(self.slabs(B), odds), CUT_OFF)

    def index(self, B: float) -> float:
        """n_eff at a frequency at which the mode is guided."""
        return self.slabs(B).index(self.excess(B))

    def _log_B(self, excess: float, near: float | None, tolerance: float) -> Zero:
        def rising(log_B: float) -> float:
            return -self.mismatch(excess, math.exp(log_B))

        low, high = map(math.log, self.B_range)
        if self.coarse:
            return refined_zero(rising, self.coarse._log_B(excess, near, ROUGH), 2e-3, (low, high))
        start, step = (near, 0.01) if near else (1.3 * self.B_scale, 0.3)
        return rising_zero(rising, math.log(start), step, (low, high), tolerance)

    def _odds(self, B: float, tolerance: float) -> Zero:
        def rising(odds: float) -> float:
            return self.mismatch(_excess(self.slabs(B), odds), B)

        if self.coarse:
            rough = self.coarse._odds(B, ROUGH)
            step = 1e-3 * (1 + math.exp(min(-rough.x / 2, 7)))
            return refined_zero(rising, rough, step, _ODDS)
        start, step = next_guess(self._solved, math.log(B)) or (0.0, 1.0)
        zero = rising_zero(rising, start, step, _ODDS, tolerance)
        if math.isfinite(zero.x):
            self._solved[math.log(B)] = zero.x
        return zero


def _excess(slabs: Slabs, odds: float) -> float:
    """The excess with these log-odds between 0 and that of the highest slab mode.

    Searching on the odds spreads out both the weakly bound modes and those that crowd under the
    slab's.
    """
    return max(slabs.highest_excess, CUT_OFF) / (1 + math.exp(-odds))


def _admittance(
    discretisation: Discretisation, section: HalfSection, symmetry: Symmetry
) -> Admittance:
    wall: Wall = "magnetic" if symmetry == "even" else "electric"
    return Admittance(discretisation, section.columns, wall)


def branch(
    guide: Guide,
    mode: str,
    order: int,
    highest_B: float = USUAL_B,
    highest_rank: float = USUAL_RANK,
    from_zero: bool | None = None,
) -> Branch:
    """One mode of a guide, by name, on a grid that also serves its siblings up to some rank.

    Unless `from_zero` says otherwise, every mode of an undamped housing is followed down to β = 0,
    and so is even1 of a damped one.
    """
    symmetry, rank = parse_vector_mode(mode)
    require_solvable(guide)
    section = cross_section(guide)
    grid = build_grid(section, order, guide.wavenumber(highest_B), max(rank, highest_rank))
    if from_zero is None:
        from_zero = guide.is_housed and (mode == "even1" or not guide.damped)
    coarse = None
    if order > DRAFT:
        coarse = branch(guide, mode, DRAFT, highest_B, highest_rank, from_zero)
    discretisation = discretise(section.stacks, grid, from_zero=from_zero)
    return Branch(guide, section, _admittance(discretisation, section, symmetry), rank, coarse)
