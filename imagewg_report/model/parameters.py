"""Each number of a design, once. Sweeps, tolerances and their keys in the spec follow from this.

A new tolerance is a field of `Tolerances` that names its parameter's path.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from imagewg_report.locale import N_
from imagewg_report.model.quantities import REQUIREMENTS, Effect, Kind

_UNITS = {
    **{"length": "mm", "length_or_zero": "mm", "angle": "deg", "frequency": "GHz"},
    **{"resistivity": "Ω·cm", "conductivity": "S/m", "proportion": "%"},
    **{"attenuation": "dB/m", "insertion_loss": "dB", "crosstalk": "dB"},
    **{"return_loss": "dB", "feed_loss": "dB"},
    **{"temperature": "°C", "coefficient": "ppm/K", "phase": "deg", "yield": "%"},
}


class Parameter(NamedTuple):
    """A number of a design."""

    label: str
    """Its name in a sentence. `{number}` is a segment's."""
    kind: Kind
    moves: Effect = "modes"
    adds_dielectric: bool = False
    """Whether more of it raises every mode's index, and leaves the surroundings' own wave alone."""

    @property
    def unit(self) -> str:
        """The unit in which results give it."""
        return _UNITS.get(self.kind, "")


PARAMETERS = {
    "width": Parameter(N_("width"), "length", adds_dielectric=True),
    "height": Parameter(N_("height"), "length", adds_dielectric=True),
    "aspect_ratio": Parameter(N_("aspect ratio"), "aspect_ratio"),
    "material.permittivity": Parameter(
        N_("rod’s permittivity"), "permittivity", adds_dielectric=True
    ),
    "material.loss_tangent": Parameter(N_("rod’s loss tangent"), "loss_tangent", "loss"),
    "material.resistivity": Parameter(N_("rod’s resistivity"), "resistivity", "loss"),
    "band": Parameter(N_("frequency"), "frequency"),
    "band.from": Parameter(N_("band’s lower edge"), "frequency"),
    "band.to": Parameter(N_("band’s upper edge"), "frequency"),
    "ground.conductivity": Parameter(N_("metal’s conductivity"), "conductivity", "loss"),
    "ground.roughness": Parameter(N_("metal’s roughness"), "length_or_zero", "loss"),
    "layer.thickness": Parameter(N_("layer’s thickness"), "length_or_zero"),
    "layer.permittivity": Parameter(N_("layer’s permittivity"), "layer_permittivity"),
    "layer.loss_tangent": Parameter(N_("layer’s loss tangent"), "loss_tangent", "loss"),
    "layer.resistivity": Parameter(N_("layer’s resistivity"), "resistivity", "loss"),
    "sheet.thickness": Parameter(N_("sheet’s thickness"), "length_or_zero"),
    "sheet.permittivity": Parameter(N_("sheet’s permittivity"), "layer_permittivity"),
    "sheet.loss_tangent": Parameter(N_("sheet’s loss tangent"), "loss_tangent", "loss"),
    "sheet.resistivity": Parameter(N_("sheet’s resistivity"), "resistivity", "loss"),
    "cover.height": Parameter(N_("cover’s height"), "length"),
    "trough.width": Parameter(N_("trough’s width"), "length"),
    "trough.depth": Parameter(N_("trough’s depth"), "length_or_zero"),
    "housing.width": Parameter(N_("housing’s width"), "length"),
    "housing.height": Parameter(N_("housing’s height"), "length"),
    "neighbour.gap": Parameter(N_("gap"), "length_or_zero", "coupling"),
    "neighbour.length": Parameter(N_("neighbour’s length"), "length", "coupling"),
    "feed.waveguide.width": Parameter(N_("waveguide’s width"), "length", "loss"),
    "feed.waveguide.height": Parameter(N_("waveguide’s height"), "length", "loss"),
    "feed.tip.length": Parameter(N_("tip’s length"), "length", "loss"),
    "feed.tip.width": Parameter(N_("tip’s width"), "length_or_zero", "loss"),
    "feed.tip.height": Parameter(N_("tip’s height"), "length_or_zero", "loss"),
    "feed.horn.length": Parameter(N_("horn’s length"), "length", "loss"),
    "feed.horn.width": Parameter(N_("horn’s width"), "length", "loss"),
    "feed.horn.height": Parameter(N_("horn’s height"), "length", "loss"),
    "feed.loss": Parameter(N_("feed’s loss"), "feed_loss", "loss"),
    "length": Parameter(N_("length"), "length", "loss"),
    "route.radius": Parameter(N_("radius of every bend"), "length"),
    "route.N.radius": Parameter(N_("radius of segment {number}"), "length"),
    "route.N.bend": Parameter(N_("angle of segment {number}"), "angle"),
    "route.N.straight": Parameter(N_("length of segment {number}"), "length"),
    "temperature": Parameter(N_("temperature"), "temperature"),
    "temperature.from": Parameter(N_("lowest temperature"), "temperature"),
    "temperature.to": Parameter(N_("highest temperature"), "temperature"),
    "material.permittivity_tempco": Parameter(N_("rod’s permittivity tempco"), "coefficient"),
    "material.expansion": Parameter(N_("rod’s expansion"), "coefficient"),
    "layer.permittivity_tempco": Parameter(N_("layer’s permittivity tempco"), "coefficient"),
    "layer.expansion": Parameter(N_("layer’s expansion"), "coefficient"),
    "sheet.permittivity_tempco": Parameter(N_("sheet’s permittivity tempco"), "coefficient"),
    "sheet.expansion": Parameter(N_("sheet’s expansion"), "coefficient"),
    "ground.resistivity_tempco": Parameter(N_("metal’s resistivity tempco"), "coefficient", "loss"),
    "ground.expansion": Parameter(N_("metal’s expansion"), "coefficient"),
    "margin": Parameter(N_("margin"), "proportion"),
    "step": Parameter(N_("step"), "length"),
    **{
        f"requirements.{name}": Parameter(each.label, each.kind)
        for name, each in REQUIREMENTS.items()
    },
}
"""By path in a spec's design. N is a segment's number, from 1."""

