"""A sweep's chart: the band's edges, and each other quantity, against the swept number."""

import math
from collections.abc import Iterable
from itertools import groupby, pairwise

import numpy as np

from imagewg_report.locale import _, listed, sentences
from imagewg_report.model.assessment import Answer
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.quantities import EDGES, REPORTED, YIELD, Quantity
from imagewg_report.model.sweep_results import SweepResult
from imagewg_report.model.units import IN_SI
from imagewg_report.report.sections.sweeps.sentences import shown, title
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import Axis, padded
from imagewg_report.report.toolkit.chart import (
    KEY_HEIGHT,
    WIDTH,
    Canvas,
    Panel,
    band_outline,
    swatch_key,
)
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label, text_width, write
from imagewg_report.report.toolkit.style import Pen, series_pen
from imagewg_report.report.toolkit.value_charts import FILLS, answer_key, level_axis, mark_bounds
from imagewg_report.report.toolkit.value_columns import causes, file_key, value_of, with_unit

_ROW, _TITLE = 118.0, 13.0  # in points: each panel with its numbers, and a line of text
_WORST_DASHES = (4, 2)
_MOST_MARKERS = 41


def sweep_chart(name: str, result: SweepResult) -> Figure:
    """A panel for each quantity, one under another. Some point must have values."""
    sweep = result.sweep
    levels = [each for each in REPORTED if np.isfinite(_curve(result, each).y).any()]
    axes = [_edge_axis(result), *(_level_axis(result, each) for each in levels)]
    titles = [_("Band edges, GHz"), *(with_unit(_(each.label), each.unit) for each in levels)]
    first, last = (shown(sweep, sweep.values[k]) for k in (0, -1))
    x = Axis("value", "", first, last, sweep.log, intervals=10)
    canvas, panels = Canvas(_ROW * len(axes) + 2 * _TITLE + KEY_HEIGHT), []
    for row, (y, heading) in enumerate(zip(axes, titles, strict=True)):
        below = len(levels) - row
        room = {"headroom": _ROW * row + 2 * _TITLE - 2, "footroom": _ROW * below + KEY_HEIGHT}
        own = x if below else x._replace(title=title(sweep))
        panels.append(canvas.panel(own, y, 0, 1, "", **room))
        left, top = panels[-1].axes.bbox.x0, panels[-1].axes.bbox.y1
        write(panels[-1].axes, left, top + (7 if row else 7 + _TITLE), heading, "start")

    _draw_edges(panels[0], result)
    for panel, quantity in zip(panels[1:], levels, strict=True):
        _draw(panel, result, quantity, style.INK)
        _draw_limits(panel, result, quantity)
    for panel in panels:
        _shade(panel, result)
    _name_ends(panels[0], result)
    answers = {point.outcome.answer for point in result.samples}
    swatch_key(panels[-1].axes, answer_key(answers) | {_("band"): style.BAND})

    names = {"design": sweep.design.name, "parameter": sweep.label}
    opening = _("{design} against the {parameter}. Its band must lie between the edges.", **names)
    notes = []
    if sweep.design_at(sweep.values[-1]).varies:
        notes.append(_("Solid curves are the nominal rod’s, and dashed ones the worst case."))
    if any(value_of(point.outcome, each).bound for point in result.samples for each in levels):
        notes.append(_("A triangle marks a bound, and points to where the true value lies."))
    alt = _("Where {design} passes, and its values, against the {parameter}.", **names)
    return canvas.finish(name, sentences(opening, *notes), alt)


def _against(result: SweepResult, values: Iterable[float], unit: str) -> Curve:
    """An SI value for each sample, as a curve."""
    x = [shown(result.sweep, point.value) for point in result.samples]
    y = np.array([*values]) / IN_SI[unit]
    return Curve(np.array(x), np.where(np.isfinite(y), y, math.nan))


def _curve(result: SweepResult, quantity: Quantity, worst: bool = False) -> Curve:
    """A worst case that was sought at only some of the samples makes no curve."""
    found = [point.outcome for point in result.samples]
    if worst and any(each.is_reliable and quantity not in each.worst_values for each in found):
        return _against(result, [math.nan] * len(found), quantity.unit)
    return _against(
        result, (value_of(each, quantity, worst).number for each in found), quantity.unit
    )


def _limits(result: SweepResult, quantity: Quantity) -> dict[str, Curve]:
    """Each limit on a quantity, by the name of what it limits."""
    every = [point.outcome.design.requirements.limits for point in result.samples]
    return {
        _(rule.cause): _against(result, (each[rule] for each in every), quantity.unit)
        for rule in every[0]
        if rule.quantity == quantity
    }


def _band(result: SweepResult) -> tuple[Curve, Curve]:
    bands = [point.outcome.design.band for point in result.samples]
    low, high = zip(*((band.low, band.high) for band in bands), strict=True)
    return _against(result, low, "GHz"), _against(result, high, "GHz")


