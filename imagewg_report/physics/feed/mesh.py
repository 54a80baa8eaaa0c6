"""Where the cells lie, and of what degree they are. Lengths are in units of 1/k0 at mid-band.

The cells' faces follow the rod and the walls, so a taper is no staircase. Small cells lie at the
corners, where the field is singular. Open space and the two endless guides are cut off by linear
cells of growing and complex length, which act as a perfectly matched layer.
"""

import math
from typing import NamedTuple

import numpy as np

from ..scaling import LIGHT_SPEED
from .axis import Array, Axis, gauss
from .geometry import Transition
from .section import Section

_SLIVER = 1e-3
"""The share of the rod's size that stands for zero: at a sharp tip, or between rod and wall."""


class Element(NamedTuple):
    """A length of guide in which u and v are polynomials in z, with a section at each Gauss point.

    There are as many points as the degree. A uniform element then carries every mode with no
    reflection, whatever its length, and errs only in the mode's phase or decay.
    """

    length: complex
    sections: list[Section]
    z: Array


class _Cell(NamedTuple):
    size: Array
    """At the tip's end, the throat and the mouth."""
    degree: int
    zone: str


class Mesh:
    """A feed's grid for a band in hertz. Each order, from 1, is finer in every respect.

    The margin is how much real space an open guide keeps beside and above the mouth.
    """

    def __init__(
        self, feed: Transition, low: float, high: float, order: int, margin: float = 0
    ) -> None:
        self.feed, self.order, self._margin = feed, order, margin
        self.centre = math.sqrt((low**2 + high**2) / 2)
        self.band = low / self.centre, high / self.centre
        self.unit = LIGHT_SPEED / (2 * math.pi * self.centre)
        self.dielectrics = {"rod": feed.permittivity}
        if feed.layer:
            self.dielectrics["layer"] = feed.layer.permittivity
        self.z = [float(station.z / self.unit) for station in feed.stations]
        self._detail = min(feed.rod.width / 2, feed.rod.height, 2 * self.unit) / self.unit

        self._cells, beyond = zip(self._across(0), self._across(1), strict=True)
        outer = tuple(inner + extra for inner, extra in zip(self._cells, beyond, strict=True))
        self.waveguide = _section(self._cells, np.eye(3)[0], np.zeros(3), {})
        self.guide = _section(outer, np.eye(3)[2], np.zeros(3), self.dielectrics)

        first = 0.6 * self._detail / (order + 1)
        self.behind = _series(first, 2 / self.band[1], 3)
        """The lengths that end the waveguide: real, and too short for a wave to resonate in."""
        last, angle = (2.5, 0.3) if feed.housing else (5 + 2 * order, 1.15)
        self.ahead = _absorber(_series(first, last, 2 + 0.5 / order), angle, knee=2)
        """The lengths that end the guide."""

    def section(self, z: float) -> Section:
        """The cross-section inside the tip or the horn."""
        part = int(z > self.z[1])
        slope = (np.eye(3)[part + 1] - np.eye(3)[part]) / (self.z[part + 1] - self.z[part])
        mix = np.eye(3)[part] + (z - self.z[part]) * slope
        return _section(self._cells, mix, slope, self.dielectrics)

    def elements(self) -> list[Element]:
        """Those from the tip's end to the mouth."""
        elements, start = [], 0.0
        for length, degree, count in self.runs():
            for _ in range(count):
                z = start + length * (gauss(degree)[0] + 1) / 2
                elements.append(Element(length, [self.section(point) for point in z], z))
                start += length
        return elements

    def runs(self) -> list[tuple[float, int, int]]:
        """The length, degree and number of equal elements, in their order along z."""
        k, height = self.band[1], (self.feed.rod.height + self.feed.thickness) / self.unit
        inside = math.sqrt(max(self.dielectrics.values())) * k
        width = self.feed.rod.width / self.unit + 4 / inside
        # A rough β², from a standing wave across the rod each way.
        square = inside**2 - (math.pi / 2 / height) ** 2 - (math.pi / width) ** 2
        step = 10.5 / (self.order + 3) / math.sqrt(max(square, 1.5 * k**2))
        runs = []
        for start, stop in (self.z[:2], self.z[1:]):
            if stop > start:
                end = min(0.15 * self._detail / self.order, (stop - start) / 6)
                first, last = int(start == 0), int(stop == self.z[2])
                rest = stop - start - (first + last) * end
                count = max(math.ceil(rest / step), self.order)
                runs += [(end, 1, first), (rest / count, 3, count), (end, 1, last)]
        return runs

    def _across(self, axis: int) -> tuple[list[_Cell], list[_Cell]]:
        """The cells along x (0) or y (1): those inside the walls, and those beyond the mouth's."""
        feed, order, scale = self.feed, self.order, (0.5, 1)[axis] / self.unit
        rod = scale * np.array([station.rod[axis] for station in feed.stations])
        walls = scale * np.array([station.walls[axis] for station in feed.stations])
        layer = np.full(3, axis * feed.thickness * scale)
        outside = scale * feed.housing[axis] - walls[2] if feed.housing else math.inf
        sliver = _SLIVER * rod[1]
        rod = np.maximum(rod, sliver)
        air = walls - rod - layer

        corner, rim = 0.3 * self._detail / (order + 2), 1.5 * self._detail / (order + 3)
        cells = self._zone("layer", layer, 0, corner) if layer.any() else []
        cells += self._zone("rod", rod, corner * layer.any(), corner)
        if air.max() > sliver:
            cells += self._zone("air", np.maximum(air, sliver), corner, 0)
        if feed.housing:
            return cells, self._zone("air", np.full(3, outside), rim, 0) if outside > sliver else []
        beyond = self._zone("air", np.full(3, self._margin), rim, 0) if self._margin else []
        sizes = _series(1 if beyond else rim, 6 + 2 * order, 1.8 + 1.4 / order)
        absorber = _absorber(sizes, math.pi / 4, knee=1)
        return cells, beyond + [_Cell(np.full(3, size), 1, "air") for size in absorber]

    def _zone(self, zone: str, size: Array, first: float, last: float) -> list[_Cell]:
        """One large cell, and at each end a small one of the given size unless that is zero.

        The large one's degree follows the phase across it, and its size beside the rod's.
        """
        before, after = (
            [_Cell(np.minimum(end, size / 4), (self.order + 1) // 2, zone)] if end else []
            for end in (first, last)
        )
        rest = size - sum(cell.size for cell in before + after)
        phase = rest.max() * self.band[1] * math.sqrt(max(self.dielectrics.get(zone, 2) - 1, 1))
        decay = 0.2 + 0.5 * math.log(1 + rest.max() / self._detail) - 0.3 * (zone != "air")
        extra = round(0.55 * phase + decay)
        return [*before, _Cell(rest, self.order + extra, zone), *after]


def _section(
    cells: tuple[list[_Cell], ...], mix: Array, slope: Array, dielectrics: dict[str, float]
) -> Section:
    """The section that is a mix of the three stations, and whose mix changes with z by a slope."""
    axes = []
    for along, grounded in zip(cells, (False, True), strict=True):
        sizes, degrees, zones = zip(*along, strict=True)
        edges = np.cumsum([np.zeros(3), *sizes], axis=0)
        axes.append(Axis(edges @ mix, edges.real @ slope, degrees, np.array(zones), grounded))
    return Section(axes[0], axes[1], dielectrics)


def _series(first: float, last: float, ratio: float) -> Array:
    """Lengths from about the first to the last, each `ratio` times the one before."""
    return last / ratio ** np.arange(max(round(math.log(last / first, ratio)), 1), -1, -1)


def _absorber(lengths: Array, angle: float, knee: float) -> Array:
    """Turn lengths into the complex plane. Those under the knee meet only decaying fields."""
    return np.asarray(lengths * np.exp(-1j * angle * np.minimum(lengths / knee, 1)))
