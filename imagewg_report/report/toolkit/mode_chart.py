"""The parts of a mode chart: cut-offs against a/b, over the single-mode region."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle
from matplotlib.transforms import IdentityTransform

from imagewg_report.model.chart_data import Boundaries, Curve, ModeChart, Stretch
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.chart import (
    FREQUENCY_TITLE,
    RATIO_TITLE,
    WIDTH,
    Axis,
    Canvas,
    Figure,
    Label,
    Panel,
    text_size,
)
from imagewg_report.report.toolkit.style import Pen, mathtext, mode_pen

_STRIP = 14.0


def draw_regions(canvas: Canvas, chart: ModeChart, bottom: float, top: float) -> Panel:
    """The axes, with the single-mode region shaded and each part of the plane named."""
    ratios, limit = chart.headline.limit
    x = Axis("aspect_ratio", RATIO_TITLE, ratios[0], ratios[-1], log=True)
    panel = canvas.panel(x, Axis("B", FREQUENCY_TITLE, bottom, top), headroom=_STRIP + 12)
    start = np.fmin(chart.headline.usable_from.y, limit)
    panel.axes.fill_between(ratios, 0, start, color=style.WEAK, linewidth=0, zorder=0.6)
    panel.axes.fill_between(ratios, start, limit, color=style.USABLE, linewidth=0, zorder=0.6)

    order = np.argsort(np.abs(np.linspace(0, 1, len(ratios)) - 0.25))
    wide = order[(limit - start)[order] > 0.06 * (top - bottom)]
    inside = np.concatenate([(start + share * (limit - start))[wide] for share in (0.3, 0.5, 0.7)])
    panel.note("usable band", np.tile(ratios[wide], 3), inside, style.GREEN)
    below = bottom + 0.25 * (start[order] - bottom)
    panel.note("single-mode, but weakly guided", ratios[order], below, style.MUTED)
    panel.note("multimode", ratios[::-1], top - 0.1 * (top - bottom), style.MUTED)
    return panel


def draw_boundaries(panel: Panel, chart: ModeChart) -> None:
    """Both edges of the usable band, with the mode that sets the upper one named along it."""
    headline, method = chart.headline, "vector" if chart.vector else "EDC"
    if chart.vector:
        label: Label | None = Label("usable from, EDC", 0.25, -1)
        panel.curve("EDC usable from", chart.edc.usable_from, Pen(style.GREEN, 0.8, (2, 2)), label)
        for mode in ("odd1", "even2"):
            label = None if _leads(mode, headline.stretches) else Label(mode, 0.45, +1)
            panel.curve(mode, headline.cutoffs[mode], mode_pen(mode)._replace(width=0.9), label)
    panel.curve(f"{method} usable from", headline.usable_from, Pen(style.GREEN, 1.1))
    panel.record(f"{method} limit", headline.limit)

    ratios, limit = headline.limit
    for mode, run in groupby(headline.stretches, lambda stretch: stretch.mode):
        stretches = list(run)
        within = (ratios >= stretches[0].low) & (ratios <= stretches[-1].high)
        named = not chart.vector or _leads(mode, stretches)
        label = Label(mathtext(mode), at=0.4, side=-1, bold=True) if named else None
        thick = mode_pen(mode)._replace(width=2.1)
        panel.curve(None, Curve(ratios[within], limit[within]), thick, label)
    _strip(panel, headline.stretches)


def _leads(mode: str, stretches: Sequence[Stretch]) -> bool:
    """Whether a mode comes first over a range of a/b that is wide enough for its label."""
    return any(each.mode == mode and each.high > 2 * each.low for each in stretches)


def _strip(panel: Panel, stretches: Sequence[Stretch]) -> None:
    """A bar over the chart that says which mode comes first at each a/b."""
    axes = panel.axes
    left, _, _, top = axes.bbox.extents
    axes.text(left, top + _STRIP + 9, "First higher mode", transform=None, color=style.MUTED)
    for stretch in stretches:
        start, end = axes.transData.transform([(stretch.low, 0), (stretch.high, 0)])[:, 0]
        colour = mode_pen(stretch.mode).colour
        box = Rectangle((start, top + 5), end - start - 1, _STRIP, fc=to_rgba(colour, 0.13), lw=0)
        axes.add_artist(box).set(transform=IdentityTransform(), clip_on=False)
        names = [typeset.first_mode([stretch.mode], stretch.resembles)]
        names += ["hybrid" if len(stretch.resembles) > 1 else stretch.resembles[0]]
        room = end - start - 2
        fitting = (text for text in map(mathtext, names) if text_size(Label(text))[0] < room)
        if text := next(fitting, None):
            axes.text((start + end) / 2, top + 9.3, text, transform=None, ha="center", color=colour)


def finish_chart(canvas: Canvas, panel: Panel, name: str, caption: str, chart: ModeChart) -> Figure:
    headline = chart.headline
    stretches = "; ".join(
        f"{typeset.first_mode([each.mode], each.resembles)} up to a/b = {each.high:.2f}"
        for each in headline.stretches
    )
    alt = (
        f"Mode chart of {chart.material.name}. The single-mode limit goes from B = "
        f"{headline.limit.y[0]:.2f} to {headline.limit.y[-1]:.2f} as the rod widens. "
        f"The first higher mode is {stretches}."
    )
    left, bottom, width, height = panel.axes.bbox.bounds
    top = 1 - (bottom + height) / canvas.height
    readout = {
        "box": [left / WIDTH, top, width / WIDTH, height / canvas.height],
        "ratios": [panel.x.low, panel.x.high],
        "frequencies": [panel.y.low, panel.y.high],
        "ghzMm": typeset.ghz_mm(chart.material.permittivity),
        "edc": _sampled(chart.edc, panel.y.high),
        "vector": chart.vector and _sampled(chart.vector, panel.y.high),
    }
    return canvas.finish(name, caption, alt, readout)


def _sampled(boundaries: Boundaries, top: float) -> dict[str, Any]:
    """Each mode that enters the chart, at even steps across it."""

    def samples(curve: Curve) -> list[float]:
        steps = np.linspace(np.log(curve.x[0]), np.log(curve.x[-1]), 65)
        values = np.interp(steps, np.log(curve.x), curve.y)
        return [round(value, 3) for value in values.tolist()]

    return {mode: samples(each) for mode, each in boundaries.cutoffs.items() if each.y.min() < top}
