"""A design's checks and its one answer, as `study.evaluate` finds them. In SI units and dB."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum

from imagewg_report.locale import listed
from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.model.production import Production
from imagewg_report.model.quantities import (
    BAND_RULES,
    CROSSTALK,
    FIRST_ORDER,
    INSERTION_LOSS,
    LOSS,
    RETURN_LOSS,
    SINGLE_MODE_LIMIT,
    USABLE_FROM,
    USABLE_TO,
    YIELD,
    Bound,
    Quantity,
    Rule,
)
from imagewg_report.support.summary import summary

_REASONS = {"single_mode_limit": "limit", "usable_from": "start", "usable_to": "stop"}


class Answer(StrEnum):
    """What a design comes to, and each of its checks."""

    PASS = "pass"
    FAIL = "fail"
    NO_VERDICT = "no-verdict"


class Verdict(StrEnum):
    """Whether a rod carries one well-bound mode across its band."""

    MULTIMODE = "multimode"
    WEAKLY_GUIDED = "weakly-guided"
    MARGINAL = "marginal"
    SINGLE_MODE = "single-mode"


@dataclass(frozen=True)
class Value:
    """A number that is exact, or a bound, or unknown (NaN)."""

    number: float = math.nan
    bound: Bound = ""
    at: Mapping[str, float] = field(default_factory=dict)
    """Where it is reached: the `frequency`, and the value of each tolerance that is off nominal."""
    uncertainty: tuple[float, float] = (0.0, 0.0)
    """How far down and up the true value may lie. Either may be infinite."""

    @staticmethod
    def worst_of(quantity: Quantity, values: "Sequence[Value]") -> "Value":
        """The worst of some known values. Each end of its uncertainty may come from another."""
        worse = max if quantity.sense > 0 else min
        value = worse(values, key=lambda each: each.number)
        low, high = (worse(each.extreme(side) for each in values) for side in (-1, 1))
        return replace(value, uncertainty=(value.number - low, high - value.number))

    def extreme(self, sense: int) -> float:
        """The greatest (1) or the least (−1) that the true value may be."""
        return self.number + sense * self.uncertainty[sense > 0]

    def severity(self, quantity: Quantity) -> float:
        """That of the worst that it may be; infinite if it is unknown."""
        if math.isnan(self.number) or (self.bound == ">" and quantity.sense > 0):
            return math.inf
        return float(quantity.severity(self.extreme(quantity.sense)))

    @property
    def known(self) -> float | None:
        """The number, unless it is unknown, or the true value is over it by an unknown amount."""
        return None if math.isnan(self.number) or self.bound == ">" else self.number


def usable_band(edges: Mapping[Quantity, Value]) -> UsableBand:
    """The band between the edges that a guide has."""
    start, stop = edges[USABLE_FROM].number, edges.get(USABLE_TO, Value(math.inf)).number
    return UsableBand(start if start < math.inf else None, edges[SINGLE_MODE_LIMIT].number, stop)


@dataclass(frozen=True)
class Check:
    """One rule, applied to one design."""

    rule: Rule
    value: Value
    """The worst that the rule covers."""
    limit: float
    ratio: float
    """The factor by which the value could get worse: under 1 past the limit, and 0 if unknown.

    Like the margin, it counts from the worse end of the value's uncertainty.
    """
    is_met: bool
    status: Answer
    """A check that is met has no verdict all the same, where the method's assumptions fail."""
    is_in_doubt: bool = False
    """Whether the limit lies within the value's uncertainty. The check is then not met."""

    @property
    def is_undecided(self) -> bool:
        """Whether not meeting it leaves the design with no verdict, rather than failing it."""
        return self.rule.is_assumption or self.is_in_doubt

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def log_ratio(self) -> float:
        """A margin that is nearly linear in most parameters, for searches; −∞ if unknown."""
        return math.log(self.ratio) if self.ratio else -math.inf

    @property
    def margin(self) -> float:
        """How far the value is inside the limit, in their unit; NaN if it is unknown."""
        sense = self.rule.quantity.sense
        return sense * (self.limit - self.value.extreme(sense))


