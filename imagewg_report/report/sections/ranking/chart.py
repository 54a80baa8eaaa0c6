"""A group of designs in one chart: their loss across the band, and their usable bands."""

import math

import numpy as np

from imagewg_report.locale import _, sentences
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.quantities import LOSS
from imagewg_report.report.sections.designs.across_band import has_width
from imagewg_report.report.sections.ranking.groups import Group
from imagewg_report.report.toolkit import chart, style, typeset
from imagewg_report.report.toolkit.axis import GHZ_TITLE, Axis, draw_x_axis, padded
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, WIDTH, Canvas
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label, text_width, user_label, write
from imagewg_report.report.toolkit.style import Pen, series_pen
from imagewg_report.report.toolkit.value_charts import level_axis, mark_bounds
from imagewg_report.report.toolkit.value_columns import file_key, with_unit

_MOST_DESIGNS = 8
_IN_SIGHT = 2.0  # a usable band is cut off at this factor from the band

Shown = list[tuple[Analysis, Label, Pen]]


def ranking_chart(name: str, group: Group) -> Figure:
    names = [result.design.name for result in group.designs]
    found = [r.analysis for r in group.in_order if r.analysis and r.analysis.is_reliable]
    shown = [
        (each, user_label(each.design.name, names, 0.2 + 0.3 * (n % 3)), series_pen(n))
        for n, each in enumerate(found[:_MOST_DESIGNS])
    ]
    lossy = [each for each in shown if each[0].values[group.quantity].number > 0]
    canvas = Canvas(max(150, 60 + 22 * len(shown)) + KEY_HEIGHT)
    if lossy:
        _losses(canvas, group, lossy)
    _usable_bands(canvas, group, shown, place=int(bool(lossy)))

    notes = [
        _("The designs for {band}.", band=typeset.band(group.band)),
        _("Each loss is the nominal rod’s.") if lossy else _("Their loss is unknown."),
        _("Each bar is a usable band, and must cover the band."),
    ]
    if any(each.design.varies for each in found[:_MOST_DESIGNS]):
        notes.append(_("It is the worst case within the tolerances."))
    if any(each[0].values[group.quantity].bound for each in lossy):
        notes.append(_("A triangle marks a bound, and points to where the true value lies."))
    if len(shown) < len(names):
        notes.append(_("Only the table’s first {number} with values are drawn.", number=len(shown)))
    drawn = tuple(each.design.name for each in found[:_MOST_DESIGNS])
    alt = _("The usable band and any known loss against frequency, for {names}.", names=drawn)
    return canvas.finish(name, sentences(*notes), alt)


def _losses(canvas: Canvas, group: Group, shown: Shown) -> None:
    quantity, spans = group.quantity, has_width(group.band)
    responses = [each[0].across_band for each in shown]
    lines = [None if quantity == LOSS else each[0].line for each in shown]
    unknown = 1 if quantity == LOSS else np.nan
    curves = [
        Curve(line.frequency / 1e9, line.insertion_loss)
        if line
        else Curve(each.frequency / 1e9, each.total_loss * unknown)
        for each, line in zip(responses, lines, strict=True)
    ]
    ends = curves[0].x[[0, -1]] * (1 if spans else np.array([0.98, 1.02]))
    x = Axis("frequency_ghz", _(GHZ_TITLE), *ends)
    y = level_axis(file_key(quantity), [each.y for each in curves], 8)
    panel = canvas.panel(x, y, 0, 2, with_unit(_(quantity.label), quantity.unit), 0, KEY_HEIGHT)
    for (analysis, label, pen), curve, line in zip(shown, curves, lines, strict=True):
        if spans:
            panel.curve(analysis.design.name, curve, pen, label)
        else:
            panel.points(analysis.design.name, curve, color=pen.colour, markersize=6)
        if line:
            mark_bounds(panel, curve, [">" * b for b in line.lacks_a_junction.tolist()], pen.colour)


def _usable_bands(canvas: Canvas, group: Group, shown: Shown, place: int) -> None:
    low, high = group.band.low / 1e9, group.band.high / 1e9
    usable = [each[0].worst_case for each in shown]
    spans = np.array([[math.inf if b.low is None else b.low, b.top] for b in usable]) / 1e9
    in_sight = np.clip(spans, low / _IN_SIGHT, high * _IN_SIGHT)
    x = padded("frequency_ghz", _(GHZ_TITLE), low, high, in_sight)
    width = WIDTH / (place + 1) - 38
    axes = canvas.axes(WIDTH - 8 - width, 31 + KEY_HEIGHT, width, canvas.height - 49 - KEY_HEIGHT)
    draw_x_axis(axes, x)
    axes.set_ylim(len(shown) + 0.5, 0.2)
    write(axes, axes.bbox.x0, axes.bbox.y1 + 7, _("Usable band"), "start")
    chart.shade_band(axes, low, high)
    chart.swatch_key(axes, {_("band"): style.BAND})
    for row, ((analysis, label, pen), ends) in enumerate(zip(shown, spans, strict=True), start=1):
        left, right = np.clip(ends, x.low, x.high)
        if ends[0] < ends[1]:
            axes.hlines(row, left, right, color=pen.colour, linewidth=5)
            series = f"{analysis.design.name}, usable"
            canvas.rows += [{"series": series, x.key: end, "row": row} for end in ends.tolist()]
        else:
            label = label._replace(text=_("{name}: none", name=label.text))
        before, level, after, level = axes.transData.transform([(low, row), (high, row)]).ravel()
        start = before - 4 - text_width(label)  # beside the band, where there is room
        if start < axes.bbox.x0:
            start = min(after + 4, axes.bbox.x1 - text_width(label))
        write(axes, start, level + 6, label, "start", pen.colour)
