"""Geometry: the drawing that defines the symbols (the paper's figure 1)."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.locale import _
from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import drawing, style, typeset
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask

_EPSILON = "$ε_{%s}$"


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    yield partial(_geometry, "geometry")


def _geometry(name: str) -> Figure:
    """The guide, and the two slabs that the EDC method solves in its place."""
    canvas = Canvas(122)
    axes = drawing.drawing_axes(canvas)
    floor, height, half = 32.0, 42.0, 42.0
    top, middle = floor + height, floor + height / 2

    centre = 92.0
    drawing.ground_plane(axes, 8, 176, floor)
    drawing.block(axes, centre - half, floor, 2 * half, height, style.ROD)
    drawing.write(axes, centre - 20, middle, _EPSILON % "r")
    drawing.dimension_line(axes, (centre - half, top + 12), (centre + half, top + 12), "2$a$")
    drawing.dimension_line(axes, (centre + half + 12, floor), (centre + half + 12, top), "$b$")
    for tip, axis, place in (((24, 0), "$x$", (26, 7)), ((0, 24), "$y$", (7, 27))):
        drawing.arrow(axes, (centre, floor), (centre + tip[0], floor + tip[1]))
        drawing.write(axes, centre + place[0], floor + place[1], axis)
    drawing.write(axes, 26, top, _("air"), colour=style.MUTED)
    drawing.write(axes, centre, 10, _("(a) The rod on its ground plane"))

    drawing.ground_plane(axes, 200, 330, floor)
    drawing.block(axes, 200, floor, 130, height, style.ROD, outline=False)
    drawing.line(axes, (200, top), (330, top))
    drawing.write(axes, 245, middle, _EPSILON % "r")
    drawing.dimension_line(axes, (300, floor), (300, top), "$b$")
    drawing.write(axes, 265, 10, _("(b) First slab: infinitely wide"))

    centre, bottom = 424.0, floor - drawing.PLANE
    drawing.block(axes, centre - half, bottom, 2 * half, 88, style.ROD, outline=False)
    for side in (centre - half, centre + half):
        drawing.line(axes, (side, bottom), (side, bottom + 88))
    drawing.write(axes, centre, middle, _EPSILON % "e")
    drawing.dimension_line(axes, (centre - half, top + 12), (centre + half, top + 12), "2$a$")
    drawing.write(axes, centre, 10, _("(c) Second slab: infinitely tall"))

    caption = _(
        "The image guide, and the two slabs that the EDC method puts in its place for an Eypq "
        "mode. An Expq mode takes them in the other order."
    )
    alt = _("A rod of full width 2a and height b on a ground plane, beside a wide and a tall slab.")
    return canvas.finish(name, typeset.modes(caption), alt)
