"""The full-vector fields of a design's modes."""

from dataclasses import replace

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from imagewg_report.model.chart_data import FieldMap
from imagewg_report.model.cross_section import Region
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit import field_plot, style, typeset
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import write

_DECIBEL_LEVELS = np.array([-100, -23, -20, -17, -14, -11, -8, -5, -2, 1, 4, 100])


def design_fields(name: str, result: DesignResult, maps: tuple[FieldMap, ...]) -> Figure:
    """The strength and direction of E in the dominant mode, and in any first higher mode."""
    x, y = maps[0].x, maps[0].y
    section = result.cross_section
    regions = [
        Region(each.part, *(edge / section.height for edge in each[1:]))
        for each in replace(section, neighbour=None).outline()
    ]
    canvas, panels = field_plot.panel_grid(len(maps), 2, x, y)
    colours = colormaps["YlOrBr"](np.linspace(0, 0.68, len(_DECIBEL_LEVELS) - 1))
    roles = ["dominant" if field.mode == "even1" else "first higher" for field in maps]
    shown: set[str] = set()
    for axes, field, role in zip(panels, maps, roles, strict=True):
        power = field.ex**2 + field.ey**2 + field.ez**2
        axes.contourf(x, y, 10 * np.log10(np.maximum(power, 1e-9)), _DECIBEL_LEVELS, colors=colours)
        shown = field_plot.draw_parts(axes, regions)
        _arrows(axes, field)
        at = typeset.ghz(field.frequency * section.hz_per_B)
        title = f"{role.capitalize()} mode, {field.mode}, at {at}"
        write(axes, axes.bbox.intervalx.mean(), axes.bbox.y1 + 7, title)
    core = "rod or sheet" if section.kind in ("strip", "rib") else "rod"
    field_plot.colour_key(
        canvas,
        colours,
        [typeset.fixed(level, 0, signed=True) for level in _DECIBEL_LEVELS[1:-1]],
        f"|$E$| over its peak in the {core}, dB",
    )
    parts = {
        f"{each.mode}_{part}": getattr(each, part) for each in maps for part in ("ex", "ey", "ez")
    }
    field_plot.record_fields(canvas, x, y, parts)
    caption = (
        f"The full-vector electric field{' of one rod alone' if section.neighbour else ''}. "
        "Arrows give the direction of its transverse part. "
        f"It can be stronger just outside a face than anywhere in the {core}. Grey is metal."
    )
    if section.sheet:
        caption += " The line across is the top of the sheet."
    if section.cover and "cover" not in shown:
        caption += " The cover is above the plot."
    if section.trough and "wall" not in shown:
        caption += " The trough’s walls are outside the plot."
    modes = " and of ".join(f"the {role} mode" for role in roles)
    alt = f"The electric field of {modes}, around the rod."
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
