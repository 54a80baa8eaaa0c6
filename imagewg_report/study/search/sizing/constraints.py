"""What a design asks of a size, as margins: factors that are 1 or more where the size passes.

A search tries many sizes, so it applies `evaluate`'s checks only at a few probes: the points within
the tolerances and the band that are likely to be the worst. `verified` then searches the chosen
size in full. If it finds a worse point, that becomes a probe, and the search is run again.

A feed is too slow to solve for each size. So the first search leaves it out, and each later one
takes the feed of the size that was chosen last.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.inputs import Design
from imagewg_report.model.quantities import (
    BAND_RULES,
    INSERTION_LOSS,
    LOSS,
    RETURN_LOSS,
    Quantity,
    Rule,
)
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerance_box import FREQUENCY, ToleranceBox
from imagewg_report.study.evaluate import check, limits

_UPPER, _LOWER, _FADING = BAND_RULES

HOPELESS = math.exp(-0.05)
"""A search that ends with a margin under this has failed."""

_MAX_ROUNDS = 6
_AMPLE = 10.0  # the margin where a guide has no such edge at all
_SAME_LOSS = 3e-3
_DRAFT_ERROR = 2e-3  # of a single-mode limit
_SLACK = 3e-4
"""Added to a loss or a coupling, for the error of interpolation across a band. It doubles in each
round, since the worst point moves with the size."""


def limits_on_loss(design: Design) -> tuple[Rule, ...]:
    """The design's requirements that its size decides: not those on a loss that is unknown."""
    rules = design.requirements.limits if design.loss_is_known else ()
    return tuple(filter(_is_on_loss, rules))


def other_limits(design: Design) -> tuple[Rule, ...]:
    """The rules that another number, such as a gap or a radius, can meet as well as the size."""
    rules = (rule for rule in limits(design) if rule not in BAND_RULES)
    return tuple(rule for rule in rules if not _is_on_loss(rule))


def _is_on_loss(rule: Rule) -> bool:
    return "loss" in rule.quantity.moved_by and rule.quantity != RETURN_LOSS


