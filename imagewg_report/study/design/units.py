"""The yield: seeded units, a surrogate of each margin, and true solves to check that.

A unit is a position from −1 to 1 within each tolerance; a normal distribution also goes beyond.
Each rule's margin is a quadratic through draft solves. Full solves of the units that lie nearest
to the limit then correct it, and what they still differ by makes the units near there uncertain.
Where that leaves too many uncertain, a few units are all solved in full instead.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtri

from imagewg_report.model.assessment import Check, Value
from imagewg_report.model.parameters import TEMPERATURE, parameter
from imagewg_report.model.production import Production
from imagewg_report.model.quantities import CROSSING, FITS, PHASE_DRIFT, PHASE_SPREAD, Rule
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.maximum import Point, moved
from imagewg_report.study.design.tolerance_box import FREQUENCY, ToleranceBox

UNITS, SOLVED_UNITS = 2**17, 2**7
_SIGMAS = 3.0  # in a tolerance
_CONFIDENCE = 0.95
_CHECKS_NEAR, _CHECKS_FAR = 8, 2  # true solves, for a rule that some units come near or none do
_POOL = 256  # the units nearest to a limit, among which those are spread
_SAFETY = 1.5  # on the greatest error that they show
_MOST_UNCERTAIN = 0.05
_AMPLE = 5.0  # a margin, as the logarithm of a ratio, that stands for any greater one
_BINS = 48

Judge = Callable[[Rule, float, Value], Check]


class Estimate(NamedTuple):
    value: Value
    """The yield. Its uncertainty has the sampling error and the surrogates'."""
    production: Production
    margins: FloatArray
    """Each unit's least, as the logarithm of a ratio."""


@lru_cache(maxsize=2)
def positions(count: int, distribution: str | None) -> FloatArray:
    """A row for each unit, with its position on so many axes. They are the same every time."""
    from scipy.stats.qmc import Sobol

    shares = Sobol(count, seed=0).random(UNITS) + 2.0**-31  # off its grid, which includes 0
    return np.asarray(2 * shares - 1 if distribution == "uniform" else ndtri(shares) / _SIGMAS)


def phase_offset(box: ToleranceBox, point: Point) -> float:
    """Twice a unit's phase less that of the middle one: the spread that would just hold it."""
    middle = dict.fromkeys(box.axes(PHASE_SPREAD), 0.5)
    points = (moved(point, {FREQUENCY: u}) for u in box.few_steps)
    offsets = np.array([box.phase_at(p) - box.phase_at(moved(p, middle)) for p in points])
    return 2 * float(offsets[abs(offsets).argmax()])


@dataclass(frozen=True)
class _Margin:
    """One rule's margin in a unit, at every temperature and frequency."""

    box: ToleranceBox
    rule: Rule
    limit: float
    judge: Judge
    axes: list[str]
    conditions: frozenset[Point] = frozenset()
    """If there are any, it is solved only at these temperatures and frequencies."""

    def __call__(self, unit: FloatArray) -> float:
        """A number that is smooth in the unit's position, and which `as_margin` reads."""
        point = moved((), dict(zip(self.axes, ((unit + 1) / 2).tolist(), strict=True)))
        with suppress(SolverError, ValueError):  # the solver refuses a rod that does not fit
            if self.rule.quantity == PHASE_SPREAD:
                if math.isfinite(offset := phase_offset(self.box, point)):
                    ratio = self.judge(self.rule, self.limit, Value(abs(offset))).ratio
                    return math.copysign(1 / ratio, offset)
            else:
                least = min(self._check(each).log_ratio for each in self._points(point))
                return min(max(least, -_AMPLE), _AMPLE)
        return -_AMPLE

    def as_margin(self, numbers: FloatArray) -> FloatArray:
        """The logarithm of the check's ratio. A phase can be off to either side."""
        if self.rule.quantity == PHASE_SPREAD:
            return -np.log(np.maximum(abs(numbers), math.exp(-2 * _AMPLE)))
        return numbers

    def _points(self, unit: Point) -> list[Point]:
        ends = [()] if self.rule.quantity == PHASE_DRIFT else self.box.ends_of_temperature
        return [moved(unit, dict(each)) for each in self.conditions or ends]

    def _check(self, point: Point) -> Check:
        rule, box = self.rule, self.box
        if rule == FITS:
            return self.judge(rule, self.limit, Value(box.section_at(point).room))
        if rule == CROSSING:  # its `limit` is the spacing that the route has
            section = box.section_at(point)
            return self.judge(rule, (section.channel or section).width, Value(self.limit))
        found = (
            box.at(rule.quantity, point) if self.conditions else box.nominal(rule.quantity, point)
        )
        return self.judge(rule, self.limit, found.value)


class _Margins(NamedTuple):
    """A rule's margin in each unit, as estimated, and the least and the most that it may be."""

    best: FloatArray
    low: FloatArray
    high: FloatArray
    solves: int


