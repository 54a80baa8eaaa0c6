"""A rod as it may be built: its worst band and loss anywhere within the tolerances."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from imagewg_report.model.inputs import Design
from imagewg_report.model.results import Sensitivity, Size, UsableBand
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.frequency_response import total_loss
from imagewg_report.study.design.maximum import Maximum, Point, maximum, moved
from imagewg_report.study.design.rod import Rod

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
    def rod(self) -> Rod:
        return Rod.of(self.design, self.size)

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest value of each parameter that has a tolerance."""
        ranges = {}
        for name, tolerance in vars(self.design.tolerances).items():
            if tolerance:
                nominal = getattr(self.rod, name)
                down, up = tolerance.deviations(nominal)
                ranges[name] = (max(nominal - down, 0.0), nominal + up)
        return ranges

    def at(self, point: Point) -> Rod:
        """The rod at a point within the tolerances."""
        values = {name: _between(self.ranges[name], u) for name, u in point if name != FREQUENCY}
        rod = replace(self.rod, **values)
        if min(rod.width, rod.height) == 0:
            raise SolverError("a tolerance is as large as the rod that the band calls for")
        return rod

    def hertz_at(self, point: Point) -> float:
        return _between((self.design.band.low, self.design.band.high), dict(point)[FREQUENCY])

    def limit_at(self, point: Point) -> float:
        return self.at(point).limit()

    def usable_from_at(self, point: Point) -> float:
        """Infinite where the mode never binds well enough."""
        return self.at(point).usable_from(self.min_index) or math.inf

    def loss_at(self, point: Point) -> float:
        """The total loss in dB/m at a point that has a frequency; infinite where it is unknown."""
        loss = total_loss(self.design, self.at(point), self.hertz_at(point))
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

    def position_in_band(self, hertz: float) -> float:
        return _position((self.design.band.low, self.design.band.high), hertz)

    def nominal(self) -> UsableBand:
        return UsableBand(self.rod.usable_from(self.min_index), self.rod.limit())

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
            deviations = getattr(self.design.tolerances, name).deviations(getattr(self.rod, name))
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
            (name, _position(ends, getattr(self.rod, name))) for name, ends in self.ranges.items()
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
