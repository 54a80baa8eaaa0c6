"""How good a size is: first by what it meets, and then by the design's goal."""

import math
from contextlib import suppress

from imagewg_report.model.cross_section import Size
from imagewg_report.physics import vector
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.search.sizing.constraints import Constraints

Rank = tuple[int, float]
"""Higher is better: 3 and the merit for a size that passes; 2 and the margin on its limits for one
that covers the band; 1 and the lower margin for one that is single-mode; 0 and the upper margin for
one that is not; and −1 for no rod at all."""

_CENTRING = 0.02
"""The weight of being centred, against bandwidth: enough to decide between near equals."""


def rank(constraints: Constraints, size: Size | None) -> Rank:
    with suppress(vector.SolverError):  # a rod that is thinner than its tolerance
        if size and constraints.fits(size):
            if (upper := constraints.upper_margin(size)) < 1:
                return 0, upper
            if (lower := constraints.lower_margin(size)) < 1:
                return 1, lower
            margin = constraints.limit_margin(size)
            return (3, merit(constraints, size)) if margin >= 1 else (2, margin)
    return -1, 0.0


def merit(constraints: Constraints, size: Size) -> float:
    """What the goal makes as great as possible; 0 for a loss that is unknown."""
    if constraints.design.optimise == "loss":
        return 1 / constraints.goal_loss(size)
    if constraints.design.optimise == "bandwidth":
        below, above = constraints.spare_band(size)
        return below * above * math.exp(-_CENTRING * abs(math.log(above / below)))
    return index_at_bottom(constraints, size)


def index_at_bottom(constraints: Constraints, size: Size) -> float:
    section = constraints.box(size).section
    bottom = constraints.design.band.low / section.hz_per_B
    return float(
        vector.effective_index(guide_of(section), "even1", bottom, draft=constraints.draft)
    )
