"""A guide's cut-offs and usable band, as either method gives them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from imagewg_report.model.inputs import Band, Method
from imagewg_report.physics.scaling import fractional_bandwidth
from imagewg_report.support.rounding import AT_LIMIT


@dataclass(frozen=True)
class UsableBand:
    """A usable band in hertz."""

    low: float | None
    """Where the mode becomes well bound: None if it never does, and 0 if it always is."""
    high: float
    """The single-mode limit; infinite if there is no higher mode."""
    until: float = math.inf
    """Where the mode stops being well bound."""

    def __str__(self) -> str:
        if self.low is None or not self.exists:
            return "no usable band"
        top = f" to {self.top / 1e9:.4g}" if self.top < math.inf else ""
        return f"usable from {self.low / 1e9:.4g}{top} GHz"

    @property
    def exists(self) -> bool:
        """Whether any frequency is usable."""
        return self.low is not None and self.low < self.top

    @property
    def top(self) -> float:
        """Where the usable band ends, for either reason."""
        return min(self.high, self.until)

    @property
    def fractional_bandwidth(self) -> float | None:
        return fractional_bandwidth(self.low, self.top) if self.top < math.inf else None

    def upper_margin(self, band: Band) -> float | None:
        """f_limit / f_max − 1."""
        return self.high / band.high - 1 if self.high < math.inf else None

    def lower_margin(self, band: Band) -> float | None:
        """f_min / f_usable − 1."""
        return band.low / self.low - 1 if self.low else None

    def ends_below(self, band: Band) -> bool:
        """Whether a second mode propagates at the band's top."""
        return band.high > self.high * (1 + AT_LIMIT)

    def starts_above(self, band: Band) -> bool:
        """Whether the mode is weakly bound at the band's bottom."""
        return self.low is None or band.low < self.low * (1 - AT_LIMIT)

    def fades_below(self, band: Band) -> bool:
        """Whether the mode is weakly bound at the band's top."""
        return band.high > self.until * (1 + AT_LIMIT)

    def is_weak_in(self, band: Band) -> bool:
        return self.starts_above(band) or self.fades_below(band)


@dataclass(frozen=True)
class Character:
    """How a vector mode, at its cut-off, compares with the paper's modes."""

    resembles: tuple[str, ...]
    ex_share: float
    hybrid: bool


@dataclass(frozen=True)
class ModeLimits:
    """One method's answer for one cross-section, as normalised frequencies B.

    On a sheet, a mode may never be guided. It then has no cut-off here, and if no higher mode has
    one, the limit is infinite.
    """

    method: Method
    cutoffs: Mapping[str, float]
    first_higher_modes: tuple[str, ...]
    single_mode_limit: float
    usable_from: float | None
    character: Mapping[str, Character] = field(default_factory=dict)
    warning: str | None = None
    usable_to: float = math.inf
    """Where the dominant mode stops being well bound, as it can on a sheet."""
    housing_cutoffs: Mapping[str, float] = field(default_factory=dict)
    """In a housing, damped or not: where the lowest modes start to propagate, at β = 0."""

    @property
    def fractional_bandwidth(self) -> float | None:
        return self.span(1.0).fractional_bandwidth

    @property
    def in_order(self) -> dict[str, float]:
        """The cut-offs from lowest to highest, with the first higher mode's even if not listed."""
        every = dict.fromkeys(self.first_higher_modes, self.single_mode_limit) | dict(self.cutoffs)
        return dict(sorted(every.items(), key=lambda item: round(item[1], 9)))

    def span(self, unit: float) -> UsableBand:
        """The usable band in hertz, given the rod's hertz per B."""
        low = self.usable_from and self.usable_from * unit
        return UsableBand(low, self.single_mode_limit * unit, self.usable_to * unit)

    @property
    def _first(self) -> Character | None:
        return self.character.get(self.first_higher_modes[0]) if self.first_higher_modes else None

    @property
    def hybrid(self) -> bool:
        """Whether the first higher mode is a hybrid of both polarisations."""
        return self._first is not None and self._first.hybrid

    @property
    def resembles(self) -> tuple[str, ...]:
        """The first higher mode, in the paper's names."""
        return self._first.resembles if self._first else self.first_higher_modes
