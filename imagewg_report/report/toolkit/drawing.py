"""The parts of a technical drawing. Positions are in points."""

from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.chart import WIDTH, Canvas

PLANE = 7.0  # the thickness at which the ground plane is drawn
Point = tuple[float, float]


def drawing_axes(canvas: Canvas) -> Axes:
    axes = canvas.axes(0, 0, WIDTH, canvas.height)
    axes.set(xlim=(0, WIDTH), ylim=(0, canvas.height))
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
    axes: Axes, x: float, y: float, text: str, align: str = "center", colour: str = style.INK
) -> None:
    axes.text(x, y - 3, text, ha=align, color=colour)


def arrow(axes: Axes, start: Point, end: Point) -> None:
    tail, tip = complex(*start), complex(*end)
    back = (tail - tip) / abs(tail - tip) * min(4.5, abs(tail - tip))
    head = [tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j)]
    line(axes, start, end, width=0.5)
    axes.add_artist(Polygon([(z.real, z.imag) for z in head], fc=style.INK, lw=0))


def dimension_line(axes: Axes, start: Point, end: Point, text: str) -> None:
    """A dimension line, level or upright, with its witness lines and its text."""
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    level = start[1] == end[1]
    for x, y in (start, end):
        arrow(axes, middle, (x, y))
        witness = ((x, y + 3), (x, y - 8)) if level else ((x + 3, y), (x - 10, y))
        line(axes, *witness, width=0.4)
    if level:
        write(axes, middle[0], middle[1] + 9, text)
    else:
        write(axes, middle[0] + 5, middle[1], text, align="left")
