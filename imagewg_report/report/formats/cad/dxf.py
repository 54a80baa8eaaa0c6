"""A design's plan and cross-section in a DXF file, both at full size in millimetres."""

import cmath
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence

from ezdxf import options  # type: ignore[attr-defined]
from ezdxf.filemanagement import new

from imagewg_report.locale import _
from imagewg_report.model.cross_section import Region
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.layout import Box, Layout, Piece, centred
from imagewg_report.report.formats.cad.bodies import margin, planes, plate
from imagewg_report.report.sections.designs.route.sentences import port_positions

_COLOURS = {"ROD": 5, "TIPS": 4, "NEIGHBOUR": 150, "LAYER": 30, "SHEET": 3, "FEEDS": 6, "PORTS": 1}
_COLOURS |= {"CLEARANCE": 92, "CENTRE": 9, "GROUND": 8, "COVER": 8}
_LAYERS = {"tip": "TIPS", "lead": "FEEDS", "waveguide": "FEEDS", "horn": "FEEDS"}
_TEXTS_ACROSS = 70  # a view's size over the height of its text


def write(result: DesignResult) -> str:
    """The plan has the layout's own coordinates. The notes and the cross-section are below it."""
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True  # no time, and no random identifier
    try:
        sheet, design = _Sheet(), result.design
        layout = Layout(result.cross_section, design.line, design.feed)
        corner = _plan(sheet, layout, result.clearance) if design.line else 0j
        _cross_section(sheet, result, corner, list(_notes(result, layout)))
        return sheet.finished()
    finally:
        options.write_fixed_meta_data_for_testing = before


class _Sheet:
    """Draws in millimetres what it is given in metres, with points as x + j·y."""

    def __init__(self) -> None:
        self.document = new("R2013", units=4)
        self.document.styles.get("Standard").dxf.font = "arial.ttf"
        self.space, self.text_height = self.document.modelspace(), 0.0
        self.points: list[complex] = []

    def start_view(self, name: str, size: float) -> None:
        self.style, self.text_height = name, size / _TEXTS_ACROSS
        sizes = {"dimtxt": 1, "dimasz": 0.8, "dimexe": 0.4, "dimexo": 0.2, "dimgap": 0.3}
        style = {key: 1e3 * self.text_height * each for key, each in sizes.items()}
        style |= {"dimdec": 4, "dimzin": 8, "dimdsep": ord("."), "dimtad": 1}
        self.document.dimstyles.new(name, style)

    def on(self, part: str) -> dict[str, str]:
        if (layer := _LAYERS.get(part, part.upper())) not in self.document.layers:
            self.document.layers.add(layer, color=_COLOURS.get(layer, 7))
        return {"layer": layer}

    def xy(self, point: complex) -> tuple[float, float]:
        self.points.append(point)
        return round(1e3 * point.real, 9) + 0.0, round(1e3 * point.imag, 9) + 0.0

    def path(self, part: str, points: Iterable[complex], close: bool = True) -> None:
        self.space.add_lwpolyline(map(self.xy, points), close=close, dxfattribs=self.on(part))

    def rectangle(self, region: Region, origin: complex = 0j) -> None:
        part, left, right, bottom, top = region
        ring = (left, bottom), (right, bottom), (right, top), (left, top)
        self.path(part, (origin + complex(*corner) for corner in ring))

    def outline(self, pieces: Sequence[Piece]) -> None:
        """One closed polyline around pieces that follow each other. A bend's sides are arcs."""
        out, back = [], []
        for piece in pieces:
            arcs = math.ceil(abs(piece.segment.angle) / math.pi) or 1
            bulge = math.tan(piece.segment.angle / arcs / 4)
            for arc in range(arcs):
                out.append((*self.xy(piece.edges(arc / arcs)[0]), bulge))
                back.append((*self.xy(piece.edges((arc + 1) / arcs)[1]), -bulge))
        ends = [(*self.xy(pieces[-1].edges(1)[0]), 0)], [(*self.xy(pieces[0].edges(0)[1]), 0)]
        ring = [*out, *ends[0], *reversed(back), *ends[1]]
        ring = [a for a, b in zip(ring, [*ring[1:], ring[0]], strict=True) if a[:2] != b[:2]]
        self.space.add_lwpolyline(ring, "xyb", close=True, dxfattribs=self.on(pieces[0].first.part))

    def text(self, part: str, at: complex, lines: Iterable[str], anchor: int = 1) -> None:
        """`anchor` is 1 for the top left corner, or 5 for the middle."""
        text = self.space.add_mtext("\\P".join(map(_literal, lines)), self.on(part))
        text.set_location(self.xy(at), attachment_point=anchor)
        text.dxf.char_height = 1e3 * self.text_height

    def dimension(self, start: complex, end: complex, clear: float, row: float = 1) -> None:
        """To the left of the way from start to end, in a row beyond a distance that stays clear."""
        if (span := abs(end - start)) < 1e-12:
            return
        along, size = (end - start) / span, self.text_height
        base = (start + end) / 2 + 1j * along * (clear + 2.5 * row * size)
        angle = 90 - (90 - round(math.degrees(cmath.phase(along)), 9)) % 180  # reads upright
        way = cmath.rect(1, math.radians(angle))
        first, second = map(self.xy, sorted((start, end), key=lambda point: (point / way).real))
        aside = self.xy(base - 3.5 * size * way) if span < 1.5 * size else None
        self.space.add_linear_dim(
            self.xy(base),
            first,
            second,
            aside,
            angle=angle,
            dimstyle=self.style,
            dxfattribs=self.on("dimensions"),
        ).render()

    def finished(self) -> str:
        x, y = zip(*map(self.xy, list(self.points)), strict=True)
        height = 1.2 * max(max(y) - min(y), (max(x) - min(x)) / 1.5)
        self.document.set_modelspace_vport(height, ((min(x) + max(x)) / 2, (min(y) + max(y)) / 2))
        for kind in sorted(self.document.entitydb.dxf_types_in_use()):
            self.document.classes.add_class(kind)  # ezdxf would add these in the order of a set
        self.document.write(stream := io.StringIO())
        return stream.getvalue()


