"""The mode chart: cut-offs against a/b, over the single-mode region (the paper's figure 5)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from imagewg_report.report import typeset
from imagewg_report.report.figures import style
from imagewg_report.report.figures.plot import WIDTH, Axis, Figure, Label, Panel, Sheet
from imagewg_report.report.figures.style import Pen, mathtext, mode_pen
from imagewg_report.study.curves import Boundaries, Curve, ModeChart, Stretch
from imagewg_report.study.results import Case, DesignResult

RATIO_TITLE = "Aspect ratio $a/b$ (half the width over the height)"
FREQUENCY_TITLE = "Normalised frequency $B$"

_MAX_DRAWN_MODES = 11
_MAX_MARKED_CASES = 40


def material_chart(
    name: str, chart: ModeChart, modes: Sequence[str], cases: Sequence[Case]
) -> Figure:
    """A material's chart, with the study's cases on it."""
    headline = chart.vector or chart.edc
    sheet = Sheet(272)
    top = max(4.0, float(np.ceil(2 * headline.limit.y.max() + 0.6)) / 2)
    panel = _draw(sheet, chart, modes[:_MAX_DRAWN_MODES], top)
    panel.upright(1, Pen(style.MUTED, 0.6, (1, 2)), Label("critical ratio", at=1, side=-1))

    solved = [(case.aspect_ratio, case.headline) for case in cases if case.headline]
    marks = ""
    if 0 < len(solved) <= _MAX_MARKED_CASES:
        ratios = np.array([ratio for ratio, _ in solved])
        limits = np.array([each.single_mode_limit for _, each in solved])
        starts = np.array([each.usable_from or np.nan for _, each in solved])
        panel.points("cases: limit", Curve(ratios, limits))
        starts = np.where(starts < top, starts, np.nan)
        panel.points(
            "cases: usable from",
            Curve(ratios, starts),
            color="white",
            markeredgecolor=style.GREEN,
            markeredgewidth=1,
            markersize=4,
        )
        marks = " Dots mark this study’s cases."
    caption = Markup("Mode chart of {}. {}{}").format(
        typeset.material(chart.material), _key(chart), marks
    )
    return _finish(sheet, panel, name, caption, chart)


def design_chart(name: str, chart: ModeChart, result: DesignResult) -> Figure:
    """The chart around a design's own shape, with its band as the operating line."""
    assert chart.vector is not None and result.size is not None
    band = np.array([result.design.band.low, result.design.band.high]) / result.unit
    sheet = Sheet(205)
    panel = _draw(sheet, chart, (), top=max(1.15 * chart.vector.limit.y.max(), 1.25 * band[1]))
    line = Curve(np.full(2, result.size.aspect_ratio), band)
    panel.curve("operating line", line, Pen(style.INK, 2.5))
    panel.points(
        None, line, marker="_", markersize=8, markeredgecolor=style.INK, markeredgewidth=1.2
    )
    span = typeset.band(result.design.band)
    beside = line.x[0] * (panel.x.high / panel.x.low) ** (
        (0.02 + 0.0052 * len(span)) * np.array([1, -1, 1.4, -1.4])
    )
    heights = np.interp([0.5, 0.2, 0.8, 0, 1], [0, 1], band)
    panel.note(span, np.tile(beside, len(heights)), np.repeat(heights, len(beside)), style.INK)
    layer = " EDC has no model for the layer." if result.design.layer else ""
    caption = Markup("The band as an operating line on the mode chart. {}{}").format(
        _key(chart), layer
    )
    return _finish(sheet, panel, name, caption, chart)


def _key(chart: ModeChart) -> str:
    if chart.vector:
        return "Solid lines and shading are full-vector results; broken lines are EDC’s."
    return "All curves are EDC’s. The first higher mode bounds the shaded, single-mode region."


