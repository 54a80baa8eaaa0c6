"""A design's frequency ruler: its band against the usable range and the cut-offs."""

import math
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from imagewg_report.model.chart_data import DesignCurves
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.report.toolkit import chart, mode_captions, style, typeset
from imagewg_report.report.toolkit.chart import GHZ_TITLE, Axis, Canvas, Label, shade_band
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.mode_chart import later_edge_name
from imagewg_report.report.toolkit.style import mathtext, mode_pen

_ROW, _BAR = 31.0, 12.0
_KEY_ENTRIES = {
    "band": style.BAND,
    "weakly guided": style.WEAK,
    "usable": style.USABLE,
    "above the single-mode limit": style.MULTIMODE,
}


def frequency_ruler(
    name: str,
    result: DesignResult,
    analysis: Analysis,
    span_hz: tuple[float, float],
    curves: DesignCurves | None,
) -> Figure:
    """The band against each usable range, with the cut-offs that fall near it."""
    band, rows = result.design.band, _rows(result, analysis, curves)
    low, high = (hertz / 1e9 for hertz in span_hz)
    x = Axis("frequency_ghz", GHZ_TITLE, low, high, log=high > 8 * low)
    canvas = Canvas(_ROW * len(rows) + 44 + chart.KEY_HEIGHT)
    axes = canvas.axes(62, 29 + chart.KEY_HEIGHT, chart.WIDTH - 72, _ROW * len(rows) + 2)
    axes.set_axis_on()
    axes.set(xscale="log" if x.log else "linear", xlim=(low, high), xlabel=x.title)
    axes.set(ylim=(_ROW * len(rows) + 2, 0), yticks=[])
    axes.set_xticks(chart.ticks(x), [f"{tick:g}" for tick in chart.ticks(x)])
    axes.minorticks_off()
    axes.spines["left"].set_visible(False)

    band_ghz = np.array([band.low, band.high]) / 1e9
    for place, (title, span, cutoffs) in enumerate(rows):
        top = _ROW * (place + 1) - _BAR - 4
        _bar(axes, span, x, top)
        axes.fill_between(band_ghz, top, top + _BAR, fc="none", ec=style.INK, linewidth=0.7)
        axes.text(-0.012, top + 9, title, transform=axes.get_yaxis_transform(), ha="right")
        marks = {mode: cutoff * result.hz_per_B / 1e9 for mode, cutoff in cutoffs.items()}
        _mark_cutoffs(axes, {mode: ghz for mode, ghz in marks.items() if low < ghz < high}, top)
        saved = _edges_in_ghz(span) | marks
        canvas.rows += [{"series": title, "mark": mark, x.key: ghz} for mark, ghz in saved.items()]

    shade_band(axes, *band_ghz)
    middle = np.sqrt(band_ghz.prod()) if x.log else band_ghz.mean()
    _write(axes, Label(typeset.band(band), bold=True), middle, -4)
    chart.swatch_key(axes, _KEY_ENTRIES)

    whose = " of one rod alone" if result.design.neighbour else ""
    caption, limit = f"The band against the usable range{whose}.", "no higher mode"
    if math.isfinite(analysis.nominal.high):
        caption += " Ticks are cut-offs."
        limit = f"the single-mode limit at {typeset.ghz(analysis.nominal.high, band)}"
    else:
        caption += " No higher mode is guided."
    caption += mode_captions.left_out(curves.left_off_ruler if curves else None)
    alt = f"A frequency ruler with the band, {typeset.band(band)}, and {limit}."
    return canvas.finish(name, caption, alt)


def _rows(
    result: DesignResult, analysis: Analysis, curves: DesignCurves | None
) -> list[tuple[str, UsableBand, dict[str, float]]]:
    """Each row's title, usable band in hertz, and ticks in B."""
    ticks = dict(analysis.limits.cutoffs)
    for mode, edges in curves.later_edges.items() if curves else ():
        ticks |= {later_edge_name(mode, place): B for place, B in enumerate(edges)}
    rows = [("Full vector", analysis.nominal, ticks)]
    if analysis.sensitivities:
        rows.append(("Worst case", analysis.worst_case, {}))
    if (edc := result.edc) and result.design.kind == "image":
        title = "EDC, no layer" if result.design.layer else "EDC"
        rows.append((title, edc.span(result.hz_per_B), edc.in_order))
    return rows


def _bar(axes: Axes, span: UsableBand, x: Axis, top: float) -> None:
    start = span.top if span.low is None else min(span.low, span.top)
    edges = np.clip(np.array([0, start, span.top, span.high, math.inf]) / 1e9, x.low, x.high)
    colours = (style.WEAK, style.USABLE, style.WEAK, style.MULTIMODE)
    for ends, colour in zip(pairwise(edges), colours, strict=True):
        if ends[0] < ends[1]:
            axes.fill_between(ends, top, top + _BAR, color=colour, linewidth=0)


def _edges_in_ghz(span: UsableBand) -> dict[str, float | None]:
    limit = span.high / 1e9 if math.isfinite(span.high) else None
    edges = {"usable from": span.low and span.low / 1e9, "limit": limit}
    return edges | {"usable to": span.until / 1e9} if math.isfinite(span.until) else edges


def _mark_cutoffs(axes: Axes, cutoffs: dict[str, float], top: float) -> None:
    """A tick for each cut-off. Those too close to be named apart share one label."""

    def label(cluster: list[str]) -> Label:
        return Label(mathtext(", ".join(cluster)))

    def middle(cluster: list[str]) -> float:
        return float(np.mean([cutoffs[mode] for mode in cluster]))

    def extent(cluster: list[str]) -> tuple[float, float]:
        return _extent(axes, label(cluster), middle(cluster))

    clusters: list[list[str]] = []
    for mode, ghz in sorted(cutoffs.items(), key=lambda item: (round(item[1], 6), item[0])):
        colour = mode_pen(mode.split()[0]).colour
        axes.plot([ghz, ghz], [top - 1, top + _BAR], color=colour, linewidth=1.3)
        clusters.append([mode])
        while len(clusters) > 1 and extent(clusters[-2])[1] + 3 > extent(clusters[-1])[0]:
            clusters[-2:] = [clusters[-2] + clusters[-1]]
    for cluster in clusters:
        _write(axes, label(cluster), middle(cluster), top - 4.5)


def _extent(axes: Axes, label: Label, ghz: float) -> tuple[float, float]:
    """The ends in points of a label that is centred on a frequency, or as near as fits."""
    half, centre = chart.text_size(label)[0] / 2, axes.transData.transform((ghz, 0))[0]
    centre = max(min(centre, chart.WIDTH - 1 - half), half)
    return centre - half, centre + half


def _write(axes: Axes, label: Label, ghz: float, y: float) -> None:
    x = axes.transData.inverted().transform((sum(_extent(axes, label, ghz)) / 2, 0))[0]
    axes.text(x, y, label.text, ha="center", fontweight="bold" if label.bold else "normal")
