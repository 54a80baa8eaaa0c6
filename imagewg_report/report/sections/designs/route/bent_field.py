"""The field of the mode in a bend."""

import numpy as np

from imagewg_report.locale import sentences
from imagewg_report.model.chart_data import BentField
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.route import radii
from imagewg_report.report.toolkit import field_plot, typeset
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import write

_DECIBEL_LEVELS = np.array([-200, -45, -40, -35, -30, -25, -20, -15, -10, -5, 0, 100])
_TALLEST = 125.0


def bent_field(name: str, result: DesignResult, field: BentField) -> Figure:
    """The strength of E across the bend, with the bend's axis on the left."""
    section, x, y = result.cross_section, field.x, field.y
    canvas, (axes,) = field_plot.panel_grid(1, 1, x, y, _TALLEST)
    colours = field_plot.strength_colours(len(_DECIBEL_LEVELS) - 1)
    decibels = 20 * np.log10(np.maximum(field.magnitude, 1e-9))
    axes.contourf(x, y, decibels, _DECIBEL_LEVELS[1:], colors=colours[1:])
    shown = field_plot.draw_parts(axes, section)

    left, _, right, top = axes.bbox.extents
    write(axes, left, top + 7, "← inside of the bend", "start")
    write(axes, right, top + 7, "outside →", "end")
    core = "rod or sheet" if section.kind in ("strip", "rib") else "rod"
    levels = [typeset.fixed(level, 0) for level in _DECIBEL_LEVELS[1:-1]]
    title = f"|$E$| over its peak in the {core}, dB"
    field_plot.draw_scale(axes, section.height)
    field_plot.colour_key(axes, colours, levels, title)
    field_plot.record_fields(canvas, x, y, {"e_magnitude": field.magnitude})

    is_tightest = field.radius == radii(result.design.route)[0]
    caption = (
        f"The electric field in the tightest bend{'' if is_tightest else ' that has a mode'}, "
        f"of radius {typeset.length(field.radius)}, at {typeset.ghz(field.frequency)}"
    )
    if result.design.band.low < result.design.band.high:
        caption += ", the band’s worse edge"
    caption += ". The mode moves outwards, and radiates from that side."
    caption = sentences(caption, field_plot.parts_caption(section, shown))
    if field_plot.is_cropped(decibels > _DECIBEL_LEVELS[1], "cover" in shown):
        caption += f" The field is still above {levels[0]}\N{NO-BREAK SPACE}dB at the plot’s edge."
    alt = (
        f"The electric field across a bend of radius {typeset.length(field.radius)}. "
        "It reaches further on the outside of the bend."
    )
    return canvas.finish(name, caption, alt)
