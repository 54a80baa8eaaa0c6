"""A design in space, in metres: the one geometry of the plan, the DXF file and the STEP file.

The line starts at the origin along +x, with y to its left and z up from the floor.
"""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from imagewg_report.model.cross_section import CrossSection, Region
from imagewg_report.model.inputs import Feed
from imagewg_report.model.route import Pose, Route, Segment, Straight, poses


class Piece(NamedTuple):
    """A rectangle swept along a segment. On a straight it may taper to another."""

    start: Pose
    segment: Segment
    first: Region
    last: Region

    def pose(self, share: float) -> Pose:
        """On the centre line, at a share of the way from 0 to 1."""
        return self.start.after(share * self.segment.length, share * self.segment.angle)

    def edges(self, share: float) -> tuple[complex, complex]:
        """The two sides in plan. Inside a bend, a side stops at the bend's axis."""
        pose, curvature = self.pose(share), self.segment.curvature
        ends = (self.first.left, self.last.left), (self.first.right, self.last.right)
        offsets = (a + share * (b - a) for a, b in ends)
        one, other = (pose.beside(1 / curvature if x * curvature > 1 else x) for x in offsets)
        return one, other


class Box(NamedTuple):
    """A rectangle in plan, by two corners as x + j·y."""

    low: complex
    high: complex

    @classmethod
    def around(cls, pieces: Iterable[Piece]) -> "Box":
        """Exact: an arc reaches furthest at an end, or where it runs along an axis."""
        points: list[complex] = []
        for piece in pieces:
            heading, angle = cmath.phase(piece.start.heading), piece.segment.angle
            along_axes = [(n * math.pi / 2 - heading) / angle for n in range(-6, 7) if angle]
            for share in (0, 1, *(each for each in along_axes if 0 < each < 1)):
                points += piece.edges(share)
        x, y = [point.real for point in points], [point.imag for point in points]
        return cls(complex(min(x), min(y)), complex(max(x), max(y)))

    @property
    def size(self) -> complex:
        return self.high - self.low


class FeedStation(NamedTuple):
    """A feed's rod and walls, each as a width and a height, at a distance from the tip's end."""

    z: float
    rod: tuple[float, float]
    walls: tuple[float, float]


def feed_stations(section: CrossSection, feed: Feed) -> list[FeedStation]:
    """The tip's end, the throat and the mouth, of a feed that has a shape."""
    parts = section.transition(feed)
    rod, hollow = parts["rod"], parts["waveguide"]
    tip, horn = parts["tip"] or (0, *rod), parts["horn"] or (0, *hollow)
    return [
        FeedStation(0, tip[1:], hollow),
        FeedStation(tip[0], rod, hollow),
        FeedStation(tip[0] + horn[0], rod, horn[1:]),
    ]


@dataclass(frozen=True)
class Layout:
    """A cross-section along a line, between any feeds."""

    section: CrossSection
    line: Route
    feed: Feed | None

    @property
    def stations(self) -> list[FeedStation]:
        """Empty unless the feed has a shape."""
        return feed_stations(self.section, self.feed) if self.feed and self.feed.waveguide else []

    @property
    def ports(self) -> tuple[Pose, Pose]:
        """Each faces outward. With feeds they are at the tips' ends, as in the Touchstone file."""
        depth = self.stations[-1].z if self.stations else 0
        return Pose(0j, -1 + 0j).after(depth), poses(self.line)[-1].after(depth)

    @property
    def overall(self) -> Box:
        """Around the rod, any channel and the feeds, from port to port."""
        parts = {"rod", "tip", "trough", "housing", "waveguide", "horn"}
        return Box.around(piece for piece in self.pieces() if piece.first.part in parts)

    def strip(self, region: Region) -> list[Piece]:
        """A rectangle along the whole line."""
        placed = zip(poses(self.line), self.line, strict=False)
        return [Piece(pose, segment, region, region) for pose, segment in placed]

    def pieces(self) -> Iterator[Piece]:
        """All that has a finite size: the line's parts, and then each feed's."""
        section = self.section
        for region in section.outline():
            if region.top > region.bottom and math.isfinite(region.right - region.left):
                yield from self.strip(region) if region.left < 0 else self._alongside(region)
        if section.channel and section.wall_height:
            room = centred(section.channel_key, section.channel.width, section.wall_height)
            yield from self.strip(room)
        for port in self.ports:
            yield from self.feed_pieces(port)

    def feed_pieces(self, port: Pose) -> Iterator[Piece]:
        """One feed. Its lead is empty waveguide outside the port, as long as it is wide."""
        inward, base = Pose(port.position, -port.heading), self.section.outline()[-1].bottom
        if self.stations:
            lead = centred("lead", *self.stations[0].walls)
            yield Piece(port, Straight(2 * lead.right), lead, lead)
        names = ("waveguide", "tip"), ("horn", "rod")
        for (walls, rod), ends in zip(names, pairwise(self.stations), strict=False):
            if ends[1].z == ends[0].z:
                continue
            place = inward.after(ends[0].z), Straight(ends[1].z - ends[0].z)
            yield Piece(*place, *(centred(walls, *end.walls) for end in ends))
            yield Piece(*place, *(centred(rod, *end.rod, base) for end in ends))
            if base:
                yield Piece(*place, *(centred("layer", end.rod[0], base) for end in ends))

    def _alongside(self, region: Region) -> Iterator[Piece]:
        """A spec does not place the neighbour: it is centred on the longest straight."""
        straights = [piece for piece in self.strip(region) if not piece.segment.angle]
        longest = max(straights, key=lambda piece: piece.segment.length, default=None)
        if longest and self.section.neighbour:
            length = self.section.neighbour.length or longest.segment.length
            if (spare := longest.segment.length - length) > -1e-12:
                yield Piece(longest.start.after(spare / 2), Straight(length), region, region)


def centred(part: str, width: float, height: float, bottom: float = 0.0) -> Region:
    """A rectangle about the centre line."""
    return Region(part, -width / 2, width / 2, bottom, bottom + height)
