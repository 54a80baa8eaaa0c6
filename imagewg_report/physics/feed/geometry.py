"""The shape of a feed. Lengths are in metres, and every width is a full width."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...locale import N_, deferred_


class Rectangle(NamedTuple):
    """A rectangle that stands on the floor, centred on the guide's axis."""

    width: float
    height: float


class Ramp(NamedTuple):
    """A linear taper: its length, and its size at the end away from the throat."""

    length: float
    width: float
    height: float


class Spacer(NamedTuple):
    """A dielectric under the rod. Along the tip it has the rod's width, and keeps its thickness."""

    permittivity: float
    thickness: float


class Station(NamedTuple):
    """The rod and the metal walls around it, at a distance z from the tip's end."""

    z: float
    rod: Rectangle
    walls: Rectangle


@dataclass(frozen=True)
class Transition:
    """A transition from a hollow waveguide to an image guide, on one flat floor.

    The waveguide is empty up to z = 0. There the tip starts, and it grows to the full rod at the
    throat. The horn flares from the throat to the mouth, which opens in the end wall of the
    housing or, with no housing, in an infinite flange. With no tip the rod ends bluntly; with no
    horn the throat is the mouth.

    Raises:
        ValueError: if a part does not fit in the next.
    """

    permittivity: float
    rod: Rectangle
    waveguide: Rectangle
    tip: Ramp | None = None
    horn: Ramp | None = None
    housing: Rectangle | None = None
    layer: Spacer | None = None

    def __post_init__(self) -> None:
        end, _, mouth = self.stations
        stack = Rectangle(self.rod.width, self.rod.height + self.thickness)
        fits = {
            N_("The tip's end must be no larger than the rod."): (end.rod, self.rod),
            N_("The rod must fit in the waveguide."): (stack, self.waveguide),
            N_("The rod must fit in the horn's mouth."): (stack, mouth.walls),
            N_("The mouth must fit in the housing."): (mouth.walls, self.housing or mouth.walls),
        }
        for message, (inner, outer) in fits.items():
            if not all(0 <= a <= b * (1 + 1e-9) for a, b in zip(inner, outer, strict=True)):
                raise ValueError(deferred_(message))
        parts = (self.tip, self.horn)
        sizes = [*self.rod, *(self.layer or ()), *(part.length for part in parts if part)]
        if not (all(size > 0 for size in sizes) and self.permittivity >= 1):
            raise ValueError("Sizes must be positive, and the permittivity at least 1.")

    @classmethod
    def of(cls, permittivity: float, **parts: Any) -> "Transition":
        """From plain tuples, so that a caller can describe a feed before it loads the solver."""
        kinds = {"tip": Ramp, "horn": Ramp, "layer": Spacer}
        given: dict[str, Any] = {n: kinds.get(n, Rectangle)(*p) for n, p in parts.items() if p}
        return cls(permittivity, **given)

    @property
    def thickness(self) -> float:
        """That of the layer, or zero."""
        return self.layer.thickness if self.layer else 0.0

    @property
    def stations(self) -> tuple[Station, Station, Station]:
        """The tip's end, the throat and the mouth. Between them every size is linear in z."""
        tip, horn = self.tip or Ramp(0, *self.rod), self.horn or Ramp(0, *self.waveguide)
        return (
            Station(0.0, Rectangle(tip.width, tip.height), self.waveguide),
            Station(tip.length, self.rod, self.waveguide),
            Station(tip.length + horn.length, self.rod, Rectangle(horn.width, horn.height)),
        )
