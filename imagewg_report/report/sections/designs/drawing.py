"""A design's cross-section, to scale. Positions on the page are in points."""

import math
from operator import attrgetter

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.cross_section import CrossSection, Region, Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import PARTS
from imagewg_report.model.parameters import parameter
from imagewg_report.report.sections.designs.drawing_scale import rulers
from imagewg_report.report.sections.designs.facts import guide_name, spread
from imagewg_report.report.toolkit import drawing, style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.drawing import PLANE
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label, text_width

_OVERHANG = 12.0  # of the plane, and of each part as wide as it, beyond the rods or the channel
_LEADER, _LINE_SPACING = 16.0, 12.0
_NARROWEST = 100.0  # of the parts, without their labels
_BESIDE_TEXT = 290.0  # the widest drawing that keeps its size in a card, or on a phone
_LONGEST_NAME = 29
_FILLS = {"rod": style.ROD, "neighbour": style.ROD, "layer": style.GLUE, "sheet": drawing.SHEET}


def design_drawing(name: str, design: Design, size: Size) -> Figure:
    """A design's cross-section to scale, with its dimensions and their tolerances."""
    picture = _Drawing(design, size)
    picture.draw_parts()
    picture.draw_level_dimensions()
    picture.draw_upright_dimensions()
    picture.draw_breaks()
    picture.draw_callouts()
    return picture.canvas.finish(name, picture.caption(), _alt_text(design, size))


def _alt_text(design: Design, size: Size) -> str:
    """A marked document is out of date once this changes."""
    length, guide, material = typeset.length, guide_name(design), design.material.label
    parts = [
        _("Cross-section of the {guide}: a rod of {material}", guide=guide, material=material),
        _("{width} wide and {height} high", width=length(size.width), height=length(size.height)),
    ]
    for name, part in (("layer", design.layer), ("sheet", design.sheet)):
        if part:
            text = N_("on a {part} {thickness} thick")
            parts.append(_(text, part=PARTS[name], thickness=length(part.thickness)))
    if trough := design.trough:
        text = N_("in a metal trough {width} wide and {depth} deep")
        parts.append(_(text, width=length(trough.width), depth=length(trough.depth)))
    elif housing := design.housing:
        text = N_("in a metal housing {width} wide and {height} high")
        parts.append(_(text, width=length(housing.width), height=length(housing.height)))
    else:
        parts.append(_("on a metal plane"))
    if design.cover:
        parts.append(_("under a cover at {height}", height=length(design.cover.height)))
    if design.neighbour:
        parts.append(_("{gap} from a second rod", gap=length(design.neighbour.gap)))
    return _("{items}.", items=typeset.commas(parts))


