"""Geometry: the drawing that defines the symbols (the paper's figure 1)."""

from collections.abc import Iterator

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.chart import Canvas, Figure
from imagewg_report.report.toolkit.drawing import (
    PLANE,
    arrow,
    block,
    dimension_line,
    drawing_axes,
    ground_plane,
    line,
    write,
)

_EPSILON = r"$\mathit{ε}_{\mathrm{%s}}$"


def make_figures(results: Results, curves: Curves) -> Iterator[Figure]:
    """The guide, and the two slabs that the EDC method solves in its place."""
    canvas = Canvas(122)
    axes = drawing_axes(canvas)
    floor, height, half = 32.0, 42.0, 42.0

    centre = 92.0
    ground_plane(axes, 8, 176, floor)
    block(axes, centre - half, floor, 2 * half, height, style.ROD)
    write(axes, centre - 20, floor + height / 2, _EPSILON % "r")
    dimension_line(
        axes, (centre - half, floor + height + 12), (centre + half, floor + height + 12), "2$a$"
    )
    dimension_line(axes, (centre + half + 12, floor), (centre + half + 12, floor + height), "$b$")
    for tip, name, place in (((24, 0), "$x$", (26, 7)), ((0, 24), "$y$", (7, 27))):
        arrow(axes, (centre, floor), (centre + tip[0], floor + tip[1]))
        write(axes, centre + place[0], floor + place[1], name)
    write(axes, 26, floor + height, "air", colour=style.MUTED)
    write(axes, centre, 10, "(a) The rod on its metal plane")

    ground_plane(axes, 200, 330, floor)
    block(axes, 200, floor, 130, height, style.ROD, outline=False)
    line(axes, (200, floor + height), (330, floor + height))
    write(axes, 245, floor + height / 2, _EPSILON % "r")
    dimension_line(axes, (300, floor), (300, floor + height), "$b$")
    write(axes, 265, 10, "(b) First slab: endlessly wide")

    centre = 424.0
    block(axes, centre - half, floor - PLANE, 2 * half, 88, style.ROD, outline=False)
    for side in (centre - half, centre + half):
        line(axes, (side, floor - PLANE), (side, floor - PLANE + 88))
    write(axes, centre, floor + height / 2, _EPSILON % "e")
    dimension_line(
        axes, (centre - half, floor + height + 12), (centre + half, floor + height + 12), "2$a$"
    )
    write(axes, centre, 10, "(c) Second slab: endlessly tall")

    caption = typeset.modes(
        "The image guide, and the two slabs that the EDC method puts in its place for an Eypq "
        "mode. An Expq mode takes them in the other order."
    )
    alt = (
        "A rod of full width 2a and height b on a metal plane, beside a wide slab and a tall slab."
    )
    yield canvas.finish("geometry", caption, alt)
