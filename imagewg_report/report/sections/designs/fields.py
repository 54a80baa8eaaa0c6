"""The full-vector fields of a design's modes."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from imagewg_report.model.chart_data import FieldMap
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit import field_plot, style, typeset
from imagewg_report.report.toolkit.chart import Figure

_DECIBEL_LEVELS = np.array([-100, -23, -20, -17, -14, -11, -8, -5, -2, 1, 4, 100])


def design_fields(name: str, result: DesignResult, maps: tuple[FieldMap, ...]) -> Figure:
    """The strength and direction of E in the dominant and the first higher mode."""
    x, y = maps[0].x, maps[0].y
    section = result.cross_section
    base = section.outline()[-1].bottom / section.height
    canvas, panels = field_plot.panel_grid(len(maps), 2, x, y)
    colours = colormaps["YlOrBr"](np.linspace(0, 0.68, len(_DECIBEL_LEVELS) - 1))
    for axes, field, role in zip(panels, maps, ("Dominant", "First higher"), strict=True):
        power = field.ex**2 + field.ey**2 + field.ez**2
        axes.contourf(x, y, 10 * np.log10(np.maximum(power, 1e-9)), _DECIBEL_LEVELS, colors=colours)
        field_plot.outline(axes, section.aspect_ratio, base)
        _arrows(axes, field)
        axes.set_title(
            f"{role} mode, {field.mode}, at {typeset.ghz(field.frequency * section.hz_per_B)}",
            pad=4,
        )
    field_plot.colour_key(
        canvas,
        colours,
        [typeset.fixed(level, 0, signed=True) for level in _DECIBEL_LEVELS[1:-1]],
        "|$E$| over its peak in the rod, dB",
    )
    parts = {
        f"{each.mode}_{part}": getattr(each, part) for each in maps for part in ("ex", "ey", "ez")
    }
    field_plot.record_fields(canvas, x, y, parts)
    caption = (
        "The full-vector electric field. Arrows give the direction of its transverse part. "
        "It can be stronger just outside a face than anywhere in the rod."
    )
    alt = "The electric field of the dominant mode and of the first higher mode, around the rod."
    return canvas.finish(name, caption, alt)


def _arrows(axes: Axes, field: FieldMap) -> None:
    """Arrows of one length, at the samples nearest to an even grid, where the field matters."""
    pitch = max(np.ptp(field.x) / 16, np.ptp(field.y) / 8)
    half = np.arange(pitch / 2, field.x[-1] - pitch / 3, pitch)
    x, y = np.append(-half, half), np.arange(pitch / 2, field.y[-1] - pitch / 3, pitch)
    nearest = np.ix_(np.abs(y[:, None] - field.y).argmin(1), np.abs(x[:, None] - field.x).argmin(1))
    transverse = (field.ex + 1j * field.ey)[nearest]
    shown = np.abs(transverse) > 0.08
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
