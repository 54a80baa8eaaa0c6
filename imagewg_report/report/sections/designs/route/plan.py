"""A route in plan, to scale."""

import cmath
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from imagewg_report.locale import _, ngettext, sentences
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.notices import PARTS
from imagewg_report.model.route import Segment, Station, Straight, centre_line
from imagewg_report.report.toolkit import drawing, style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, swatch_key
from imagewg_report.report.toolkit.figure import Figure

Points = NDArray[np.complex128]

_CHANNEL = "#c9cfd6"
_MAX_HEIGHT, _SIDE, _MARGIN, _KEY = 155.0, 42.0, 18.0, 16.0
_THINNEST = 0.9  # a rod is drawn at least this many points wide
_SHORTEST_MARKED = 5.0  # a shorter segment gets no mark at its start


def route_plan(name: str, result: DesignResult) -> Figure:
    """The rod, any channel and the side clearance, with a number on each segment that has room."""
    section, route, clearance = result.cross_section, result.design.route, _clearance(result)
    stations = centre_line(route, least_chords=12)
    metres = np.array([each.position for each in stations])
    cleared = section.width + 2 * (clearance or 0)
    channel = section.channel.width if section.channel else 0
    true_size = zip(route, _pieces(stations, metres), strict=True)
    extent = np.concatenate([_outline(*each, max(cleared, channel), 1) for each in true_size])
    canvas, scale, points = _fitted(metres, extent)
    axes, rod = drawing.drawing_axes(canvas), max(scale * section.width, _THINNEST)
    pieces = list(_pieces(stations, points))
    strips = list(zip(route, pieces, strict=True))

    fills = {_("side clearance"): style.BAND} if clearance else {}
    fills |= {str(PARTS[section.channel_key]): _CHANNEL} if channel else {}
    for fill in fills.values():
        width = scale * (channel if fill == _CHANNEL else cleared)
        _fill(axes, [_outline(*each, width, scale) for each in strips], fill)
    for place, kind in enumerate(dict.fromkeys([Straight.kind, *(each.kind for each in route)])):
        if own := [_outline(*each, rod, scale) for each in strips if each[0].kind == kind]:
            fills[_(kind)] = style.series_pen(place).colour
            _fill(axes, own, fills[_(kind)])
    for segment, piece in strips[1:]:
        if scale * segment.length > _SHORTEST_MARKED:
            tick = (rod / 2 + 1.5) * _normals(segment, piece)[0]
            drawing.line(axes, _xy(piece[0] - tick), _xy(piece[0] + tick), width=0.5)
    _number(axes, pieces, rod, _name_ends(axes, points))
    swatch_key(axes, fills)
    drawing.scale_bar(axes, 4, 6, scale)

    canvas.rows += [
        {"segment": each.segment + 1, "x_mm": 1e3 * x, "y_mm": 1e3 * y}
        for each, (x, y) in zip(stations, map(_xy, metres.tolist()), strict=True)
    ]
    notes = [_("The route from above, to scale. A segment has its number where there is room.")]
    if rod > scale * section.width:
        notes.append(_("The rod is drawn wider than it is."))
    if clearance:
        notes.append(
            _(
                "The clearance, {clearance}\xa0mm from each face, is the straight guide’s greatest "
                "in the band. On the outside of a bend the field reaches further.",
                clearance=typeset.significant(1e3 * clearance, 3),
            )
        )
    elif not section.housing:
        notes.append(_("No clearance is drawn, as the mode has none in all or part of the band."))
    bends = sum(bool(segment.curvature) for segment in route)
    alt = _(
        "The route of {design} from above: {straights} and {bends}.",
        design=result.design.name,
        straights=ngettext("{count} straight", "{count} straights", len(route) - bends),
        bends=ngettext("{count} bend", "{count} bends", bends),
    )
    return canvas.finish(name, sentences(*notes), alt)


def _clearance(result: DesignResult) -> float | None:
    if result.design.housing or not result.analysis:  # no field passes a housing's walls
        return None
    sides = result.analysis.across_band.clearance_side
    return float(sides.max()) if np.isfinite(sides).all() else None


