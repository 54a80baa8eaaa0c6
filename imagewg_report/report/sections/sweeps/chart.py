"""A sweep's chart: the band's edges and the losses against the swept number."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.sweep_results import SweepResult
from imagewg_report.report.sections.designs import answer
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.sweeps import sentences
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import Axis, padded
from imagewg_report.report.toolkit.chart import Canvas, Panel, band_outline
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, series_pen

_WORST_DASHES = (4, 2)
_MOST_MARKERS = 41


class _Level(NamedTuple):
    """A panel of loss or crosstalk, and the requirements on its nominal and worst-case values."""

    key: str
    title: str
    attribute: str
    on_worst_case: str
    on_nominal: str = ""


_LEVELS = (
    _Level("loss_db_per_m", "Loss, dB/m", "worst_loss", "max_worst_case_loss", "max_loss"),
    _Level("insertion_loss_db", "Insertion loss, dB", "worst_insertion_loss", "max_insertion_loss"),
    _Level("crosstalk_db", "Crosstalk, dB", "worst_crosstalk", "max_crosstalk"),
)


def sweep_chart(name: str, result: SweepResult) -> Figure:
    """The chart of a sweep in which some point has a verdict."""
    sweep = result.sweep
    levels = [
        level
        for level in _LEVELS
        if any(p.outcome.verdict and getattr(p.outcome, level.attribute) for p in result.points)
    ]
    ends = (sentences.shown(sweep, sweep.values[k]) for k in (0, -1))
    x = Axis("value", sentences.title(sweep), next(ends), next(ends), sweep.log)
    canvas, count = Canvas(190), 1 + len(levels)
    panels = [_band_edges(canvas, x, count, result)]
    panels += [_level(canvas, x, k, count, result, level) for k, level in enumerate(levels, 1)]
    causes: list[tuple[str, ...]] = [("limit", "start", "stop", "no_verdict")]
    causes += [(level.on_worst_case, level.on_nominal) for level in levels]
    for panel, own in zip(panels, causes, strict=True):
        _shade_passing(panel, result, own)

    passes = "It passes in the green range, whose ends are named for what fails beyond them. "
    caption = f"{sweep.design.name} against the {sweep.label}. "
    caption += passes if result.passing else "It passes nowhere. "
    caption += "Its band is yellow, and must lie between the edges."
    if has_tolerances(sweep.design_at(sweep.values[-1])):
        caption += " Solid curves are the nominal rod’s, and dashed ones the worst case."
    if _LEVELS[0] not in levels:
        caption += " The loss is unknown."
    if not all(point.outcome.verdict for point in result.points):
        caption += " A cross on the axis marks a point with no verdict."
    alt = f"The band edges and the loss of {sweep.design.name} against the {sweep.label}."
    return canvas.finish(name, caption, alt)


def _curve(result: SweepResult, value: Callable[[Assessment], float | None]) -> Curve:
    x = [sentences.shown(result.sweep, point.value) for point in result.samples]
    y = np.array([value(p.outcome) if p.outcome.verdict else None for p in result.samples], float)
    return Curve(np.array(x), np.where(np.isfinite(y), y, math.nan))


def _band_edges(canvas: Canvas, x: Axis, count: int, result: SweepResult) -> Panel:
    def edge(band: str, name: str) -> Curve:
        hertz = _curve(result, lambda outcome: getattr(getattr(outcome, band), name))
        return Curve(hertz.x, hertz.y / 1e9)

    names = {"single-mode limit": "high", "usable from": "low", "usable to": "until"}
    curves = {
        text: (edge("nominal", name), edge("worst_case", name)) for text, name in names.items()
    }
    bands = np.array([[(b := p.outcome.design.band).low, b.high] for p in result.samples]) / 1e9
    y = padded("frequency_ghz", "", bands, *(each.y for pair in curves.values() for each in pair))
    y = y._replace(low=max(y.low, 0), high=min(y.high, 3 * bands.max()))
    panel = canvas.panel(x, y, 0, count, "Band edges, GHz")
    values = curves["usable from"][0].x
    outline = band_outline(np.ptp(bands, axis=1).min() * panel.axes.bbox.height / (y.high - y.low))
    panel.axes.fill_between(values, *bands.T, color=style.BAND, linewidth=outline, zorder=0.2)
    for place, (text, (nominal, worst)) in enumerate(curves.items()):
        pen = Pen(series_pen((1, 0, 3)[place]).colour, 1.4)
        _draw(
            panel, result, text, nominal, pen, Label(text, 0.5, -1 if text == "usable from" else +1)
        )
        if not np.array_equal(worst.y, nominal.y, equal_nan=True):
            panel.curve(f"{text}, worst case", worst, Pen(pen.colour, 0.9, _WORST_DASHES))
    return panel


def _level(
    canvas: Canvas, x: Axis, place: int, count: int, result: SweepResult, level: _Level
) -> Panel:
    def limited(name: str, index: int) -> Curve:
        return _curve(
            result, lambda outcome: answer.limited(outcome).get(name, (None, None))[index]
        )

    nominal = _curve(result, lambda outcome: getattr(outcome, level.attribute))
    worst = limited(level.on_worst_case, 0)
    allowed = [limited(name, 1) for name in (level.on_nominal, level.on_worst_case)]
    heights = np.concatenate([each.y for each in (nominal, worst, *allowed)])
    least, most = np.nanmin(heights), np.nanmax(heights)
    y = padded(level.key, "", heights, from_zero=least >= 0)
    if least > 0 and most > 30 * least:
        y = Axis(level.key, "", least / 1.5, most * 1.5, log=True)
    panel = canvas.panel(x, y, place, count, level.title)
    series = level.title.partition(",")[0].lower()
    differs = bool((abs(worst.y - nominal.y) > 1e-3 * abs(nominal.y)).any())
    label = Label("nominal", 0.7, -1) if differs else None
    _draw(panel, result, series, nominal, Pen(style.INK, 1.4), label)
    if differs:
        pen = Pen(style.INK, 0.9, _WORST_DASHES)
        panel.curve(f"{series}, worst case", worst, pen, Label("worst case", 0.7, +1))
    both = all(np.isfinite(each.y).any() for each in allowed)
    for line, text in zip(allowed, ("allowed, nominal", "allowed, worst case"), strict=True):
        panel.curve(None, line, style.LIMIT_PEN, Label(text if both else "allowed", 0.12, +1))
    return panel


def _draw(
    panel: Panel, result: SweepResult, series: str, curve: Curve, pen: Pen, label: Label | None
) -> None:
    """A curve through all the samples, with a dot at each of the sweep's own values."""
    panel.curve(series, curve, pen, label)
    own = [point.value in result.sweep.values for point in result.samples]
    if sum(own) <= _MOST_MARKERS:
        panel.axes.plot(curve.x[own], curve.y[own], "o", color=pen.colour, markersize=2.4)


def _shade_passing(panel: Panel, result: SweepResult, causes: tuple[str, ...]) -> None:
    """The passing ranges, and the points with no verdict. An end with one of `causes` is named."""
    sweep = result.sweep
    for found in result.passing:
        ends = sentences.shown(sweep, found.low), sentences.shown(sweep, found.high)
        panel.axes.axvspan(*ends, color=style.PASSING, linewidth=0, zorder=0)
        places = (0.04, +1), (0.96, -1)  # each name is on the side where that fails
        for end, outside, place in zip(ends, (found.below, found.above), places, strict=True):
            if outside:
                named = outside.reasons[0] in causes
                label = Label(sentences.labels(outside), *place) if named else None
                panel.vline(end, Pen(style.GREEN, 0.8), label)
    unsolved = [sentences.shown(sweep, p.value) for p in result.points if not p.outcome.verdict]
    marks = Curve(np.array(unsolved), np.full(len(unsolved), panel.y.low))
    panel.points(None, marks, marker="X", markersize=6)
