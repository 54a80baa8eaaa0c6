"""Sweeps: one number of a design is varied, and the design is judged at each value."""

import math
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from imagewg_report.model.inputs import Band, Design, Tolerance
from imagewg_report.model.route import Bend
from imagewg_report.support.nested import replace_at
from imagewg_report.support.rounding import digits_apart


class Variable(NamedTuple):
    """A number that can be swept: its name in a sentence, and the unit of its results."""

    label: str
    unit: str = ""


VARIABLES = {
    "width": Variable("width", "mm"),
    "height": Variable("height", "mm"),
    "aspect_ratio": Variable("aspect ratio"),
    "material.permittivity": Variable("rod’s permittivity"),
    "material.loss_tangent": Variable("rod’s loss tangent"),
    "material.resistivity": Variable("rod’s resistivity", "Ω·cm"),
    "band": Variable("frequency", "GHz"),
    "band.from": Variable("band’s lower edge", "GHz"),
    "band.to": Variable("band’s upper edge", "GHz"),
    "ground.conductivity": Variable("metal’s conductivity", "S/m"),
    "ground.roughness": Variable("metal’s roughness", "mm"),
    **{
        f"{part}.{name}": Variable(f"{part}’s {name.replace('_', ' ')}", unit)
        for part in ("layer", "sheet")
        for name, unit in (
            ("thickness", "mm"),
            ("permittivity", ""),
            ("loss_tangent", ""),
            ("resistivity", "Ω·cm"),
        )
    },
    "cover.height": Variable("cover’s height", "mm"),
    "trough.width": Variable("trough’s width", "mm"),
    "trough.depth": Variable("trough’s depth", "mm"),
    "neighbour.gap": Variable("gap", "mm"),
    "neighbour.length": Variable("neighbour’s length", "mm"),
    "length": Variable("length", "mm"),
    "route.radius": Variable("radius of every bend", "mm"),
    "route.N.radius": Variable("radius of segment N", "mm"),
    "route.N.bend": Variable("angle of segment N", "deg"),
    "route.N.straight": Variable("length of segment N", "mm"),
    "tolerances.width": Variable("tolerance on the width", "mm"),
    "tolerances.height": Variable("tolerance on the height", "mm"),
    "tolerances.permittivity": Variable("tolerance on the permittivity"),
    "tolerances.layer_thickness": Variable("tolerance on the layer", "mm"),
    "tolerances.sheet_thickness": Variable("tolerance on the sheet", "mm"),
    "tolerances.cover_height": Variable("tolerance on the cover", "mm"),
    "tolerances.gap": Variable("tolerance on the gap", "mm"),
    "requirements.max_loss": Variable("limit on loss", "dB/m"),
    "requirements.max_worst_case_loss": Variable("limit on worst-case loss", "dB/m"),
    "requirements.max_insertion_loss": Variable("limit on insertion loss", "dB"),
    "requirements.max_crosstalk": Variable("limit on crosstalk", "dB"),
    "margin": Variable("margin", "%"),
    "step": Variable("step", "mm"),
}
"""By path in a spec's design. N is a segment's number, from 1."""

_IN_SI = {"mm": 1e-3, "GHz": 1e9, "Ω·cm": 1e-2, "deg": math.pi / 180, "%": 1e-2}
_SEGMENT = re.compile(r"(?<=\.)[0-9]+(?=\.)")
_SEGMENT_FIELDS = {"radius": "radius", "bend": "angle", "straight": "length"}


def general_path(path: str) -> str:
    """A path as `VARIABLES` has it, with N for a segment's number."""
    return _SEGMENT.sub("N", path)


@dataclass(frozen=True)
class Sweep:
    """A design, the path of one of its numbers, and rising values for that in SI units."""

    name: str
    design: Design
    vary: str
    values: tuple[float, ...]
    relative: bool = False
    """Whether the values of a tolerance are fractions of the nominal value."""
    log: bool = False
    """Whether the values rise by equal factors."""

    @property
    def label(self) -> str:
        label, number = VARIABLES[general_path(self.vary)].label, _SEGMENT.search(self.vary)
        return label.replace("N", number[0]) if number else label

    @property
    def unit(self) -> str:
        return "%" if self.relative else VARIABLES[general_path(self.vary)].unit

    def in_unit(self, value: float) -> float:
        """An SI value in the unit of the results."""
        return value / _IN_SI.get(self.unit, 1)

    def value_text(self, value: float) -> str:
        digits = digits_apart(map(self.in_unit, (value, *self.values)), least=6)
        return f"{self.in_unit(value):.{digits}g} {self.unit}".strip()

    def point_name(self, value: float) -> str:
        return f"{self.name}, at {self.value_text(value)}"

    def design_at(self, value: float) -> Design:
        """The design as it would be read from a spec that had this value."""
        design = self.design
        match self.vary.split("."):
            case ["band", *edge]:
                low = design.band.low if edge == ["to"] else value
                band = Band(low, design.band.high if edge == ["from"] else value)
                return replace(design, band=band, frequencies=band.spot_frequencies)
            case ["route", "radius"]:
                route = (
                    replace(each, radius=value) if isinstance(each, Bend) else each
                    for each in design.route
                )
                return replace(design, route=tuple(route))
            case ["route", number, name]:
                segments, index = list(design.route), int(number) - 1
                segments[index] = replace_at(segments[index], _SEGMENT_FIELDS[name], value)
                return replace(design, route=tuple(segments))
            case ["tolerances", name]:
                return replace_at(design, self.vary, self._tolerance(name, value))
            case ["length"] if design.neighbour and design.neighbour.length == design.length:
                design = replace_at(design, "neighbour.length", value)
            case ["aspect_ratio"]:
                design = replace(design, aspect_range=None)
            case ["trough", "depth"] if value == 0:
                return replace(design, trough=None)
            case [part, "thickness"] if value == 0:
                return _without(design, part)
            case [("layer" | "sheet") as part, "permittivity"] if value > 1:
                if (air := getattr(design, part)).permittivity == 1 and air.loss_tangent == 0:
                    design = replace_at(design, f"{part}.loss_tangent", None)
        return replace_at(design, self.vary, value)

    def _tolerance(self, name: str, amount: float) -> Tolerance | None:
        """Unequal sides keep their proportion, and `amount` is the larger."""
        own = getattr(self.design.tolerances, name)
        down, up = (side / own.amount for side in own.sides) if own and own.sides else (1, 1)
        return Tolerance.between(down * amount, up * amount, self.relative) if amount else None


def _without(design: Design, part: str) -> Design:
    """A layer or a sheet of no thickness is none, unless its tolerance can still add one."""
    tolerance = getattr(design.tolerances, f"{part}_thickness")
    if tolerance and tolerance.deviations(0.0)[1]:
        return replace_at(design, f"{part}.thickness", 0.0)
    return replace_at(replace_at(design, part, None), f"tolerances.{part}_thickness", None)
