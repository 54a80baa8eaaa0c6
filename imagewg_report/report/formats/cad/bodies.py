"""A layout as named bodies for a 3-D solver, with an edge for each part that has none."""

import math
from collections import defaultdict
from collections.abc import Iterator

from imagewg_report.model.cross_section import CrossSection, Region
from imagewg_report.model.layout import Box, Layout, Piece, centred
from imagewg_report.model.route import Pose, Straight

_AIR = ("lead", "waveguide", "horn")


def bodies(layout: Layout, clearance: tuple[float, float] | None) -> dict[str, list[Piece]]:
    """The pieces of each body. Where two bodies overlap, the earlier one has the room."""
    section, found, air = layout.section, defaultdict(list), defaultdict(list)
    for piece in layout.pieces():
        if (part := piece.first.part) in ("trough", "housing"):
            air[f"{part}_air"].append(piece)
        elif part not in _AIR:
            found["rod" if part == "tip" else part].append(piece)
    ports = dict(enumerate(layout.ports if layout.stations else (), start=1))
    for number, port in ports.items():
        for piece in layout.feed_pieces(port):
            if piece.first.part in _AIR:
                air[f"{piece.first.part}_{number}_air"].append(piece)
    found |= air
    if not section.housing:
        for number, port in ports.items():
            found[f"flange_{number}"] = [_flange(layout, port, margin(section, clearance))]
        box = plate(layout, clearance, [each for body in found.values() for each in body])
        for region in planes(section, box.low.imag, box.high.imag):
            start = Pose(complex(box.low.real))
            found[region.part] = [Piece(start, Straight(box.size.real), region, region)]
    return found


def margin(section: CrossSection, clearance: tuple[float, float] | None) -> float:
    """How far a plane goes on beside the rod: the side clearance, or three times the rod's size."""
    return clearance[0] if clearance else 3 * max(section.width, section.height)


def plate(layout: Layout, clearance: tuple[float, float] | None, parts: list[Piece]) -> Box:
    """The extent of the ground plane, a sheet and a cover: every part, and the margin."""
    section = layout.section
    outer = max(each.right for each in section.outline() if math.isfinite(each.right))
    width = max(2 * outer, section.channel.width if section.channel else 0)
    return Box.around(
        [*parts, *layout.strip(centred("", width + 2 * margin(section, clearance), 0))]
    )


def planes(section: CrossSection, left: float, right: float) -> Iterator[Region]:
    """The parts that have no edge. Metal is as thick as the rod is high, and holds any trough."""
    if section.sheet and section.sheet.thickness and not section.housing:
        yield Region("sheet", left, right, 0, section.sheet.thickness)
    yield Region("ground", left, right, -section.height, section.wall_height)
    if lid := section.lid:
        yield Region("cover", left, right, lid.height, lid.height + section.height)


def _flange(layout: Layout, port: Pose, reach: float) -> Piece:
    """The block of metal around an open guide's feed, from the lead's end to the mouth."""
    end, _throat, mouth = layout.stations
    width, height = map(max, end.walls, mouth.walls)
    block, lead = centred("flange", width + 2 * reach, height + reach), end.walls[0]
    return Piece(port.after(-mouth.z), Straight(mouth.z + lead), block, block)
