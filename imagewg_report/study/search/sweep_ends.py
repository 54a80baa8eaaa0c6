"""The search between a sweep's points, for the values at which a design starts or stops passing.

It probes the design's own value, any step longer than an eighth of the span, where a margin turns
round near zero, and between two points that fail for different reasons. Values that span two
decades are bisected on a log scale. A range much narrower than a step can still be missed.
"""

import math
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from imagewg_report.model.sweep_results import PassingRange, SweepPoint
from imagewg_report.model.sweeps import Sweep
from imagewg_report.physics.arrays import FloatArray

Solve = Callable[[float], SweepPoint]
Scale = Callable[[Any], Any]

_OF_SPAN = 8e-4  # an end is bracketed to this share of the sweep's span,
_OF_STEP = 0.016  # or of the step that holds it, if that is finer
_LEAST_STEPS = 8
_DECADES = 100  # values that span this factor are searched on a logarithmic scale


def _scale(sweep: Sweep) -> tuple[Scale, Scale]:
    """From values to the axis on which they are bisected, and back. A zero may be among them."""
    sizes = [abs(value) for value in sweep.values if value]
    if not (sweep.log or max(sizes) >= _DECADES * min(sizes)):
        return np.asarray, np.asarray
    unit = min(sizes) / 10
    return lambda values: np.arcsinh(np.divide(values, unit)), lambda x: unit * np.sinh(x)


def _margins(point: SweepPoint) -> dict[str, float]:
    return {check.name: check.log_ratio for check in point.outcome.checks}


def probes(sweep: Sweep, points: Sequence[SweepPoint]) -> list[float]:
    """Further values to try: the design's own, in steps that are long, and where a margin turns."""
    to_axis, from_axis = _scale(sweep)
    x = to_axis([point.value for point in points])
    found: list[float] = []
    for low, high in pairwise(x):
        steps = math.ceil(_LEAST_STEPS * (high - low) / (x[-1] - x[0]) - 0.01)
        found += np.linspace(low, high, steps + 1)[1:-1].tolist()
    for k in range(1, len(points) - 1):
        three = points[k - 1 : k + 2]
        if len({point.outcome.passed for point in three}) == 1:
            found += _turning_points(x[k - 1 : k + 2], three)
    values = {float(f"{value:.12g}") for value in from_axis(found)}
    if (own := sweep.own_value) is not None and sweep.values[0] < own < sweep.values[-1]:
        values.add(own)
    return sorted(values - set(sweep.values))


def _turning_points(x: FloatArray, points: Sequence[SweepPoint]) -> list[float]:
    """Where a margin that comes closest to 0 at the middle point may reach it nearby."""
    found = []
    for name in _margins(points[1]):
        margins = np.array([_margins(each).get(name, math.nan) for each in points])
        if not np.isfinite(margins).all():
            continue
        if abs(margins[1]) < min(*abs(margins[[0, 2]]), 2 * np.ptp(margins)):
            a, b, _ = np.polyfit((x - x[1]) / (x[2] - x[0]), margins, 2)
            found.append(float(np.clip(x[1] - (x[2] - x[0]) * b / (2 * a), x[0], x[2])))
    return found


def may_hold_an_end(left: SweepPoint, right: SweepPoint) -> bool:
    """Two points that fail for different reasons may have a whole passing range between them."""
    one, other = ({check.name for check in each.outcome.unmet} for each in (left, right))
    return left.outcome.passed != right.outcome.passed or (one != other and one.isdisjoint(other))


def bracket_ends(
    solve: Solve, sweep: Sweep, left: SweepPoint, right: SweepPoint
) -> list[SweepPoint]:
    """Points between two others, of which two lie close on either side of each end."""
    to_axis, from_axis = _scale(sweep)

    def width(low: float, high: float) -> float:
        return float(to_axis(high) - to_axis(low))

    first, last = sweep.values[0], sweep.values[-1]
    on_axis = min(_OF_SPAN * width(first, last), _OF_STEP * width(left.value, right.value))
    found, pending = [], [(left, right, math.inf)]
    while pending:
        left, right, earlier = pending.pop()
        step = width(left.value, right.value)
        enough = min(on_axis / step, _OF_SPAN * (last - first) / (right.value - left.value))
        if enough >= 1 or not may_hold_an_end(left, right):
            continue
        share = _zero_share(left, right) if step < earlier / 2 else 0.5
        # Overshoot towards the farther point, so that a good guess closes the bracket.
        share += math.copysign(0.45 * enough, 0.5 - share)
        found.append(middle := solve(float(from_axis(to_axis(left.value) + share * step))))
        pending += [(left, middle, step), (middle, right, step)]
    return found


def _zero_share(left: SweepPoint, right: SweepPoint) -> float:
    """How far from left to right a margin that changes sign is 0, if it is linear."""
    before, after = _margins(left), _margins(right)
    shares = [
        before[name] / (before[name] - after[name])
        for name in before.keys() & after.keys()
        if -math.inf < before[name] * after[name] < 0
    ]
    return (min if left.outcome.passed else max)(shares, default=0.5)


def passing_ranges(points: Sequence[SweepPoint]) -> tuple[PassingRange, ...]:
    """The runs of passing points among some in rising order."""
    ranges = []
    for passed, run in groupby(range(len(points)), lambda k: points[k].outcome.passed):
        first, *others = run
        last = max(others, default=first)
        if passed:
            below = points[first - 1].outcome if first else None
            above = points[last + 1].outcome if last + 1 < len(points) else None
            ranges.append(PassingRange(points[first].value, points[last].value, below, above))
    return tuple(ranges)
