"""The results of the grid of cases, and of the published tables. Frequencies are B."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from imagewg_report.model.inputs import Material
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.model.notices import Failure
from imagewg_report.physics.modes import Mode
from imagewg_report.support.summary import summary


@dataclass(frozen=True)
class Case:
    """One material at one aspect ratio. `vector` is None where that method was not asked for."""

    material: Material
    aspect_ratio: float
    edc: ModeLimits
    vector: ModeLimits | Failure | None = None

    def __repr__(self) -> str:
        answer = "not solved"
        if limits := self.headline:
            answer = f"single-mode to B = {limits.single_mode_limit:.4f} ({limits.method})"
        return summary(self, repr(self.material.name), f"a/b = {self.aspect_ratio:g}", answer)

    @property
    def rigorous(self) -> ModeLimits | None:
        """The vector solver's answer, if there is one."""
        return self.vector if isinstance(self.vector, ModeLimits) else None

    @property
    def headline(self) -> ModeLimits | None:
        """The answer to quote: the vector one where it was asked for, so None if that failed."""
        return self.edc if self.vector is None else self.rigorous

    @property
    def limit_error(self) -> float | None:
        """EDC's relative error in the single-mode limit."""
        if self.rigorous is None:
            return None
        return self.edc.single_mode_limit / self.rigorous.single_mode_limit - 1

    @property
    def usable_error(self) -> float | None:
        """EDC's relative error in the usable band's lower edge."""
        if not (self.rigorous and self.rigorous.usable_from and self.edc.usable_from):
            return None
        return self.edc.usable_from / self.rigorous.usable_from - 1

    @property
    def methods_disagree(self) -> bool:
        """Whether the vector solver's first higher mode is none of EDC's."""
        first = self.edc.first_higher_modes
        return self.rigorous is not None and set(first).isdisjoint(self.rigorous.resembles)


FORMULAS = ("simple", "cubic", "exact")
"""The formulas by which a published cut-off may have been computed."""


@dataclass(frozen=True)
class Compared:
    """A published cut-off beside the one computed here by the same formula."""

    printed: Decimal
    computed: float

    @property
    def agrees(self) -> bool:
        """Whether the two are within one unit of the printed figure's last digit."""
        last_digit = 10.0 ** int(self.printed.as_tuple().exponent)
        return abs(self.computed - float(self.printed)) <= last_digit


@dataclass(frozen=True)
class ComparedRow:
    """One guide's mode in a published table, with its figures by formula."""

    mode: Mode
    permittivity: float
    aspect_ratio: float
    figures: Mapping[str, Compared]
    rigorous: Decimal | None
    rigorous_source: str | None


@dataclass(frozen=True)
class ComparedTable:
    """A published table, recomputed."""

    title: str
    notes: str | None
    rows: tuple[ComparedRow, ...]


class Score(NamedTuple):
    """In how many of the trials that a study offers a conclusion held."""

    held: int
    trials: int


@dataclass(frozen=True)
class Conclusion:
    """One of the paper's conclusions, with its score by each method."""

    code: str
    edc: Score
    vector: Score
