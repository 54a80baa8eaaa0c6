"""A design and its parts. Every value is immutable, and in SI units unless it says otherwise."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

from imagewg_report.locale import deferred_
from imagewg_report.model.data_file import DataFile
from imagewg_report.model.parameters import TOLERANCED, Tolerances
from imagewg_report.model.quantities import REPORTED, YIELD, Quantity, Requirements, Rule
from imagewg_report.model.route import Route, Straight, radii
from imagewg_report.support.nested import replace_at

Method = Literal["edc", "vector"]
Goal = Literal["confinement", "loss", "bandwidth"]

Distribution = Literal["normal", "uniform"]

ROOM_TEMPERATURE = 25.0
"""In °C. Every value of a design holds at it."""

PRACTICAL_SHAPES = (0.25, 4.0)
"""The aspect ratios that sizing tries for loss or bandwidth, unless the design gives its own."""


@dataclass(frozen=True)
class Material:
    """A dielectric. A loss tangent of None is unknown, not zero."""

    name: str
    permittivity: float
    loss_tangent: float | None = None
    resistivity: float | None = None
    measured_at: tuple[float, float] | None = None
    source: str | None = None
    from_catalogue: bool = False
    note: str | None = field(default=None, compare=False)
    """What a reader should know of a catalogue entry, such as better data that differs."""
    overridden: tuple[str, ...] = field(default=(), compare=False)
    """The fields that the spec itself gives, besides the name and the permittivity."""
    permittivity_tempco: float | None = None
    expansion: float | None = None
    """Both are relative changes per kelvin."""

    @property
    def label(self) -> str:
        """The name to show. In a message or a table, a catalogue's is in the report's language."""
        return deferred_(self.name) if self.from_catalogue else self.name


@dataclass(frozen=True)
class Temperature:
    """A range in °C. The ends may be equal."""

    low: float
    high: float


@dataclass(frozen=True)
class Band:
    """A range of frequencies, with its name if it is a standard one. The edges may be equal."""

    low: float
    high: float
    name: str | None = None

    @property
    def spot_frequencies(self) -> tuple[float, ...]:
        """What a design tabulates by default: the edges and the centre, each once."""
        return tuple(dict.fromkeys((self.low, (self.low + self.high) / 2, self.high)))

    def samples(self, spacing: float, most: int) -> int:
        """How many frequencies cover the band in steps of a relative spacing, up to a limit."""
        return min(1 + math.ceil(math.log(self.high / self.low) / spacing), most)


@dataclass(frozen=True)
class Ground:
    """The metal plane; roughness is its RMS height."""

    name: str | None
    conductivity: float
    roughness: float = 0.0
    resistivity_tempco: float | None = None
    expansion: float | None = None


@dataclass(frozen=True)
class Layer:
    """A dielectric under the rod: glue or air as wide as the rod, or a sheet on the whole plane."""

    thickness: float
    permittivity: float = 1.0
    loss_tangent: float | None = 0.0
    resistivity: float | None = None
    material: Material | None = None
    """The material that the values above come from, if the spec names one."""
    permittivity_tempco: float | None = None
    expansion: float | None = None


@dataclass(frozen=True)
class Cover:
    """A second metal plane, at this height above the ground plane."""

    height: float


@dataclass(frozen=True)
class Trough:
    """A metal trough, with the rod in the middle of its floor. The plane goes on from its rim."""

    width: float
    depth: float


@dataclass(frozen=True)
class Housing:
    """A closed channel of the ground's metal, with the rod in the middle of its floor."""

    width: float
    height: float
    damped: bool = False
    """Whether absorber takes care of the housing's own modes, so that they do not count."""


@dataclass(frozen=True)
class Waveguide:
    """A hollow rectangular guide's inner size, with its name if it is a standard one."""

    width: float
    height: float
    name: str | None = None


@dataclass(frozen=True)
class Taper:
    """A feed's tip or horn, with the size of its end. A side that is None does not taper."""

    length: float
    width: float | None = None
    height: float | None = None

    def end(self, width: float, height: float) -> tuple[float, float]:
        """The end's width and height, where the taper starts from a given size."""
        return (
            width if self.width is None else self.width,
            height if self.height is None else self.height,
        )


@dataclass(frozen=True)
class Feed:
    """The transition at each end of a line: a shape, or a file, or a matched loss in dB."""

    waveguide: Waveguide | None = None
    tip: Taper | None = None
    horn: Taper | None = None
    file: DataFile | None = None
    loss: float | None = None

    @property
    def mouth(self) -> tuple[float, float]:
        """The width and the height of a shape's opening."""
        assert self.waveguide is not None
        throat = self.waveguide.width, self.waveguide.height
        return self.horn.end(*throat) if self.horn else throat

    def fits_in(self, housing: Housing) -> bool:
        """Whether any mouth can open in a housing's end wall."""
        width, height = self.mouth if self.waveguide else (0, 0)
        return max(width / housing.width, height / housing.height) <= 1 + 1e-10


@dataclass(frozen=True)
class Neighbour:
    """An equal rod alongside: the gap between their faces, and the length that they share."""

    gap: float
    length: float | None = None
    follows_line: bool = field(default=False, compare=False)
    """Whether the length is the design's own, because the spec gives none here."""


