"""A guide as it may be built: its worst band, loss and coupling within the tolerances."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from typing import Literal

from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.design_results import FrequencyResponse, Sensitivity
from imagewg_report.model.inputs import Design
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Notice
from imagewg_report.model.route import radii
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design import band_edges
from imagewg_report.study.design.coupling import coupling
from imagewg_report.study.design.frequency_response import across_band, peak, total_loss
from imagewg_report.study.design.maximum import Maximum, Point, maximum, moved
from imagewg_report.study.design.route_loss import insertion_loss, route_response

Quantity = Literal["loss", "insertion loss", "coupling"]
Edge = Literal["limit", "start", "stop"]
"""The single-mode limit, and where the dominant mode starts and stops being well bound."""

FREQUENCY = "frequency"
"""The axis that runs across the band."""

_ADDS_DIELECTRIC = ("width", "height", "permittivity")
"""More of any of these raises every mode's index, and leaves the surroundings' own wave alone.
The thickness of a layer or a sheet, and the height of a cover, can act either way."""

_SAMPLE_SPACING = 0.25  # an axis is scanned in steps of at most this share of its high end
_THIN = 0.03  # of the rod's height
_DRAFT_ERROR = 0.02  # a corner whose draft is further than this under the greatest is not it
_MAX_CORNERS = 4


@dataclass(frozen=True)
class ToleranceBox:
    """A rod of a given size, with an axis for each of its design's tolerances.

    A point that leaves out an axis is nominal on it.
    """

    design: Design
    size: Size
    min_index: float
    draft: bool = False
    """Whether to solve faster, and only to about 1 %."""

    @cached_property
    def section(self) -> CrossSection:
        return CrossSection.of(self.design, self.size)

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest value on each axis."""
        ranges = {FREQUENCY: (self.design.band.low, self.design.band.high)}
        for name, tolerance in vars(self.design.tolerances).items():
            if tolerance:
                nominal = self.section.parameter(name)
                down, up = tolerance.deviations(nominal)
                ranges[name] = (max(nominal - down, 0.0), nominal + up)
        return ranges

    @cached_property
    def axes(self) -> list[str]:
        """The tolerances that act on one rod alone."""
        return [name for name in self.ranges if name not in (FREQUENCY, "gap")]

    def at(self, point: Point) -> CrossSection:
        """The cross-section at a point within the tolerances."""
        section = self.section
        for name, position in point:
            if name != FREQUENCY:
                section = section.with_parameter(name, _between(self.ranges[name], position))
        if min(section.width, section.height) == 0:
            raise SolverError(Notice.of("tolerance_too_large"))
        return section

    def hertz_at(self, point: Point) -> float:
        return _between(self.ranges[FREQUENCY], dict(point)[FREQUENCY])

    def edge_at(self, edge: Edge, point: Point) -> float:
        """A band edge in hertz; infinite if it is never reached."""
        if edge == "limit":
            return band_edges.single_mode_limit(self.at(point), self.draft)
        start, stop = band_edges.usable_range(self.at(point), self.min_index, self.draft)
        return start if edge == "start" else stop

    def value_at(self, quantity: Quantity, point: Point, draft: bool = False) -> float:
        """A quantity at a point that has a frequency; infinite if it is unknown."""
        section, hertz, draft = self.at(point), self.hertz_at(point), draft or self.draft
        if quantity == "insertion loss":
            value = insertion_loss(section, self.design.line, hertz, draft)
        else:
            value = (total_loss if quantity == "loss" else coupling)(section, hertz, draft)
        return math.inf if math.isnan(value) else value

    def corners(self) -> list[Point]:
        return _corners(dict.fromkeys(self.axes, (0.0, 1.0)))

    def likely_corners(self, edge: Edge, axes: Iterable[str] | None = None) -> list[Point]:
        """The limit is lowest with the most dielectric, and the mode weakest with the least."""
        rod = (1.0,) if edge == "limit" else (0.0,)
        names = self.axes if axes is None else axes
        return _corners({name: rod if name in _ADDS_DIELECTRIC else (0.0, 1.0) for name in names})

    def worst_point(self, edge: Edge, axes: Iterable[str] | None = None) -> Point:
        """Where an edge narrows the band most, with all tolerances acting or only those named.

        The search starts at the likely corners, and tries the other end of each axis as a check.
        """
        if edge == "stop" and not self.design.sheet:
            return ()

        def narrowing(point: Point) -> float:
            return self.edge_at(edge, point) ** (1 if edge == "start" else -1)

        names = list(self.axes if axes is None else axes)
        samples = {name: self._samples(name) for name in names if name not in _ADDS_DIELECTRIC}
        if len(names) > 1:  # for one alone, the nominal guide is the check
            samples = dict.fromkeys(names, 2) | samples
        found = maximum(narrowing, samples, self.likely_corners(edge, axes))
        return max([found.point, ()], key=narrowing)

    def worst_case(self, axes: Iterable[str] | None = None) -> UsableBand:
        """The band that is usable everywhere within the tolerances, or within those named."""
        edges: tuple[Edge, ...] = ("start", "limit", "stop")
        start, limit, stop = (self.edge_at(edge, self.worst_point(edge, axes)) for edge in edges)
        return UsableBand(start if start < math.inf else None, limit, stop)

    def sensitivities(self) -> tuple[Sensitivity, ...]:
        """What each tolerance costs alone, the one that narrows the band most first."""
        nominal, found = self.worst_case(axes=()), []
        for name in self.axes:
            worst = self.worst_case([name])
            tolerance = getattr(self.design.tolerances, name)
            shifts = _shift(nominal.high, worst.high), _shift(nominal.low, worst.low)
            deviations = tolerance.deviations(self.section.parameter(name))
            found.append(Sensitivity(name, deviations, *shifts))
        return tuple(sorted(found, key=lambda s: (s.limit_shift or 0) - (s.usable_shift or 0)))

    def along_line(self, straight: FrequencyResponse) -> FrequencyResponse:
        """The nominal guide's response, with that of the design's length or route."""
        if not self.design.line:
            return straight
        return replace(straight, route=route_response(self.section, self.design.line, straight))

    def nominal_peak(self, quantity: Quantity) -> Maximum:
        """The nominal guide's greatest value in the band; infinite if it is unknown anywhere."""
        in_band, neighbour = across_band(self.section, self.design.band), self.design.neighbour
        values = in_band.total_loss
        if quantity == "insertion loss" and (line := self.along_line(in_band).route):
            values = line.insertion_loss if line.is_complete else values * math.nan
        elif quantity == "coupling":
            values = (
                neighbour.length if neighbour and neighbour.length else math.nan
            ) / in_band.coupling_length
        if not (found := peak(in_band.frequency, values)):
            return Maximum(math.inf, ((FREQUENCY, 0.0),))
        return Maximum(found.value, ((FREQUENCY, _position(self.ranges[FREQUENCY], found.hertz)),))

    def greatest(self, quantity: Quantity, nominal: Maximum | None = None) -> Maximum:
        """The greatest value anywhere in the band and within the tolerances.

        Loss is monotonic in nothing, so every corner is tried at both band edges, as a draft. The
        search starts from the greatest of those, or from the nominal guide's own peak.
        """
        nominal = nominal or self.nominal_peak(quantity)
        axes = [n for n in self.ranges if n != FREQUENCY] if quantity == "coupling" else self.axes
        if not axes or nominal.value == math.inf:
            return nominal
        if quantity == "insertion loss" and not radii(self.design.line):
            # A straight line loses most where its guide does, and that search's solves are kept.
            length = sum(segment.length for segment in self.design.line)
            point = self.greatest("loss", Maximum(nominal.value / length, nominal.point)).point
            return max(nominal, Maximum(self.value_at(quantity, point), point))
        ranges = {name: self.ranges[name] for name in (*axes, FREQUENCY)}
        samples = {name: self._samples(name) for name, ends in ranges.items() if ends[0] < ends[1]}
        corners = _corners({FREQUENCY: (0.0,)} | dict.fromkeys(samples, (0.0, 1.0)))
        drafts = {corner: self.value_at(quantity, corner, draft=True) for corner in corners}
        ranked = sorted(corners, key=drafts.__getitem__, reverse=True)[:_MAX_CORNERS]
        starts = [each for each in ranked if drafts[each] >= drafts[ranked[0]] * (1 - _DRAFT_ERROR)]
        centre = {name: _position(ranges[name], self.section.parameter(name)) for name in axes}
        starts.append(moved(nominal.point, centre))
        return max(nominal, maximum(partial(self.value_at, quantity), samples, starts))

    def decisive_points(self, nominal_loss: Maximum | None = None) -> list[Point]:
        """The points that decide the verdict and the worst loss, and the one with most of all."""
        if not self.axes:
            return []
        edges = self.worst_point("limit"), self.worst_point("start")
        return sorted({*edges, self.corners()[-1], self.greatest("loss", nominal_loss).point})

    def _samples(self, axis: str) -> int:
        """An odd number. A thin layer acts almost linearly, however large its tolerance is."""
        low, high = self.ranges[axis]
        scale = high + (_THIN * self.size.height if axis.endswith("_thickness") else 0)
        return 1 + 2 * math.ceil((high - low) / scale / _SAMPLE_SPACING / 2)


def _corners(positions: dict[str, tuple[float, ...]]) -> list[Point]:
    axes = [[(name, u) for u in positions[name]] for name in sorted(positions)]
    return list(product(*axes))


def _between(ends: tuple[float, float], position: float) -> float:
    return (1 - position) * ends[0] + position * ends[1]


def _position(ends: tuple[float, float], value: float) -> float:
    return (value - ends[0]) / (ends[1] - ends[0]) if ends[0] < ends[1] else 0.0


def _shift(nominal: float | None, worst: float | None) -> float | None:
    """How far an edge moves; None unless both guides have it."""
    if nominal is None or worst is None or math.inf in (nominal, worst):
        return None
    return worst - nominal
