"""A route in plan, to scale."""

import cmath
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from imagewg_report.locale import _, ngettext, sentences
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.layout import Layout, Piece, centred
from imagewg_report.model.notices import PARTS
from imagewg_report.model.route import Station, Straight, centre_line
from imagewg_report.report.sections.designs.route.sentences import millimetres, port_positions
from imagewg_report.report.toolkit import drawing, lettering, style, typeset
from imagewg_report.report.toolkit.axis import draw_strokes
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, swatch_key
from imagewg_report.report.toolkit.figure import Figure

Points = NDArray[np.complex128]

_CHANNEL, _FEED = "#c9cfd6", "#dccfe6"
_HEAD = 38.0  # for the ports and the overall size
_MAX_HEIGHT, _SIDE, _MARGIN, _KEY = 155.0, 42.0, 18.0, 16.0
_THINNEST = 0.9  # a rod is drawn at least this many points wide
_SHORTEST_MARKED = 5.0  # a shorter segment gets no mark at its start


def route_plan(name: str, result: DesignResult) -> Figure:
    """The rod, any channel and the side clearance, with a number on each segment that has room."""
    section, route = result.cross_section, result.design.route
    layout, clearance = Layout(section, route, result.design.feed), (result.clearance or (0,))[0]
    stations = centre_line(route, least_chords=12)
    metres = np.array([each.position for each in stations])
    shares = [np.linspace(0, 1, len(each)) for each in _pieces(stations, metres)]

    def strip(width: float) -> list[Points]:
        return [*map(_outline, layout.strip(centred("", width, 0)), shares)]

    cleared, channel = (
        section.width + 2 * clearance,
        section.channel.width if section.channel else 0,
    )
    fed = [piece for port in layout.ports for piece in layout.feed_pieces(port)]
    walls = [_outline(each) for each in fed if each.first.part in ("waveguide", "horn")]
    tips = [_outline(each) for each in fed if each.first.part in ("tip", "rod")]
    canvas, scale, on_page = _fitted(np.concatenate([*strip(max(cleared, channel)), *walls]))
    axes, rod = drawing.drawing_axes(canvas), max(scale * section.width, _THINNEST)
    pieces = list(_pieces(stations, on_page(metres)))

    fills = {}
    for text, colour, outlines in (
        (_("side clearance"), style.BAND, strip(cleared) if clearance else []),
        (str(PARTS[section.channel_key]), _CHANNEL, strip(channel) if channel else []),
        (str(PARTS["feed"]), _FEED, walls),
    ):
        if outlines:
            fills[text] = colour
            _fill(axes, map(on_page, outlines), colour)
    rods = list(zip(route, strip(rod / scale), strict=True))
    for place, kind in enumerate(dict.fromkeys([Straight.kind, *(each.kind for each in route)])):
        own = [outline for segment, outline in rods if segment.kind == kind]
        if own := own + (tips if kind == Straight.kind else []):
            fills[_(kind)] = style.series_pen(place).colour
            _fill(axes, map(on_page, own), fills[_(kind)])
    for piece in layout.strip(centred("", (rod + 3) / scale, 0))[1:]:
        if scale * piece.segment.length > _SHORTEST_MARKED:
            drawing.line(axes, *map(_xy, on_page(np.array(piece.edges(0)))), width=0.5)
    ends = [on_page(np.array([port.position, port.after(1).position])) for port in layout.ports]
    _number(axes, pieces, rod, _name_ends(axes, ends))
    _overall(axes, layout, on_page)
    swatch_key(axes, fills)
    drawing.scale_bar(axes, 4, 6, scale)

    canvas.rows += [
        {"segment": each.segment + 1, "x_mm": 1e3 * x, "y_mm": 1e3 * y}
        for each, (x, y) in zip(stations, map(_xy, metres.tolist()), strict=True)
    ]
    notes = [_("The route from above, to scale. A segment has its number where there is room.")]
    notes.append(
        _(
            "The line starts at the origin along x, with y to its left. Port 1 is “in”, and each "
            "port faces outward. The overall size has the rod, any channel and any feeds."
        )
    )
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


def _pieces(stations: Sequence[Station], points: Points) -> Iterator[Points]:
    """Each segment's points, with the one at which it starts."""
    for _segment, run in groupby(range(1, len(stations)), lambda place: stations[place].segment):
        places = list(run)
        yield points[places[0] - 1 : places[-1] + 1]


def _fitted(extent: Points) -> tuple[Canvas, float, Callable[[Points], Points]]:
    """A canvas that holds the extent, the points for each metre, and the map onto that canvas."""
    turn = 1j if np.ptp(extent.imag) > 1.5 * np.ptp(extent.real) else 1  # the page is wide
    across, up = np.ptp((turn * extent).real), np.ptp((turn * extent).imag)
    scale = min((WIDTH - 2 * _SIDE) / across, _MAX_HEIGHT / up)
    height, middle = scale * up + 2 * _MARGIN + _KEY, _middle(turn * extent)
    centre = complex(WIDTH, height + _KEY) / 2
    return Canvas(height + _HEAD), scale, lambda metres: centre + scale * (turn * metres - middle)


def _outline(piece: Piece, shares: Iterable[float] = (0, 1)) -> Points:
    one, other = np.transpose([piece.edges(share) for share in shares])
    return np.concatenate([one, other[::-1]])


def _overall(axes: Axes, layout: Layout, on_page: Callable[[Points], Points]) -> None:
    """The overall size and the ports. They follow from the route, so `check` leaves them out."""
    write = partial(lettering.write, axes, is_derived=True)
    box, top = layout.overall, axes.bbox.y1
    first, second = on_page(np.array(box))
    (left, right), (low, high) = map(sorted, zip(_xy(first), _xy(second), strict=True))
    sizes = [
        _("{size}\xa0mm along x", size=millimetres(box.size.real)),
        _("{size}\xa0mm along y", size=millimetres(box.size.imag)),
    ]
    level, upright = sizes if first.real < second.real else sizes[::-1]
    x, y = min(right + _SIDE, WIDTH) - 13, top - _HEAD + 3
    strokes = [(left, y, right, y), (x, low, x, high)]
    strokes += [(end, y - 4, end, y + 3) for end in (left, right)]
    strokes += [(x - 4, end, x + 3, end) for end in (low, high)]
    draw_strokes(axes, strokes, style.INK, 0.5)
    write((left + right) / 2, y + 3, level)
    write(
        x + 11, max((low + high) / 2, lettering.text_width(upright) / 2 + 2), upright, vertical=True
    )
    for row, text in enumerate(port_positions(layout)):
        write(4, top - 9 - 11 * row, text, "start")


def _fill(axes: Axes, outlines: Iterable[Points], colour: str) -> None:
    """The thin edge hides the seams between segments."""
    corners = [np.column_stack([each.real, each.imag]) for each in outlines]
    axes.add_collection(PolyCollection(corners, color=colour, linewidth=0.2, zorder=0.5))


def _name_ends(axes: Axes, ends: Sequence[Points]) -> list[complex]:
    """Write "in" and "out" beyond the ports, each given with a point ahead. Give their places."""
    places = [at + gap * _unit(ahead - at) for (at, ahead), gap in zip(ends, (9, 11), strict=True)]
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
