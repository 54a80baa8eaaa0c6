"""A design and its parts. Every value is immutable, and in SI units unless it says otherwise."""

from dataclasses import dataclass, field
from typing import Literal

from imagewg_report.model.route import Route, Straight

Method = Literal["edc", "vector"]
Goal = Literal["confinement", "loss", "bandwidth"]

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


@dataclass(frozen=True)
class Ground:
    """The metal plane; roughness is its RMS height."""

    name: str | None
    conductivity: float
    roughness: float = 0.0


@dataclass(frozen=True)
class Layer:
    """A dielectric under the rod: glue or air as wide as the rod, or a sheet on the whole plane."""

    thickness: float
    permittivity: float = 1.0
    loss_tangent: float | None = 0.0
    resistivity: float | None = None
    material: Material | None = None
    """The material that the values above come from, if the spec names one."""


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
class Neighbour:
    """An equal rod alongside: the gap between their faces, and the length that they share."""

    gap: float
    length: float | None = None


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

    def largest_within(self, limit: float) -> float:
        """The largest nominal value that the tolerance cannot take past a limit."""
        up = self.deviations(1.0)[1]
        return limit / (1 + up) if self.relative else limit - up


@dataclass(frozen=True)
class Tolerances:
    """How far a guide as built may stray from its drawing."""

    width: Tolerance | None = None
    height: Tolerance | None = None
    permittivity: Tolerance | None = None
    layer_thickness: Tolerance | None = None
    sheet_thickness: Tolerance | None = None
    cover_height: Tolerance | None = None
    gap: Tolerance | None = None


@dataclass(frozen=True)
class Requirements:
    """What a design must meet; the losses are in dB/m."""

    single_mode: bool = False
    max_loss: float | None = None
    """For the nominal rod."""
    max_worst_case_loss: float | None = None
    """For every rod within the tolerances."""
    max_crosstalk: float | None = None
    """In dB, and negative; for every pair within the tolerances."""
    max_insertion_loss: float | None = None
    """In dB, over the length or the route; for every rod within the tolerances."""


class Parts:
    """What a guide is made of, whatever the size of its rod."""

    material: Material
    layer: Layer | None
    sheet: Layer | None
    cover: Cover | None
    trough: Trough | None
    neighbour: Neighbour | None

    @property
    def kind(self) -> str:
        """The guide's name in the family. A cover names only a guide that has no sheet."""
        if self.sheet:
            contrast = self.sheet.permittivity - self.material.permittivity
            return "insulated" if contrast < 0 else "strip" if contrast > 0 else "rib"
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

    @property
    def line(self) -> Route:
        """The route, or the length as one straight; empty with neither."""
        return (Straight(self.length),) if self.length else self.route

    @property
    def searched_shapes(self) -> tuple[float, float] | None:
        """The range of a/b that limits sizing; None if the shape is fixed or quite free."""
        if self.width or self.aspect_ratio:
            return None
        return self.aspect_range or (None if self.optimise == "confinement" else PRACTICAL_SHAPES)
