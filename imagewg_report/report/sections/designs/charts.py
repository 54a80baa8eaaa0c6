"""A design's charts: the frequency ruler, the operating line, and dispersion and loss."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from imagewg_report.model.chart_data import Curve, DesignCurves, ModeChart
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.report.toolkit import chart, mode_chart, style, typeset
from imagewg_report.report.toolkit.chart import Axis, Canvas, Figure, Label, padded
from imagewg_report.report.toolkit.style import Pen, mathtext, mode_pen, series_pen

_TITLE = "Frequency, GHz"
_EDC_IGNORES_LAYER = " EDC ignores the layer."
_ROW, _BAR = 31.0, 12.0
_NARROWEST_CHARTED = 1e-4  # across a narrower band nothing changes enough to draw


def ruler(name: str, result: DesignResult, analysis: Analysis) -> Figure:
    """The band against each usable range, with the cut-offs that fall near it."""
    assert result.edc is not None
    band, hz_per_B, edc = result.design.band, result.hz_per_B, result.edc
    rows = [("Full vector", analysis.nominal, dict(analysis.limits.cutoffs))]
    if analysis.sensitivities:
        rows.append(("Worst case", analysis.worst_case, {}))
    rows.append(
        ("EDC, no layer" if result.design.layer else "EDC", edc.span(hz_per_B), edc.in_order)
    )

    edges = [band.low, *(edge for _, span, _ in rows for edge in (span.low, span.high) if edge)]
    highest = max(*edges, band.high, max(analysis.limits.cutoffs.values()) * hz_per_B)
    low, high = 0.85 * min(edges) / 1e9, 1.08 * highest / 1e9
    x = Axis("frequency_ghz", _TITLE, low, high, log=high > 8 * low)
    canvas = Canvas(_ROW * len(rows) + 44)
    axes = canvas.axes(62, 29, chart.WIDTH - 72, _ROW * len(rows) + 2)
    axes.set_axis_on()
    axes.set(xscale="log" if x.log else "linear", xlim=(low, high), xlabel=_TITLE)
    axes.set(ylim=(_ROW * len(rows) + 2, 0), yticks=[])
    axes.set_xticks(chart.ticks(x), [f"{tick:g}" for tick in chart.ticks(x)])
    axes.minorticks_off()
    axes.spines["left"].set_visible(False)

    band_ghz = np.array([band.low, band.high]) / 1e9
    for place, (title, span, cutoffs) in enumerate(rows):
        top = _ROW * (place + 1) - _BAR - 4
        start = min(span.low or span.high, span.high) / 1e9
        ranges = pairwise([low, start, span.high / 1e9, high])
        for ends, colour in zip(ranges, (style.WEAK, style.USABLE, style.MULTIMODE), strict=True):
            axes.fill_between(ends, top, top + _BAR, color=colour, linewidth=0)
        axes.fill_between(band_ghz, top, top + _BAR, fc="none", ec=style.INK, linewidth=0.7)
        axes.text(-0.012, top + 9, title, transform=axes.get_yaxis_transform(), ha="right")
        marks = {mode: cutoff * hz_per_B / 1e9 for mode, cutoff in cutoffs.items()}
        _mark_cutoffs(axes, {mode: ghz for mode, ghz in marks.items() if low < ghz < high}, top)
        saved = {"usable from": span.low and span.low / 1e9, "limit": span.high / 1e9, **marks}
        canvas.rows += [{"series": title, "mark": mark, x.key: ghz} for mark, ghz in saved.items()]

    _shade(axes, *band_ghz)
    middle = np.sqrt(band_ghz.prod()) if x.log else band_ghz.mean()
    axes.text(middle, -4, typeset.band(band), ha="center", fontweight="bold")
    caption = (
        "The band against the usable range (green) and the multimode one (red). Ticks are cut-offs."
    )
    alt = (
        f"A frequency ruler with the band, {typeset.band(band)}, "
        f"and the single-mode limit at {typeset.ghz(analysis.nominal.high, band)}."
    )
    return canvas.finish(name, caption, alt)


def _mark_cutoffs(axes: Axes, cutoffs: dict[str, float], top: float) -> None:
    """A tick for each cut-off. Those too close to be named apart share one label."""
    clusters: list[list[tuple[str, float]]] = []
    last = -np.inf
    for mode, ghz in sorted(cutoffs.items(), key=lambda item: (round(item[1], 6), item[0])):
        axes.plot([ghz, ghz], [top - 1, top + _BAR], color=mode_pen(mode).colour, linewidth=1.3)
        position = axes.transData.transform((ghz, 0))[0]
        if position - last > 22 + 14 * len(clusters[-1] if clusters else ()):
            clusters.append([])
        clusters[-1].append((mode, ghz))
        last = position
    for cluster in clusters:
        names, places = zip(*cluster, strict=True)
        label = Label(mathtext(", ".join(names)))
        middle = axes.transData.transform((np.mean(places), 0))[0]
        middle = min(middle, chart.WIDTH - 1 - chart.text_size(label)[0] / 2)
        x = axes.transData.inverted().transform((middle, 0))[0]
        axes.text(x, top - 4.5, label.text, ha="center")


def operating_line(name: str, cutoffs: ModeChart, result: DesignResult) -> Figure:
    """The chart around a design's own shape, with its band as the operating line."""
    assert result.size is not None
    band = np.array([result.design.band.low, result.design.band.high]) / result.hz_per_B
    lowest = np.nanmin([band[0], *cutoffs.edc.usable_from.y, *cutoffs.edc.limit.y])
    canvas = Canvas(190)
    highest = max(cutoffs.headline.limit.y.max(), band[1])
    panel = mode_chart.draw_regions(canvas, cutoffs, 0.6 * lowest, 1.1 * highest)
    broken = Pen(style.MUTED, 0.8, (5, 2))
    panel.curve("EDC limit", cutoffs.edc.limit, broken, Label("limit, EDC", 0.1))
    mode_chart.draw_boundaries(panel, cutoffs)
    line = Curve(np.full(2, result.size.aspect_ratio), band)
    panel.curve("operating line", line, Pen(style.INK, 2))
    ends = "_" if band[1] > 1.01 * band[0] else "o"  # a dot, where the line is too short to see
    panel.points(
        None, line, marker=ends, markersize=6, markeredgecolor=style.INK, markeredgewidth=0.9
    )
    panel.callout(typeset.band(result.design.band), line.x[0], band.mean())
    caption = "The band as an operating line on the mode chart. Broken lines are EDC’s."
    if result.design.layer:
        caption += _EDC_IGNORES_LAYER
    return mode_chart.finish_chart(canvas, panel, name, caption, cutoffs)


