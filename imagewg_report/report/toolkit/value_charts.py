"""What the charts of assessments share: a fill for each answer, an axis, and marks for bounds."""

from collections.abc import Collection, Sequence

import numpy as np

from imagewg_report.locale import _
from imagewg_report.model.assessment import Answer
from imagewg_report.model.chart_data import Curve
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import Axis, padded
from imagewg_report.report.toolkit.chart import Panel
from imagewg_report.report.toolkit.values import ANSWERS

FILLS = {Answer.PASS: style.PASSING, Answer.FAIL: "#ffffff", Answer.NO_VERDICT: "#dadee4"}


def answer_key(answers: Collection[Answer]) -> dict[str, str]:
    """The fills of some answers by their names, for a `swatch_key`."""
    return {_(ANSWERS[each][0]).lower(): fill for each, fill in FILLS.items() if each in answers}


def level_axis(key: str, curves: Sequence[FloatArray], log_from: float) -> Axis:
    """An axis for losses or levels. It is logarithmic if they span more than a factor."""
    least, most = np.nanmin(heights := np.concatenate(curves)), np.nanmax(heights)
    if least > 0 and most > log_from * least:
        return Axis(key, "", least / 1.5, most * 1.5, log=True)
    return padded(key, "", heights, from_zero=bool(least >= 0))


def mark_bounds(panel: Panel, curve: Curve, bounds: Sequence[str], colour: str) -> None:
    """A triangle at each point that is only a bound, which points to the true value."""
    for bound, marker in ((">", "^"), ("<", "v")):
        if (own := np.array(bounds) == bound).any():
            marks = Curve(curve.x[own], curve.y[own])
            panel.points(None, marks, marker=marker, markersize=6.5, color=colour)
