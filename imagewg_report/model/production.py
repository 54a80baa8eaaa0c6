"""What becomes of a design in many units, and at other temperatures. In SI units, dB and °C."""

from collections.abc import Mapping
from dataclasses import dataclass

from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.quantities import Rule


@dataclass(frozen=True)
class Production:
    """The units behind a yield.

    Attributes:
        units: How many were drawn.
        solves: How many true solves of a unit's check the surrogates were checked against.
        lost: The share that misses each rule. A unit may miss several.
        reserves: Each rule's margin, as the logarithm of a ratio, in the last unit that has to
            meet it for `min_yield`. Unlike the yield, it changes smoothly with the design.
        critical: The rule with the least margin, in standard deviations of its value.
        limit: That rule's.
        edges: The bins of a histogram of its value; none if no unit has one.
        shares: Of the units, in each bin.
    """

    units: int
    solves: int
    lost: Mapping[Rule, float]
    reserves: Mapping[Rule, float]
    critical: Rule
    limit: float
    edges: tuple[float, ...]
    shares: tuple[float, ...]


@dataclass(frozen=True)
class AtTemperature:
    """The nominal rod at one temperature: its worst losses in the band, and its phase lag less
    that at 25 °C. What it lacks is NaN."""

    celsius: float
    usable: UsableBand
    loss: float
    insertion_loss: float
    phase: float
