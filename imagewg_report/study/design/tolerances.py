"""A rod as it may be built: its worst band and loss anywhere within the tolerances."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Notice
from imagewg_report.model.results import FrequencyResponse, Sensitivity, UsableBand
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design import band_edges
from imagewg_report.study.design.frequency_response import peak_loss, response
from imagewg_report.study.design.maximum import Maximum, Point, maximum, moved

FREQUENCY = "frequency"
"""The axis that runs across the band."""

_ADDS_DIELECTRIC = ("width", "height", "permittivity")
"""More of any of these lowers every mode's frequency. A thicker layer can act either way."""

_SAMPLE_SPACING = 0.25  # an axis is scanned in steps of at most this share of its high end


@dataclass(frozen=True)
class ToleranceBox:
    """A rod of a given size, with an axis for each of its design's tolerances.

    A point that leaves out an axis is nominal on it.
    """

    design: Design
    size: Size
    min_index: float

    @cached_property
    def section(self) -> CrossSection:
        return CrossSection.of(self.design, self.size)

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest value of each parameter that has a tolerance."""
        ranges = {}
        for name, tolerance in vars(self.design.tolerances).items():
            if tolerance:
                nominal = self.section.parameter(name)
                down, up = tolerance.deviations(nominal)
                ranges[name] = (max(nominal - down, 0.0), nominal + up)
        return ranges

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
        return _between((self.design.band.low, self.design.band.high), dict(point)[FREQUENCY])

    def limit_at(self, point: Point) -> float:
        return band_edges.single_mode_limit(self.at(point))

    def usable_from_at(self, point: Point) -> float:
        """Infinite where the mode never binds well enough."""
        return band_edges.usable_from(self.at(point), self.min_index) or math.inf

    def loss_at(self, point: Point) -> float:
        """The total loss in dB/m at a point that has a frequency; infinite where it is unknown."""
        loss = float(response(self.at(point), [self.hertz_at(point)]).total_loss[0])
        return math.inf if math.isnan(loss) else loss

    def corners(self) -> list[Point]:
        return _corners(dict.fromkeys(self.ranges, (0.0, 1.0)))

    def likely_corners(self, dielectric: float, axes: Sequence[str] | None = None) -> list[Point]:
        """The corners with the most (1) or the least (0) dielectric in the rod."""
        names = self.ranges if axes is None else axes
        return _corners({n: (dielectric,) if n in _ADDS_DIELECTRIC else (0.0, 1.0) for n in names})

    def lowest_limit(self, axes: Sequence[str] | None = None) -> Maximum:
        """The lowest single-mode limit, with all tolerances acting or only those named."""
        value, point = self._worst_edge(lambda point: -self.limit_at(point), 1.0, axes)
        return Maximum(-value, point)

    def latest_usable_from(self, axes: Sequence[str] | None = None) -> Maximum:
        """The highest lower edge, with all tolerances acting or only those named."""
        return self._worst_edge(self.usable_from_at, 0.0, axes)

    def greatest_loss(self, nominal_peak: float) -> Maximum:
        """The greatest loss in the band, given the frequency at which the nominal rod has it.

        Loss is monotonic in nothing, so the search starts from every corner at both band edges.
        """
        band = self.design.band
        ranges = self.ranges | {FREQUENCY: (band.low, band.high)}
        peak = moved(self._nominal_point(), {FREQUENCY: self.position_in_band(nominal_peak)})
        samples = {axis: _samples(*ends) for axis, ends in ranges.items() if ends[0] < ends[1]}
        corners = _corners({FREQUENCY: (0.0,)} | dict.fromkeys(samples, (0.0, 1.0)))
        return maximum(self.loss_at, samples, [*corners, peak])

    def worst_points(self, nominal: FrequencyResponse) -> list[Point]:
        """The points that decide the verdict and the worst loss, and the one with most of all."""
        if not self.ranges:
            return []
        points = {self.lowest_limit().point, self.latest_usable_from().point, self.corners()[-1]}
        peak = peak_loss(nominal)
        return sorted(points | {self.greatest_loss(peak.hertz).point} if peak else points)

    def position_in_band(self, hertz: float) -> float:
        return _position((self.design.band.low, self.design.band.high), hertz)

    def nominal(self) -> UsableBand:
        return self.worst_case(axes=())

    def worst_case(self, axes: Sequence[str] | None = None) -> UsableBand:
        """The band that is usable everywhere within the tolerances, or within those named."""
        start = self.latest_usable_from(axes).value
        return UsableBand(start if start < math.inf else None, self.lowest_limit(axes).value)

    def sensitivities(self) -> tuple[Sensitivity, ...]:
        """What each tolerance costs alone, the one that narrows the band most first."""
        nominal, found = self.nominal(), []
        for name in self.ranges:
            worst = self.worst_case([name])
            start_shift = worst.low - nominal.low if worst.low and nominal.low else None
            deviations = getattr(self.design.tolerances, name).deviations(
                self.section.parameter(name)
            )
            found.append(Sensitivity(name, deviations, worst.high - nominal.high, start_shift))
        return tuple(sorted(found, key=lambda each: each.limit_shift - (each.usable_shift or 0)))

    def _worst_edge(
        self, edge: Callable[[Point], float], dielectric: float, axes: Sequence[str] | None
    ) -> Maximum:
        """Start at the likely corners. The other end of each axis is tried too, as a check."""
        samples = {
            name: 2 if name in _ADDS_DIELECTRIC else _samples(*self.ranges[name])
            for name in (self.ranges if axes is None else axes)
        }
        found = maximum(edge, samples, self.likely_corners(dielectric, axes))
        return max(found, Maximum(edge(()), ()))

    def _nominal_point(self) -> Point:
        return tuple(
            (name, _position(ends, self.section.parameter(name)))
            for name, ends in self.ranges.items()
        )


def _corners(positions: dict[str, tuple[float, ...]]) -> list[Point]:
    axes = [[(name, u) for u in positions[name]] for name in sorted(positions)]
    return list(product(*axes))


def _between(ends: tuple[float, float], position: float) -> float:
    return (1 - position) * ends[0] + position * ends[1]


def _position(ends: tuple[float, float], value: float) -> float:
    return (value - ends[0]) / (ends[1] - ends[0]) if ends[0] < ends[1] else 0.0


def _samples(low: float, high: float) -> int:
    return 1 + 2 * math.ceil((high - low) / high / _SAMPLE_SPACING / 2)
