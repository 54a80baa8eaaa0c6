"""A guide as it may be built, and the one search for a quantity's worst value within that."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from imagewg_report.model.assessment import Value
from imagewg_report.model.cross_section import CrossSection, Size, growth
from imagewg_report.model.inputs import ROOM_TEMPERATURE, Design
from imagewg_report.model.notices import Notice
from imagewg_report.model.parameters import TEMPERATURE, parameter
from imagewg_report.model.quantities import (
    BACKWARD_ONSET,
    FLANGE_TO_FLANGE,
    LEAKAGE,
    PHASE_DRIFT,
    PHASES,
    SINGLE_MODE_LIMIT,
    USABLE_FROM,
    Quantity,
)
from imagewg_report.model.route import Route, scaled
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design import band_edges, fed_line
from imagewg_report.study.design.maximum import Point, maximum, moved, peak
from imagewg_report.study.design.response import LazyResponse, across_band, lazy_response

FREQUENCY = "frequency"
"""The axis that runs across the band."""

_DRAFT_SPACING, _MAX_DRAFTS = 0.06, 17  # of the frequencies at which drafts scan the band
_LEAK_SPACING, _MAX_LEAKS = 0.03, 9
_SAMPLE_SPACING = 0.25  # an axis is scanned in steps of at most this share of its high end
_THIN = 0.03  # of the rod's height
_DRAFT_ERROR = 0.02  # a corner whose draft is further than this under the greatest is not it
_MAX_CORNERS = 4
_FEW_CORNERS = 16  # so many cost hardly more to try than to climb through


class Found(NamedTuple):
    """A quantity's value at a point. Its severity is the worst that it may be: ∞ if unknown."""

    severity: float
    value: Value
    point: Point


_Severity = Callable[[Point], float]
_by_severity = attrgetter("severity")


