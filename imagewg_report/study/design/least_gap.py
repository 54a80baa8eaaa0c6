"""The least gap at which a pair meets its limit on crosstalk."""

import math
from dataclasses import replace

from scipy.optimize import brentq

from imagewg_report.study.design.coupling import from_decibels
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerances import FREQUENCY, ToleranceBox
from imagewg_report.support.nested import replace_at

_SLACK = 1e-4  # off the coupling that is allowed, so that the gap as printed passes
_MAX_DOUBLINGS, _MAX_ROUNDS = 16, 4


def least_gap(box: ToleranceBox, max_crosstalk: float) -> float | None:
    """The nominal gap that meets the limit across the band and within the tolerances, if any does.

    The search looks only at the points found to be worst so far, and then checks its answer.
    """
    allowed, tolerance = from_decibels(max_crosstalk), box.design.tolerances.gap
    closest = tolerance.deviations(0.0)[0] if tolerance else 0.0
    probes: list[Point] = [((FREQUENCY, 0.0),), box.greatest("coupling").point]

    def at(gap: float) -> ToleranceBox:
        return replace(box, design=replace_at(box.design, "neighbour.gap", gap))

    def excess(gap: float) -> float:
        worst = max(at(gap).value_at("coupling", point) for point in probes)
        return math.log(min(worst / allowed, 1e9)) + _SLACK

    for _ in range(_MAX_ROUNDS):
        gaps = (closest + box.size.height * 2**step for step in range(_MAX_DOUBLINGS))
        if (far := next((gap for gap in gaps if excess(gap) < 0), None)) is None:
            return None
        gap = closest if excess(closest) < 0 else brentq(excess, closest, far, xtol=1e-7 * far)
        if (worst := at(gap).greatest("coupling")).value <= allowed:
            return float(gap)
        probes.append(worst.point)
    return None
