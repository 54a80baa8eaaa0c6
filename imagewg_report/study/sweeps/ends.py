"""The search between a sweep's points, for the values at which a design starts or stops passing."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

import numpy as np

from imagewg_report.model.sweep_results import PassingRange, SweepPoint
from imagewg_report.model.sweeps import Sweep
from imagewg_report.physics.arrays import FloatArray

Solve = Callable[[float], SweepPoint]

_OF_SPAN = 8e-4  # an end is bracketed to this share of the sweep's span,
_OF_STEP = 0.016  # or of the step that holds it, if that is finer
_LEAST_STEPS = 8


def probes(sweep: Sweep, points: Sequence[SweepPoint]) -> list[float]:
    """Further values to try: in steps that are long, and where a margin turns round."""
    to_axis, from_axis = (np.log, np.exp) if sweep.log else (np.asarray, np.asarray)
    x = to_axis([point.value for point in points])
    found: list[float] = []
    for low, high in pairwise(x):
        steps = math.ceil(_LEAST_STEPS * (high - low) / (x[-1] - x[0]) - 1e-9)
        found += np.linspace(low, high, steps + 1)[1:-1].tolist()
    for k in range(1, len(points) - 1):
        three = points[k - 1 : k + 2]
        if len({point.outcome.passed for point in three}) == 1:
            found += _turning_points(x[k - 1 : k + 2], three)
    return sorted({float(f"{value:.12g}") for value in from_axis(found)} - set(sweep.values))


def _turning_points(x: FloatArray, points: Sequence[SweepPoint]) -> list[float]:
    """Where a margin that comes closest to 0 at the middle point may reach it nearby."""
    found = []
    for name in points[1].outcome.margins:
        margins = np.array([each.outcome.margins.get(name, math.nan) for each in points])
        if not np.isfinite(margins).all():
            continue
        if abs(margins[1]) < min(*abs(margins[[0, 2]]), 2 * np.ptp(margins)):
            a, b, _ = np.polyfit((x - x[1]) / (x[2] - x[0]), margins, 2)
            found.append(float(np.clip(x[1] - (x[2] - x[0]) * b / (2 * a), x[0], x[2])))
    return found


def may_hold_an_end(left: SweepPoint, right: SweepPoint) -> bool:
    """Two points that fail for different reasons may have a whole passing range between them."""
    reasons = set(left.outcome.reasons), set(right.outcome.reasons)
    return reasons[0] != reasons[1] and reasons[0].isdisjoint(reasons[1])


def bracket_ends(
    solve: Solve, left: SweepPoint, right: SweepPoint, span: float
) -> list[SweepPoint]:
    """Points between two others, of which two lie close on either side of each end."""
    tolerance = min(_OF_SPAN * span, _OF_STEP * (right.value - left.value))
    found, pending = [], [(left, right, math.inf)]
    while pending:
        left, right, earlier_width = pending.pop()
        width = right.value - left.value
        if width <= tolerance or not may_hold_an_end(left, right):
            continue
        share = _zero_share(left, right) if width < earlier_width / 2 else 0.5
        # Overshoot towards the farther point, so that a good guess closes the bracket.
        share += math.copysign(0.45 * tolerance / width, 0.5 - share)
        found.append(middle := solve(left.value + share * width))
        pending += [(left, middle, width), (middle, right, width)]
    return found


def _zero_share(left: SweepPoint, right: SweepPoint) -> float:
    """How far from left to right a margin that changes sign is 0, if it is linear."""
    before, after = left.outcome.margins, right.outcome.margins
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
