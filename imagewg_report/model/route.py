"""A route on the ground plane: its straights and bends, and its centre line in plan."""

import cmath
import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from imagewg_report.locale import N_, _

LEAST_RADIATION = 0.1
"""In dB: the least radius is that at which a right angle radiates this much."""

LEAST_LEAKAGE = 10.0
"""In dB: a leaky mode that loses less than this along the line counts as a second mode."""

_CHORD_ANGLE = math.radians(5)


@dataclass(frozen=True)
class Straight:
    """A straight length of guide, in metres."""

    length: float
    kind: ClassVar[str] = N_("straight")
    """Its name in the key of a plan."""
    angle: ClassVar[float] = 0.0
    curvature: ClassVar[float] = 0.0

    def describe(self) -> str:
        """Its shape in a few words, for its row of a loss budget."""
        return _(self.kind)


@dataclass(frozen=True)
class Bend:
    """An arc, with its radius to the rod's centre. A positive angle, in radians, turns left."""

    angle: float
    radius: float
    kind: ClassVar[str] = N_("bend")

    @property
    def length(self) -> float:
        return abs(self.angle) * self.radius

    @property
    def curvature(self) -> float:
        return math.copysign(1 / self.radius, self.angle)

    def describe(self) -> str:
        values = {"angle": abs(math.degrees(self.angle)), "radius": 1e3 * self.radius}
        if self.angle > 0:
            return _("{angle:g}° left, radius {radius:g}\xa0mm", **values)
        return _("{angle:g}° right, radius {radius:g}\xa0mm", **values)


Segment = Straight | Bend
Route = tuple[Segment, ...]


class Station(NamedTuple):
    """A point on the centre line as x + j·y, its distance along the route, and its segment."""

    position: complex
    distance: float
    segment: int


class Pose(NamedTuple):
    """A point as x + j·y, and a direction as a unit vector."""

    position: complex = 0j
    heading: complex = 1 + 0j

    def after(self, length: float, turn: float = 0.0) -> "Pose":
        """At the end of a straight, or of an arc that turns left by an angle in radians."""
        chord = 2 * math.sin(turn / 2) * length / turn if turn else length
        step = chord * self.heading * cmath.exp(0.5j * turn)
        return Pose(self.position + step, self.heading * cmath.exp(1j * turn))

    def beside(self, offset: float) -> complex:
        """The point at a distance to the left."""
        return self.position + 1j * offset * self.heading


def poses(route: Route) -> list[Pose]:
    """At the start of each segment, and at the route's end."""
    found = [Pose()]
    for segment in route:
        found.append(found[-1].after(segment.length, segment.angle))
    return found


def radii(route: Route) -> list[float]:
    """Each radius once, from the tightest."""
    return sorted({segment.radius for segment in route if isinstance(segment, Bend)})


def scaled(route: Route, factor: float) -> Route:
    """The same shape at another size."""
    return tuple(
        Bend(each.angle, factor * each.radius)
        if isinstance(each, Bend)
        else Straight(factor * each.length)
        for each in route
    )


def centre_line(route: Route, least_chords: int = 1) -> list[Station]:
    """The route as a polyline. It starts at the origin along +x, and each arc is cut in chords."""
    stations, pose = [Station(0j, 0.0, 0)], Pose()
    for number, segment in enumerate(route):
        angle = segment.angle
        count = max(math.ceil(abs(angle) / _CHORD_ANGLE), least_chords if angle else 1)
        turn, arc = angle / count, segment.length / count
        for _chord in range(count):
            pose = pose.after(arc, turn)
            stations.append(Station(pose.position, stations[-1].distance + arc, number))
    return stations
