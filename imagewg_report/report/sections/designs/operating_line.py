"""A design's band as an operating line on the mode chart."""

from collections.abc import Sequence

import numpy as np

from imagewg_report.model.chart_data import Curve, ModeChart
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit import mode_chart, style, typeset
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, Canvas
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen


def operating_line(
    name: str, chart: ModeChart, result: DesignResult, listed: Sequence[str]
) -> Figure:
    """The chart around a design's own shape, with its band as the operating line."""
    design, section = result.design, result.cross_section
    band = np.array([design.band.low, design.band.high]) / result.hz_per_B
    canvas = Canvas(190 + KEY_HEIGHT)
    panel = mode_chart.draw_regions(canvas, chart)
    if chart.edc:
        broken = Pen(style.MUTED, 0.8, (5, 2))
        panel.curve("EDC limit", chart.edc.limit, broken, Label("limit, EDC", 0.1))
    mode_chart.draw_boundaries(panel, chart)
    line = Curve(np.full(2, section.aspect_ratio), band)
    panel.curve("operating line", line, Pen(style.INK, 2))
    ends = "_" if band[1] > 1.01 * band[0] else "o"  # a dot, where the line is too short to see
    panel.points(
        None, line, marker=ends, markersize=6, markeredgecolor=style.INK, markeredgewidth=0.9
    )
    panel.callout(typeset.band(design.band), line.x[0], band.mean())

    caption = "The band as an operating line on the mode chart"
    caption += " of one rod alone." if design.neighbour else "."
    if chart.edc:
        caption += " Broken lines are EDC’s."
        caption += " EDC ignores the layer." if design.layer else ""
    else:
        caption += " Only the rod’s width varies."
    if design.trough and np.isclose(panel.x.high, design.trough.width / (2 * section.height)):
        caption += " The chart ends where the rod fills the trough."
    return mode_chart.finish_chart(canvas, panel, name, caption, chart, listed)
