"""What a design asks of a size, as ratios that are 1 or more where the size passes.

A search tries many sizes, so it looks at each only at a few probes: the points within the
tolerances and the band that are likely to be the worst. `verified` then searches the chosen size
in full. If it finds a worse point, that becomes a probe, and the search is run again.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.inputs import Design
from imagewg_report.study.design.coupling import from_decibels
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerances import FREQUENCY, Edge, Quantity, ToleranceBox

_MAX_ROUNDS = 6
_AMPLE = 10.0  # the room where a guide has no such edge at all
_SLACK = 3e-4
"""Added to a loss or a coupling, for the error of interpolation across a band. It doubles in each
round, since the worst point moves with the size."""


class Limit(NamedTuple):
    """A requirement's limit on a quantity, for the nominal guide or for the worst case."""

    quantity: Quantity
    allowed: float
    worst_case: bool


@dataclass(frozen=True)
class Constraints:
    """A design's band, margin and limits, with the probes at which they are checked."""

    design: Design
    min_index: float
    margin: float
    edge_probes: tuple[tuple[Edge, Point], ...] = ()
    limit_probes: tuple[tuple[Limit, Point], ...] = ()
    slack: float = _SLACK
    draft: bool = False

    @classmethod
    def of(cls, design: Design, min_index: float, margin: float) -> "Constraints":
        """The constraints, with each limit probed for the nominal guide at the band's edges."""
        probes = [(limit, ((FREQUENCY, end),)) for limit in _limits(design) for end in (0.0, 1.0)]
        return cls(design, min_index, margin, limit_probes=tuple(probes))

    def box(self, size: Size) -> ToleranceBox:
        return ToleranceBox(self.design, size, self.min_index, self.draft)

    def step(self, height: float) -> float:
        """The design's machining step, or a power of ten under a hundredth of the height."""
        return self.design.step or float(f"1e{math.floor(math.log10(height)) - 2}")

    def fits(self, size: Size) -> bool:
        largest = largest_rod(self.design)
        return size.width <= largest.width and size.height <= largest.height

    def upper_room(self, size: Size) -> float:
        """At least 1 where the nominal rod keeps the margin and every probe is single-mode."""
        nominal = self.box(size).edge_at("limit", ()) / (1 + self.margin)
        limit = min(nominal, *self._edges("limit", size))
        return limit / self.design.band.high if limit < math.inf else _AMPLE

    def lower_room(self, size: Size) -> float:
        """At least 1 where every probe is bound well enough across the band."""
        band, start = self.design.band, max(self._edges("start", size))
        return min(
            band.low / start if start else _AMPLE, min(self._edges("stop", size)) / band.high
        )

    def limit_room(self, size: Size) -> float:
        """At least 1 where every probe meets its limit; infinite without a limit."""
        box = self.box(size)
        rooms = [each.allowed / box.value_at(each.quantity, at) for each, at in self.limit_probes]
        return min(rooms, default=math.inf) / (1 + self.slack)

    def covers_band(self, size: Size) -> bool:
        return self.fits(size) and self.upper_room(size) >= 1 and self.lower_room(size) >= 1

    def passes(self, size: Size) -> bool:
        return self.covers_band(size) and self.limit_room(size) >= 1

    def with_worst_points(self, size: Size) -> "Constraints":
        """The constraints with further probes: the points that are the worst for this size."""
        box = self.box(size)
        edges: tuple[Edge, ...] = ("limit", "start", "stop")
        edge_probes = [(edge, box.worst_point(edge)) for edge in edges]
        limit_probes = [
            (each, (box.greatest if each.worst_case else box.nominal_peak)(each.quantity).point)
            for each in _limits(self.design)
        ]
        return replace(
            self,
            edge_probes=tuple(dict.fromkeys((*self.edge_probes, *edge_probes))),
            limit_probes=tuple(dict.fromkeys((*self.limit_probes, *limit_probes))),
        )

    def _edges(self, edge: Edge, size: Size) -> list[float]:
        box = self.box(size)
        found = [point for name, point in self.edge_probes if name == edge]
        return [box.edge_at(edge, point) for point in (*box.likely_corners(edge), *found)]


def _limits(design: Design) -> Iterator[Limit]:
    """The limits that a size can meet: not those on a loss that is unknown."""
    wanted = design.requirements
    if wanted.max_loss and design.loss_is_known:
        yield Limit("loss", wanted.max_loss, worst_case=False)
    if wanted.max_worst_case_loss and design.loss_is_known:
        yield Limit("loss", wanted.max_worst_case_loss, worst_case=True)
    if wanted.max_insertion_loss and design.loss_is_known:
        yield Limit("insertion loss", wanted.max_insertion_loss, worst_case=True)
    if wanted.max_crosstalk:
        yield Limit("coupling", from_decibels(wanted.max_crosstalk), worst_case=True)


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
