"""What a design is judged by: each quantity once, and each rule that limits one.

A new requirement is a field of `Requirements`. The spec's key, its sweeps, its check, sizing,
`results.json` and the report all follow from that.
"""

import math
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any, Literal

from imagewg_report.locale import N_

Bound = Literal["", "<", ">"]
"""Whether the true value is the number itself, or is under it or over it."""

Effect = Literal["modes", "loss", "coupling"]
"""What a parameter moves: the modes and so everything, or only the loss, or only a pair."""

Kind = Literal[
    "length",
    "length_or_zero",
    "angle",
    "frequency",
    "aspect_ratio",
    "permittivity",
    "layer_permittivity",
    "loss_tangent",
    "resistivity",
    "conductivity",
    "proportion",
    "attenuation",
    "insertion_loss",
    "return_loss",
    "feed_loss",
    "crosstalk",
    "temperature",
    "coefficient",
    "phase",
    "yield",
]
"""The spellings and the range of a number in a spec, which `parse_KIND` there reads."""


@dataclass(frozen=True)
class Quantity:
    """A result that can be limited. Its values are in SI units and dB."""

    key: str
    label: str
    unit: str
    """A key of `IN_SI`, for showing it."""
    source: str = ""
    """Its path in a `FrequencyResponse`, where that is not its key."""
    sense: Literal[1, -1] = 1
    """1 if less is better, and −1 if more is."""
    is_level: bool = False
    """Whether it is a wave's amplitude in dB, and so may have either sign."""
    bound: tuple[Bound, str] | None = None
    """A kind of bound, and the path of the flag that says where the value is only that."""
    moved_by: tuple[Effect, ...] = ("modes", "loss")
    needs: str = ""
    """An attribute of `Design`, without which the design has no such quantity."""
    is_overall: bool = False
    """Whether it sums up many guides or temperatures, and so has no nominal and no worst value."""

    @property
    def is_onset(self) -> bool:
        """Whether it is itself a frequency, and so has no value at each one of the band."""
        return self.unit == "GHz"

    def severity(self, number: Any) -> Any:
        """A value, or an array, on a positive scale on which more is worse."""
        size = 10 ** (number / 20) if self.is_level else number
        return size if self.sense > 0 else 1 / (size + 1e-300)

    def of_severity(self, severity: float) -> float:
        """The inverse of `severity`."""
        size = severity**self.sense
        return 20 * math.log10(size) if self.is_level else size


_MODES: tuple[Effect, ...] = ("modes",)

SINGLE_MODE_LIMIT = Quantity(
    "single_mode_limit", N_("Single-mode limit"), "GHz", sense=-1, moved_by=_MODES
)
USABLE_FROM = Quantity("usable_from", N_("Usable from"), "GHz", moved_by=_MODES)
USABLE_TO = Quantity("usable_to", N_("Usable to"), "GHz", sense=-1, moved_by=_MODES, needs="sheet")
BACKWARD_ONSET = Quantity(
    "backward_onset",
    N_("Start of a backward wave"),
    "GHz",
    sense=-1,
    moved_by=_MODES,
    needs="housing",
)
LOSS = Quantity("loss", N_("Loss"), "dB/m", "total_loss")
INSERTION_LOSS = Quantity(
    "insertion_loss",
    N_("Insertion loss"),
    "dB",
    "network.insertion_loss",
    bound=(">", "network.lacks_a_junction"),
    needs="line",
)
RETURN_LOSS = Quantity(
    "return_loss",
    N_("Return loss"),
    "dB",
    "network.return_loss",
    sense=-1,
    is_level=True,
    needs="reflects",
)
CROSSTALK = Quantity(
    "crosstalk",
    N_("Crosstalk"),
    "dB",
    is_level=True,
    bound=("<", "coupling_is_unresolved"),
    moved_by=("modes", "coupling"),
    needs="coupled_length",
)
RADIATION = Quantity(
    "radiation",
    N_("Radiation in a right angle"),
    "dB",
    "network.bend_radiation",
    moved_by=_MODES,
    needs="radii",
)
LEAKAGE = Quantity(
    "leakage", N_("Leakage of a second mode"), "dB", sense=-1, moved_by=_MODES, needs="may_leak"
)
_overall = partial(Quantity, moved_by=_MODES, is_overall=True)
PHASE_SPREAD = _overall("phase_spread", N_("Phase spread"), "deg", needs="phase_spreads")
PHASE_DRIFT = _overall("phase_drift", N_("Phase drift"), "deg", needs="phase_drifts")
YIELD = _overall("yield", N_("Yield"), "%", sense=-1, needs="has_tolerances")
ROOM = Quantity("room", N_("Room for the rod"), "%", sense=-1, moved_by=_MODES)
SPACING = Quantity("spacing", N_("Spacing of the route"), "mm", sense=-1, moved_by=_MODES)
INDEX_ERROR = Quantity("index_error", N_("Error of the effective index"), "")
LOSS_ERROR = Quantity("loss_error", N_("Error of the loss"), "%")

EDGES = (SINGLE_MODE_LIMIT, USABLE_FROM, USABLE_TO)
"""The edges of the usable band."""

PHASES = (PHASE_SPREAD, PHASE_DRIFT)
"""The range of the line's phase: over the tolerances at 25 °C, and over the temperatures."""

FLANGE_TO_FLANGE = (INSERTION_LOSS, RETURN_LOSS)
"""What a feed changes."""