@dataclass(frozen=True)
class ToleranceBox:
    """A rod of a given size, with an axis for the band, the temperature and each tolerance.

    A point that leaves out an axis is nominal on it, or at 25 °C.
    """

    design: Design
    size: Size
    min_index: float
    draft: bool = False
    """Whether to solve faster, and only to about 1 %."""
    every_corner: bool = True
    """Whether a search for the worst loss or crosstalk tries all corners, or climbs to a few."""
    fed_size: Size | None = None
    """A rod whose feed stands for this one's, so that a search need not solve one for each size."""

    @cached_property
    def section(self) -> CrossSection:
        return CrossSection.of(self.design, self.size)

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest value on each axis."""
        given = self.design.tolerances.given()
        ranges = {name: each.limits(self.section.parameter(name)) for name, each in given}
        if span := self.design.temperature:
            ranges[TEMPERATURE] = span.low, span.high
        return {FREQUENCY: (self.design.band.low, self.design.band.high), **ranges}

    @cached_property
    def in_band(self) -> Any:
        """The nominal guide's response, at even steps from the band's bottom to its top."""
        if self.draft:
            return self._in_few_steps((), True)
        return across_band(self.design, self.section)

    def axes(self, quantity: Quantity) -> list[str]:
        """The tolerances that move a quantity, and the temperature if it does."""
        names = [name for name in self.ranges if name != FREQUENCY]
        if quantity in PHASES:
            names = [name for name in names if (name == TEMPERATURE) == (quantity == PHASE_DRIFT)]
        return [name for name in names if parameter(name).moves in quantity.moved_by]

    def values_at(self, point: Point) -> dict[str, float]:
        """A point in SI units."""
        return {name: _between(self.ranges[name], position) for name, position in point}

    def section_at(self, point: Point) -> CrossSection:
        section, values = self.section, self.values_at(point)
        for name in values.keys() - {FREQUENCY, TEMPERATURE}:
            section = section.with_parameter(name, values[name])
        if TEMPERATURE in values:
            section = section.at_temperature(values[TEMPERATURE])
        if min(section.width, section.height) == 0:
            raise SolverError(Notice.of("tolerance_too_large"))
        return section

    def line_at(self, point: Point) -> Route:
        """The line grows with the rod."""
        if (celsius := self.values_at(point).get(TEMPERATURE)) is None:
            return self.design.line
        return scaled(self.design.line, growth(self.design.material.expansion, celsius))

    def phase_at(self, point: Point) -> float:
        """The line's phase lag in radians, between any feeds."""
        network = self.response_at(point).network
        return 2 * math.pi * float(network.wavelengths[0]) if network else math.nan

    def phase_range(self, point: Point, axes: Iterable[str]) -> float:
        """The greatest less the least phase, as some axes move away from a point."""
        names, phases = list(axes), []

        def signed(sign: int, other: Point) -> float:
            phases.append(self.phase_at(moved(point, dict(other))))
            return math.inf if math.isnan(phases[-1]) else sign * phases[-1]

        # The phase rises with whatever adds dielectric. Metal can move it either way.
        samples = {n: self._samples(n) for n in names if not parameter(n).adds_dielectric}
        for sign, end in ((1, 1.0), (-1, 0.0)):
            maximum(partial(signed, sign), samples, _corners(dict.fromkeys(names, (end,))))
        return float(np.ptp(phases))

    def response_at(self, point: Point, draft: bool = False) -> LazyResponse:
        hertz = (self.values_at(point)[FREQUENCY],)
        return lazy_response(
            self.section_at(point), self.line_at(point), hertz, draft or self.draft
        )

    def at(self, quantity: Quantity, point: Point, draft: bool = False) -> Found:
        """A quantity at one point. Unless it is a band edge, the point needs a frequency."""
        if quantity.is_onset:
            number = band_edges.edge(quantity, self.section_at(point), self.min_index, self.draft)
            return self._found(quantity, number, False, point)
        if self._is_fed(quantity):
            return self._flange_to_flange(quantity, point, draft or self.draft)
        if quantity in PHASES:
            return self._found(quantity, self.phase_range(point, self.axes(quantity)), False, point)
        (number,), (is_bound,) = _read(quantity, self.response_at(point, draft))
        return self._found(quantity, number, is_bound, point)

    def worst_at(self, quantity: Quantity, points: Iterable[Point]) -> Found:
        """The worst of some points; of equals, the first."""
        return max((self.at(quantity, point) for point in points), key=_by_severity)

    def nominal(self, quantity: Quantity, point: Point = ()) -> Found:
        """The worst value in the band, even between two samples: at 25 °C, or at a point."""
        if quantity.is_onset or self._is_fed(quantity):
            return self.at(quantity, point)
        if quantity == LEAKAGE:  # it comes and goes, so it is only sampled
            positions = np.linspace(0, 1, self.design.band.samples(_LEAK_SPACING, _MAX_LEAKS))
            return self.worst_at(
                quantity, [moved(point, {FREQUENCY: u}) for u in positions.tolist()]
            )
        if quantity in PHASES:
            points = [moved(point, {FREQUENCY: u}) for u in self.few_steps]
            numbers = np.array([self.at(quantity, each).value.number for each in points])
            is_bound = np.zeros(1)
        else:
            response = self._in_few_steps(point, self.draft) if point else self.in_band
            numbers, is_bound = _read(quantity, response)
        severity, position = peak(quantity.severity(numbers))
        is_lower_limit = quantity.bound and quantity.bound[0] == ">"
        bounded = is_bound.any() if is_lower_limit else is_bound.all()
        return self._found(
            quantity, quantity.of_severity(severity), bounded, moved(point, {FREQUENCY: position})
        )

    def as_drawn(self, quantity: Quantity) -> Found:
        """The nominal rod's worst value in the band, at any of the temperatures."""
        return self.worst(quantity, [name for name in self.ranges if name == TEMPERATURE])

    @property
    def ends_of_temperature(self) -> list[Point]:
        """One point that is nominal, if the design has none."""
        return _corners({TEMPERATURE: (0.0, 1.0)} if self.design.temperature else {})

    @property
    def few_steps(self) -> list[float]:
        """Positions across the band, from which a smooth value can be interpolated."""
        band = self.design.band
        count = max(band.samples(_DRAFT_SPACING, _MAX_DRAFTS), 3) if band.low < band.high else 1
        return [float(each) for each in np.linspace(0, 1, count)]

    def worst(self, quantity: Quantity, axes: Iterable[str] | None = None) -> Found:
        """The worst value in the band, with all of the tolerances acting or only those named."""
        axes = list(self.axes(quantity) if axes is None else axes)
        if quantity in PHASES:
            return self.nominal(quantity)
        nominal = self.nominal(quantity, self._nearest_to_room)
        if not axes or nominal.severity == math.inf:
            return nominal
        if quantity == LEAKAGE:
            corners = [*self.likely_corners(SINGLE_MODE_LIMIT), *self.likely_corners(USABLE_FROM)]
            rods = (rod for corner in corners for rod in self._way_to(corner))
            points = (moved(rod, {FREQUENCY: end}) for rod in rods for end in (1.0, 0.0))
            return max(nominal, self.worst_at(quantity, points), key=_by_severity)
        tried = [nominal]

        def severity(point: Point) -> float:
            tried.append(self.at(quantity, point))
            return tried[-1].severity

        search = self._search_edge if quantity.is_onset else partial(self._search, nominal.point)
        found = max(nominal, self.at(quantity, search(quantity, axes, severity)), key=_by_severity)
        if not any(found.value.uncertainty) or any(each.value.known is None for each in tried):
            return found
        return found._replace(value=Value.worst_of(quantity, [each.value for each in tried]))

    def corners(self, quantity: Quantity) -> list[Point]:
        """The last has the most of everything."""
        return _corners(dict.fromkeys(self.axes(quantity), (0.0, 1.0)))

    def likely_corners(self, edge: Quantity, axes: Iterable[str] | None = None) -> list[Point]:
        """The limit is lowest with the most dielectric, and the mode weakest with the least."""
        rod = (1.0,) if edge in (SINGLE_MODE_LIMIT, BACKWARD_ONSET) else (0.0,)
        names = self.axes(edge) if axes is None else axes
        return _corners({n: rod if parameter(n).adds_dielectric else (0.0, 1.0) for n in names})

    def climbed_corners(self, quantity: Quantity, axes: Iterable[str]) -> list[Point]:
        """At each band edge, the corner that drafts reach by taking each axis's worse end."""
        ends = dict.fromkeys(axes, 2)
        most = _corners(dict.fromkeys(ends, (1.0,)) | {FREQUENCY: (0.0, 1.0)})
        return [
            maximum(lambda point: self.at(quantity, point, True).severity, ends, [start]).point
            for start in most
        ]

    @property
    def is_narrow(self) -> bool:
        """Whether no band edge can be much worse inside the box than at its likely corners."""
        either_way = [n for n in self.axes(USABLE_FROM) if not parameter(n).adds_dielectric]
        return not (either_way and self.design.sheet) and all(
            self._samples(name) <= 3 for name in either_way
        )

    @property
    def _nearest_to_room(self) -> Point:
        """The nominal guide, unless 25 °C is not among the temperatures."""
        low, high = self.ranges.get(TEMPERATURE, (ROOM_TEMPERATURE,) * 2)
        return (
            () if low <= ROOM_TEMPERATURE <= high else ((TEMPERATURE, self._centre(TEMPERATURE)),)
        )

    def _centre(self, axis: str) -> float:
        """The position on an axis that is nearest to its nominal value."""
        nominal = ROOM_TEMPERATURE if axis == TEMPERATURE else self.section.parameter(axis)
        return min(max(_position(self.ranges[axis], nominal), 0.0), 1.0)

    def _way_to(self, corner: Point) -> list[Point]:
        """From a corner towards the nominal guide, in steps that a leaky mode seldom hides in."""
        centre = {name: self._centre(name) for name, _ in corner}
        reach = max(abs(end - centre[name]) * self._span(name, 1) for name, end in corner)
        steps = min(max(math.ceil(reach / _LEAK_SPACING), 1), _MAX_LEAKS)
        return [
            tuple((name, _between((end, centre[name]), step / steps)) for name, end in corner)
            for step in range(steps)
        ]

    def _search_edge(self, edge: Quantity, axes: list[str], severity: _Severity) -> Point:
        """It starts at the likely corners. In full, it tries each axis's other end as a check."""
        samples = {n: self._samples(n) for n in axes if not parameter(n).adds_dielectric}
        if len(axes) > 1 and not self.draft:  # for one alone, the nominal guide is the check
            samples = dict.fromkeys(axes, 2) | samples
        starts = self.likely_corners(edge, axes)
        return maximum(severity, samples, starts).point

    def _search(
        self, nominal: Point, quantity: Quantity, axes: list[str], severity: _Severity
    ) -> Point:
        """Loss is monotonic in nothing, so corners are tried at both band edges, as drafts.

        The search starts from the greatest of those, or from the nominal guide's own peak.
        """
        ranges = {name: self.ranges[name] for name in (*axes, FREQUENCY)}
        if self._is_fed(quantity):
            del ranges[FREQUENCY]
        moving = (name for name, (low, high) in ranges.items() if low < high or name == TEMPERATURE)
        samples = {name: self._samples(name) for name in moving}
        corners = _corners({FREQUENCY: (0.0,)} | dict.fromkeys(samples, (0.0, 1.0)))
        if not self.every_corner and len(corners) > _FEW_CORNERS:
            corners = self.climbed_corners(quantity, axes)
        drafts = {corner: self.at(quantity, corner, draft=True).severity for corner in corners}
        ranked = sorted(corners, key=drafts.__getitem__, reverse=True)[:_MAX_CORNERS]
        starts = [each for each in ranked if drafts[each] >= drafts[ranked[0]] * (1 - _DRAFT_ERROR)]
        starts.append(moved(nominal, {name: self._centre(name) for name in axes}))
        return maximum(severity, samples, starts).point

    def _in_few_steps(self, point: Point, draft: bool) -> LazyResponse:
        hertz = tuple(np.linspace(*self.ranges[FREQUENCY], len(self.few_steps)).tolist())
        return lazy_response(self.section_at(point), self.line_at(point), hertz, draft)

    def _is_fed(self, quantity: Quantity) -> bool:
        return bool(self.design.feed) and quantity in FLANGE_TO_FLANGE

    def _flange_to_flange(self, quantity: Quantity, point: Point, draft: bool) -> Found:
        """The value ripples, so a point stands for the whole band, whatever its frequency.

        Whatever moves the modes can turn a line's phase by hundreds of degrees between two points.
        """
        rod, built = CrossSection.of(self.design, self.fed_size or self.size), None
        axes = [name for name, _ in point if name != FREQUENCY]
        if axes or self.fed_size:
            section = self.section_at(point)
            bare = self._in_few_steps(point, draft).network
            built = (section, bare) if bare else None
        moving = (name for name in axes if parameter(name).moves == "modes")
        turns = any(name == TEMPERATURE or np.ptp(self.ranges[name]) for name in moving)
        value = fed_line.worst(quantity, self.design, rod, built, turns or bool(self.fed_size))
        band = self.ranges[FREQUENCY]
        point = moved(point, {FREQUENCY: _position(band, value.at.get(FREQUENCY, band[0]))})
        value = replace(value, at=self.values_at(point) | dict(value.at))
        return Found(value.severity(quantity), value, point)

    def _samples(self, axis: str) -> int:
        """How finely an axis is scanned."""
        if axis == TEMPERATURE or (axis != FREQUENCY and parameter(axis).moves == "loss"):
            return 2
        return 1 + 2 * max(math.ceil(self._span(axis, _THIN) / _SAMPLE_SPACING / 2), 1)

    def _span(self, axis: str, thin: float) -> float:
        """An axis's range over its high end. A layer's counts `thin` of the rod's height too."""
        if axis == TEMPERATURE:  # it acts as a change of size
            low, high = sorted(self.section_at(end).hz_per_B for end in self.ends_of_temperature)
        else:
            low, high = self.ranges[axis]
        return (high - low) / (
            high + (thin * self.size.height if axis.endswith("_thickness") else 0)
        )

    def _found(self, quantity: Quantity, number: float, is_bound: object, point: Point) -> Found:
        bound = quantity.bound[0] if quantity.bound and is_bound and not math.isnan(number) else ""
        value = Value(float(number), bound, self.values_at(point))
        return Found(value.severity(quantity), value, point)


def _read(quantity: Quantity, response: Any) -> tuple[Any, Any]:
    """A quantity at each frequency of a response, and whether it is only a bound there."""
    numbers = attrgetter(quantity.source or quantity.key)(response)
    flags = attrgetter(quantity.bound[1])(response) if quantity.bound else np.zeros(len(numbers))
    return numbers, flags > 0


def _corners(positions: dict[str, tuple[float, ...]]) -> list[Point]:
    axes = [[(name, u) for u in positions[name]] for name in sorted(positions)]
    return list(product(*axes))


def _between(ends: tuple[float, float], position: float) -> float:
    return (1 - position) * ends[0] + position * ends[1]


def _position(ends: tuple[float, float], value: float) -> float:
    return (value - ends[0]) / (ends[1] - ends[0]) if ends[0] < ends[1] else 0.0