def _draw(sheet: Sheet, chart: ModeChart, modes: Sequence[str], top: float) -> Panel:
    headline = chart.vector or chart.edc
    ratios, limit = headline.limit
    x = Axis("aspect_ratio", RATIO_TITLE, ratios[0], ratios[-1], log=True)
    panel = sheet.panel(x, Axis("B", FREQUENCY_TITLE, 0, top))
    start = np.fmin(headline.usable_from.y, limit)
    panel.axes.fill_between(ratios, 0, start, color=style.WEAK, linewidth=0, zorder=0.6)
    panel.axes.fill_between(ratios, start, limit, color=style.USABLE, linewidth=0, zorder=0.6)

    first = [stretch.mode for stretch in chart.edc.stretches]
    for mode in dict.fromkeys([*first, *modes]):
        if mode in chart.edc.cutoffs:
            named_on_boundary = mode in first and not chart.vector
            labels = [] if named_on_boundary else [Label(mathtext(mode), at=0.9)]
            panel.curve(f"EDC {mode}", chart.edc.cutoffs[mode], mode_pen(mode), *labels)
    if chart.vector:
        edc_start = Pen(style.GREEN, 0.8, (2, 2))
        panel.curve(
            "EDC usable from", chart.edc.usable_from, edc_start, Label("usable from, EDC", 0.25, -1)
        )
        for mode in ("odd1", "even2"):
            leads = any(stretch.mode == mode for stretch in chart.vector.stretches)
            thin = mode_pen(mode)._replace(width=0.9)
            panel.curve(
                mode,
                chart.vector.cutoffs[mode],
                thin,
                *[Label(mode, 0.6)] * (not leads or mode == "even2"),
            )
    method = "vector" if chart.vector else "EDC"
    panel.curve(f"{method} usable from", headline.usable_from, Pen(style.GREEN, 1.1))
    panel.record(f"{method} limit", headline.limit)
    for stretch in headline.stretches:
        _draw_stretch(panel, headline.limit, stretch)

    order = np.argsort(np.abs(np.linspace(0, 1, len(ratios)) - 0.3))
    wide = order[(limit - start)[order] > 0.06 * top]
    inside = np.concatenate([(start + share * (limit - start))[wide] for share in (0.3, 0.5, 0.7)])
    panel.note("usable band", np.tile(ratios[wide], 3), inside, style.GREEN)
    panel.note("single-mode, but weakly guided", ratios[order], 0.4 * start[order], style.MUTED)
    panel.note("multimode", ratios[::-1], 0.9 * top, style.MUTED)
    return panel


def _draw_stretch(panel: Panel, limit: Curve, stretch: Stretch) -> None:
    """Thicken the limit where one mode sets it, and name that mode."""
    within = (limit.x >= stretch.low) & (limit.x <= stretch.high)
    part = Curve(limit.x[within], limit.y[within])
    text = mathtext(typeset.first_mode([stretch.mode], stretch.resembles))
    pen = mode_pen(stretch.mode)._replace(width=2.1)
    panel.curve(None, part, pen, Label(text, at=0.5, side=-1))
    if stretch.low > limit.x[0]:
        edge = Curve(part.x[:1], part.y[:1])
        panel.points(
            None, edge, marker="|", markersize=8, markeredgecolor=style.INK, markeredgewidth=0.8
        )


def _finish(sheet: Sheet, panel: Panel, name: str, caption: str, chart: ModeChart) -> Figure:
    headline = chart.vector or chart.edc
    stretches = "; ".join(
        f"{typeset.first_mode([each.mode], each.resembles)} for a/b from {each.low:.2f} to {each.high:.2f}"
        for each in headline.stretches
    )
    alt = (
        f"Mode chart of {chart.material.name}. The single-mode limit goes from B = "
        f"{headline.limit.y[0]:.2f} to {headline.limit.y[-1]:.2f} as the rod widens. "
        f"The first higher mode is {stretches}."
    )
    left, bottom, width, height = panel.axes.bbox.bounds
    readout = {
        "box": [
            left / WIDTH,
            1 - (bottom + height) / sheet.height,
            width / WIDTH,
            height / sheet.height,
        ],
        "ratios": [panel.x.low, panel.x.high],
        "top": panel.y.high,
        "ghzMm": typeset.ghz_mm(chart.material.permittivity),
        "edc": _sampled(chart.edc, panel.y.high),
        "vector": chart.vector and _sampled(chart.vector, panel.y.high),
    }
    return sheet.finish(name, caption, alt, readout)


def _sampled(boundaries: Boundaries, top: float) -> dict[str, Any]:
    """Each mode that enters the chart, at even steps across it."""

    def samples(curve: Curve) -> list[float]:
        steps = np.linspace(*np.log(curve.x[[0, -1]]), 65)
        values = np.interp(steps, np.log(curve.x), curve.y)
        return [round(value, 3) for value in values.tolist()]

    return {mode: samples(each) for mode, each in boundaries.cutoffs.items() if each.y.min() < top}
