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
_SAME_LOSS = 3e-3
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
    goal_probes: tuple[Point, ...] = ()
    """Where a loss that is to be least is probed."""
    lower_margin: float = 0.0
    slack: float = _SLACK
    draft: bool = False

    @classmethod
    def of(cls, design: Design, min_index: float, margin: float) -> "Constraints":
        """The constraints, with each limit probed for the nominal guide at the band's edges."""
        edges = tuple(((FREQUENCY, end),) for end in (0.0, 1.0))
        probes = tuple((limit, edge) for limit in _limits(design) for edge in edges)
        goal_probes = edges if design.optimise == "loss" else ()
        return cls(design, min_index, margin, limit_probes=probes, goal_probes=goal_probes)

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
        below = band.low / start / (1 + self.lower_margin) if start else _AMPLE
        return min(below, min(self._edges("stop", size)) / band.high)

    def spare_band(self, size: Size) -> tuple[float, float]:
        """The factors by which every probe's usable band reaches below and above the design's."""
        band, start = self.design.band, max(self._edges("start", size))
        top = min(*self._edges("limit", size), *self._edges("stop", size))
        return band.low / max(start, band.low / _AMPLE), min(top / band.high, _AMPLE)

    def goal_loss(self, size: Size) -> float:
        """The greatest loss at the probes: of the route, or else per metre."""
        box = self.box(size)
        return max(box.value_at(_goal_quantity(self.design), at) for at in self.goal_probes)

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
        # A bend's radiation rises steeply as the rod shrinks, so a route's worst case is counted.
        worst = box.greatest if self.design.route else box.nominal_peak
        peaks = [worst(_goal_quantity(self.design)).point] if self.goal_probes else []
        return replace(
            self,
            goal_probes=tuple(dict.fromkeys((*self.goal_probes, *peaks))),
            edge_probes=tuple(dict.fromkeys((*self.edge_probes, *edge_probes))),
            limit_probes=tuple(dict.fromkeys((*self.limit_probes, *limit_probes))),
        )

    def agrees_with(self, other: "Constraints", size: Size) -> bool:
        """Whether other probes say the same of a size."""
        if self.covers_band(size) != other.covers_band(size):
            return False
        if not (self.passes(size) and other.passes(size)):
            return self.passes(size) == other.passes(size)
        return self.goal_probes == other.goal_probes or math.isclose(
            self.goal_loss(size), other.goal_loss(size), rel_tol=_SAME_LOSS
        )

    def _edges(self, edge: Edge, size: Size) -> list[float]:
        box = self.box(size)
        found = [point for name, point in self.edge_probes if name == edge]
        return [box.edge_at(edge, point) for point in (*box.likely_corners(edge), *found)]


def _goal_quantity(design: Design) -> Quantity:
    return "insertion loss" if design.route else "loss"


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
        if probed.agrees_with(constraints, size):
            break
        constraints = replace(probed, slack=2 * probed.slack)
    return size, probed
