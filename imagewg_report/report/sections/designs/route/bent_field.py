"""The field of the mode in a bend."""

from dataclasses import replace

import numpy as np
from matplotlib import colormaps

from imagewg_report.model.chart_data import BentField
from imagewg_report.model.cross_section import Region
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.route import radii
from imagewg_report.report.toolkit import drawing, field_plot, style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.figure import Figure

_DECIBEL_LEVELS = np.array([-200, -45, -40, -35, -30, -25, -20, -15, -10, -5, 0, 100])
_MAX_HEIGHT, _BELOW, _ABOVE = 100.0, 56.0, 20.0


def bent_field(name: str, result: DesignResult, field: BentField) -> Figure:
    """The strength of E across the bend, with the bend's axis on the left."""
    section, x, y = replace(result.cross_section, neighbour=None), field.x, field.y
    scale = min(WIDTH / np.ptp(x), _MAX_HEIGHT / y[-1])
    width, height = scale * np.ptp(x), scale * y[-1]
    canvas, left = Canvas(_BELOW + height + _ABOVE), (WIDTH - width) / 2
    axes = canvas.axes(left, _BELOW, width, height)
    axes.set(xlim=(x[0], x[-1]), ylim=(0, y[-1]))
    colours = colormaps["YlOrBr"](np.linspace(0, 0.68, len(_DECIBEL_LEVELS) - 1))
    decibels = 20 * np.log10(np.maximum(field.magnitude, 1e-9))
    axes.contourf(x, y, decibels, _DECIBEL_LEVELS, colors=colours)
    regions = [
        Region(each.part, *(edge / section.height for edge in each[1:]))
        for each in section.outline()
    ]
    shown = field_plot.draw_parts(axes, regions)

    page, heading = drawing.drawing_axes(canvas), _BELOW + height + 12
    drawing.block(page, left, _BELOW - 4, width, 4, style.METAL, outline=False)
    drawing.write(page, left, heading, "← inside of the bend", "start")
    drawing.write(page, left + width, heading, "outside →", "end")
    drawing.scale_bar(page, left, _BELOW - 15, scale / section.height)
    core = "rod or sheet" if section.kind in ("strip", "rib") else "rod"
    levels = [typeset.fixed(level, 0) for level in _DECIBEL_LEVELS[1:-1]]
    field_plot.colour_key(canvas, colours, levels, f"|$E$| over its peak in the {core}, dB")
    field_plot.record_fields(canvas, x, y, {"e_magnitude": field.magnitude})

    is_tightest = field.radius == radii(result.design.route)[0]
    caption = (
        f"The electric field in the tightest bend{'' if is_tightest else ' that has a mode'}, "
        f"of radius {typeset.length(field.radius)}, at {typeset.ghz(field.frequency)}"
    )
    if result.design.band.low < result.design.band.high:
        caption += ", the edge of the band at which it radiates more"
    caption += ". The mode moves outwards, and radiates from that side. Grey is metal."
    if section.sheet:
        caption += " The line across is the top of the sheet."
    if section.cover and "cover" not in shown:
        caption += " The cover is above the plot."
    return canvas.finish(name, caption, "The electric field across a bend, around the rod.")
