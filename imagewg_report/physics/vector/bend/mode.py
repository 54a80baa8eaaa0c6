"""A bend's mode: its index, its radiation, its losses and its junctions."""

import cmath
import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ....locale import deferred_
from ..errors import SolverError
from ..guide import Guide
from . import integrals
from .family import FULL, ROUGH, solve
from .following import DB_PER_RIGHT_ANGLE
from .paths import Resolution

LEAST_RADIATION = 1e-6
"""The dB in a right angle under which the radiation is given as an upper limit."""

JUNCTION_RADIATION = 0.5
"""The dB in a right angle above which a bend radiates too much for the overlap formula."""

_ROUNDING_DB = 1e-5
"""A smaller gain is the numerical error of a junction that loses nothing."""


@dataclass(frozen=True)
class BentMode:
    """The dominant mode of a bend, which goes as exp(−j·k0·(n_eff − j·n_imaginary)·R·φ).

    The junction and the loss factors are integrated together, when the first of them is read.
    """

    guide: Guide
    radius: float
    B: float
    settings: Resolution = field(repr=False)

    n_eff: float
    """The real part of the index along the rod's centre line."""

    n_imaginary: float
    """The part that is due to radiation. It is never negative, and 0 in a housing."""

    radiation_db_per_90: float

    is_upper_limit: bool
    """Whether the radiation is too small to resolve, so that both figures are upper limits."""

    @property
    def is_bound(self) -> bool:
        """An alias of `is_upper_limit`."""
        return self.is_upper_limit

    @property
    def junction_db(self) -> float:
        """The loss of one junction with the straight guide.

        It is NaN where the overlap formula does not hold: where a right angle radiates more than
        `JUNCTION_RADIATION`, or the formula gives a gain. In a housing it is never NaN.
        """
        if self.radiation_db_per_90 > JUNCTION_RADIATION:
            return math.nan
        return _unless_gain(self._integrals[0], self.guide)

    @property
    def rod_factor(self) -> float:
        """As in `LossFactors`, for each length of the centre line."""
        return self._integrals[1].rod

    @property
    def layer_factor(self) -> float:
        """The same for the layer."""
        return self._integrals[1].layer

    @property
    def sheet_factor(self) -> float:
        """The same for the sheet."""
        return self._integrals[1].sheet

    @property
    def conductor_factor(self) -> float:
        """α·b·η0/Rs for all the metal, with α in nepers for each length of the centre line."""
        return self._integrals[1].conductor

    @cached_property
    def _integrals(self) -> tuple[float, integrals.Factors]:
        shared, solution = solve(self.guide, self.radius, self.B, self.settings)
        samples = integrals.sample(solution)
        mismatch = integrals.mismatch_db(shared.straight_samples, samples)
        return mismatch, shared.factors(solution, samples)


def bent_mode(guide: Guide, radius: float, B: float, *, draft: bool = False) -> BentMode:
    """The mode that the straight guide's dominant mode, `even1`, becomes in a bend.

    Args:
        guide: The cross-section. The bend lies flat on the plane.
        radius: To the rod's centre, in units of b. It may be infinite.
        B: The normalised frequency.
        draft: Solve about three times as fast, well enough to draw.

    Raises:
        NoBentMode: If the bend is too tight to have a mode.
        SolverError: If the radius does not clear the rod, the trough or the housing.

    >>> mode = bent_mode(Guide(9.8, 1), radius=8, B=1.3)
    >>> round(mode.n_eff, 3), round(mode.radiation_db_per_90, 3), round(mode.junction_db, 2)
    (1.716, 0.052, 0.13)
    """
    return at_resolution(guide, float(radius), float(B), ROUGH if draft else FULL)


@lru_cache(maxsize=1024)
def at_resolution(guide: Guide, radius: float, B: float, settings: Resolution) -> BentMode:
    """`bent_mode` at any fineness."""
    shared, solution = solve(guide, radius, B, settings)
    k0, radiation = shared.section.k0, solution.radiation
    db_per_index = DB_PER_RIGHT_ANGLE * k0 * radius
    bound = 0.0 if guide.is_housed else LEAST_RADIATION
    if solution.bend.radiates:  # A barely bound mode has so long a bend that rounding shows.
        bound = max(bound, 1e-13 * shared.section.decay / k0 * db_per_index)
    if radiation < -bound:
        raise SolverError(
            deferred_(
                "The radiation at a radius of {radius:.4g}·b could not be resolved.", radius=radius
            )
        )
    return BentMode(
        guide=guide,
        radius=radius,
        B=B,
        settings=settings,
        n_eff=cmath.sqrt(solution.beta2).real / k0 + shared.index_offset,
        n_imaginary=max(radiation, bound) / db_per_index,
        radiation_db_per_90=max(radiation, bound),
        is_upper_limit=radiation < bound,
    )


def junction_db(first: BentMode, second: BentMode, *, opposite: bool = False) -> float:
    """The loss where two bends of one guide meet, at one frequency.

    It is NaN where either bend's own `junction_db` is, or the overlap formula gives a gain.

    Args:
        first: One bend's mode.
        second: The other's. The order does not matter.
        opposite: Whether they turn opposite ways, as in the middle of an S-bend.

    >>> mode = bent_mode(Guide(9.8, 1), radius=14, B=1.3)
    >>> round(junction_db(mode, mode, opposite=True) / mode.junction_db)
    4
    """
    if (first.guide, first.B) != (second.guide, second.B):
        raise SolverError("A junction joins two bends of one guide at one frequency.")
    if math.isnan(first.junction_db + second.junction_db):
        return math.nan
    settings = max(first.settings, second.settings, key=lambda settings: settings.order)
    samples = {
        radius: integrals.sample(solve(first.guide, radius, first.B, settings)[1], opposite)
        for radius in {first.radius, second.radius}
    }
    other = integrals.mirrored(samples[second.radius]) if opposite else samples[second.radius]
    return _unless_gain(integrals.mismatch_db(samples[first.radius], other), first.guide)


def _unless_gain(loss: float, guide: Guide) -> float:
    """In a housing a gain is the share of modes that are cut off, and those carry no power."""
    return max(0.0, loss) if loss > -_ROUNDING_DB or guide.is_housed else math.nan
