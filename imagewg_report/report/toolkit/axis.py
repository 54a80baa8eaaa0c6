"""A chart's axis: its range, its ticks, and how it is drawn. Matplotlib's own ticks are slow."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from imagewg_report.locale import N_
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.lettering import TO_BASELINE, Anchor, write
from imagewg_report.report.toolkit.style import FONT_SIZE, MUTED

RATIO_TITLE = N_("Aspect ratio $a/b$ (half the width over the height)")
FREQUENCY_TITLE = N_("Normalised frequency $B$")
GHZ_TITLE = N_("Frequency, GHz")
INDEX_TITLE = N_("Effective index $n_{{eff}}$")

TICK_LABEL_DROP = 11.5
"""From a horizontal axis down to the baseline of its numbers, in points."""

_TICK, _TICK_FONT_SIZE = 2.5, FONT_SIZE - 0.5

# The ticks in each decade of a logarithmic axis that spans less than so many decades.
_LOG_STEPS = {
    0.8: (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    1.2: (1, 1.5, 2, 3, 5, 7),
    1.5: (1, 2, 3, 5),
    4.0: (1, 2, 5),
    math.inf: (1,),
}


class Axis(NamedTuple):
    """An axis: its column in the CSV, its title and its range."""

    key: str
    title: str
    low: float
    high: float
    log: bool = False
    scale: float = 1.0
    """The factor from a value in the CSV to the number on the axis."""
    intervals: int = 6
    """The most that a linear axis has between its ticks."""


def padded(key: str, title: str, *values: ArrayLike, from_zero: bool = False) -> Axis:
    """An axis that spans all the `values`, and 12 % more at each end but a zero, for labels."""
    every = np.concatenate([np.ravel(each) for each in values])
    low, high = 0.0 if from_zero else float(np.nanmin(every)), float(np.nanmax(every))
    room = 0.12 * (high - low) or 0.01 * abs(high) or 1.0
    return Axis(key, title, low if from_zero else low - room, high + room)


def ticks(axis: Axis) -> list[float]:
    """The values within an axis's range at which its numbers are round."""
    low, high = axis.scale * axis.low, axis.scale * axis.high
    if axis.log:
        decades = math.log10(high / low)
        steps = next(each for most, each in _LOG_STEPS.items() if decades < most)
        powers = range(-18, 18, 3 if decades > 9 else 1)
        found = [step * 10.0**power for power in powers for step in steps]
    else:
        found = list(MaxNLocator(axis.intervals, steps=[1, 2, 5, 10]).tick_values(low, high))
    slack = 1e-9 * abs(high)
    least = low * (1 - 1e-9) if axis.log else low - slack
    return [float(tick) / axis.scale for tick in found if least <= tick <= high + slack]


def draw_x_axis(axes: Axes, axis: Axis) -> None:
    """Give some axes their range across, and draw it along their bottom."""
    if axis.log:
        axes.set_xscale("log")
    axes.set_xlim(axis.low, axis.high)
    left, bottom, right, _ = axes.bbox.extents
    strokes = [(left, bottom, right, bottom)]
    for value, text in _numbered_ticks(axis):
        x = left + (right - left) * _share(axis, value)
        strokes.append((x, bottom, x, bottom - _TICK))
        _write_number(axes, x, bottom - TICK_LABEL_DROP, text, "middle")
    draw_strokes(axes, strokes)
    if axis.title:
        write(axes, (left + right) / 2, bottom - 25, axis.title)


def draw_y_axis(axes: Axes, axis: Axis) -> None:
    """Give some axes their range upwards, and draw it along their left."""
    if axis.log:
        axes.set_yscale("log")
    axes.set_ylim(axis.low, axis.high)
    left, bottom, _, top = axes.bbox.extents
    strokes = [(left, bottom, left, top)]
    for value, text in _numbered_ticks(axis):
        y = bottom + (top - bottom) * _share(axis, value)
        strokes.append((left, y, left - _TICK, y))
        _write_number(axes, left - 5, y - TO_BASELINE, text, "end")
    draw_strokes(axes, strokes)
    if axis.title:
        write(axes, left - 29, (bottom + top) / 2, axis.title, vertical=True)


def draw_strokes(
    axes: Axes, strokes: Sequence[Sequence[float]], colour: str = MUTED, width: float = 0.6
) -> None:
    """Straight lines, each as x and y of one end and then of the other, in points on the page."""
    x, y = np.reshape([(*stroke, np.nan, np.nan) for stroke in strokes], (-1, 2)).T
    line = Line2D(x, y, color=colour, linewidth=width, transform=IdentityTransform(), zorder=2.5)
    axes.add_artist(line).set_clip_on(False)


def _write_number(axes: Axes, x: float, baseline: float, text: str, anchor: Anchor) -> None:
    write(axes, x, baseline, text, anchor, MUTED, _TICK_FONT_SIZE, is_derived=True)


def _share(axis: Axis, value: float) -> float:
    if axis.log:
        return math.log(value / axis.low, axis.high / axis.low)
    return (value - axis.low) / (axis.high - axis.low)


def _numbered_ticks(axis: Axis) -> list[tuple[float, str]]:
    values = ticks(axis)
    numbers = [axis.scale * value for value in values]
    largest = max(map(abs, numbers), default=1)
    if not 1e-4 < largest < 1e5 or (axis.log and min(numbers, default=1) < 1e-4):
        texts = [_with_power_of_ten(number) for number in numbers]
    elif axis.log or len(numbers) < 2:
        texts = [f"{number:g}" for number in numbers]
    else:
        decimals = max(0, math.ceil(-math.log10(numbers[1] - numbers[0]) - 0.01))
        texts = [typeset.fixed(number, decimals) for number in numbers]
    return [(value, text.replace("-", "−")) for value, text in zip(values, texts, strict=True)]


def _with_power_of_ten(number: float) -> str:
    if number == 0:
        return "0"
    digits, power = f"{number:.3e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}·"
    return f"{factor}10$^{{{int(power)}}}$"
