"""A guide's cross-section in metres: the one type that the solver and the drawings both read."""

import math
from dataclasses import dataclass, fields, replace
from operator import attrgetter
from typing import Any, NamedTuple

from imagewg_report.model.inputs import (
    ROOM_TEMPERATURE,
    Cover,
    Design,
    Feed,
    Ground,
    Housing,
    Layer,
    Material,
    Neighbour,
    Parts,
    Trough,
)
from imagewg_report.model.parameters import TOLERANCED
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.support.nested import replace_at, value_at

_ROUNDING = 1e-10

_GROWS_WITH = {
    "material.expansion": ("width", "height", "neighbour.length"),
    "layer.expansion": ("layer.thickness",),
    "sheet.expansion": ("sheet.thickness",),
    "ground.expansion": (
        *("cover.height", "trough.width", "trough.depth"),
        *("housing.width", "housing.height", "neighbour.gap"),
    ),
    **{f"{p}.permittivity_tempco": (f"{p}.permittivity",) for p in ("material", "layer", "sheet")},
}
"""The numbers that are proportional to 1 + coefficient·ΔT, by that coefficient."""


def growth(coefficient: float | None, celsius: float) -> float:
    """The factor on a value that holds at 25 °C. Only air, or a missing part, has None."""
    return 1 + (coefficient or 0.0) * (celsius - ROOM_TEMPERATURE)


@dataclass(frozen=True)
class Size:
    """A rod's full width 2a and height b, in metres."""

    width: float
    height: float

    def __str__(self) -> str:
        return f"{1e3 * self.width:g} × {1e3 * self.height:g} mm"

    @property
    def aspect_ratio(self) -> float:
        return self.width / (2 * self.height)


class Region(NamedTuple):
    """A rectangle of one part, which may be infinite.

    x is from the rod's centre, and y from the ground plane or the channel's floor.
    """

    part: str
    left: float
    right: float
    bottom: float
    top: float


@dataclass(frozen=True)
class CrossSection(Size, Parts):
    """A rod of a known size, with the parts around it. Each field is named as in a `Design`."""

    material: Material
    ground: Ground
    layer: Layer | None = None
    sheet: Layer | None = None
    cover: Cover | None = None
    trough: Trough | None = None
    neighbour: Neighbour | None = None
    housing: Housing | None = None

    @classmethod
    def of(cls, design: Design, size: Size) -> "CrossSection":
        """A design's nominal cross-section, with a rod of a given size."""
        parts = {each.name: getattr(design, each.name) for each in fields(cls)}
        parts.update(width=size.width, height=size.height)
        return cls(**parts)

    def parameter(self, name: str) -> float:
        """The value that the tolerance of this name acts on."""
        return float(attrgetter(TOLERANCED[name])(self))

    def lacks_loss(self, name: str) -> bool:
        """Whether one of the `dielectrics` has some thickness, and no data on its loss."""
        part = self.dielectrics[name]
        is_there = not isinstance(part, Layer) or part.thickness > 0
        return is_there and part.loss_tangent is None and not part.resistivity

    def with_parameter(self, name: str, value: float) -> "CrossSection":
        return replace_at(self, TOLERANCED[name], value)

    def with_permittivity(self, part: str, value: float) -> "CrossSection":
        return replace_at(self, f"{'material' if part == 'rod' else part}.permittivity", value)

    def at_temperature(self, celsius: float) -> "CrossSection":
        """The plain cross-section that stands for this one at a temperature."""
        conductivity = self.ground.conductivity / growth(self.ground.resistivity_tempco, celsius)
        section = replace(self, ground=replace(self.ground, conductivity=conductivity))
        for coefficient, paths in _GROWS_WITH.items():
            factor = growth(value_at(self, coefficient), celsius)
            for path in paths:
                if value := value_at(self, path):
                    section = replace_at(section, path, factor * value)
        return section

    @property
    def room(self) -> float:
        """The factor by which the rod could grow before it meets a wall or a lid."""
        across = self.channel.width / self.width if self.channel else math.inf
        return min(across, self.lid.height / self.outline()[-1].top if self.lid else math.inf)

    @property
    def hz_per_B(self) -> float:
        """The frequency at which B is 1."""
        return hz_per_B(self.material.permittivity, self.height)

    def normalised(self) -> dict[str, Any]:
        """The arguments of the solver's `Guide`, with lengths in units of the rod's height."""

        def over_b(length: float) -> float:
            """Rounded, so that one shape is one problem."""
            return float(f"{length / self.height:.12g}")

        guide = {"permittivity": self.material.permittivity, "aspect_ratio": over_b(self.width / 2)}
        for name, part in (("layer", self.layer), ("sheet", self.sheet)):
            if part:
                guide[f"{name}_thickness"] = over_b(part.thickness)
                guide[f"{name}_permittivity"] = part.permittivity
        if self.lid:
            top = guide.get("sheet_thickness", 0) + guide.get("layer_thickness", 0) + 1
            guide[f"{self.lid_key}_height"] = _touching(over_b(self.lid.height), top)
        if self.channel and self.wall_height:
            half_width = over_b(self.channel.width / 2)
            guide[f"{self.channel_key}_half_width"] = _touching(half_width, guide["aspect_ratio"])
            guide |= {"trough_depth": over_b(self.wall_height)} if self.trough else {}
        return guide | ({"damped": self.housing.damped} if self.housing else {})

    def transition(self, feed: Feed) -> dict[str, Any]:
        """The arguments of the feed solver's `Transition.of`, for a feed that has a shape."""
        assert feed.waveguide is not None
        layer = self.layer if self.layer and self.layer.thickness else None
        return {
            "permittivity": self.material.permittivity,
            "rod": (self.width, self.height),
            "waveguide": (feed.waveguide.width, feed.waveguide.height),
            "tip": feed.tip and (feed.tip.length, *feed.tip.end(self.width, self.height)),
            "horn": feed.horn and (feed.horn.length, *feed.mouth),
            "housing": self.housing and (self.housing.width, self.housing.height),
            "layer": layer and (layer.permittivity, layer.thickness),
        }

    @property
    def wall_height(self) -> float:
        """Of the channel's walls; 0 with no channel."""
        return self.trough.depth if self.trough else self.housing.height if self.housing else 0.0

    def outline(self) -> list[Region]:
        """The parts above the ground plane, with the rod last."""
        far, half, regions = math.inf, self.width / 2, []
        if self.lid:
            regions.append(Region("cover", -far, far, self.lid.height, far))
        wall, rim = self.channel.width / 2 if self.channel else far, self.wall_height
        if self.channel:
            regions += [Region("wall", -far, -wall, 0, rim), Region("wall", wall, far, 0, rim)]
        floor = self.sheet.thickness if self.sheet else 0.0
        if self.sheet:
            regions.append(Region("sheet", -wall, wall, 0.0, floor))
        base = floor + (self.layer.thickness if self.layer else 0.0)
        centres = {"neighbour": self.width + self.neighbour.gap} if self.neighbour else {}
        for part, x in (centres | {"rod": 0.0}).items():
            if self.layer:
                regions.append(Region("layer", x - half, x + half, floor, base))
            regions.append(Region(part, x - half, x + half, base, base + self.height))
        return regions