def _plan(sheet: _Sheet, layout: Layout, clearance: tuple[float, float] | None) -> complex:
    """Draw the plan, and give a point under its lower left corner."""
    section, pieces, overall = layout.section, list(layout.pieces()), layout.overall
    if clearance:
        pieces += layout.strip(centred("clearance", section.width + 2 * clearance[0], 0))
    box = Box.around(pieces) if section.housing else plate(layout, clearance, pieces)
    sheet.start_view("PLAN", max(box.size.real, box.size.imag))
    runs: list[list[Piece]] = []
    for piece in pieces:
        last = runs[-1][-1] if runs else None
        if last and last.last == piece.first and last.pose(1) == piece.start:
            runs[-1].append(piece)
        else:
            runs.append([piece])
    for run in runs:
        sheet.outline(run)
        if run[0].first.part == "neighbour":
            sheet.dimension(run[0].edges(0)[1], run[0].edges(1)[1], 0)
    for part, *_sizes in () if section.housing else planes(section, 0, 0):
        sheet.rectangle(Region(part, box.low.real, box.high.real, box.low.imag, box.high.imag))

    beside = (section.channel.width if section.channel else section.width) / 2
    for piece in layout.strip(centred("centre", 0, 0)):
        _segment(sheet, piece, beside)
    for number, port in enumerate(layout.ports, start=1):
        tip, size = port.after(3 * sheet.text_height), sheet.text_height
        head = [tip.after(-size).beside(side * size / 3) for side in (1, -1)]
        sheet.path("ports", [port.position, tip.position, *head, tip.position], close=False)
        sheet.text("ports", tip.after(size).position, [str(number)], anchor=5)
    if layout.stations:
        wide = max(station.walls[0] for station in layout.stations) / 2
        points = [layout.ports[0].after(-station.z).position for station in layout.stations]
        sheet.dimension(points[1], points[0], wide)
        sheet.dimension(points[2], points[1], wide)
    corner = complex(overall.low.real, overall.high.imag)
    sheet.dimension(corner, overall.high, box.high.imag - corner.imag, row=2)
    sheet.dimension(overall.low, corner, corner.real - box.low.real, row=3)
    return box.low - 7j * sheet.text_height


