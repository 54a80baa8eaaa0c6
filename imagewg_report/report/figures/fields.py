"""Pictures of the field: the gallery of EDC patterns, and a design's full-vector modes."""

import math

import numpy as np
from markupsafe import Markup
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from imagewg_report.model.chart_data import FieldMap, Gallery
from imagewg_report.model.results import DesignResult
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, Figure

_TITLE, _GUTTER, _PLANE, _KEY = 17.0, 12.0, 4.0, 34.0
_SIGNED_LEVELS = np.array(
    [-1e3, -0.85, -0.65, -0.45, -0.25, -0.08, 0.08, 0.25, 0.45, 0.65, 0.85, 1e3]
)
_DECIBEL_LEVELS = np.array([-100, -23, -20, -17, -14, -11, -8, -5, -2, 1, 4, 100])


def gallery(patterns: Gallery) -> Figure:
    """The main field of each listed mode."""
    x, y = patterns.x, patterns.y
    columns = 3 if len(patterns.patterns) in (3, 5, 6, 9) or patterns.aspect_ratio > 1.5 else 4
    canvas, panels = _grid(len(patterns.patterns), columns, x, y)
    colours = colormaps["RdBu_r"](np.linspace(0.08, 0.92, len(_SIGNED_LEVELS) - 1))
    for axes, (mode, field) in zip(panels, patterns.patterns.items(), strict=True):
        axes.contourf(x, y, field, _SIGNED_LEVELS, colors=colours)
        _outline(axes, patterns.aspect_ratio, 0)
        axes.set_title(style.mathtext(str(mode)), pad=4, fontsize=9)
    _key(
        canvas,
        colours,
        [f"{level:+g}".replace("-", "−") for level in _SIGNED_LEVELS[1:-1]],
        "Field over its peak in the rod",
    )
    _record(canvas, x, y, {str(mode): field for mode, field in patterns.patterns.items()})
    caption = Markup(
        "The main electric field of each mode by EDC, in {} at {} = {} and {} = {}."
    ).format(
        typeset.material(patterns.material),
        typeset.RATIO,
        typeset.given(patterns.aspect_ratio),
        typeset.B,
        typeset.given(patterns.frequency),
    )
    names = ", ".join(map(str, patterns.patterns))
    alt = f"Field patterns of {names}, each with p peaks across the rod and q peaks up it."
    return canvas.finish("mode-patterns", caption, alt)


def design_fields(name: str, result: DesignResult, maps: tuple[FieldMap, ...]) -> Figure:
    """The strength and direction of E in the dominant and the first higher mode."""
    assert result.size is not None
    x, y = maps[0].x, maps[0].y
    layer = result.design.layer.thickness / result.size.height if result.design.layer else 0
    canvas, panels = _grid(len(maps), 2, x, y)
    colours = colormaps["YlOrBr"](np.linspace(0, 0.68, len(_DECIBEL_LEVELS) - 1))
    for axes, field, role in zip(panels, maps, ("Dominant", "First higher"), strict=True):
        power = field.ex**2 + field.ey**2 + field.ez**2
        axes.contourf(x, y, 10 * np.log10(np.maximum(power, 1e-9)), _DECIBEL_LEVELS, colors=colours)
        _outline(axes, result.size.aspect_ratio, layer)
        _arrows(axes, field)
        axes.set_title(
            f"{role} mode, {field.mode}, at {typeset.ghz(field.frequency * result.unit)}", pad=4
        )
    _key(
        canvas,
        colours,
        [typeset.fixed(level, 0, signed=True) for level in _DECIBEL_LEVELS[1:-1]],
        "|$E$| over its peak in the rod, dB",
    )
    parts = {
        f"{each.mode}_{part}": getattr(each, part) for each in maps for part in ("ex", "ey", "ez")
    }
    _record(canvas, x, y, parts)
    caption = (
        "The full-vector electric field. Arrows give the direction of its transverse part. "
        "It can be stronger just outside a face than anywhere in the rod."
    )
    alt = "The electric field of the dominant mode and of the first higher mode, around the rod."
    return canvas.finish(name, caption, alt)


def _grid(count: int, columns: int, x: FloatArray, y: FloatArray) -> tuple[Canvas, list[Axes]]:
    """Panels in rows, each with the true proportions of the sampled window."""
    columns = min(columns, count)
    pitch = min((WIDTH + _GUTTER) / columns, WIDTH / 2 + _GUTTER / 2)
    height = min((pitch - _GUTTER) * np.ptp(y) / np.ptp(x), 92)
    width = height * np.ptp(x) / np.ptp(y)
    rise = height + _TITLE + _PLANE + 4
    canvas = Canvas(rise * math.ceil(count / columns) + _KEY)
    panels = []
    for row, column in (divmod(place, columns) for place in range(count)):
        left = WIDTH / 2 + (column - (columns - 1) / 2) * pitch - width / 2
        axes = canvas.axes(left, canvas.height - row * rise - _TITLE - height, width, height)
        axes.set(xlim=(x[0], x[-1]), ylim=(0, y[-1]))
        plane = Rectangle(
            (0, 0), 1, -_PLANE / height, transform=axes.transAxes, fc=style.METAL, clip_on=False
        )
        axes.add_artist(plane)
        panels.append(axes)
    return canvas, panels


def _outline(axes: Axes, ratio: float, layer: float) -> None:
    axes.add_artist(
        Rectangle((-ratio, layer), 2 * ratio, 1, fill=False, ec=style.INK, lw=0.8, zorder=3)
    )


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


def _key(canvas: Canvas, colours: FloatArray, boundaries: list[str], title: str) -> None:
    """A row of the shades, with the value at each boundary between two."""
    width = 24.0 * len(colours)
    axes = canvas.axes((WIDTH - width) / 2 + 60, 14, width, 7)
    axes.set(xlim=(0, len(colours)), ylim=(0, 1))
    for place, colour in enumerate(colours):
        axes.add_artist(Rectangle((place, 0), 1, 1, fc=colour, lw=0))
    for place, text in enumerate(boundaries, start=1):
        axes.text(place, -1.4, text, ha="center", fontsize=6.5, color=style.MUTED)
    axes.text(-0.35, 0.1, title, ha="right", color=style.MUTED)


def _record(canvas: Canvas, x: FloatArray, y: FloatArray, fields: dict[str, FloatArray]) -> None:
    columns = dict(zip(("x_over_b", "y_over_b"), np.meshgrid(x, y), strict=True)) | fields
    samples = zip(*(values.ravel().tolist() for values in columns.values()), strict=True)
    canvas.rows += [dict(zip(columns, sample, strict=True)) for sample in samples]
