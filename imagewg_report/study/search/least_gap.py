"""The least gap at which a pair meets its limit on crosstalk."""

import math
from dataclasses import replace

from scipy.optimize import brentq

from imagewg_report.model.assessment import Check
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerance_box import FREQUENCY, ToleranceBox
from imagewg_report.study.evaluate import check
from imagewg_report.support.nested import replace_at

_SLACK = 1e-4  # off the amplitude that is allowed, so that the gap as printed passes
_MAX_DOUBLINGS, _MAX_ROUNDS = 16, 4


def least_gap(box: ToleranceBox, crosstalk: Check) -> float | None:
    """The nominal gap that meets the limit across the band and within the tolerances, if any does.

    The search looks only at the points found to be worst so far, and then checks its answer.
    """
    rule, limit = crosstalk.rule, crosstalk.limit
    closest = box.design.tolerances.on("neighbour.gap").deviations(0.0)[0]
    probes: list[Point] = [((FREQUENCY, 0.0),), box.worst(rule.quantity).point]

    def at(gap: float) -> ToleranceBox:
        return replace(box, design=replace_at(box.design, "neighbour.gap", gap))

    def excess(gap: float) -> float:
        probed = check(rule, limit, at(gap).worst_at(rule.quantity, probes).value)
        return _SLACK - math.log(max(probed.ratio, 1e-9))

    for _ in range(_MAX_ROUNDS):
        gaps = (closest + box.size.height * 2**step for step in range(_MAX_DOUBLINGS))
        if (far := next((gap for gap in gaps if excess(gap) < 0), None)) is None:
            return None
        gap = closest if excess(closest) < 0 else brentq(excess, closest, far, xtol=1e-7 * far)
        worst = at(gap).worst(rule.quantity)
        if check(rule, limit, worst.value).is_met:
            return float(gap)
        probes.append(worst.point)
    return None
