"""The yield: seeded units, a surrogate of each margin, and true solves to check that.

A unit is a position from −1 to 1 within each tolerance; a normal distribution also goes beyond.
Each rule's margin is a quadratic: through drafts, and through full solves if units come near its
limit. Full solves of the nearest units check it, and its error makes those near there uncertain.
Where that leaves too many uncertain, a few units are all solved in full instead.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtri

from imagewg_report.model.assessment import Check, Value
from imagewg_report.model.parameters import TEMPERATURE, parameter
from imagewg_report.model.production import Production
from imagewg_report.model.quantities import CROSSING, FITS, PHASE_DRIFT, PHASE_SPREAD, Rule
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.maximum import Point, moved
from imagewg_report.study.design.tolerance_box import FREQUENCY, Found, ToleranceBox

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
    reserve: float
    """As one of the production's `reserves`, for all the rules together."""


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
        """A number that is smooth in the unit's position, for `as_margin`; NaN if it is unknown."""
        point = moved((), dict(zip(self.axes, ((unit + 1) / 2).tolist(), strict=True)))
        ratio, side = 0.0, 1.0
        with suppress(SolverError, ValueError):  # the solver refuses a rod that does not fit
            if self.rule.quantity == PHASE_SPREAD:
                side = phase_offset(self.box, point)
                ratio = self.judge(self.rule, self.limit, Value(abs(side))).ratio
            else:
                ratio = min(self._check(each).ratio for each in self._points(point))
        if not ratio:
            return math.nan
        return min(math.log(ratio), _AMPLE) if self._is_steep else math.copysign(1 / ratio, side)

    def as_margin(self, numbers: FloatArray) -> FloatArray:
        """The logarithm of the check's ratio. An unknown value misses by an ample margin."""
        margins = numbers if self._is_steep else -np.log(np.maximum(abs(numbers), 1e-300))
        return np.nan_to_num(margins, nan=-_AMPLE).clip(-_AMPLE, _AMPLE)

    @property
    def _is_steep(self) -> bool:
        """Whether the value is nearer to an exponential than to a straight line."""
        return self.rule.is_assumption or self.rule.quantity.is_level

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
    worst: Mapping[Rule, list[Found]],
    errors: Mapping[Rule, float],
) -> Estimate:
    """The share of units that meet every rule. A box of drafts leaves its surrogates unchecked.

    Args:
        box: A design with tolerances.
        limits: The rules that each unit must meet.
        judge: Checks one value against its limit.
        worst: Each rule's worst values so far. A fit is solved only at their frequencies and
            temperatures.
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
        margin, known = _Margin(box, rule, limit, judge, axes), worst.get(rule, [])
        conditions = frozenset(
            tuple(axis for axis in each.point if axis[0] in (FREQUENCY, TEMPERATURE))
            for each in known
        )
        # No fit follows a value that becomes unknown. On a route, the rule on bends counts those.
        has_gaps = len({each.severity == math.inf for each in known}) > 1
        has_gaps = has_gaps and (rule.is_assumption or not box.design.radii) and not box.draft
        fit = None if has_gaps else _fitted(margin, conditions, own, fitting)
        fit, error = fit or _solved(margin, own), errors.get(rule, 0.0)
        found[rule] = fit._replace(low=fit.low - error, high=fit.high + error)
        fitting = fit.best >= 0 if rule == FITS and len(fit.best) == UNITS else fitting
    return _summary(found, limits, box.design.requirements.min_yield or 1)


def _quadratic(margin: Callable[[FloatArray], float], units: FloatArray, mixed: bool) -> FloatArray:
    """Its value in each unit, from the middle, the ends of each axis and, if mixed, each pair."""
    steps, centre = np.eye(units.shape[1]), margin(np.zeros(units.shape[1]))
    up, down = (np.array([margin(sign * step) for step in steps]) for sign in (1, -1))
    numbers = centre + units @ (up - down) / 2 + units**2 @ ((up + down) / 2 - centre)
    for i, j in combinations(range(len(steps) * mixed), 2):
        both = margin(steps[i] + steps[j]) - up[i] - up[j] + centre
        numbers += both * units[:, i] * units[:, j]
    return np.asarray(numbers)


def _fitted(
    true: _Margin, conditions: frozenset[Point], units: FloatArray, fitting: FloatArray
) -> _Margins | None:
    """None where the fit cannot be trusted. Only units that are `fitting` are solved."""
    solved: list[float] = []

    def solve(margin: _Margin, unit: FloatArray) -> float:
        solved.append(margin(unit))
        return solved[-1]

    def nearest(count: int) -> Any:
        distance = np.where(fitting, abs(true.as_margin(numbers)), np.inf)
        some = distance.argpartition(count)[:count]
        return some[distance[some].argsort(kind="stable")]

    draft = replace(true, box=replace(true.box, draft=True), conditions=conditions)
    numbers = _quadratic(partial(solve, draft), units, mixed=False)
    margins = true.as_margin(numbers)
    if true.box.draft:
        return _Margins(margins, margins, margins, 0)
    if margins.min() < np.ptp(margins) / 2 and margins.max() > -np.ptp(margins) / 2:
        numbers = _quadratic(partial(solve, replace(draft, box=true.box)), units, mixed=True)
        pool, chosen = nearest(_POOL), [*nearest(1)]
        while len(chosen) < _CHECKS_NEAR:  # each as far as it can be from the others
            apart = np.linalg.norm(units[pool, None] - units[chosen], axis=2).min(axis=1)
            chosen.append(pool[apart.argmax()])
    else:
        chosen = [*nearest(_CHECKS_FAR)]
    residuals = np.array([solve(true, units[each]) for each in chosen]) - numbers[chosen]
    # Either the fit or its correction may be right, so each residual counts in full.
    error = _SAFETY * abs(residuals).max()
    best, *ends = (true.as_margin(numbers + shift) for shift in (residuals.mean(), -error, error))
    low, high = np.min([best, *ends], axis=0), np.max([best, *ends], axis=0)
    has_gaps = 0 < np.isnan(solved).mean() < 1
    if has_gaps or np.mean((low < 0) & (high >= 0)) > _MOST_UNCERTAIN:
        return None
    return _Margins(best, low, high, len(chosen))


def _solved(true: _Margin, units: FloatArray) -> _Margins:
    margins = true.as_margin(np.array([true(unit) for unit in units[:SOLVED_UNITS]]))
    return _Margins(margins, margins, margins, SOLVED_UNITS)


def _summary(
    found: Mapping[Rule, _Margins], limits: Mapping[Rule, float], wanted: float
) -> Estimate:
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
    margins = found[rule].best[abs(found[rule].best) < _AMPLE]
    edges, shares = np.zeros(0), np.zeros(0)
    if margins.size and np.ptp(margins) > 1e-9:
        severities = rule.quantity.severity(limits[rule]) / np.exp(margins)
        values = [rule.quantity.of_severity(each) for each in severities.tolist()]
        counts, edges = np.histogram(values, min(_BINS, math.isqrt(len(margins))))
        shares = counts / len(found[rule].best)
    solves = sum(each.solves for each_rule, each in found.items() if each_rule != FITS)
    histogram = tuple(edges.tolist()), tuple(shares.tolist())
    reserves = {each: float(np.quantile(found[each].low, 1 - wanted)) for each in limits}
    production = Production(count, solves, lost, reserves, rule, limits[rule], *histogram)
    return Estimate(value, production, float(np.quantile(low, 1 - wanted)))


def _lower_limit(successes: int, count: int) -> float:
    """Of a share, by Clopper and Pearson. Quasi-random units come closer than it allows for."""
    tail = (1 - _CONFIDENCE) / 2
    return float(betaincinv(successes, count - successes + 1, tail)) if successes else 0.0
