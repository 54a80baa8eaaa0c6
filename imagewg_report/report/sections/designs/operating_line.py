"""A design's band as an operating line on the mode chart, in millimetres and gigahertz."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from imagewg_report.locale import _, sentences
from imagewg_report.model.chart_data import Curve, ModeChart
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.notices import PARTS
from imagewg_report.report.toolkit import mode_chart, style, typeset
from imagewg_report.report.toolkit.axis import GHZ_TITLE
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, Canvas
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen


def operating_line(
    name: str, chart: ModeChart, result: DesignResult, listed: Sequence[str], with_edc: bool
) -> Figure:
    """The chart around a design's own shape, with its band as the operating line."""
    design, section = result.design, result.cross_section
    band = np.array([design.band.low, design.band.high]) / result.hz_per_B
    units = {"mm": 2e3 * section.height, "ghz": result.hz_per_B / 1e9}
    x, y = mode_chart.chart_axes(chart)
    canvas = Canvas(150 + KEY_HEIGHT)
    panel = canvas.panel(
        x._replace(title=_("Width of the rod, mm"), scale=units["mm"]),
        y._replace(title=_(GHZ_TITLE), scale=units["ghz"], intervals=8),
        footroom=KEY_HEIGHT,
    )
    if chart.edc and with_edc:
        broken = Pen(style.MUTED, 0.8, (5, 2))
        panel.curve("EDC limit", chart.edc.limit, broken, Label(_("limit, EDC"), 0.1))
    elif chart.edc:
        panel.record_undrawn("EDC limit", chart.edc.limit)
        panel.record_undrawn("EDC usable from", chart.edc.usable_from)
        chart = replace(chart, edc=None)
    mode_chart.draw_regions(panel, chart)
    mode_chart.draw_boundaries(panel, chart)
    line = Curve(np.full(2, section.aspect_ratio), band)
    panel.curve("operating line", line, Pen(style.INK, 2))
    ends = "_" if band[1] > 1.01 * band[0] else "o"  # a dot, where the line is too short to see
    panel.points(
        None, line, marker=ends, markersize=6, markeredgecolor=style.INK, markeredgewidth=0.9
    )
    panel.callout(typeset.band(design.band), line.x[0], band.mean())

    height = typeset.length(section.height)
    dot, line_mark = _("The dot is the design’s band."), _("The upright line is the design’s band.")
    filled = design.channel and np.isclose(
        panel.x.high, design.channel.width / (2 * section.height)
    )
    caption = sentences(
        _("The nominal usable band at other widths of a rod {height} high.", height=height),
        _("It is that of one rod alone.") if design.neighbour else "",
        line_mark if ends == "_" else dot,
        _("A curve with a mode’s name is its cut-off.") if chart.headline.stretches else "",
        _("Broken lines are EDC’s.") if chart.edc else "",
        _("EDC ignores the layer.") if chart.edc and design.layer else "",
        _("The chart ends where the rod fills the {part}.", part=PARTS[design.channel_key])
        if filled
        else "",
    )
    alt = _(
        "The usable band of {design} in GHz against the rod’s width, with a mark at {width} for "
        "the band, {band}.",
        design=design.name,
        width=typeset.length(section.width),
        band=typeset.band(design.band),
    )
    return mode_chart.finish_chart(canvas, panel, name, caption, chart, listed, alt, units)