@dataclass(frozen=True)
class Constraints:
    """A design's band, a margin on that and some of its rules, with the probes for each."""

    design: Design
    min_index: float
    margin: float
    rules: tuple[Rule, ...]
    """Besides those of the band."""
    edge_probes: tuple[tuple[Rule, Point], ...] = ()
    limit_probes: tuple[tuple[Rule, Point], ...] = ()
    goal_probes: tuple[Point, ...] = ()
    """Where a loss that is to be least is probed."""
    extra_lower_margin: float = 0.0
    slack: float = _SLACK
    draft: bool = False
    fed_size: Size | None = None
    """The rod whose feed every size is taken to have; None to leave the feed out."""
    _solved: dict[Point, dict[Size, float]] = field(default_factory=dict, init=False, compare=False)
    """At each probe of the single-mode limit, the margins that have been solved for."""

    @classmethod
    def of(
        cls, design: Design, min_index: float, margin: float, rules: Iterable[Rule]
    ) -> "Constraints":
        """Each limit is probed at the band's edges, and an assumption only once it is broken.

        Args:
            design: The design, whose own width and height are not read.
            min_index: The effective index from which the dominant mode counts as well bound.
            margin: The share by which the nominal single-mode limit must exceed the band's top.
            rules: Those to meet besides the band's.
        """
        rules, edges = tuple(rules), tuple(((FREQUENCY, end),) for end in (0.0, 1.0))
        probes = tuple((rule, edge) for rule in rules if not rule.is_assumption for edge in edges)
        goal_probes = edges if design.optimise == "loss" else ()
        return cls(design, min_index, margin, rules, limit_probes=probes, goal_probes=goal_probes)

    @cached_property
    def drafts(self) -> "Constraints":
        """The same, with draft solves."""
        return self if self.draft else replace(self, draft=True)

    def box(self, size: Size) -> ToleranceBox:
        design = self.design if self.fed_size else self._unfed
        return ToleranceBox(design, size, self.min_index, self.draft, fed_size=self.fed_size)

    def step(self, height: float) -> float:
        """The design's step, or a power of ten under a hundredth of a height, in m."""
        return self.design.step or float(f"1e{math.floor(math.log10(height)) - 2}")

    def fits(self, size: Size) -> bool:
        """Whether the rod clears its cover, its trough and its bends."""
        largest = largest_rod(self.design)
        return size.width <= largest.width and size.height <= largest.height

    def upper_margin(self, size: Size) -> float:
        """At least 1 where the nominal rod keeps the margin and every probe is single-mode.

        A rod's limit is at least that of any rod that contains it. So a probe is solved only if
        the larger rods that were tried leave it a chance of being the worst.
        """

        def lower_bound(probe: Point) -> float:
            known = self._solved.setdefault(probe, {}).items()
            larger = (m for s, m in known if s.width >= size.width and s.height >= size.height)
            return max(larger, default=0.0) * (1 - _DRAFT_ERROR)

        margin = math.inf
        for probe in sorted(dict.fromkeys([(), *self._probes(_UPPER, size)]), key=lower_bound):
            if lower_bound(probe) < margin:
                found = self._ratio(_UPPER, size, [probe]) / (1 if probe else 1 + self.margin)
                self._solved[probe][size], margin = found, min(margin, found)
        return margin if margin < math.inf else _AMPLE

    def lower_margin(self, size: Size) -> float:
        """At least 1 where every probe is bound well enough across the band."""
        below = self._edge(_LOWER, size) / (1 + self.extra_lower_margin)
        return min(below if below < math.inf else _AMPLE, self._edge(_FADING, size))

    def spare_band(self, size: Size) -> tuple[float, float]:
        """The factors by which every probe's usable band reaches below and above the design's."""
        upper, lower, fading = (self._edge(rule, size) for rule in BAND_RULES)
        return min(lower, _AMPLE), min(upper, fading, _AMPLE)

    def goal_loss(self, size: Size) -> float:
        """The greatest loss at the probes: of the route in dB, or else in dB/m."""
        box = replace(self.box(size), design=self._unfed)
        return box.worst_at(self._goal, self.goal_probes).severity

    def limit_margin(self, size: Size) -> float:
        """At least 1 where every probe meets its limit; infinite without a limit."""
        ratios = (self._ratio(rule, size, [point]) for rule, point in self.limit_probes)
        return min(ratios, default=math.inf) / (1 + self.slack)

    def covers_band(self, size: Size) -> bool:
        return self.fits(size) and self.upper_margin(size) >= 1 and self.lower_margin(size) >= 1

    def is_hopeless(self, size: Size) -> bool:
        """Whether a rod misses the band by more than a draft's error or a nearby size can mend."""
        return min(self.upper_margin(size), self.lower_margin(size)) < HOPELESS

    def passes(self, size: Size) -> bool:
        return self.covers_band(size) and self.limit_margin(size) >= 1

    def with_worst_points(self, size: Size) -> "Constraints":
        """The constraints with further probes: the points that are the worst for this size."""
        fed = replace(self, fed_size=size if self.design.feed else None)
        box, edges = fed.box(size), [rule for rule in BAND_RULES if rule in self._limits]
        edge_probes = [(rule, box.worst(rule.quantity).point) for rule in edges]
        limit_probes = []
        for rule in self.rules:
            worst = (box.as_drawn if rule.is_nominal else box.worst)(rule.quantity)
            if not (rule.is_assumption and check(rule, self._limits[rule], worst.value).is_met):
                limit_probes.append((rule, worst.point))
        # A bend's radiation rises steeply as the rod shrinks, so a route's worst case is counted.
        box = replace(box, design=self._unfed)
        search = box.worst if self.design.route else box.nominal
        peaks = [search(self._goal).point] if self.goal_probes else []
        return replace(
            fed,
            goal_probes=tuple(dict.fromkeys((*self.goal_probes, *peaks))),
            edge_probes=tuple(dict.fromkeys((*self.edge_probes, *edge_probes))),
            limit_probes=tuple(dict.fromkeys((*self.limit_probes, *limit_probes))),
        )

    def agrees_with(self, other: "Constraints", size: Size) -> bool:
        """Whether these probes say the same as others, by which a size covers the band."""
        if not self.covers_band(size):
            return False
        if not (self.passes(size) and other.passes(size)):
            return self.passes(size) == other.passes(size)
        return self.goal_probes == other.goal_probes or math.isclose(
            self.goal_loss(size), other.goal_loss(size), rel_tol=_SAME_LOSS
        )

    @cached_property
    def _limits(self) -> dict[Rule, float]:
        return limits(self.design)

    @cached_property
    def _unfed(self) -> Design:
        return replace(self.design, feed=None)

    @property
    def _goal(self) -> Quantity:
        return INSERTION_LOSS if self.design.route else LOSS

    def _ratio(self, rule: Rule, size: Size, points: Iterable[Point]) -> float:
        worst = self.box(size).worst_at(rule.quantity, points)
        return check(rule, self._limits[rule], worst.value).ratio

    def _edge(self, rule: Rule, size: Size) -> float:
        is_limited = rule in self._limits
        return self._ratio(rule, size, self._probes(rule, size)) if is_limited else math.inf

    def _probes(self, rule: Rule, size: Size) -> list[Point]:
        found = [point for each, point in self.edge_probes if each == rule]
        return [*self.box(size).likely_corners(rule.quantity), *found]


def verified(
    search: Callable[[Constraints], Size], constraints: Constraints
) -> tuple[Size, Constraints]:
    """A search's size, with constraints whose probes decide whether that size passes."""
    for _ in range(_MAX_ROUNDS):
        size = search(constraints)
        if not constraints.covers_band(size):  # further probes could only agree
            return size, constraints
        probed = constraints.with_worst_points(size)
        if probed.agrees_with(constraints, size):
            break
        constraints = replace(probed, slack=2 * probed.slack)
    return size, probed