@dataclass(frozen=True)
class Rule:
    """A quantity that must keep within a limit, at every frequency of the band."""

    name: str
    quantity: Quantity
    cause: str
    """What is wrong where the rule is broken, in a word or two."""
    is_assumption: bool = False
    """Whether the method needs it. Where it is broken, the design has no verdict."""
    is_nominal: bool = False
    """Whether it holds only the nominal guide, and not all that are within the tolerances."""
    problem: str = ""
    remedy: str = ""
    """For a rule that the spec does not set: a sentence on what is wrong, and one on what to do."""


BAND_RULES = (
    Rule("single_mode_limit", SINGLE_MODE_LIMIT, N_("second mode")),
    Rule("usable_from", USABLE_FROM, N_("weakly guided")),
    Rule("usable_to", USABLE_TO, N_("weakly guided")),
)
"""Together they are the requirement `single_mode`. Every design is held to them."""

CROSSING = Rule(
    "crossing",
    SPACING,
    N_("route crosses itself"),
    problem=N_("Its route cannot be built."),
    remedy=N_("Change the route’s lengths or angles."),
)
FITS = Rule("fits", ROOM, N_("rod does not fit"))
"""Only a unit that is outside the tolerances can break it."""
BENDS = Rule(
    "bends",
    RADIATION,
    N_("bend too tight"),
    is_assumption=True,
    problem=N_("A bend is too tight for its loss to be calculated."),
    remedy=N_("Use a larger radius."),
)
LEAKY_MODE = Rule(
    "leaky_mode",
    LEAKAGE,
    N_("leaky mode"),
    is_assumption=True,
    problem=N_("A second mode leaks away so slowly that it can reach the end of the line."),
    remedy=N_("Try a smaller rod, or a longer line."),
)
BACKWARD_WAVE = Rule(
    "backward_wave",
    BACKWARD_ONSET,
    N_("backward wave"),
    is_assumption=True,
    problem=N_("A second mode starts as a backward wave, under the single-mode limit."),
    remedy=N_("Try a smaller rod or housing."),
)
FIRST_ORDER = tuple(
    Rule(
        name,
        error,
        N_("too lossy"),
        is_assumption=True,
        problem=N_("Its materials absorb too much for the calculation to be trusted."),
        remedy=N_("Use a material with less loss."),
    )
    for name, error in (("first_order_index", INDEX_ERROR), ("first_order_loss", LOSS_ERROR))
)


@dataclass(frozen=True)
class Requirement:
    """A rule whose limit the spec gives."""

    rule: Rule
    kind: Kind
    label: str
    """The limit's name, for a sweep of it."""
    example: str
    description: str
    """These two are for the spec's schema."""


def _limit(quantity: Quantity, cause: str, *, nominal: bool = False, **more: Any) -> Any:
    def named(name: str) -> Requirement:
        return Requirement(Rule(name, quantity, cause, is_nominal=nominal), **more)

    return field(default=None, metadata={"named": named})


@dataclass(frozen=True)
class Requirements:
    """What a design must meet. Each limit is in the unit of its quantity."""

    single_mode: bool = False
    max_loss: float | None = _limit(
        LOSS,
        N_("loss"),
        nominal=True,
        kind="attenuation",
        label=N_("limit on loss"),
        example="30 dB/m",
        description="The nominal rod's maximum loss, with its unit.",
    )
    max_worst_case_loss: float | None = _limit(
        LOSS,
        N_("worst-case loss"),
        kind="attenuation",
        label=N_("limit on worst-case loss"),
        example="30 dB/m",
        description="The maximum loss over the band and the tolerances, with its unit.",
    )
    max_crosstalk: float | None = _limit(
        CROSSTALK,
        N_("crosstalk"),
        kind="crosstalk",
        label=N_("limit on crosstalk"),
        example="-30 dB",
        description="The maximum crosstalk to the neighbour over the band and the tolerances.",
    )
    max_insertion_loss: float | None = _limit(
        INSERTION_LOSS,
        N_("insertion loss"),
        kind="insertion_loss",
        label=N_("limit on insertion loss"),
        example="3 dB",
        description="The maximum loss of the length or route over the band and the tolerances.",
    )
    min_return_loss: float | None = _limit(
        RETURN_LOSS,
        N_("return loss"),
        kind="return_loss",
        label=N_("limit on return loss"),
        example="15 dB",
        description="The minimum return loss at the feeds over the band and the tolerances.",
    )
    max_phase_spread: float | None = _limit(
        PHASE_SPREAD,
        N_("phase spread"),
        kind="phase",
        label=N_("limit on phase spread"),
        example="700 deg",
        description="The maximum range of the line's phase over the tolerances, at 25 °C.",
    )
    max_phase_drift: float | None = _limit(
        PHASE_DRIFT,
        N_("phase drift"),
        kind="phase",
        label=N_("limit on phase drift"),
        example="400 deg",
        description="The maximum range of the nominal line's phase over the temperatures.",
    )
    min_yield: float | None = _limit(
        YIELD,
        N_("yield"),
        kind="yield",
        label=N_("limit on yield"),
        example="99 %",
        description="The minimum share of units that meet all else, in place of the worst case.",
    )

    @property
    def limits(self) -> dict[Rule, float]:
        """The limits that are set."""
        given = ((each.rule, getattr(self, name)) for name, each in REQUIREMENTS.items())
        return {rule: limit for rule, limit in given if limit is not None}

    def limits_on(self, quantity: Quantity) -> dict[Rule, float]:
        """Those on one quantity."""
        return {rule: limit for rule, limit in self.limits.items() if rule.quantity == quantity}


REQUIREMENTS: dict[str, Requirement] = {
    each.name: each.metadata["named"](each.name) for each in fields(Requirements) if each.metadata
}
"""By name: all that have a limit."""

REPORTED = tuple(dict.fromkeys(each.rule.quantity for each in REQUIREMENTS.values()))
"""The quantities that a design has values for, with or without a limit."""
