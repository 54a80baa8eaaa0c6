"""The parts of a field plot: its panels, the parts of the guide, the scale, the key and the CSV."""

import math
from dataclasses import replace

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.transforms import IdentityTransform

from imagewg_report.locale import _, sentences
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import drawing, style
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.lettering import text_width, write

_TITLE, _GUTTER, _PLANE, _KEY = 16.0, 12.0, 4.0, 38.0
_SHADE = 23.0  # the least width of one shade in the key


def panel_grid(
    count: int, columns: int, x: FloatArray, y: FloatArray, tallest: float
) -> tuple[Canvas, list[Axes]]:
    """Panels in rows, in the true proportions of `x` and `y`, and at most `tallest` points high."""
    columns = min(columns, count)
    pitch = (WIDTH + _GUTTER - 2) / columns
    height = min((pitch - _GUTTER) * np.ptp(y) / np.ptp(x), tallest)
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
        frame = Rectangle((0, 0), 1, 1, fill=False, ec=style.METAL, lw=0.4, clip_on=False)
        axes.add_artist(frame).set(transform=axes.transAxes, zorder=3)
        panels.append(axes)
    return canvas, panels


def write_title(axes: Axes, title: str) -> None:
    write(axes, axes.bbox.intervalx.mean(), axes.bbox.y1 + 7, title)


def is_cropped(strong: np.typing.NDArray[np.bool_], covered: bool = False) -> bool:
    """Whether a sample that the key has a shade for is at a side, or at a top that is open."""
    return bool(strong[:, [0, -1]].any() or (not covered and strong[-1].any()))


def draw_parts(axes: Axes, section: CrossSection) -> set[str]:
    """Outline one rod's dielectrics and fill its metal; give the parts that are in the window."""
    (left, right), top = axes.get_xlim(), axes.get_ylim()[1]
    shown = set()
    for part, *edges in replace(section, neighbour=None).outline():
        start, end, floor, roof = (edge / section.height for edge in edges)
        if start > right or end < left or floor > 1.001 * top:
            continue
        shown.add(part)
        if part == "cover":
            cover = Rectangle((0, 1), 1, _PLANE / axes.bbox.height, fc=style.METAL, clip_on=False)
            axes.add_artist(cover).set(transform=axes.transAxes)
            continue
        start, end = max(start, 2 * left), min(end, 2 * right)
        box = Rectangle((start, floor), end - start, roof - floor, zorder=3)
        if part == "wall":
            box.set(facecolor=style.METAL, linewidth=0, zorder=2.5)
        else:
            box.set(fill=False, edgecolor=style.INK, linewidth=0.8 if part == "rod" else 0.5)
        axes.add_artist(box)
    return shown


def parts_caption(section: CrossSection, shown: set[str]) -> str:
    """Sentences for a caption, on the parts that `draw_parts` did and did not show."""
    notes = [
        (True, _("Grey is metal.")),
        (section.sheet, _("The line across is the top of the sheet.")),
        (section.cover and "cover" not in shown, _("The cover is above the plot.")),
        (
            section.housing and not {"cover", "wall"} <= shown,
            _("The housing is larger than the plot."),
        ),
        (section.trough and "wall" not in shown, _("The trough’s walls are outside the plot.")),
    ]
    return sentences(*(text for applies, text in notes if applies))


def strength_colours(count: int) -> FloatArray:
    """White for a field under the lowest level, and then ever darker shades."""
    return np.vstack([np.ones(4), colormaps["YlOrBr"](np.linspace(0.1, 0.68, count - 1))])


def draw_scale(panel: Axes, height: float | None = None) -> None:
    """A scale under a panel of the last row: in units of b, unless that is given in metres."""
    points = panel.bbox.width / np.ptp(panel.get_xlim())
    x, y = panel.bbox.x0 + 1, panel.bbox.y0 - _PLANE - 8
    if height:
        drawing.scale_bar(panel, x, y, points / height)
    else:
        drawing.scale_bar(panel, x, y, points, lambda n: "$b$" if n == 1 else f"{n:g} $b$")


def colour_key(panel: Axes, colours: FloatArray, boundaries: list[str], title: str) -> None:
    """Along the figure's bottom: the shades, with the value at each boundary between two."""
    step = max(_SHADE, 5 + max(map(text_width, boundaries)))
    left = (WIDTH + text_width(title) - step * len(colours)) / 2
    for place, colour in enumerate(colours):
        shade = Rectangle((left + step * place, 14), step, 7, fc=colour, ec=style.METAL, lw=0.3)
        panel.add_artist(shade).set(transform=IdentityTransform(), clip_on=False)
    for place, text in enumerate(boundaries, start=1):
        write(panel, left + step * place, 5, text, colour=style.MUTED, size=7.5)
    write(panel, left - 6, 14.7, title, "end", style.MUTED)


def record_fields(
    canvas: Canvas, x: FloatArray, y: FloatArray, fields: dict[str, FloatArray]
) -> None:
    columns = dict(zip(("x_over_b", "y_over_b"), np.meshgrid(x, y), strict=True)) | fields
    samples = zip(*(values.ravel().tolist() for values in columns.values()), strict=True)
    canvas.rows += [dict(zip(columns, sample, strict=True)) for sample in samples]