class _Drawing:
    """The parts are named on the left. Heights are on the right, and widths above and below."""

    def __init__(self, design: Design, size: Size) -> None:
        self.design, self.section = design, CrossSection.of(design, size)
        self.regions = self.section.outline()
        self.height_lines = [
            f"$b$ = {typeset.length(self.section.height)}",
            *self._spread("height"),
        ]
        self.height_width = max(map(text_width, self.height_lines))
        self.callouts, self.metal_height = self._callouts(), self._metal_height()

        names = [Label(text, literal=True) for text in self.callouts.values()]
        before = _OVERHANG + _LEADER + max(text_width(name) for name in names)
        after = _OVERHANG + 18 + self.height_width
        if self.metal_height:
            after += 16 + max(map(text_width, self.metal_height))
        room = max(_BESIDE_TEXT - before - after - 2, _NARROWEST)
        self.across, self.up = rulers(self.section, room)
        self.origin = before + 2
        self.left = self.origin - _OVERHANG
        self.right = self.origin + self.across.length + _OVERHANG
        self.floor = 34.0 if self.section.channel or self.section.neighbour else 14.0
        self.top = self.floor + self.up.length + (PLANE if self.section.lid else 0)
        headroom = self.up.length - self.up(self.regions[-1].top)
        self.width_inside = headroom > 30 and not self.up.breaks  # under the cover or the rim
        margin = 3 if self.width_inside else 27
        height = max(self.top + margin, self.floor + _LINE_SPACING * len(self.callouts) + 8)
        self.canvas = Canvas(height, min(self.origin + self.across.length + after, WIDTH))
        self.axes = drawing.drawing_axes(self.canvas)

    def draw_parts(self) -> None:
        drawing.ground_plane(self.axes, self.left, self.right, self.floor)
        for region in (each for each in self.regions if each.top > each.bottom):
            left, right, bottom, top = self._box(region)
            if region.part == "cover":
                drawing.block(self.axes, left, bottom, right - left, PLANE, style.METAL, False)
                half = self.section.housing.width / 2 if self.section.housing else math.inf
                drawing.line(self.axes, (self._x(-half), bottom), (self._x(half), bottom))
            elif region.part == "wall":
                face, end = (right, left) if math.isinf(region.left) else (left, right)
                height = top - bottom + 1  # it hides the edge of the plane under it
                rim = [(end, top)]
                if self.section.housing:  # it runs into the lid
                    height, rim = height + 1, []
                drawing.block(self.axes, left, bottom - 1, right - left, height, style.METAL, False)
                drawing.line(self.axes, (face, bottom), (face, top), *rim)
            elif region.part == "sheet":
                fill = _FILLS["sheet"]
                drawing.block(self.axes, left, bottom, right - left, top - bottom, fill, False)
                for level in (bottom, top):
                    drawing.line(self.axes, (left, level), (right, level))
            else:
                fill = _FILLS[region.part]
                drawing.block(self.axes, left, bottom, right - left, top - bottom, fill)

    def draw_level_dimensions(self) -> None:
        left, right, base, top = self._box(self.regions[-1])
        text, below = f"2$a$ = {self._dimension('width')}", self.floor - 16
        above = top + 10 if self.width_inside else self.top + 10
        drawing.horizontal_dimension(self.axes, left, right, above, text, reach=top + 2)
        if channel := self.section.channel:
            ends, key = (
                (self._x(-channel.width / 2), self._x(channel.width / 2)),
                self.section.channel_key,
            )
            text = _("{part}, {width} wide", part=PARTS[key], width=self._dimension(f"{key}.width"))
            drawing.horizontal_dimension(self.axes, *ends, below, text, reach=self.floor)
        elif neighbour := self.section.neighbour:
            ends = right, self._x(self.section.width / 2 + neighbour.gap)
            text = _("gap, {gap}", gap=self._dimension("neighbour.gap"))
            drawing.horizontal_dimension(self.axes, *ends, below, text, reach=base)

    def draw_upright_dimensions(self) -> None:
        _, _, base, top = self._box(self.regions[-1])
        rods = [each for each in self.regions if each.part in ("rod", "neighbour")]
        face, x = self._box(rods[0])[1], self.right + 10
        drawing.vertical_dimension(self.axes, base, top, x, self.height_lines, reach=face + 2)
        if self.metal_height:
            metal = self.regions[0]
            level = self._y(metal.bottom if metal.part == "cover" else metal.top)
            drawing.vertical_dimension(
                self.axes, self.floor, level, self._outer_x, self.metal_height, self.right + 2
            )

    def draw_breaks(self) -> None:
        highest = self.top if self.section.lid else self._box(self.regions[-1])[2]
        for x in self.across.breaks:
            x += self.origin
            drawing.break_mark(self.axes, (x, self.floor - 19), (x, highest + 4))
        for y in self.up.breaks:
            y += self.floor
            drawing.break_mark(self.axes, (self.left - 3, y), (self.right + 3, y))
            drawing.break_mark(self.axes, (self._outer_x - 4, y), (self._outer_x + 4, y))

    def draw_callouts(self) -> None:
        boxes = {region.part: self._box(region) for region in self.regions}
        boxes["ground"] = self.left, self.right, self.floor - PLANE, self.floor
        level = 0.0
        for part, text in self.callouts.items():
            left, right, bottom, top = boxes[part]
            x, y = left + min(5, (right - left) / 2), (bottom + top) / 2
            if part == "rod":
                y = bottom + 0.7 * (top - bottom)
            level, end = max(y, level + _LINE_SPACING if level else 0), self.left - _LEADER
            path = (x, y), (end + 11, level), (end + 3, level)
            drawing.line(self.axes, *path, colour=style.MUTED, width=0.5)
            drawing.write(self.axes, end, level, Label(text, literal=True), "end")

    def caption(self) -> str:
        caption, section, broken = _("The cross-section, to scale."), self.section, []
        if thickened := tuple(str(PARTS[name]) for name in self.up.thickened):
            caption = _("The cross-section, to scale except for the {parts}.", parts=thickened)
        if self.across.breaks:
            broken.append(f"{section.channel_key}.width" if section.channel else "neighbour.gap")
        if self.up.breaks:
            broken.append("trough.depth" if section.trough else f"{section.lid_key}.height")
        sizes = tuple(_("the {parameter}", parameter=_(parameter(path).label)) for path in broken)
        return sentences(caption, _("Zigzags shorten {sizes}.", sizes=sizes) if sizes else "")

    def _callouts(self) -> dict[str, str]:
        """The text that names each part, from the bottom up."""
        callouts = {"ground": _(self.design.ground.name or N_("metal"))}
        for part, text in (
            ("sheet", N_("sheet, {thickness}")),
            ("layer", N_("layer, {thickness}")),
        ):
            if getattr(self.section, part):
                callouts[part] = _(text, thickness=self._dimension(f"{part}.thickness"))
        name = format(self.design.material.label)
        return callouts | {"rod": name if len(name) <= _LONGEST_NAME else _("rod")}

    def _metal_height(self) -> list[str]:
        """The lines of text for the lid's height or the trough's depth."""
        if self.section.housing:
            return _("lid at\n{height}", height=self._dimension("housing.height")).split("\n")
        if self.section.cover:
            return _("cover at\n{height}", height=self._dimension("cover.height")).split("\n")
        if self.section.trough:
            return _("{depth}\ndeep", depth=self._dimension("trough.depth")).split("\n")
        return []

    def _dimension(self, path: str) -> str:
        return " ".join([typeset.length(attrgetter(path)(self.section)), *self._spread(path)])

    def _spread(self, path: str) -> list[str]:
        """A parameter's tolerance in words, if it has one."""
        nominal = attrgetter(path)(self.section)
        deviations = self.design.tolerances.on(path).deviations(nominal)
        return [spread(path, deviations, nominal)] if any(deviations) else []

    @property
    def _outer_x(self) -> float:
        """Where the second upright dimension stands, clear of the first one's text."""
        return self.right + 26 + self.height_width

    def _box(self, region: Region) -> tuple[float, float, float, float]:
        """A region's left, right, bottom and top on the page."""
        left, right = self._x(region.left), self._x(region.right)
        return left, right, self._y(region.bottom), self._y(region.top)

    def _x(self, metres: float) -> float:
        if math.isinf(metres):
            return self.left if metres < 0 else self.right
        return self.origin + self.across(metres)

    def _y(self, metres: float) -> float:
        return self.floor + self.up(metres)
