"""What a design asks of a size, as ratios that are 1 or more where the size passes.

A search tries many sizes, so it looks at each only at a few probes: the points within the
tolerances and the band that are likely to be the worst. `verified` then searches the chosen size
in full. If it finds a worse point, that becomes a probe, and the search is run again.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.study.design.frequency_response import across_band, peak_loss
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerances import FREQUENCY, ToleranceBox

_MAX_ROUNDS = 6
_SLACK = 3e-4
"""Added to the loss, for the error of interpolation across a band. It doubles in each round,
since the worst point moves with the size."""


@dataclass(frozen=True)
class Constraints:
    """A design's band, margin and limits on loss, with the probes at which they are checked."""

    design: Design
    min_index: float
    margin: float
    limit_probes: tuple[Point, ...] = ()
    usable_probes: tuple[Point, ...] = ()
    loss_probes: tuple[tuple[Point, float], ...] = ()
    """Each with the loss that is allowed there."""
    slack: float = _SLACK

    @classmethod
    def of(cls, design: Design, min_index: float, margin: float) -> "Constraints":
        """The constraints, with the nominal rod's loss probed at the band's edges."""
        edges = [((FREQUENCY, 0.0),), ((FREQUENCY, 1.0),)]
        allowed = min(loss_limits(design).values(), default=None)
        probes = () if allowed is None else tuple((edge, allowed) for edge in edges)
        return cls(design, min_index, margin, loss_probes=probes)

    def box(self, size: Size) -> ToleranceBox:
        return ToleranceBox(self.design, size, self.min_index)

    def step(self, height: float) -> float:
        """The design's machining step, or a power of ten under a hundredth of the height."""
        return self.design.step or float(f"1e{math.floor(math.log10(height)) - 2}")

    def upper_room(self, size: Size) -> float:
        """At least 1 where the nominal rod keeps the margin and every probe is single-mode."""
        box = self.box(size)
        limits = map(box.limit_at, (*box.likely_corners(1.0), *self.limit_probes))
        return min(box.limit_at(()) / (1 + self.margin), *limits) / self.design.band.high

    def lower_room(self, size: Size) -> float:
        """At least 1 where every probe is bound well enough at the band's bottom."""
        box = self.box(size)
        starts = map(box.usable_from_at, (*box.likely_corners(0.0), *self.usable_probes))
        return self.design.band.low / max(starts)

    def loss_room(self, size: Size) -> float:
        """At least 1 where every probe meets its limit on loss; infinite without a limit."""
        box = self.box(size)
        rooms = (allowed / box.loss_at(point) for point, allowed in self.loss_probes)
        return min(rooms, default=math.inf) / (1 + self.slack)

    def covers_band(self, size: Size) -> bool:
        return self.upper_room(size) >= 1 and self.lower_room(size) >= 1

    def passes(self, size: Size) -> bool:
        return self.covers_band(size) and self.loss_room(size) >= 1

    def with_worst_points(self, size: Size) -> "Constraints":
        """The constraints with further probes: the points that are the worst for this size."""
        box, limits = self.box(size), loss_limits(self.design)
        losses: list[tuple[Point, float]] = []
        if limits and (peak := peak_loss(across_band(box.section, self.design.band))):
            at_peak = ((FREQUENCY, box.position_in_band(peak.hertz)),)
            losses.append((at_peak, min(limits.values())))
            if allowed := limits.get("max_worst_case_loss"):
                losses.append((box.greatest_loss(peak.hertz).point, allowed))
        return replace(
            self,
            limit_probes=tuple(dict.fromkeys((*self.limit_probes, box.lowest_limit().point))),
            usable_probes=tuple(
                dict.fromkeys((*self.usable_probes, box.latest_usable_from().point))
            ),
            loss_probes=tuple(dict.fromkeys((*self.loss_probes, *losses))),
        )


def loss_limits(design: Design) -> dict[str, float]:
    """The limits on loss that a size can meet, by name: none if the loss is unknown."""
    names = ("max_loss", "max_worst_case_loss") if design.loss_is_known else ()
    return {name: limit for name in names if (limit := getattr(design.requirements, name))}


def verified(
    search: Callable[[Constraints], Size], constraints: Constraints
) -> tuple[Size, Constraints]:
    """A search's size, with constraints whose probes include that size's own worst points."""
    for _ in range(_MAX_ROUNDS):
        size = search(constraints)
        probed = constraints.with_worst_points(size)
        if probed.covers_band(size) == constraints.covers_band(size) and (
            probed.passes(size) == constraints.passes(size)
        ):
            break
        constraints = replace(probed, slack=2 * probed.slack)
    return size, probed