def _segment(sheet: _Sheet, piece: Piece, beside: float) -> None:
    """Its centre line, with a straight's length or a bend's radius and angle."""
    start, end, turn = piece.start.position, piece.pose(1).position, piece.segment.angle
    if not turn:
        sheet.space.add_line(sheet.xy(start), sheet.xy(end), sheet.on("centre"))
        sheet.dimension(start, end, beside, row=0.7)
        return
    centre = piece.start.beside(1 / piece.segment.curvature)
    middle, degrees = piece.pose(0.5).position - centre, abs(math.degrees(turn))
    circle, angle = (sheet.xy(centre), 1e3 * abs(middle)), math.degrees(cmath.phase(middle))
    sheet.space.add_arc(
        *circle, angle - degrees / 2, angle + degrees / 2, dxfattribs=sheet.on("centre")
    )
    sheet.space.add_radius_dim(
        circle[0],
        radius=circle[1],
        angle=angle,
        location=sheet.xy(centre + middle * (1 - (beside + 5 * sheet.text_height) / abs(middle))),
        text=f"<>, {degrees:g}°",
        dimstyle=sheet.style,
        override={"dimtmove": 0},
        dxfattribs=sheet.on("dimensions"),
    ).render()


def _cross_section(sheet: _Sheet, result: DesignResult, corner: complex, notes: list[str]) -> None:
    """The notes from a corner, and under them the view from the second port."""
    section, clearance = result.cross_section, result.clearance
    regions = [each for each in section.outline() if math.isfinite(each.right - each.left)]
    rod, half = regions[-1], section.channel.width / 2 if section.channel else 0
    reach = max(half, *(each.right for each in regions))
    reach += section.height if section.housing else margin(section, clearance)
    if clearance:
        side, top = rod.right + clearance[0], rod.top + clearance[1]
        top = min(top, section.lid.height) if section.lid else top
        regions.insert(0, Region("clearance", -side, side, section.wall_height, top))
    regions += planes(section, -reach, reach)
    top, size = max(each.top for each in regions), 2.5 * reach
    sheet.text_height = sheet.text_height or size / _TEXTS_ACROSS
    sheet.text("notes", corner, notes)
    below = 1.7 * (len(notes) + 1) * sheet.text_height
    sheet.start_view("SECTION", size)
    origin = corner + complex(size / 2, -below - top - 4 * sheet.text_height)

    def across(left: float, right: float, level: float, clear: float) -> None:
        sheet.dimension(origin + complex(left, level), origin + complex(right, level), clear)

    rows = iter(range(1, 9))
    for region in (each for each in regions if each.top > each.bottom):
        if region.part == "ground" and half and region.top:
            rim, base = region.top, region.bottom
            wall = [(half, 0), (half, rim), (reach, rim), (reach, base)]
            ring = [*wall, *((-x, y) for x, y in reversed(wall))]
            sheet.path("ground", (origin + complex(*each) for each in ring))
            region = centred(section.channel_key, 2 * half, rim)
            across(half, -half, 0, section.height)
        sheet.rectangle(region, origin)
        if region.left < 0 and region.part not in ("ground", "clearance"):
            levels = (region.bottom, 0) if region.part == "cover" else (region.top, region.bottom)
            if not (region.part == "cover" and section.housing):
                upper, lower = (origin + complex(region.right, level) for level in levels)
                sheet.dimension(upper, lower, reach - region.right, next(rows))
    across(rod.left, rod.right, rod.top, 0)
    if section.neighbour:
        across(
            rod.right + section.neighbour.gap, rod.right, rod.bottom, rod.bottom + section.height
        )


def _notes(result: DesignResult, layout: Layout) -> Iterator[str]:
    design = result.design
    yield design.name
    yield _("Rod: {material}. Sizes are nominal, in mm.", material=design.material.label)
    yield _("The metal’s outer edges and thickness are arbitrary.")
    if design.line and design.neighbour:
        yield _("The neighbour’s place along the line is arbitrary.")
    if design.line:
        yield from port_positions(layout)
    sizes = [(_("Waveguide"), layout.stations[0].walls)] if layout.stations else []
    if layout.stations and design.feed:
        sizes += [(_("Tip’s end"), layout.stations[0].rod)] if design.feed.tip else []
        sizes += [(_("Horn’s mouth"), layout.stations[2].walls)] if design.feed.horn else []
    for part, (width, height) in sizes:
        values = {"part": part, "width": 1e3 * width, "height": 1e3 * height}
        yield _("{part}: {width:g} wide, {height:g} high", **values)


def _literal(text: str) -> str:
    """Text in which MTEXT finds no code. An empty group parts `%%`, `%<` and `\\U+`."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", text).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|\\(?=[UM]\+)", r"\g<0>{}", text)
