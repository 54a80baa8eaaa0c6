"""The full-vector fields of a design's modes."""

import numpy as np
from matplotlib.axes import Axes

from imagewg_report.model.chart_data import FAINTEST_FIELD, FieldMap
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit import field_plot, style, typeset
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.support.text import listing

_FAINTEST_DB = round(20 * np.log10(FAINTEST_FIELD))
_DECIBEL_LEVELS = np.array([-200, *range(_FAINTEST_DB, 5, 3), 100])
_TALLEST = 112.0
_ARROW_PITCH = 9.0  # in points


def design_fields(name: str, result: DesignResult, maps: tuple[FieldMap, ...]) -> Figure:
    """The strength and direction of E in the dominant mode, and in any first higher mode."""
    x, y = maps[0].x, maps[0].y
    section = result.cross_section
    canvas, panels = field_plot.panel_grid(len(maps), 2, x, y, _TALLEST)
    colours = field_plot.strength_colours(len(_DECIBEL_LEVELS) - 1)
    shown: set[str] = set()
    titles, cropped = [], []
    for axes, field in zip(panels, maps, strict=True):
        decibels = 20 * np.log10(np.maximum(field.magnitude, 1e-5))
        axes.contourf(x, y, decibels, _DECIBEL_LEVELS[1:], colors=colours[1:])
        shown = field_plot.draw_parts(axes, section)
        _arrows(axes, field)
        role = "Dominant" if field.mode == "even1" else "First higher"
        at = typeset.ghz(field.frequency * section.hz_per_B)
        titles.append(f"{role} mode, {field.mode}, at {at}")
        field_plot.write_title(axes, titles[-1])
        if field_plot.is_cropped(field.magnitude > FAINTEST_FIELD, "cover" in shown):
            cropped.append(field.mode)
    core = "rod or sheet" if section.kind in ("strip", "rib") else "rod"
    levels = [typeset.fixed(level, 0, signed=True) for level in _DECIBEL_LEVELS[1:-1]]
    title = f"|$E$| over its peak in the {core}, dB"
    field_plot.scale_and_key(panels[0], colours, levels, title, section.height)
    parts = {
        f"{each.mode}_{part}": getattr(each, part) for each in maps for part in ("ex", "ey", "ez")
    }
    field_plot.record_fields(canvas, x, y, parts)
    caption = (
        f"The electric field{' of one rod alone' if section.neighbour else ''}, with arrows for "
        f"its direction across the guide. It can be stronger just outside the {core} than in it."
    )
    caption += field_plot.parts_caption(section, shown)
    if cropped:
        caption += (
            f" The field of {listing(cropped, 'and')} is weakly bound here: "
            f"it is still above {levels[0]}\N{NO-BREAK SPACE}dB at the plot’s edge."
        )
    alt = f"The strength and direction of the electric field around the rod. {'. '.join(titles)}."
    return canvas.finish(name, caption, alt)


def _arrows(axes: Axes, field: FieldMap) -> None:
    """Arrows of one length, at the samples nearest to an even grid, where the field matters."""
    pitch = _ARROW_PITCH * np.ptp(field.x) / axes.bbox.width
    half = np.arange(pitch / 2, field.x[-1] - pitch / 3, pitch)
    x, y = np.append(-half, half), np.arange(pitch / 2, field.y[-1] - pitch / 3, pitch)
    nearest = np.ix_(np.abs(y[:, None] - field.y).argmin(1), np.abs(x[:, None] - field.x).argmin(1))
    transverse = (field.ex + 1j * field.ey)[nearest]
    shown = np.abs(transverse) > FAINTEST_FIELD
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
