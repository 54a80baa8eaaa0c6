"""Where the parts of a cross-section go on the page: to scale, wherever that is legible."""

from dataclasses import dataclass, field

import numpy as np

from imagewg_report.model.cross_section import CrossSection

# In points.
_ROD_HEIGHT, _ROD_WIDTH, _FULL_HEIGHT = 56.0, 150.0, 100.0
_THINNEST, _BROKEN = 3.0, 36.0

_FAR = 4.0  # a stretch of air is broken if it is this many times the rod's size


@dataclass
class Ruler:
    """One axis of a drawing, from metres to points. It is built up one stretch at a time."""

    scale: float
    metres: list[float]
    points: list[float] = field(default_factory=lambda: [0.0])
    breaks: list[float] = field(default_factory=list)
    """Where the scale is broken, in points."""
    thickened: list[str] = field(default_factory=list)
    """The parts that are drawn thicker than they are."""

    def add(self, length: float, least: float = 0.0, broken: bool = False) -> None:
        if broken:
            self.breaks.append(self.length + _BROKEN / 2)
        self.metres.append(self.metres[-1] + length)
        self.points.append(self.length + (_BROKEN if broken else max(self.scale * length, least)))

    @property
    def length(self) -> float:
        return self.points[-1]

    def __call__(self, metres: float) -> float:
        return float(np.interp(metres, self.metres, self.points))


def rulers(section: CrossSection, room: float) -> tuple[Ruler, Ruler]:
    """The x and y axes of `section.outline()`, for a drawing that is at most `room` points wide."""
    top = section.outline()[-1].top
    metal = section.lid.height if section.lid else section.wall_height
    above, beside, rods, gaps = max(metal - top, 0.0), 0.0, 1, 0
    if section.channel:
        beside, gaps = max(section.channel.width - section.width, 0.0) / 2, 2
    elif section.neighbour:
        beside, rods, gaps = section.neighbour.gap, 2, 1

    wide = beside > _FAR * max(section.width, top) / max(gaps, 1)
    solid = rods * section.width
    across = (room - gaps * _BROKEN) / solid if wide else room / (solid + gaps * beside)
    scale = min(_ROD_HEIGHT / top, _ROD_WIDTH / section.width, across)
    tall = above > _FAR * top and scale * (top + above) > _FULL_HEIGHT
    if not tall:
        scale = min(scale, _FULL_HEIGHT / (top + above))

    x = Ruler(scale, [-section.width / 2 - (beside if section.channel else 0.0)])
    if section.channel:
        x.add(beside, broken=wide)
    x.add(section.width, least=1)
    x.add(beside, broken=wide)
    if section.neighbour:
        x.add(section.width, least=1)

    y = Ruler(scale, [0.0])
    for name, part in (("sheet", section.sheet), ("layer", section.layer)):
        if part and part.thickness:
            y.add(part.thickness, least=_THINNEST)
            if scale * part.thickness < _THINNEST:
                y.thickened.append(name)
    y.add(section.height, least=1)
    y.add(above, broken=tall)
    return x, y