class Parts:
    """What a guide is made of, whatever the size of its rod."""

    material: Material
    layer: Layer | None
    sheet: Layer | None
    cover: Cover | None
    trough: Trough | None
    housing: Housing | None
    neighbour: Neighbour | None

    @property
    def lid(self) -> Cover | Housing | None:
        """The part that has metal above the rod."""
        return self.cover or self.housing

    @property
    def channel(self) -> Trough | Housing | None:
        """The part that has metal walls beside the rod, and turns with it in a bend."""
        return self.trough or self.housing

    @property
    def has_undamped_housing(self) -> bool:
        """Whether every mode counts from β = 0, and no bend radiates."""
        return bool(self.housing and not self.housing.damped)

    @property
    def lid_key(self) -> str:
        """The `lid`'s key in a spec."""
        return "housing" if self.housing else "cover"

    @property
    def channel_key(self) -> str:
        return "housing" if self.housing else "trough"

    @property
    def kind(self) -> str:
        """The guide's name in the family. Metal names only a guide that has no sheet."""
        if self.sheet:
            contrast = self.sheet.permittivity - self.material.permittivity
            return "insulated" if contrast < 0 else "strip" if contrast > 0 else "rib"
        if self.housing:
            return "housed"
        return "trapped" if self.trough else "covered" if self.cover else "image"

    @property
    def dielectrics(self) -> dict[str, Material | Layer]:
        parts = {"rod": self.material, "layer": self.layer, "sheet": self.sheet}
        return {name: part for name, part in parts.items() if part}

    @property
    def loss_is_known(self) -> bool:
        return all(d.loss_tangent is not None or d.resistivity for d in self.dielectrics.values())


@dataclass(frozen=True)
class Design(Parts):
    """A real guide. `width` is the full width, 2a; without one, the program sizes the rod."""

    name: str
    material: Material
    width: float | None
    height: float | None
    aspect_ratio: float | None
    band: Band
    frequencies: tuple[float, ...]
    ground: Ground
    layer: Layer | None = None
    tolerances: Tolerances = Tolerances()
    length: float | None = None
    requirements: Requirements = Requirements()
    margin: float = 0.05
    step: float | None = None
    sheet: Layer | None = None
    cover: Cover | None = None
    trough: Trough | None = None
    neighbour: Neighbour | None = None
    route: Route = ()
    optimise: Goal = "confinement"
    aspect_range: tuple[float, float] | None = None
    """The spec's `aspect_ratio`, where that is a range."""
    housing: Housing | None = None
    feed: Feed | None = None
    temperature: Temperature | None = None
    distribution: Distribution | None = None
    """That of every tolerance. It is normal if only `min_yield` asks for a yield."""

    @property
    def has_tolerances(self) -> bool:
        return any(self.tolerances.given())

    @property
    def varies(self) -> bool:
        """Whether it has a worst case: within tolerances, or over temperatures."""
        return self.has_tolerances or bool(self.temperature)

    @property
    def phase_spreads(self) -> bool:
        return bool(self.line and self.has_tolerances)

    @property
    def phase_drifts(self) -> bool:
        return bool(self.line and self.temperature)

    @property
    def reported(self) -> list[Quantity]:
        """The quantities that every assessment has. One that `is_overall` must be asked for."""
        asked = [rule.quantity for rule in self.requirements.limits]
        asked += [YIELD] if self.distribution else []
        return [q for q in REPORTED if self.has(q) and (q in asked or not q.is_overall)]

    def holds_only_nominal(self, rule: Rule) -> bool:
        """Whether a rule's check is of the nominal rod, as all are beside `min_yield`."""
        return rule.is_nominal or bool(self.requirements.min_yield)

    @property
    def line(self) -> Route:
        """The route, or the length as one straight; empty with neither."""
        return (Straight(self.length),) if self.length else self.route

    @property
    def line_length(self) -> float:
        return sum(segment.length for segment in self.line)

    @property
    def reflects(self) -> bool:
        """Whether there is a line with a return loss: one between feeds that are not matched."""
        return bool(self.line and self.feed and self.feed.loss is None)

    @property
    def joins_all_modes(self) -> bool:
        """Whether every mode is followed between solved feeds: on a straight, undamped line."""
        is_solved = self.feed and self.feed.waveguide
        return bool(is_solved and self.has_undamped_housing and self.line and not self.radii)

    @property
    def radii(self) -> list[float]:
        """Each radius of the route once, from the tightest."""
        return radii(self.route)

    @property
    def coupled_length(self) -> float | None:
        """How far the rod runs beside its neighbour."""
        return self.neighbour.length if self.neighbour else None

    @property
    def may_leak(self) -> bool:
        """Whether a mode that is cut off could still carry power to the end of the line."""
        return bool(self.line and (self.sheet or self.cover) and not self.housing)

    def without_empty_parts(self) -> "Design":
        """A part of no thickness is none, unless its tolerance can still add one."""
        design = self
        for part, size in (("layer", "thickness"), ("sheet", "thickness"), ("trough", "depth")):
            own, tolerance = getattr(self, part), self.tolerances.on(f"{part}.{size}")
            if own and not tolerance.limits(getattr(own, size))[1]:
                gone = {name: None for name, path in TOLERANCED.items() if path.startswith(part)}
                design = replace_at(design, part, None)
                design = replace(design, tolerances=replace(design.tolerances, **gone))
        return design

    def has(self, quantity: Quantity) -> bool:
        """Whether the design has the parts that a quantity needs."""
        return bool(not quantity.needs or getattr(self, quantity.needs))

    @property
    def searched_shapes(self) -> tuple[float, float] | None:
        """The range of a/b that limits sizing; None if the shape is fixed or quite free."""
        if self.width or self.aspect_ratio:
            return None
        return self.aspect_range or (None if self.optimise == "confinement" else PRACTICAL_SHAPES)
