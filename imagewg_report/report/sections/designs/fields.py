"""The full-vector fields of a design's modes."""

import numpy as np
from matplotlib.axes import Axes

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import FAINTEST_FIELD, FieldMap
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit import field_plot, style, typeset
from imagewg_report.report.toolkit.figure import Figure

_FAINTEST_DB = round(20 * np.log10(FAINTEST_FIELD))
_DECIBEL_LEVELS = np.array([-200, *range(_FAINTEST_DB, 5, 3), 100])
_TALLEST = 102.0
_LEAST_ZOOM = 1.6  # for less, one scale for both modes is worth more than a closer view
_ARROW_PITCH = 9.0  # in points


def design_fields(name: str, result: DesignResult, maps: tuple[FieldMap, ...]) -> Figure:
    """The strength and direction of E in the dominant mode, and in any first higher mode."""
    x, y = maps[0].x, maps[0].y
    section = result.cross_section
    canvas, panels = field_plot.panel_grid(len(maps), 2, x, y, _TALLEST)
    colours = field_plot.strength_colours(len(_DECIBEL_LEVELS) - 1)
    shown: set[str] = set()
    titles, cropped, zooms = [], [], set()
    for axes, field in zip(panels, maps, strict=True):
        decibels = 20 * np.log10(np.maximum(field.magnitude, 1e-5))
        axes.contourf(x, y, decibels, _DECIBEL_LEVELS[1:], colors=colours[1:])
        zoom = 1.0 if section.lid or section.channel else _zoom(field, section)
        axes.set(xlim=(x[0] / zoom, x[-1] / zoom), ylim=(0, y[-1] / zoom))
        zooms.add(zoom)
        field_plot.draw_scale(axes, section.height)
        shown = field_plot.draw_parts(axes, section)
        _arrows(axes, field)
        text = N_("First higher mode, {mode}, at {frequency}")
        text = N_("Dominant mode, {mode}, at {frequency}") if field.mode == "even1" else text
        at = typeset.ghz(field.frequency * section.hz_per_B)
        titles.append(_(text, mode=field.mode, frequency=at))
        field_plot.write_title(axes, titles[-1])
        if field_plot.is_cropped(field.magnitude > FAINTEST_FIELD, "cover" in shown):
            cropped.append(field.mode)
    core = _("rod or sheet") if section.kind in ("strip", "rib") else _("rod")
    levels = [typeset.fixed(level, 0, signed=True) for level in _DECIBEL_LEVELS[1:-1]]
    title = _("|$E$| over its peak in the {part}, dB", part=core)
    field_plot.colour_key(panels[0], colours, levels, title)
    parts = {
        f"{each.mode}_{part}": getattr(each, part) for each in maps for part in ("ex", "ey", "ez")
    }
    field_plot.record_fields(canvas, x, y, parts)
    weak = N_(
        "The field of {modes} is weakly bound here: it is still above {level}\xa0dB at the plot’s "
        "edge."
    )
    caption = sentences(
        _("The electric field of one rod alone.")
        if section.neighbour
        else _("The electric field."),
        _("Arrows give its direction across the guide. It can peak outside the {part}.", part=core),
        field_plot.parts_caption(section, shown),
        _("The two plots differ in scale.") if len(zooms) > 1 else "",
        _(weak, modes=tuple(cropped), level=levels[0]) if cropped else "",
    )
    alt = _("The strength and direction of the electric field around the rod.")
    alt = sentences(alt, *(_("{items}.", items=each) for each in titles)).unescape()
    return canvas.finish(name, caption, alt)


def _zoom(field: FieldMap, section: CrossSection) -> float:
    """How much to enlarge a mode that fills little of the window that it shares."""
    strong, rod_top = field.magnitude > FAINTEST_FIELD, section.outline()[-1].top / section.height
    across = abs(field.x[strong.any(axis=0)]).max(initial=section.aspect_ratio) / field.x[-1]
    up = field.y[strong.any(axis=1)].max(initial=rod_top) / field.y[-1]
    zoom = float(0.8 / max(across, up))
    return zoom if zoom > _LEAST_ZOOM else 1.0


def _arrows(axes: Axes, field: FieldMap) -> None:
    """Arrows of one length, at the samples nearest to an even grid, where the field matters."""
    (_, right), (_, top) = axes.get_xlim(), axes.get_ylim()
    pitch = _ARROW_PITCH * 2 * right / axes.bbox.width
    half = np.arange(pitch / 2, right - pitch / 3, pitch)
    x, y = np.append(-half, half), np.arange(pitch / 2, top - pitch / 3, pitch)
    nearest = np.ix_(np.abs(y[:, None] - field.y).argmin(1), np.abs(x[:, None] - field.x).argmin(1))
    transverse = (field.ex + 1j * field.ey)[nearest]
    shown = np.abs(transverse) > 1.15 * FAINTEST_FIELD  # clear of the white
    direction = 0.6 * pitch * np.exp(1j * np.angle(transverse[shown]))
    across, up = (grid[shown] for grid in np.meshgrid(x, y))
    axes.quiver(
        across,
        up,
        direction.real,
        direction.imag,
        units="xy",
        angles="xy",
        scale=1,
        width=0.04 * pitch,
        headwidth=5,
        pivot="middle",
        color=style.INK,
    )
