"""One mode's dispersion curve, and the two ways to find a point on it."""

import math
from dataclasses import dataclass

from ...modes import VECTOR_MODES
from ..errors import SolverError
from ..guide import Guide, require_solvable
from .admittance import Admittance
from .grid import DRAFT, open_grid
from .harmonics import Harmonics
from .profile import OpenProfile, WalledProfile
from .root_finding import rising_zero
from .slab import Slab

CUT_OFF = 1e-24
"""The n_eff² − 1 that stands for zero, which itself would divide by zero."""

BARELY_BOUND = (1 + 1e-6) ** 2 - 1
"""The n_eff² − 1 under which a field is too wide for the mode to be bound in practice."""

USUAL_B = 4.0
"""The B up to which a grid is laid out when the frequency is what is sought."""

HIGHEST_B = 1e3
"""The greatest B that is solved."""


@dataclass(frozen=True)
class Branch:
    """A mode of a guide, followed over frequency. `excess` is n_eff² − 1 throughout."""

    guide: Guide
    admittance: Admittance
    rank: int
    scout: "Branch | None" = None
    """The same mode on a coarse grid, whose answers start the searches."""

    @property
    def is_dominant(self) -> bool:
        """Whether this is even1, the mode with no cut-off."""
        return self.rank == 1 and self.admittance.inside.wall == "magnetic"

    @property
    def B_range(self) -> tuple[float, float]:
        """The range of B that is searched; no mode is bound in practice below it."""
        return 1e-3 * self._B_scale, HIGHEST_B

    @property
    def _B_scale(self) -> float:
        """B at which the rod and layer, if both were of the denser material, would have B = 1."""
        guide = self.guide
        return math.sqrt((guide.permittivity - 1) / (guide.highest_permittivity - 1)) / guide.top

    def slab(self, B: float) -> Slab:
        """The slab's modes at a normalised frequency."""
        return Slab.solve(self.admittance.harmonics, self.guide.wavenumber(B))

    def exceeds(self, excess: float, B: float) -> bool:
        """Whether the mode is bound more tightly than this, at the cost of one evaluation."""
        if self.B_range[0] > B:
            return False
        return self.admittance.mismatch(self.slab(B), excess, self.rank) < 0

    def frequency(self, excess: float) -> float:
        """B at which the mode reaches an excess."""
        logarithm = self._log_B(excess)
        if math.isinf(logarithm):
            low, high = self.B_range
            raise SolverError(
                f"The mode does not reach an effective index of {math.sqrt(1 + excess):.8g} "
                f"between B = {low:.3g} and B = {high:g}, the range that the solver searches."
            )
        return math.exp(logarithm)

    def excess(self, slab: Slab) -> float:
        """The excess at a slab's frequency, which must be above the mode's cut-off."""
        odds = self._odds(slab)
        if odds == math.inf:
            raise SolverError("The mode cannot be told from that of an infinitely wide rod.")
        return max(_excess(slab, odds), CUT_OFF)

    def _log_B(self, excess: float) -> float:
        start, step = math.log(1.3 * self._B_scale), 0.3
        if self.scout:
            start, step = self.scout._log_B(excess), 2e-3
        low, high = self.B_range
        return rising_zero(
            lambda t: -self.admittance.mismatch(self.slab(math.exp(t)), excess, self.rank),
            start,
            step,
            limits=(math.log(low), math.log(high)),
        )

    def _odds(self, slab: Slab) -> float:
        start, step = 0.0, 1.0
        if self.scout:
            start = self.scout._odds(Slab.solve(self.scout.admittance.harmonics, slab.k0))
            step = 1e-3 * (1 + math.exp(min(-start / 2, 7)))
        return rising_zero(
            lambda odds: self.admittance.mismatch(slab, _excess(slab, odds), self.rank),
            start,
            step,
            limits=(-25, 30),
        )


def _excess(slab: Slab, odds: float) -> float:
    """The excess with these log-odds between 0 and the slab's own.

    Searching on the odds spreads out both the weakly bound modes and those that crowd under the
    slab's.
    """
    return (slab.highest_value / slab.k0**2 - 1) / (1 + math.exp(-odds))


def branches(guide: Guide, order: int, highest_B: float = USUAL_B) -> dict[str, Branch]:
    """A guide's modes by name, on one grid. The even class has a magnetic wall at x = 0."""
    require_solvable(guide)
    scouts = branches(guide, DRAFT, highest_B) if order > DRAFT else {}
    harmonics = Harmonics(open_grid(guide, order, highest_B))
    even = Admittance(harmonics, WalledProfile(guide.aspect_ratio, "magnetic"), OpenProfile())
    odd = Admittance(harmonics, WalledProfile(guide.aspect_ratio, "electric"), OpenProfile())
    return {
        name: Branch(guide, even if "even" in name else odd, int(name[-1]), scouts.get(name))
        for name in VECTOR_MODES
    }


def branch(guide: Guide, mode: str, order: int, highest_B: float = USUAL_B) -> Branch:
    """One mode of a guide, by name."""
    if mode not in VECTOR_MODES:
        raise ValueError(f"{mode!r} is not a vector mode; they are {', '.join(VECTOR_MODES)}")
    return branches(guide, order, highest_B)[mode]
