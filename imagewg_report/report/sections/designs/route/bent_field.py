"""The field of the mode in a bend."""

import numpy as np

from imagewg_report.locale import _, sentences
from imagewg_report.model.chart_data import BentField
from imagewg_report.model.design_results import DesignResult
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

    left, right, top = axes.bbox.x0, axes.bbox.x1, axes.bbox.y1
    write(axes, left, top + 7, _("← inside of the bend"), "start")
    write(axes, right, top + 7, _("outside →"), "end")
    levels = [typeset.fixed(level, 0) for level in _DECIBEL_LEVELS[1:-1]]
    title = _("|$E$| over its peak in the rod, dB")
    if section.kind in ("strip", "rib"):
        title = _("|$E$| over its peak in the rod or sheet, dB")
    field_plot.draw_scale(axes, section.height)
    field_plot.colour_key(axes, colours, levels, title)
    field_plot.record_fields(canvas, x, y, {"e_magnitude": field.magnitude})

    values = {"radius": typeset.length(field.radius), "frequency": typeset.ghz(field.frequency)}
    notes = [
        _(
            "The electric field in the tightest bend that has a mode, of radius {radius}, at "
            "{frequency}. The mode moves outwards.",
            **values,
        ),
        "" if section.housing else _("It radiates from that side, and most at this frequency."),
        field_plot.parts_caption(section, shown),
    ]
    if field_plot.is_cropped(decibels > _DECIBEL_LEVELS[1], "cover" in shown):
        notes.append(
            _("The field is still above {level}\xa0dB at the plot’s edge.", level=levels[0])
        )
    alt = _(
        "The electric field across a bend of radius {radius}. "
        "It reaches further on the outside of the bend.",
        **values,
    )
    return canvas.finish(name, sentences(*notes), alt)
