"""The parts of a technical drawing. Positions are in points."""

import math
from collections.abc import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from imagewg_report.report.toolkit import lettering, style, typeset
from imagewg_report.report.toolkit.axis import draw_strokes
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.lettering import TO_BASELINE, Anchor, Label, text_width

PLANE = 7.0  # the thickness at which the ground plane is drawn
SHEET = "#d9ead0"
Point = tuple[float, float]


def drawing_axes(canvas: Canvas) -> Axes:
    axes = canvas.axes(0, 0, canvas.width, canvas.height)
    axes.set(xlim=(0, canvas.width), ylim=(0, canvas.height))
    return axes


def block(
    axes: Axes, x: float, y: float, width: float, height: float, fill: str, outline: bool = True
) -> None:
    axes.add_artist(Rectangle((x, y), width, height, fc=fill, ec=style.INK, lw=0.8 * outline))


def ground_plane(axes: Axes, left: float, right: float, surface: float) -> None:
    block(axes, left, surface - PLANE, right - left, PLANE, style.METAL, outline=False)
    line(axes, (left, surface), (right, surface))


def line(axes: Axes, *points: Point, colour: str = style.INK, width: float = 0.8) -> None:
    axes.add_artist(Polygon(points, closed=False, fill=False, ec=colour, lw=width))


def write(
    axes: Axes,
    x: float,
    y: float,
    text: str | Label,
    align: Anchor = "middle",
    colour: str = style.INK,
) -> None:
    """Text with its middle at a level."""
    lettering.write(axes, x, y - TO_BASELINE, text, align, colour)


def arrow(axes: Axes, start: Point, end: Point) -> None:
    tail, tip = complex(*start), complex(*end)
    if tail == tip:
        return
    back = (tail - tip) / abs(tail - tip) * min(4.5, abs(tail - tip))
    head = [tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j)]
    line(axes, start, end, width=0.5)
    axes.add_artist(Polygon([(z.real, z.imag) for z in head], fc=style.INK, lw=0))


def scale_bar(
    axes: Axes,
    x: float,
    y: float,
    points_per_unit: float,
    in_words: Callable[[float], str] = typeset.length,
) -> None:
    """A round length of at most 60 points, from its left end. The usual unit is the metre."""
    most = 60 / points_per_unit
    decade = 10.0 ** math.floor(math.log10(most))
    length = max(step * decade for step in (0.5, 1, 2, 5) if step * decade <= most)
    end = x + length * points_per_unit
    strokes = [(x, y + 2.5, x, y - 2.5), (x, y, end, y), (end, y + 2.5, end, y - 2.5)]
    draw_strokes(axes, strokes, style.INK, 0.8)
    write(axes, end + 4, y, in_words(length), align="start")


def dimension_line(axes: Axes, start: Point, end: Point, text: str) -> None:
    """A dimension line, horizontal or vertical, with its extension lines and its text."""
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    level = start[1] == end[1]
    for x, y in (start, end):
        arrow(axes, middle, (x, y))
        extension = ((x, y + 3), (x, y - 8)) if level else ((x + 3, y), (x - 10, y))
        line(axes, *extension, width=0.4)
    if level:
        write(axes, middle[0], middle[1] + 9, text)
    else:
        write(axes, middle[0] + 5, middle[1], text, align="start")


def horizontal_dimension(
    axes: Axes, left: float, right: float, y: float, text: str, reach: float
) -> None:
    """A width, with extension lines to the level `reach` and its text on the other side."""
    middle, away = (left + right) / 2, 1 if y > reach else -1
    for x in (left, right):
        arrow(axes, (middle, y), (x, y))
        line(axes, (x, y + 3 * away), (x, reach), width=0.4)
    write(axes, middle, y + 9 * away, text)


def vertical_dimension(
    axes: Axes, bottom: float, top: float, x: float, lines: Sequence[str], reach: float
) -> None:
    """A height, with extension lines left to `reach`. Its text hides any line that crosses it."""
    middle = (bottom + top) / 2
    for y in (bottom, top):
        arrow(axes, (x, middle), (x, y))
        line(axes, (x + 3, y), (reach, y), width=0.4)
    for place, text in enumerate(lines):
        level = middle + 10 * ((len(lines) - 1) / 2 - place)
        backing = Rectangle((x + 5, level - 5), text_width(text) + 2, 10, fc="white", zorder=2)
        axes.add_artist(backing)
        write(axes, x + 6, level, text, align="start")


def break_mark(axes: Axes, start: Point, end: Point) -> None:
    """Two zigzag lines with a blank between them, where a drawing leaves out a stretch."""
    first, span = complex(*start), complex(*end) - complex(*start)
    sideways, steps = 1j * span / abs(span), max(2, round(abs(span) / 4))
    zigzag = [first + span * step / steps + sideways * (-1) ** step for step in range(steps + 1)]
    one, other = (
        [(z.real, z.imag) for z in (at + side * sideways for at in zigzag)] for side in (2, -2)
    )
    axes.add_artist(Polygon([*one, *reversed(other)], fc="white", lw=0))
    for edge in (one, other):
        line(axes, *edge, colour=style.MUTED, width=0.5)
