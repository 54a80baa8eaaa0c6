"""The bends of one guide at one frequency, and the straight guide that they start from."""

import math
from functools import cached_property, lru_cache

from ..core.branch import BARELY_BOUND, branch
from ..core.grid import DRAFT, STANDARD
from ..derived.integrals import integrate
from ..derived.mode_field import ModeField
from ..errors import NoBentMode
from ..guide import Guide
from . import integrals
from .following import Solution, follow, straight_solution
from .paths import Settings
from .section import BentSection

FULL = Settings(order=4, step=0.5, tolerance=1e-6, nodes=4)
ROUGH = Settings(order=DRAFT, step=0.8, tolerance=2e-4, nodes=3)


class Family:
    """What is solved once for all radii.

    A bend is solved on a smaller grid than a straight guide. Only the change from the straight
    guide is taken from that grid, so the figures of a wide bend are those of the straight solver.
    """

    def __init__(self, guide: Guide, B: float, settings: Settings) -> None:
        curve = branch(guide, "even1", STANDARD if settings.order > DRAFT else DRAFT, B)
        if not curve.exceeds(BARELY_BOUND, B):
            raise NoBentMode(
                f"The dominant mode is not bound at B = {B:.6g}, so any bend is too tight to "
                "have a mode."
            )
        field = ModeField(curve, B, curve.excess(B))
        self.section = BentSection(curve, B, field.excess, settings)
        self._straight_solutions: dict[int, Solution] = {}
        self.straight = self._straight(0.0)
        self.index_offset = field.n_eff - math.sqrt(self.section.straight_beta2) / self.section.k0
        """What the smaller grid's index lacks."""

        known = integrate(field)
        conductor = known.ground_factor + known.cover_factor + known.wall_factor
        self._factors = (known.rod_factor, known.layer_factor, known.sheet_factor, conductor)

    @cached_property
    def straight_samples(self) -> list[integrals.Sample]:
        """The straight guide's field, ready for an overlap."""
        return integrals.sample(self.straight)

    @cached_property
    def _own_factors(self) -> integrals.Factors:
        return integrals.factors(self.straight, self.straight_samples)

    def factors(self, mode: Solution, samples: list[integrals.Sample]) -> integrals.Factors:
        """A bent mode's loss factors."""
        bent = integrals.factors(mode, samples)
        return integrals.Factors(
            *(
                float(known * value / own) if own else value
                for known, value, own in zip(self._factors, bent, self._own_factors, strict=True)
            )
        )

    def solve(self, radius: float) -> Solution:
        """The mode at a radius, which depends on no other radius that was solved before."""
        section = self.section
        width = section.edges[-1] + 1 / section.decay
        if radius > 1e7 * section.straight_beta2 * width**3:  # The field moves by under 1e-7.
            return self.straight
        return follow(self._straight(1 / radius), 1 / radius, section.rod_nodes(1 / radius))

    def _straight(self, curvature: float) -> Solution:
        """The straight guide's mode on the nodes that a bend needs."""
        nodes = self.section.rod_nodes(curvature)
        if len(nodes) not in self._straight_solutions:
            self._straight_solutions[len(nodes)] = straight_solution(self.section, nodes)
        return self._straight_solutions[len(nodes)]


family = lru_cache(maxsize=16)(Family)
