"""The bends of one guide at one frequency, and the straight guide that they start from."""

import math
from functools import cached_property, lru_cache

from ....locale import deferred_
from ..core.branch import BARELY_BOUND, branch
from ..core.grid import DRAFT, STANDARD
from ..derived.integrals import integrate
from ..derived.mode_field import ModeField
from ..errors import NoBentMode
from ..guide import Guide
from ..validity import checked
from . import integrals
from .following import Solution, follow, refine, straight_solution
from .paths import Resolution
from .section import BentSection
from .validity import require_clear

FULL = Resolution(order=4, step=0.5, tolerance=1e-6, nodes=4)
ROUGH = Resolution(order=DRAFT, step=0.8, tolerance=2e-4, nodes=3)


class Family:
    """What is solved once for all radii.

    A bend is solved on a smaller grid than a straight guide. Only the change from the straight
    guide is taken from that grid, so the figures of a wide bend are those of the straight solver.
    """

    def __init__(self, guide: Guide, B: float, settings: Resolution) -> None:
        curve = branch(guide, "even1", STANDARD if settings.order > DRAFT else DRAFT, B)
        if not curve.exceeds(BARELY_BOUND, B):
            raise NoBentMode(
                deferred_(
                    "The dominant mode is not bound at B = {B:.6g}, so any bend is too tight to "
                    "have a mode.",
                    B=B,
                )
            )
        self._known = curve, B, curve.excess(B)
        self.section = BentSection(*self._known, settings)
        self._straight_solutions: dict[int, Solution] = {}
        index = curve.slabs(B).index(self._known[2])
        self.index_offset = index - math.sqrt(self.section.straight_beta2) / self.section.k0
        """What the smaller grid's index lacks."""

    @cached_property
    def straight_samples(self) -> list[integrals.Sample]:
        """The straight guide's field, ready for an overlap."""
        return integrals.sample(self._straight(0))

    @cached_property
    def _corrections(self) -> list[float]:
        """The straight solver's loss factors over those of this grid and quadrature."""
        known = integrate(ModeField(*self._known))
        conductor = known.ground_factor + known.cover_factor + known.wall_factor
        exact = (known.rod_factor, known.layer_factor, known.sheet_factor, conductor)
        own = integrals.factors(self._straight(0), self.straight_samples)
        return [float(good / rough) if rough else 1 for good, rough in zip(exact, own, strict=True)]

    def factors(self, mode: Solution, samples: list[integrals.Sample]) -> integrals.Factors:
        """A bent mode's loss factors."""
        pairs = zip(integrals.factors(mode, samples), self._corrections, strict=True)
        return integrals.Factors(*(float(value * correction) for value, correction in pairs))

    def solve(self, radius: float) -> Solution:
        """The mode at a radius, which depends on no other radius that was solved before."""
        section = self.section
        width = section.edges[-1] + 1 / section.decay
        if radius > 1e7 * section.straight_beta2 * width**3:  # The field changes by under 1e-7.
            return self._straight(0)
        if section.settings.order > DRAFT:
            draft = solve(section.guide, radius, self._known[1], ROUGH)[1]
            if draft.bend.curvature and (refined := refine(draft, section)):
                return refined
        return follow(self._straight(1 / radius), 1 / radius)

    def _straight(self, curvature: float) -> Solution:
        """The straight guide's mode on the nodes that a bend needs."""
        nodes = self.section.rod_nodes(curvature)
        if len(nodes) not in self._straight_solutions:
            self._straight_solutions[len(nodes)] = straight_solution(self.section, nodes)
        return self._straight_solutions[len(nodes)]


_family = lru_cache(maxsize=16)(Family)


@lru_cache(maxsize=32)
def solve(guide: Guide, radius: float, B: float, settings: Resolution) -> tuple[Family, Solution]:
    """A bend's solution, and what it shares with the other radii."""
    checked(B)
    require_clear(guide, radius)
    shared = _family(guide, B, settings)
    return shared, shared.solve(radius)
