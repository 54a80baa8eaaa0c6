"""A design's frequency ruler: its band against the usable range and the cut-offs."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from imagewg_report.locale import N_, _, sentences, translated
from imagewg_report.model.chart_data import DesignCurves
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import chart, mode_captions, style, typeset
from imagewg_report.report.toolkit.axis import (
    GHZ_TITLE,
    TICK_LABEL_DROP,
    Axis,
    draw_strokes,
    draw_x_axis,
)
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, shade_band
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import TO_BASELINE, Label, text_width, write
from imagewg_report.report.toolkit.mode_chart import later_edge_name
from imagewg_report.report.toolkit.style import mode_pen

# In points. A row has more room over its bar if it has cut-offs to name.
_LEFT, _RIGHT = 72.0, WIDTH - 10
_BAR, _OVER_BAR, _OVER_NAMED_BAR = 12.0, 6.0, 24.0
_BETWEEN_NAMES = 6.0

_KEY_ENTRIES = {
    N_("band"): style.BAND,
    N_("weakly guided"): style.WEAK,
    N_("usable"): style.USABLE,
    N_("above the single-mode limit"): style.MULTIMODE,
}


class _Row(NamedTuple):
    series: str
    """Its name in the CSV."""
    title: str | None
    """None if it is in the CSV only."""
    span: UsableBand
    cutoffs_ghz: dict[str, float]


def frequency_ruler(
    name: str,
    result: DesignResult,
    analysis: Analysis,
    span_hz: tuple[float, float],
    curves: DesignCurves | None,
    with_edc: bool,
) -> Figure:
    """The band against each usable range, with the cut-offs that fall near it."""
    band, rows = result.design.band, _rows(result, analysis, curves, with_edc)
    low, high = (hertz / 1e9 for hertz in span_hz)
    x = Axis("frequency_ghz", "", low, high, log=high > 8 * low, intervals=10)
    shown = [(row.title, row.span, _within(row.cutoffs_ghz, x)) for row in rows if row.title]
    tops = np.cumsum([_BAR + (_OVER_NAMED_BAR if marks else _OVER_BAR) for *_, marks in shown])
    height, bottom = tops[-1] + 4, 18 + chart.KEY_HEIGHT
    canvas = Canvas(bottom + height + 12)
    axes = canvas.axes(_LEFT, bottom, _RIGHT - _LEFT, height)
    axes.set_ylim(0, height)
    draw_x_axis(axes, x)
    write(axes, _LEFT - 9, bottom - TICK_LABEL_DROP, _(GHZ_TITLE), "end")

    band_ghz = np.array([band.low, band.high]) / 1e9
    shade_band(axes, *band_ghz)
    heading = Label(typeset.band(band), bold=True)
    (middle,) = _spread(_across(axes, band_ghz).mean(keepdims=True), [text_width(heading)])
    write(axes, middle, bottom + height + 4, heading)
    unnamed = []
    for (title, span, marks), floor in zip(shown, height - tops, strict=True):
        write(axes, _LEFT - 9, bottom + floor + _BAR / 2 - TO_BASELINE, _(title), "end")
        _bar(axes, span, x, floor)
        outline = Rectangle((band_ghz[0], floor), np.ptp(band_ghz), _BAR, fill=False, lw=0.8)
        axes.add_artist(outline).set(edgecolor=style.INK)
        unnamed += _mark_cutoffs(axes, marks, bottom + floor, band_ghz[1])
    chart.swatch_key(axes, {_(text): fill for text, fill in _KEY_ENTRIES.items()}, _("band"))
    canvas.undrawn = {row.series for row in rows if not row.title}
    with translated():  # the names in the CSV stay English
        rows = _rows(result, analysis, curves, with_edc)
    for row in rows:
        saved = _edges_in_ghz(row.span) | row.cutoffs_ghz
        canvas.rows += [
            {"series": row.series, "mark": mark, x.key: ghz} for mark, ghz in saved.items()
        ]

    limit = analysis.nominal.high
    caption = sentences(
        _("The band against the usable range of one rod.")
        if result.design.neighbour
        else _("The band against the usable range."),
        _("Ticks mark the cut-offs.") if limit < math.inf else _("No higher mode is guided."),
        _("Without absorber, the housing’s modes count from β = 0; the lowest four are marked.")
        if result.design.housing and result.design.housing.damped
        else "",
        _("The last marks have no room for their names; see the table of cut-offs.")
        if unnamed
        else "",
        mode_captions.missing(curves.left_off_ruler if curves else None),
    )
    alt = _("A frequency ruler with the band, {band}, and no higher mode.", band=heading.text)
    if limit < math.inf:
        text = N_("A frequency ruler with the band, {band}, and the single-mode limit at {limit}.")
        alt = _(text, band=heading.text, limit=typeset.ghz(limit, band))
    return canvas.finish(name, caption, alt)


def _rows(
    result: DesignResult, analysis: Analysis, curves: DesignCurves | None, with_edc: bool
) -> list[_Row]:
    def in_ghz(cutoffs: dict[str, float]) -> dict[str, float]:
        return {mode: B * result.hz_per_B / 1e9 for mode, B in cutoffs.items()}

    cutoffs = dict(analysis.limits.cutoffs)
    for mode, edges in curves.later_edges.items() if curves else ():
        cutoffs |= {later_edge_name(mode, place): B for place, B in enumerate(edges)}
    edc = result.edc if result.design.kind == "image" else None
    title = N_("Full vector") if edc and with_edc else N_("Nominal")
    rows = [_Row("Full vector", title, analysis.nominal, in_ghz(cutoffs))]
    if analysis.edge_sensitivities:
        rows.append(_Row("Worst case", N_("Worst case"), analysis.worst_case, {}))
    if (own := analysis.limits.housing_cutoffs) and not result.design.has_undamped_housing:
        limit = min(own["odd1"], own["even2"]) * result.hz_per_B
        span = replace(analysis.nominal, high=limit)
        rows.append(_Row("No absorber", N_("No absorber"), span, in_ghz(dict(own))))
    if edc:
        series = N_("EDC, no layer") if result.design.layer else N_("EDC")
        span = edc.span(result.hz_per_B)
        rows.append(_Row(series, series if with_edc else None, span, in_ghz(edc.in_order)))
    return rows


def _within(cutoffs: dict[str, float], x: Axis) -> dict[str, float]:
    """The cut-offs on the ruler, from left to right."""
    in_order = sorted(cutoffs.items(), key=lambda item: (round(item[1], 6), item[0]))
    return {mode: ghz for mode, ghz in in_order if x.low < ghz < x.high}


def _bar(axes: Axes, span: UsableBand, x: Axis, floor: float) -> None:
    start = span.top if span.low is None else min(span.low, span.top)
    edges = np.clip(np.array([0, start, span.top, span.high, math.inf]) / 1e9, x.low, x.high)
    colours = (style.WEAK, style.USABLE, style.WEAK, style.MULTIMODE)
    for (left, right), colour in zip(pairwise(edges), colours, strict=True):
        if left < right:
            part = Rectangle((left, floor), right - left, _BAR, fc=colour, ec=style.MUTED, lw=0.3)
            axes.add_artist(part).set_clip_on(False)


def _edges_in_ghz(span: UsableBand) -> dict[str, float | None]:
    limit = span.high / 1e9 if math.isfinite(span.high) else None
    edges = {"usable from": span.low and span.low / 1e9, "limit": limit}
    return edges | {"usable to": span.until / 1e9} if math.isfinite(span.until) else edges


def _mark_cutoffs(
    axes: Axes, cutoffs: dict[str, float], floor: float, band_top: float
) -> list[str]:
    """A tick for each cut-off, with a line to its name. Give the modes whose names do not fit."""
    modes, top = list(cutoffs), floor + _BAR
    places = _across(axes, np.array([*cutoffs.values()]))
    widths = np.array([text_width(mode) + _BETWEEN_NAMES for mode in modes])
    named = int((widths.cumsum() < WIDTH).sum())
    (edge,) = _across(axes, np.array([band_top]))
    clear_of_band = (places >= edge).all() and edge + widths.sum() < WIDTH
    centres = _spread(places[:named], widths[:named].tolist(), edge if clear_of_band else 0)
    for number, (mode, x) in enumerate(zip(modes, places, strict=True)):
        colour = mode_pen(mode.split()[0]).colour
        draw_strokes(axes, [(x, floor + 0.6, x, top)], colour, 1.3)
        if number < named:
            draw_strokes(axes, [(x, top, centres[number], top + 6)], colour)
            write(axes, centres[number], top + 10, mode, colour=colour)
    return modes[named:]


def _across(axes: Axes, ghz: FloatArray) -> FloatArray:
    """Where some frequencies are on the page."""
    return np.asarray(axes.transData.transform(np.column_stack([ghz, np.zeros_like(ghz)]))[:, 0])


def _spread(wanted: FloatArray, widths: list[float], left: float = 0) -> FloatArray:
    """Centres for a row of labels: near the wanted ones, in order, from `left` onwards."""
    packed = np.cumsum(widths) - np.array(widths) / 2
    shifts = wanted - packed  # they do not overlap if these never fall from left to right
    to_right, to_left = np.maximum.accumulate(shifts), np.minimum.accumulate(shifts[::-1])[::-1]
    return np.asarray(packed + np.clip((to_right + to_left) / 2, left, WIDTH - sum(widths)))