def dispersion_and_loss(
    name: str, result: DesignResult, analysis: Analysis, curves: DesignCurves
) -> Figure:
    """The modes' indices around the band; then the group index and the loss within it."""
    sweep, per_ghz = analysis.across_band, result.hz_per_B / 1e9
    ghz, dominant = sweep.frequency / 1e9, curves.modes["even1"]
    lossy = bool(np.isfinite(sweep.conductor_loss).any())
    spans = ghz[-1] > ghz[0] * (1 + _NARROWEST_CHARTED)
    canvas, panels = Canvas(155), (3 if lossy else 2) if spans else 1

    around = Axis("frequency_ghz", _TITLE, *(dominant.x[[0, -1]] * per_ghz))
    index = padded("n_eff", "", dominant.y, curves.edc_dominant.y[-1], 1)._replace(low=1)
    panel = canvas.panel(around, index, 0, panels, chart.INDEX_TITLE)
    _shade(panel.axes, ghz[0], ghz[-1])
    in_ghz = Curve(curves.edc_dominant.x * per_ghz, curves.edc_dominant.y)
    panel.curve("EDC Ey11", in_ghz, mode_pen("Ey11"), Label("EDC", 0.7, +1))
    for mode, curve in curves.modes.items():
        panel.curve(mode, Curve(curve.x * per_ghz, curve.y), mode_pen(mode), Label(mode, 0.7, -1))

    caption = "Dispersion around the band (shaded), with EDC’s dominant mode for comparison."
    if result.design.layer:
        caption += _EDC_IGNORES_LAYER
    if spans:
        _within_band(canvas, panels, analysis, result.design.requirements.max_loss)
        caption += " Delay and loss are shown within the band."
        if np.isnan(sweep.dielectric_loss).all():
            caption += " The dielectric loss is unknown."
    alt = f"Effective index, group delay and loss of {result.design.name} against frequency."
    return canvas.finish(name, caption, alt)


def _shade(axes: Axes, low: float, high: float) -> None:
    """The band. Its outline keeps a single frequency visible."""
    axes.axvspan(low, high, color=style.BAND, linewidth=2.5, zorder=0)


def _within_band(canvas: Canvas, panels: int, analysis: Analysis, allowed: float | None) -> None:
    """The panel of the group delay, and that of the loss if there is room for a third."""
    sweep = analysis.across_band
    ghz, delay = sweep.frequency / 1e9, sweep.group_delay * 1e9
    x = Axis("frequency_ghz", _TITLE, ghz[0], ghz[-1])
    y = padded("group_delay_ns_per_m", "", delay)
    panel = canvas.panel(x, y, 1, panels, "Group delay, ns/m")
    panel.curve("group delay", Curve(ghz, delay), mode_pen("even1"))
    if panels < 3:
        return

    heights = (sweep.conductor_loss, sweep.total_loss, allowed or 0)
    y = padded("loss_db_per_m", "", *heights, from_zero=True)
    panel = canvas.panel(x, y, 2, panels, "Loss, dB/m")
    for series, loss, pen in (
        ("total", sweep.total_loss, mode_pen("even1")),
        ("dielectric", sweep.dielectric_loss, series_pen(1)),
        ("conductor", sweep.conductor_loss, series_pen(2)),
    ):
        panel.curve(series, Curve(ghz, loss), pen, Label(series, 0.6))
    if allowed:
        line = Curve(ghz[[0, -1]], np.full(2, allowed))
        panel.curve(None, line, Pen(style.MUTED, 0.7, (2, 2)), Label("allowed", 0.1, +1))
