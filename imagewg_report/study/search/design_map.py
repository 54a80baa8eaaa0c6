"""A design's margins and loss over width and height, from draft solves on a grid."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.interpolate import PchipInterpolator

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.chart_data import DesignMap
from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.inputs import Design
from imagewg_report.model.quantities import BAND_RULES, Rule
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.evaluate import Effort, evaluate

_STEP = 1.17  # between two nodes; the same for both sides, so that shapes repeat
_STEPS, _MOST_STEPS = (-3, 3), 6
_STEPS_IF_SIZED = {"confinement": (-4, 2), "loss": (-2, 4), "bandwidth": _STEPS}
"""The best confined rod is nearly the largest that passes, and the least lossy the smallest."""
_SAMPLES = 81
_LARGEST_MARGIN = 2.0
_UNBOUNDED_MARGIN = 0.05
"""Stands for a limit that is never reached. It is small, to keep a boundary near that node."""


def design_map(design: Design, sizes: Sequence[Size], min_index: float) -> DesignMap:
    """The map around the first size, stretched to hold the others."""
    room = largest_rod(design)
    reach = _STEPS if design.width else _STEPS_IF_SIZED[design.optimise]
    widths = _nodes([size.width for size in sizes], reach, room.width)
    heights = _nodes([size.height for size in sizes], reach, room.height)
    grid = [
        [evaluate(design, Size(w, h), min_index, Effort.DRAFT) for w in widths] for h in heights
    ]
    x, y = (np.linspace(nodes[0], nodes[-1], _SAMPLES) for nodes in (widths, heights))

    def smooth(value: Callable[[Assessment], float | None]) -> FloatArray:
        """NaN next to a node that has no value."""
        values = np.array([[value(outcome) for outcome in row] for row in grid], dtype=float)
        return _along(heights, _along(widths, values.T, x).T, y)

    def logarithm(loss: float | None) -> float | None:
        return math.log(loss) if loss else None

    rules = dict.fromkeys(check.rule for row in grid for each in row for check in each.checks)
    margins = {rule: smooth(partial(_margin, rule)) for rule in rules}
    of_line = "worst_insertion_loss" if design.route else "worst_loss"
    return DesignMap(x, y, margins, np.exp(smooth(lambda o: logarithm(getattr(o, of_line)))))


def _nodes(sides: list[float], reach: tuple[int, int], most: float) -> list[float]:
    """Equal factors either way from the first side, as far as the rod fits."""
    own, *others = sides
    steps = [math.log(each / own) / math.log(_STEP) for each in others]
    low = max(min([reach[0], *(math.floor(each - 0.5) for each in steps)]), -_MOST_STEPS)
    high = min(max([reach[1], *(math.ceil(each + 0.5) for each in steps)]), _MOST_STEPS)
    nodes = [own * _STEP**step for step in range(low, high + 1)]
    if nodes[-1] > most:
        nodes = [each for each in nodes if each <= own or each < most / 1.02]
        nodes += [most / (1 + 1e-9)] if most > 1.001 * own else []
    return nodes


def _margin(rule: Rule, outcome: Assessment) -> float | None:
    """A margin as the logarithm of a ratio, in which it is nearly linear across the map."""
    check = next((each for each in outcome.checks if each.rule == rule), None)
    if check is None or (check.value.known is None and not rule.is_assumption):
        return None
    if check.ratio == math.inf and rule in BAND_RULES:
        return _UNBOUNDED_MARGIN
    is_capped = rule.is_assumption or check.ratio == math.inf
    return min(max(check.log_ratio, -_LARGEST_MARGIN), _LARGEST_MARGIN if is_capped else math.inf)


def _along(nodes: list[float], values: FloatArray, wanted: FloatArray) -> FloatArray:
    """Interpolate down each column, against the logarithm of the side."""
    result = np.full((len(wanted), values.shape[1]), np.nan)
    finite = np.isfinite(values).T
    for known in np.unique(finite, axis=0):  # columns with the same gaps are taken together
        if known.sum() > 1:
            columns = (finite == known).all(axis=1)
            curves = PchipInterpolator(np.log(nodes)[known], values[np.ix_(known, columns)])
            inside = np.interp(wanted, nodes, ~known) == 0
            result[np.ix_(inside, columns)] = curves(np.log(wanted[inside]))
    return result