def _edge_axis(result: SweepResult) -> Axis:
    low, high = _band(result)
    edges = (_curve(result, edge, worst).y for edge in EDGES for worst in (False, True))
    y = padded("frequency_ghz", "", low.y, high.y, *edges)
    return y._replace(low=max(y.low, 0), high=min(y.high, 3 * high.y.max()), intervals=4)


def _level_axis(result: SweepResult, quantity: Quantity) -> Axis:
    curves = _curve(result, quantity), _curve(result, quantity, worst=True)
    heights = [each.y for each in (*curves, *_limits(result, quantity).values())]
    if quantity == YIELD:  # what matters lies near 100 %
        return padded(file_key(quantity), "", *heights)._replace(intervals=4)
    return level_axis(file_key(quantity), heights, 30)._replace(intervals=4)


def _draw_edges(panel: Panel, result: SweepResult) -> None:
    low, high = _band(result)
    thickness = (high.y - low.y).min() * panel.axes.bbox.height / (panel.y.high - panel.y.low)
    outline = band_outline(thickness)
    panel.axes.fill_between(low.x, low.y, high.y, color=style.BAND, linewidth=outline, zorder=0.2)
    for edge, place in zip(EDGES, (1, 0, 3), strict=True):
        label = Label(_(edge.label).lower(), 0.5, -edge.sense)
        _draw(panel, result, edge, series_pen(place).colour, label)


def _draw(
    panel: Panel, result: SweepResult, quantity: Quantity, colour: str, label: Label | None = None
) -> None:
    """The nominal curve, with a dot at each of the sweep's own values, and any worse case."""
    nominal, worst = _curve(result, quantity), _curve(result, quantity, worst=True)
    series, differs = (
        quantity.label.lower(),
        (abs(worst.y - nominal.y) > 1e-3 * abs(nominal.y)).any(),
    )
    if differs:
        named = None if label else Label(_("worst case"), 0.7, quantity.sense)
        panel.curve(f"{series}, worst case", worst, Pen(colour, 0.9, _WORST_DASHES), named)
        label = label or Label(_("nominal"), 0.7, -quantity.sense)
    panel.curve(series, nominal, Pen(colour, 1.4), label)
    own = [point.value in result.sweep.values for point in result.samples]
    if sum(own) <= _MOST_MARKERS:
        panel.axes.plot(nominal.x[own], nominal.y[own], "o", color=colour, markersize=2.4)
        for curve, is_worst in [(nominal, False), (worst, True)][: 1 + bool(differs)]:
            bounds = [value_of(p.outcome, quantity, is_worst).bound for p in result.points]
            mark_bounds(panel, Curve(curve.x[own], curve.y[own]), bounds, colour)


def _draw_limits(panel: Panel, result: SweepResult, quantity: Quantity) -> None:
    for cause, line in _limits(result, quantity).items():
        text = _("limit on {quantity}", quantity=cause)
        panel.curve(None, line, style.LIMIT_PEN, Label(text, 0.12, +1))


def _shade(panel: Panel, result: SweepResult) -> None:
    """Each run of one answer, as far as half-way to the next sample; a pass, only to its ends."""
    points = result.samples
    cuts = [
        a.value if a.outcome.passed else b.value if b.outcome.passed else (a.value + b.value) / 2
        for a, b in pairwise(points)
    ]
    cuts = [shown(result.sweep, each) for each in (points[0].value, *cuts, points[-1].value)]
    for answer, run in groupby(range(len(points)), lambda k: points[k].outcome.answer):
        places = list(run)
        if answer is not Answer.FAIL:
            ends = cuts[places[0]], cuts[places[-1] + 1]
            panel.axes.axvspan(*ends, color=FILLS[answer], linewidth=0, zorder=0)
    for found in result.passing:
        for end, outside in ((found.low, found.below), (found.high, found.above)):
            if outside:
                panel.vline(shown(result.sweep, end), Pen(style.GREEN, 0.8))


def _name_ends(panel: Panel, result: SweepResult) -> None:
    """Above the panel, the cause beyond each end of a passing range, where there is room."""
    ends = [
        (panel.axes.transData.transform((shown(result.sweep, end), panel.y.low))[0], outside, side)
        for found in result.passing
        for end, outside, side in ((found.low, found.below, -1), (found.high, found.above, +1))
    ]
    places = [0.0, *(each[0] for each in ends), WIDTH]
    for k, (x, outside, side) in enumerate(ends, start=1):
        text = listed(causes(outside)) if outside else ""
        text = f"{text} ←" if side < 0 else f"→ {text}"
        room = abs(places[k + side] - x) / (2 if 0 < k + side <= len(ends) else 1)
        if outside and text_width(text) <= room:
            write(panel.axes, x, panel.axes.bbox.y1 + 4, text, "end" if side < 0 else "start")
