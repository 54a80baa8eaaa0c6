"""Sweeps: one number of a design is varied, and the design is judged at each value."""

from dataclasses import dataclass, replace
from operator import attrgetter

from imagewg_report.locale import _
from imagewg_report.model.inputs import Band, Design, Temperature
from imagewg_report.model.parameters import SEGMENT_NUMBER, Tolerance, parameter
from imagewg_report.model.route import Bend
from imagewg_report.model.units import IN_SI
from imagewg_report.support.nested import replace_at
from imagewg_report.support.rounding import digits_apart

_SEGMENT_FIELDS = {"bend": "angle", "straight": "length"}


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
        """The swept number's name in a sentence."""
        segment = SEGMENT_NUMBER.search(self.vary)
        label = _(parameter(self.vary).label, number=segment and segment[0])
        if self.vary.startswith("tolerances."):
            return _("tolerance on the {parameter}", parameter=label)
        return label

    @property
    def unit(self) -> str:
        return "%" if self.relative else parameter(self.vary).unit

    @property
    def moves_neighbour(self) -> bool:
        """Whether the neighbour's length is swept too, since it is the design's by default."""
        neighbour = self.design.neighbour
        return self.vary == "length" and neighbour is not None and neighbour.follows_line

    @property
    def own_value(self) -> float | None:
        """The value that the design itself has, if it has just one."""
        design = self.design
        match self.vary.split("."):
            case ["band", *edge]:
                return design.band.high if edge == ["to"] else design.band.low
            case ["temperature", *end]:
                span = design.temperature
                if not span or (not end and span.low < span.high):
                    return None
                return span.high if end == ["to"] else span.low
            case ["route", "radius"]:
                return design.radii[0] if len(design.radii) == 1 else None
            case ["route", number, name]:
                return float(
                    getattr(design.route[int(number) - 1], _SEGMENT_FIELDS.get(name, name))
                )
            case ["tolerances", name]:
                own = getattr(design.tolerances, name) or Tolerance(0, self.relative)
                return own.amount if own.relative == self.relative else None
        value: float | None = attrgetter(self.vary)(design)
        return value

    def in_unit(self, value: float) -> float:
        """An SI value in the unit of the results."""
        return value / IN_SI[self.unit]

    def value_text(self, value: float) -> str:
        digits = digits_apart(map(self.in_unit, (value, *self.values)), least=6)
        return f"{self.in_unit(value):.{digits}g} {self.unit}".strip()

    def point_name(self, value: float) -> str:
        return _("{sweep}, at {value}", sweep=self.name, value=self.value_text(value))

    def design_at(self, value: float) -> Design:
        """The design as it would be read from a spec that had this value."""
        design = self.design
        match self.vary.split("."):
            case ["band", *edge]:
                low = design.band.low if edge == ["to"] else value
                band = Band(low, design.band.high if edge == ["from"] else value)
                return replace(design, band=band, frequencies=band.spot_frequencies)
            case ["temperature"]:
                return replace(design, temperature=Temperature(value, value))
            case ["temperature", end]:
                return replace_at(
                    design, f"temperature.{'low' if end == 'from' else 'high'}", value
                )
            case ["route", "radius"]:
                route = (
                    replace(each, radius=value) if isinstance(each, Bend) else each
                    for each in design.route
                )
                return replace(design, route=tuple(route))
            case ["route", number, name]:
                segments, index = list(design.route), int(number) - 1
                segments[index] = replace_at(
                    segments[index], _SEGMENT_FIELDS.get(name, name), value
                )
                return replace(design, route=tuple(segments))
            case ["tolerances", name]:
                return replace_at(design, self.vary, self._tolerance(name, value))
            case ["length"] if self.moves_neighbour:
                design = replace_at(design, "neighbour.length", value)
            case ["feed", "waveguide", _side] if value != self.own_value:
                design = replace_at(design, "feed.waveguide.name", None)
            case ["aspect_ratio"]:
                design = replace(design, aspect_range=None)
            case [("layer" | "sheet") as part, "permittivity"] if value > 1:
                if (air := getattr(design, part)).permittivity == 1 and air.loss_tangent == 0:
                    design = replace_at(design, f"{part}.loss_tangent", None)
        return replace_at(design, self.vary, value).without_empty_parts()

    def _tolerance(self, name: str, amount: float) -> Tolerance | None:
        """Unequal sides keep their proportion, and `amount` is the larger."""
        own = getattr(self.design.tolerances, name)
        down, up = (side / own.amount for side in own.sides) if own and own.sides else (1, 1)
        return Tolerance.between(down * amount, up * amount, self.relative) if amount else None
