"""The results of a sweep, in SI units and dB."""

from dataclasses import dataclass

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.notices import Notice
from imagewg_report.model.sweeps import Sweep
from imagewg_report.support.summary import counted, summary


@dataclass(frozen=True)
class SweepPoint:
    value: float
    outcome: Assessment


@dataclass(frozen=True)
class PassingRange:
    """Values at which a design passes, with both ends included."""

    low: float
    high: float
    below: Assessment | None
    above: Assessment | None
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
                is_of_a_file = notice.code.endswith("touchstone")  # which no point gets
                if notice.severity in ("accuracy", "warning") and not is_of_a_file:
                    by_code.setdefault(notice.code, []).append((point.value, notice))
        return [
            str(
                Notice.of(
                    "at_sweep_points" if others else "at_sweep_point",
                    value=self.sweep.value_text(value),
                    others=len(others),
                    notice=notice,
                )
            )
            for (value, notice), *others in by_code.values()
        ]