def _touching(metal: float, rod: float) -> float:
    """A metal surface's position, moved onto the rod's face if only rounding parts them."""
    return rod if math.isclose(metal, rod, rel_tol=_ROUNDING) else metal


def channel_widths(design: Design) -> tuple[float, float]:
    """The least and the greatest width of the trough or the housing; both 0 with neither."""
    tolerance = design.tolerances.on(f"{design.channel_key}.width")
    return tolerance.limits(design.channel.width) if design.channel else (0.0, 0.0)


def largest_rod(design: Design) -> Size:
    """The size that just fits under the lid, in the channel and the feed, and round the bends.

    It does so within the tolerances and the temperatures. A side that nothing bounds is infinite.
    """
    ends = vars(design.temperature).values() if design.temperature else ()
    sizes = [_largest_at(design, celsius) for celsius in (ROOM_TEMPERATURE, *ends)]
    return Size(min(size.width for size in sizes), min(size.height for size in sizes))


def _largest_at(design: Design, celsius: float) -> Size:
    def against_rod(part: Ground | Layer) -> float:
        return growth(part.expansion, celsius) / growth(design.material.expansion, celsius)

    tolerance, metal = design.tolerances.on, against_rod(design.ground)
    width = min((2 * radius * (1 - 1e-9) for radius in design.radii), default=math.inf)
    if design.channel:
        width = min(width, metal * channel_widths(design)[0])
    height = math.inf
    if design.lid:
        height = metal * tolerance(f"{design.lid_key}.height").limits(design.lid.height)[0]
    if design.feed and (hollow := design.feed.waveguide):
        width = min(width, hollow.width, design.feed.mouth[0])
        height = min(height, hollow.height, design.feed.mouth[1])
    for name, part in (("layer", design.layer), ("sheet", design.sheet)):
        if part:
            height -= against_rod(part) * tolerance(f"{name}.thickness").limits(part.thickness)[1]
    sides = tolerance("width").largest_within(width), tolerance("height").largest_within(height)
    return Size(*(side * (1 + _ROUNDING / 10) for side in sides))
