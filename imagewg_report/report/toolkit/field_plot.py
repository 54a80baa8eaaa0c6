"""The parts of a field plot: its panels, the parts of the guide, the colour key and the CSV."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from imagewg_report.model.cross_section import Region
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.lettering import write

_TITLE, _GUTTER, _PLANE, _KEY = 17.0, 12.0, 4.0, 34.0


def panel_grid(count: int, columns: int, x: FloatArray, y: FloatArray) -> tuple[Canvas, list[Axes]]:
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


def outline(axes: Axes, ratio: float, layer: float) -> None:
    axes.add_artist(
        Rectangle((-ratio, layer), 2 * ratio, 1, fill=False, ec=style.INK, lw=0.8, zorder=3)
    )


def draw_parts(axes: Axes, regions: Iterable[Region]) -> set[str]:
    """Outline each dielectric and fill each metal; give the parts that are in the window."""
    (left, right), (_, top) = axes.get_xlim(), axes.get_ylim()
    shown = set()
    for part, start, end, floor, roof in regions:
        if start > right or end < left or floor > 1.001 * top:
            continue
        shown.add(part)
        if part == "cover":
            lid = Rectangle((0, 1), 1, _PLANE / axes.bbox.height, fc=style.METAL, clip_on=False)
            axes.add_artist(lid).set(transform=axes.transAxes)
            continue
        start, end = max(start, 2 * left), min(end, 2 * right)
        box = Rectangle((start, floor), end - start, roof - floor, zorder=3)
        if part == "wall":
            box.set(facecolor=style.METAL, linewidth=0, zorder=2.5)
        else:
            box.set(fill=False, edgecolor=style.INK, linewidth=0.8 if part == "rod" else 0.5)
        axes.add_artist(box)
    return shown


def colour_key(canvas: Canvas, colours: FloatArray, boundaries: list[str], title: str) -> None:
    """A row of the shades, with the value at each boundary between two."""
    width = 24.0 * len(colours)
    axes = canvas.axes((WIDTH - width) / 2 + 60, 14, width, 7)
    axes.set(xlim=(0, len(colours)), ylim=(0, 1))
    for place, colour in enumerate(colours):
        axes.add_artist(Rectangle((place, 0), 1, 1, fc=colour, lw=0))
    for place, text in enumerate(boundaries, start=1):
        write(axes, axes.bbox.x0 + 24 * place, 4, text, colour=style.MUTED, size=6.5)
    write(axes, axes.bbox.x0 - 8, 14.7, title, "end", style.MUTED)


def record_fields(
    canvas: Canvas, x: FloatArray, y: FloatArray, fields: dict[str, FloatArray]
) -> None:
    columns = dict(zip(("x_over_b", "y_over_b"), np.meshgrid(x, y), strict=True)) | fields
    samples = zip(*(values.ravel().tolist() for values in columns.values()), strict=True)
    canvas.rows += [dict(zip(columns, sample, strict=True)) for sample in samples]