TEMPERATURE = "temperature"
"""Its path, and its name beside the tolerances'."""

COEFFICIENTS = tuple(path for path, each in PARAMETERS.items() if each.kind == "coefficient")

SEGMENT_NUMBER = re.compile(r"(?<=\.)[0-9]+(?=\.)")


@dataclass(frozen=True)
class Tolerance:
    """How far a value may stray: by absolute amounts, or by fractions of the nominal value.

    `amount` is the ± amount. Where the two sides differ it is the larger, and `sides` has both.
    """

    amount: float
    relative: bool = False
    sides: tuple[float, float] | None = None
    """The amounts down and up, neither negative; None for a ± tolerance."""

    @classmethod
    def between(cls, down: float, up: float, relative: bool = False) -> "Tolerance":
        """The tolerance +up/−down."""
        return cls(max(down, up), relative, None if down == up else (down, up))

    def of(self, nominal: float) -> float:
        """The absolute ± amount about a nominal value, or the larger side."""
        return max(self.deviations(nominal))

    def deviations(self, nominal: float) -> tuple[float, float]:
        """The absolute amounts down and up from a nominal value, neither negative."""
        down, up = self.sides or (self.amount, self.amount)
        return (down * nominal, up * nominal) if self.relative else (down, up)

    def limits(self, nominal: float) -> tuple[float, float]:
        """The least and the greatest value about a nominal one. The least stops at zero."""
        down, up = self.deviations(nominal)
        return max(nominal - down, 0.0), nominal + up

    def largest_within(self, limit: float) -> float:
        """The largest nominal value that the tolerance cannot take past a limit."""
        up = self.deviations(1.0)[1]
        return limit / (1 + up) if self.relative else limit - up


def _on(path: str, label: str = "") -> Any:
    return field(default=None, metadata={"path": path, "label": label or PARAMETERS[path].label})


@dataclass(frozen=True)
class Tolerances:
    """How far a guide as built may stray from its drawing."""

    width: Tolerance | None = _on("width")
    height: Tolerance | None = _on("height")
    permittivity: Tolerance | None = _on("material.permittivity", N_("permittivity"))
    layer_thickness: Tolerance | None = _on("layer.thickness", N_("layer thickness"))
    sheet_thickness: Tolerance | None = _on("sheet.thickness", N_("sheet thickness"))
    cover_height: Tolerance | None = _on("cover.height", N_("cover height"))
    gap: Tolerance | None = _on("neighbour.gap")
    loss_tangent: Tolerance | None = _on("material.loss_tangent", N_("loss tangent"))
    roughness: Tolerance | None = _on("ground.roughness", N_("roughness"))
    trough_width: Tolerance | None = _on("trough.width", N_("trough width"))
    trough_depth: Tolerance | None = _on("trough.depth", N_("trough depth"))
    housing_width: Tolerance | None = _on("housing.width", N_("housing width"))
    housing_height: Tolerance | None = _on("housing.height", N_("housing height"))

    def given(self) -> Iterator[tuple[str, Tolerance]]:
        """Those that are set, each with its name."""
        return ((name, each) for name, each in vars(self).items() if each)

    def on(self, path: str) -> Tolerance:
        """The tolerance on a parameter, which is zero if it has none."""
        return next((each for name, each in self.given() if TOLERANCED[name] == path), Tolerance(0))


TOLERANCED: dict[str, str] = {each.name: each.metadata["path"] for each in fields(Tolerances)}
"""The path of each tolerance's parameter, by the tolerance's name."""

TOLERANCE_LABELS: dict[str, str] = {e.name: e.metadata["label"] for e in fields(Tolerances)}
TOLERANCE_LABELS[TEMPERATURE] = PARAMETERS[TEMPERATURE].label

PATHS = (*PARAMETERS, *(f"tolerances.{name}" for name in TOLERANCED))
"""Every number that can be swept."""


def general_path(path: str) -> str:
    """A path as `PATHS` has it, with N for a segment's number."""
    return SEGMENT_NUMBER.sub("N", path)


def parameter(path: str) -> Parameter:
    """The parameter at a path. For a tolerance's path or name, it is the one that strays."""
    return PARAMETERS[TOLERANCED.get(path.removeprefix("tolerances."), general_path(path))]