def _pieces(stations: Sequence[Station], points: Points) -> Iterator[Points]:
    """Each segment's points, with the one at which it starts."""
    for _segment, run in groupby(range(1, len(stations)), lambda place: stations[place].segment):
        places = list(run)
        yield points[places[0] - 1 : places[-1] + 1]


def _fitted(metres: Points, extent: Points) -> tuple[Canvas, float, Points]:
    """A canvas that holds the extent, the points for each metre, and the line on that canvas."""
    if np.ptp(extent.imag) > 1.5 * np.ptp(extent.real):
        metres, extent = 1j * metres, 1j * extent  # the page is wider than it is high
    across, up = np.ptp(extent.real), np.ptp(extent.imag)
    scale = min((WIDTH - 2 * _SIDE) / across, _MAX_HEIGHT / up)
    canvas = Canvas(scale * up + 2 * _MARGIN + _KEY)
    centre = complex(WIDTH, canvas.height + _KEY) / 2
    return canvas, scale, centre + scale * (metres - _middle(extent))


def _normals(segment: Segment, piece: Points) -> Points:
    """At each of a segment's points, the unit vector to the left."""
    turns = np.linspace(0, segment.curvature * segment.length, len(piece))
    return np.asarray(1j * _unit(piece[1] - piece[0]) * np.exp(1j * (turns - turns[1] / 2)))


def _outline(segment: Segment, piece: Points, width: float, scale: float) -> Points:
    """A strip along a segment. Inside a bend it ends at the bend's axis."""
    left = right = width / 2
    if segment.curvature:
        inside = min(width / 2, scale / abs(segment.curvature))
        left, right = (inside, right) if segment.angle > 0 else (left, inside)
    normals = _normals(segment, piece)
    return np.concatenate([piece + left * normals, (piece - right * normals)[::-1]])


def _fill(axes: Axes, outlines: Sequence[Points], colour: str) -> None:
    """The thin edge hides the seams between segments."""
    corners = [np.column_stack([each.real, each.imag]) for each in outlines]
    axes.add_collection(PolyCollection(corners, color=colour, linewidth=0.2, zorder=0.5))


def _name_ends(axes: Axes, points: Points) -> list[complex]:
    """Write "in" and "out" beyond the ends, and give their places."""
    places = [
        points[0] + 9 * _unit(points[0] - points[1]),
        points[-1] + 11 * _unit(points[-1] - points[-2]),
    ]
    if abs(places[1] - places[0]) < 14:
        places[1] += 12j
    for text, place in zip((_("in"), _("out")), places, strict=True):
        drawing.write(axes, *_xy(place), text, colour=style.MUTED)
    return places


def _number(axes: Axes, pieces: Sequence[Points], rod: float, taken: Sequence[complex]) -> None:
    """Number each segment, on a side that is clear of the rod and of other text."""
    chords = [chord for piece in pieces for chord in pairwise(piece)]
    line = np.concatenate([np.linspace(a, b, 2 + int(abs(b - a) / 3)) for a, b in chords])
    places = list(taken)
    for number, piece in enumerate(pieces, start=1):
        first, second = piece[(len(piece) - 1) // 2 :][:2]
        middle = first if len(piece) % 2 else (first + second) / 2
        room, left = rod / 2 + 4 + 2 * len(str(number)), 1j * _unit(second - first)
        outside = -1 if ((piece[-1] - middle) / left).real > 0 else 1
        for place in (middle + side * (room + 1) * left for side in (outside, -outside)):
            is_clear = np.abs(np.subtract(places, place)).min() > 6 + 4 * len(str(number))
            if is_clear and np.abs(line - place).min() > room - 1:
                drawing.write(axes, *_xy(place), str(number))
                places.append(place)
                break


def _middle(points: Points) -> complex:
    x, y = ((part.min() + part.max()) / 2 for part in (points.real, points.imag))
    return complex(x, y)


def _unit(vector: complex) -> complex:
    return cmath.rect(1, cmath.phase(vector))


def _xy(point: complex) -> drawing.Point:
    return point.real, point.imag
