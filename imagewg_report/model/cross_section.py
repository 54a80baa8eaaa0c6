"""A guide's cross-section in metres: the one type that the solver and the drawings both read."""

from dataclasses import dataclass, fields
from operator import attrgetter
from typing import NamedTuple

from imagewg_report.model.inputs import Design, Ground, Layer, Material, Parts
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.support.nested import replace_at

PARAMETERS = {
    "width": "width",
    "height": "height",
    "permittivity": "material.permittivity",
    "layer_thickness": "layer.thickness",
}
"""The path in a cross-section of each value that may have a tolerance."""


@dataclass(frozen=True)
class Size:
    """A rod's full width 2a and height b, in metres."""

    width: float
    height: float

    @property
    def aspect_ratio(self) -> float:
        return self.width / (2 * self.height)


class Region(NamedTuple):
    """A rectangle of one part. x is from the rod's centre, and y from the ground plane."""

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

    @classmethod
    def of(cls, design: Design, size: Size) -> "CrossSection":
        """A design's nominal cross-section, with a rod of a given size."""
        parts = {each.name: getattr(design, each.name) for each in fields(cls)}
        parts.update(width=size.width, height=size.height)
        return cls(**parts)

    def parameter(self, name: str) -> float:
        return float(attrgetter(PARAMETERS[name])(self))

    def with_parameter(self, name: str, value: float) -> "CrossSection":
        return replace_at(self, PARAMETERS[name], value)

    def with_permittivity(self, part: str, value: float) -> "CrossSection":
        return replace_at(self, f"{'material' if part == 'rod' else part}.permittivity", value)

    @property
    def hz_per_B(self) -> float:
        """The frequency at which B is 1."""
        return hz_per_B(self.material.permittivity, self.height)

    def normalised(self) -> dict[str, float]:
        """The arguments of the solver's `Guide`, with lengths in units of the rod's height."""

        def over_b(length: float) -> float:
            return float(
                f"{length / self.height:.12g}"
            )  # rounded, so that one shape is one problem

        guide = {"permittivity": self.material.permittivity, "aspect_ratio": over_b(self.width / 2)}
        if self.layer:
            guide["layer_thickness"] = over_b(self.layer.thickness)
            guide["layer_permittivity"] = self.layer.permittivity
        return guide

    def outline(self) -> list[Region]:
        """The parts above the ground plane, with the rod last."""
        half, base = self.width / 2, self.layer.thickness if self.layer else 0.0
        regions = [Region("layer", -half, half, 0.0, base)] if self.layer else []
        return [*regions, Region("rod", -half, half, base, base + self.height)]
