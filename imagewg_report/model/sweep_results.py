"""The results of a sweep, in SI units and dB."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import DesignResult, Verdict
from imagewg_report.model.inputs import Design
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.model.sweeps import Sweep
from imagewg_report.support.summary import counted, summary

NO_VERDICT = "no_verdict"
_KEPT_NOTICES = (
    "solver_range",
    "solver_range_at_corner",
    "first_order_error",
    "index_error",
    "very_rough",
    "measured_far_away",
    "best_on_bound",
)


def kept_notices(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Those that a sweep repeats for its own points."""
    return tuple(notice for notice in notices if notice.code in _KEPT_NOTICES)


@dataclass(frozen=True)
class Outcome:
    """Whether a design passes, and the values that decide it. All are None after a failure."""

    design: Design
    size: Size | None = None
    verdict: Verdict | None = None
    nominal: UsableBand | None = None
    worst_case: UsableBand | None = None
    worst_loss: float | None = None
    worst_insertion_loss: float | None = None
    worst_crosstalk: float | None = None
    """These three are the nominal guide's greatest in the band."""
    limited: Mapping[str, tuple[float | None, float]] = field(default_factory=dict)
    """For each requirement that has a limit: the value that it limits, and the limit."""
    notices: tuple[Notice, ...] = ()
    """Only those on the accuracy of these values, and on the choice of size."""
    failure: Failure | None = None

    @classmethod
    def of(cls, result: DesignResult) -> "Outcome":
        if isinstance(found := result.vector, Failure):
            return cls(result.design, result.size, failure=found)
        return cls(
            result.design,
            result.size,
            result.verdict,
            found.nominal,
            found.worst_case,
            found.worst_loss,
            found.worst_insertion_loss,
            found.worst_crosstalk,
            found.limited_values(result.design.requirements),
            kept_notices(result.notices),
        )

    @property
    def margins(self) -> dict[str, float]:
        """How far the worst case is inside each limit, relatively; −∞ for an unknown value."""
        if not (worst := self.worst_case):
            return {}
        band = self.design.band
        margins = {
            "limit": 1 - band.high / worst.high,
            "start": -math.inf if worst.low is None else 1 - worst.low / band.low,
            "stop": 1 - band.high / worst.until,
        }
        for name, (value, limit) in self.limited.items():
            margins[name] = -math.inf if value is None else (limit - value) / abs(limit)
        return margins

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why the design does not pass: keys of `margins`, or `no_verdict`."""
        if not (self.verdict and (worst := self.worst_case)):
            return (NO_VERDICT,)
        band = self.design.band
        missed = {name: margin < 0 for name, margin in self.margins.items()} | {
            "limit": worst.ends_below(band),
            "start": worst.starts_above(band),
            "stop": worst.fades_below(band),
        }
        return tuple(name for name in missed if missed[name])

    @property
    def passed(self) -> bool:
        """Whether the verdict is single-mode, and every requirement is met."""
        return not self.reasons


@dataclass(frozen=True)
class SweepPoint:
    value: float
    outcome: Outcome


@dataclass(frozen=True)
class PassingRange:
    """Values at which a design passes, with both ends included."""

    low: float
    high: float
    below: Outcome | None
    above: Outcome | None
    """The failing designs just outside; None where the sweep itself ends."""


@dataclass(frozen=True)
class SweepResult:
    """A sweep, solved."""

    sweep: Sweep
    points: tuple[SweepPoint, ...]
    """One for each of the sweep's values."""
    passing: tuple[PassingRange, ...]
    samples: tuple[SweepPoint, ...]
    """The points, and all that were solved between them."""

    def __repr__(self) -> str:
        return summary(self, repr(self.sweep.name), counted(len(self.points), "point"), self.brief)

    @property
    def brief(self) -> str:
        """Where the design passes, in a few words."""
        show = self.sweep.value_text
        ends = [(show(each.low), show(each.high)) for each in self.passing]
        ranges = [f"at {low}" if low == high else f"from {low} to {high}" for low, high in ends]
        return f"passes {' and '.join(ranges) or 'nowhere'}"

    @property
    def warnings(self) -> list[str]:
        """Each kind of notice once, at the first point or end that has it."""
        by_code: dict[str, list[tuple[float, Notice]]] = {}
        shown = {*self.sweep.values, *(end for r in self.passing for end in (r.low, r.high))}
        for point in (each for each in self.samples if each.value in shown):
            for notice in point.outcome.notices:
                by_code.setdefault(notice.code, []).append((point.value, notice))
        return [
            str(
                Notice.of(
                    "at_sweep_points" if others else "at_sweep_point",
                    value=self.sweep.value_text(value),
                    others=len(others),
                    notice=str(notice),
                )
            )
            for (value, notice), *others in by_code.values()
        ]
