"""A group of designs in one chart: their loss across the band, and their usable bands."""

import math

import numpy as np

from imagewg_report.model.chart_data import Curve
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.report.sections.designs.across_band import has_width
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.ranking.groups import Group
from imagewg_report.report.toolkit import chart, typeset
from imagewg_report.report.toolkit.axis import GHZ_TITLE, Axis, draw_x_axis, padded
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import text_width, user_label, write
from imagewg_report.report.toolkit.style import Pen, series_pen
from imagewg_report.support.text import listing

_MOST_DESIGNS = 8
_IN_SIGHT = 2.0  # a usable band is cut off at this factor from the band

Shown = list[tuple[DesignResult, Analysis, Pen]]


def ranking_chart(name: str, group: Group) -> Figure:
    judged = [(each, each.analysis) for each in group.in_order if each.verdict and each.analysis]
    shown = [(*each, series_pen(place)) for place, each in enumerate(judged[:_MOST_DESIGNS])]
    lossy = [each for each in shown if group.loss(each[0])]
    canvas = Canvas(max(150, 60 + 22 * len(shown)))
    if lossy:
        _losses(canvas, group, lossy)
    _usable_bands(canvas, group, shown, place=int(bool(lossy)))

    caption = f"The designs for {typeset.band(group.band)}. "
    caption += "The loss is the nominal rod’s. " if lossy else "Their loss is unknown. "
    caption += "Each bar is a usable band"
    toleranced = any(has_tolerances(result.design) for result, _, _ in shown)
    caption += ", within the tolerances," if toleranced else ","
    caption += " and must cover the yellow band."
    if len(shown) < len(group.designs):
        caption += f" Only the table’s first {len(shown)} that have a verdict are drawn."
    names = listing([result.design.name for result, _, _ in shown], "and")
    alt = f"The {'loss and the ' if lossy else ''}usable band against frequency, for {names}."
    return canvas.finish(name, caption, alt)


def _losses(canvas: Canvas, group: Group, shown: Shown) -> None:
    def curve(analysis: Analysis) -> Curve:
        across = analysis.across_band
        loss = (
            across.network.insertion_loss if group.by_line and across.network else across.total_loss
        )
        return Curve(across.frequency / 1e9, loss)

    curves = [curve(analysis) for _, analysis, _ in shown]
    heights, ghz = np.concatenate([each.y for each in curves]), curves[0].x
    key, title = "insertion_loss_db", "Insertion loss, dB"
    if not group.by_line:
        key, title = "loss_db_per_m", "Loss, dB/m"
    y = padded(key, "", heights, from_zero=True)
    if heights.max() > 8 * heights.min():
        y = Axis(key, "", heights.min() / 1.5, heights.max() * 1.5, log=True)
    spans = has_width(group.band)
    x = Axis("frequency_ghz", GHZ_TITLE, *(ghz[[0, -1]] * (1 if spans else np.array([0.98, 1.02]))))
    panel = canvas.panel(x, y, 0, 2, title)
    for place, ((result, _, pen), loss) in enumerate(zip(shown, curves, strict=True)):
        label = user_label(result.design.name, group.names, 0.2 + 0.3 * (place % 3))
        if spans:
            panel.curve(result.design.name, loss, pen, label)
        else:
            panel.points(result.design.name, loss, color=pen.colour, markersize=6)


def _usable_bands(canvas: Canvas, group: Group, shown: Shown, place: int) -> None:
    low, high = group.band.low / 1e9, group.band.high / 1e9
    spans = [
        np.array([math.inf if (usable := each.worst_case).low is None else usable.low, usable.top])
        / 1e9
        for _, each, _ in shown
    ]
    x = padded(
        "frequency_ghz", GHZ_TITLE, low, high, np.clip(spans, low / _IN_SIGHT, high * _IN_SIGHT)
    )
    width = WIDTH / (place + 1) - 38
    axes = canvas.axes(WIDTH - 8 - width, 31, width, canvas.height - 49)
    draw_x_axis(axes, x)
    axes.set_ylim(len(shown) + 0.5, 0.2)
    write(axes, axes.bbox.x0, axes.bbox.y1 + 7, "Usable band", "start")
    chart.shade_band(axes, low, high)
    for row, ((result, _, pen), ends) in enumerate(zip(shown, spans, strict=True), start=1):
        name, label = result.design.name, user_label(result.design.name, group.names)
        left, right = np.clip(ends, x.low, x.high)
        if ends[0] < ends[1]:
            axes.hlines(row, left, right, color=pen.colour, linewidth=5)
            canvas.rows += [
                {"series": f"{name}, usable", x.key: end, "row": row} for end in ends.tolist()
            ]
        else:
            label = label._replace(text=f"{label.text}: none")
        (before, level), (after, _) = axes.transData.transform([(low, row), (high, row)])
        start = before - 4 - text_width(label)  # beside the band, where there is room
        if start < axes.bbox.x0:
            start = min(after + 4, axes.bbox.x1 - text_width(label))
        write(axes, start, level + 6, label, "start", pen.colour)