@dataclass(frozen=True)
class Assessment:
    """Whether a design passes, and the values that decide it. After a failure there are none.

    Attributes:
        answer: `pass`, `fail` or `no-verdict`.
        verdict: What the straight guide's modes come to; None where the answer is `no-verdict`.
        checks: The band's edges, the limits that the design sets, and the method's assumptions.
        nominal: The nominal guide's usable band.
        worst_case: The band that is usable everywhere within the tolerances.
        values: For each quantity, the nominal guide's worst value in the band.
        worst_values: The same within the tolerances. A sweep has only those that were sought:
            for a limit on them, or for a warning.
        production: The units behind the yield, where there is one.
    """

    design: Design
    size: Size | None = None
    answer: Answer = Answer.NO_VERDICT
    verdict: Verdict | None = None
    checks: tuple[Check, ...] = ()
    nominal: UsableBand | None = None
    worst_case: UsableBand | None = None
    values: Mapping[Quantity, Value] = field(default_factory=dict)
    worst_values: Mapping[Quantity, Value] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
    failure: Failure | None = None
    production: Production | None = None

    def __repr__(self) -> str:
        return summary(self, repr(self.design.name), str(self.size or "no size"), self.brief)

    def alone(self) -> "Assessment":
        """Without the arrays that an `Analysis` adds."""
        return Assessment(*(getattr(self, each.name) for each in fields(Assessment)))

    @property
    def brief(self) -> str:
        """The verdict and the answer in a few words, for the terminal."""
        if self.answer is Answer.NO_VERDICT:
            causes = ["not solved"] if self.failure else [check.rule.cause for check in self.unmet]
            return ", ".join(dict.fromkeys(["no verdict", *causes]))
        failed = [
            c.name for c in self.checks if c.status is Answer.FAIL and c.rule not in BAND_RULES
        ]
        return f"{self.verdict}, {'passes' if self.passed else 'fails'} {listed(failed)}".strip()

    @property
    def passed(self) -> bool:
        return self.answer is Answer.PASS

    @property
    def unmet(self) -> tuple[Check, ...]:
        """The checks that keep the design from passing."""
        return tuple(check for check in self.checks if not check.is_met)

    def status_of(self, *rules: Rule) -> Answer:
        """What the checks of some rules come to together. With none, there is no verdict."""
        found = {check.status for check in self.checks if check.rule in rules}
        if Answer.FAIL in found:
            return Answer.FAIL
        return Answer.PASS if found == {Answer.PASS} else Answer.NO_VERDICT

    @property
    def narrowest(self) -> Check:
        """The check with the least margin, other than the yield or an assumption that holds."""
        checks = [each for each in self.checks if not (each.rule.is_assumption and each.is_met)]
        checks = [each for each in checks if each.rule.quantity != YIELD]
        return min(checks, key=lambda check: check.ratio)

    @property
    def is_reliable(self) -> bool:
        """Whether there are values, and the loss is low enough for them to be trusted."""
        return not self.failure and all(check.rule not in FIRST_ORDER for check in self.unmet)

    @property
    def reasons(self) -> tuple[str, ...]:
        """What fails, by its name in `results.json`; or else `no_verdict`."""
        if self.answer is Answer.NO_VERDICT:
            return ("no_verdict",)
        failed = (check.name for check in self.checks if check.status is Answer.FAIL)
        return tuple(_REASONS.get(name, name) for name in failed)

    @property
    def requirements(self) -> dict[str, bool]:
        """Whether each requirement that the design sets is met. Without a verdict, none is."""
        wanted = self.design.requirements
        band = {"single_mode": self.status_of(*BAND_RULES)} if wanted.single_mode else {}
        statuses = band | {rule.name: self.status_of(rule) for rule in wanted.limits}
        return {name: status is Answer.PASS for name, status in statuses.items()}

    def overall(self, quantity: Quantity) -> Value:
        """A range of phase, or the yield; unknown where it was not sought."""
        return self.worst_values.get(quantity, Value())

    @property
    def worst_loss(self) -> float | None:
        """The nominal rod's greatest loss in the band, in dB/m."""
        return self.values.get(LOSS, Value()).known

    @property
    def worst_case_loss(self) -> float | None:
        """The greatest loss in the band, anywhere within the tolerances."""
        return self.worst_values.get(LOSS, Value()).known

    @property
    def worst_insertion_loss(self) -> float | None:
        """As `worst_loss`, in dB over the length or the route."""
        return self.values.get(INSERTION_LOSS, Value()).known

    @property
    def worst_case_insertion_loss(self) -> float | None:
        return self.worst_values.get(INSERTION_LOSS, Value()).known

    @property
    def worst_return_loss(self) -> float | None:
        """The nominal line's least return loss in the band, flange to flange, in dB."""
        return self.values.get(RETURN_LOSS, Value()).known

    @property
    def worst_case_return_loss(self) -> float | None:
        return self.worst_values.get(RETURN_LOSS, Value()).known

    @property
    def worst_crosstalk(self) -> float | None:
        """As `worst_loss`, for a pair's crosstalk in dB."""
        return self.values.get(CROSSTALK, Value()).known

    @property
    def worst_case_crosstalk(self) -> float | None:
        return self.worst_values.get(CROSSTALK, Value()).known