def estimate(
    box: ToleranceBox,
    limits: Mapping[Rule, float],
    judge: Judge,
    worst_points: Mapping[Rule, list[Point]],
    errors: Mapping[Rule, float],
) -> Estimate:
    """The share of units that meet every rule. A box of drafts leaves its surrogates unchecked.

    Args:
        box: A design with tolerances.
        limits: The rules that each unit must meet.
        judge: Checks one value against its limit.
        worst_points: Where each rule is known to be at its worst: drafts are solved only there.
        errors: By which the method itself may have a rule's value wrong, relatively.
    """
    names = [name for name, _ in box.design.tolerances.given()]
    units = positions(len(names), box.design.distribution)
    found: dict[Rule, _Margins] = {}
    fitting = np.ones(UNITS, bool)
    for rule, limit in {FITS: 1.0, **limits}.items():
        axes = [name for name in names if parameter(name).moves in rule.quantity.moved_by]
        own = units[:, [names.index(name) for name in axes]]
        for column, name in zip(own.T, axes, strict=True):  # no size or loss is under zero
            low, high = box.ranges[name]
            column.clip((low + high) / (low - high) * (1 - 1e-12) if low < high else 0, out=column)
        margin = _Margin(box, rule, limit, judge, axes)
        conditions = frozenset(
            tuple(each for each in point if each[0] in (FREQUENCY, TEMPERATURE))
            for point in worst_points.get(rule, ())
        )
        drafts = replace(margin, box=replace(box, draft=True), conditions=conditions)
        best, low_, high_, solves = _margins(margin, drafts, own, fitting)
        error = errors.get(rule, 0.0)
        found[rule] = _Margins(best, low_ - error, high_ + error, solves)
        fitting = best >= 0 if rule == FITS and len(best) == UNITS else fitting
    return _summary(found, limits)


def _margins(true: _Margin, draft: _Margin, units: FloatArray, fitting: FloatArray) -> _Margins:
    count = units.shape[1]
    steps, centre = np.eye(count), draft(np.zeros(count))
    up, down = (np.array([draft(sign * step) for step in steps]) for sign in (1, -1))
    numbers = centre + units @ (up - down) / 2 + units**2 @ ((up + down) / 2 - centre)
    margins = true.as_margin(numbers)
    if true.box.draft:
        return _Margins(margins, margins, margins, 0)
    if is_near := margins.min() < np.ptp(margins) / 2:
        for i, j in combinations(range(count), 2):
            both = draft(steps[i] + steps[j]) - up[i] - up[j] + centre
            numbers += both * units[:, i] * units[:, j]
    distance = np.where(fitting, abs(true.as_margin(numbers)), np.inf)
    pool = distance.argsort(kind="stable")[: _POOL if is_near else _CHECKS_FAR]
    chosen = [pool[0]]
    while len(chosen) < (_CHECKS_NEAR if is_near else _CHECKS_FAR):  # each far from the others
        apart = np.linalg.norm(units[pool, None] - units[chosen], axis=2).min(axis=1)
        chosen.append(pool[apart.argmax()])
    residuals = np.array([true(units[each]) for each in chosen]) - numbers[chosen]
    numbers += residuals.mean()
    error = _SAFETY * abs(residuals - residuals.mean()).max()
    best, *ends = (true.as_margin(numbers + shift) for shift in (0, -error, error))
    low, high = np.min(ends, axis=0), np.max([best, *ends], axis=0)
    if np.mean((low < 0) & (high >= 0)) <= _MOST_UNCERTAIN:
        return _Margins(best, low, high, len(chosen))
    solved = true.as_margin(np.array([true(unit) for unit in units[:SOLVED_UNITS]]))
    return _Margins(solved, solved, solved, len(chosen) + SOLVED_UNITS)


def _summary(found: Mapping[Rule, _Margins], limits: Mapping[Rule, float]) -> Estimate:
    count = min(len(each.best) for each in found.values())
    best, low, high = (
        np.min([getattr(each, name)[:count] for each in found.values()], axis=0)
        for name in ("best", "low", "high")
    )
    share, least = float(np.mean(best >= 0)), _lower_limit(int(np.sum(low >= 0)), count)
    most = 1 - _lower_limit(int(np.sum(high < 0)), count)
    value = Value(share, uncertainty=(share - least, most - share))
    if most == 1 or least == 0:  # perhaps no unit fails, or none passes
        bound = least if most == 1 else most
        value = Value(bound, ">" if most == 1 else "<", uncertainty=(bound - least, most - bound))

    lost = {rule: float(np.mean(each.best < 0)) for rule, each in found.items()}
    lost = {rule: share for rule, share in lost.items() if share or rule != FITS}

    def safety(rule: Rule) -> tuple[float, float]:
        worst, middle = np.quantile(found[rule].best, [0.001, 0.5])
        return -lost[rule], middle / max(middle - worst, 1e-12)

    rule = min((each for each in limits if each != CROSSING), key=safety)
    margins = found[rule].best[
        abs(found[rule].best) < _AMPLE * (1 + (rule.quantity == PHASE_SPREAD))
    ]
    edges, shares = np.zeros(0), np.zeros(0)
    if margins.size and np.ptp(margins) > 1e-9:
        severities = rule.quantity.severity(limits[rule]) / np.exp(margins)
        values = [rule.quantity.of_severity(each) for each in severities.tolist()]
        counts, edges = np.histogram(values, min(_BINS, math.isqrt(len(margins))))
        shares = counts / len(found[rule].best)
    solves = sum(each.solves for each_rule, each in found.items() if each_rule != FITS)
    histogram = tuple(edges.tolist()), tuple(shares.tolist())
    return Estimate(value, Production(count, solves, lost, rule, limits[rule], *histogram), low)


def _lower_limit(successes: int, count: int) -> float:
    """Of a share, by Clopper and Pearson. Quasi-random units come closer than it allows for."""
    tail = (1 - _CONFIDENCE) / 2
    return float(betaincinv(successes, count - successes + 1, tail)) if successes else 0.0
