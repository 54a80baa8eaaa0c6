"""Graphical solution of the cut-off equations (the paper's figure 3)."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from markupsafe import Markup

from imagewg_report.locale import _, html_, sentences
from imagewg_report.model.chart_data import Curve, Curves
from imagewg_report.model.inputs import Material
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import Axis
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import Label, material_label
from imagewg_report.report.toolkit.selection_captions import selection
from imagewg_report.report.toolkit.style import Pen, series_pen


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if results.cases:
        note = selection(results.spec, materials=curves.materials)
        yield partial(_solution, "graphical-solution", curves.materials, note)


def _solution(name: str, materials: Sequence[Material], note: Markup) -> Figure:
    """The curve x·tan x, with the level that solves each material's square-section case."""
    levels = {material.label: material.permittivity * np.pi / 2 for material in materials}
    top = 1.15 * max([8, *levels.values()])
    canvas = Canvas(185)
    panel = canvas.panel(Axis("x", "$x$", 0, 1.6), Axis("x_tan_x", "$x$ tan $x$", 0, top))
    x = np.pi / 2 - np.geomspace(np.pi / 2, 1 / top, 200)
    curve = Curve(x, x * np.tan(x))
    panel.curve("x tan x", curve, Pen(style.INK, 1.6))
    panel.vline(np.pi / 2, Pen(style.MUTED, 0.6, (1, 2)), Label("π/2", at=0.03, side=+1))
    for place, (material, level) in enumerate(levels.items()):
        root = float(np.interp(level, curve.y, curve.x))
        pen = series_pen(place)._replace(width=0.9)
        line = Curve(np.array([0, root]), np.full(2, level))
        label = material_label(material, levels, at=0.15)
        root_text = f"{'x' if label.literal else '$x$'} = {root:.3f}"
        panel.curve(None, line, pen, label._replace(text=f"{label.text}: {root_text}", side=+1))
        panel.points(material, Curve(line.x[1:], line.y[1:]), color=pen.colour)
    caption = html_(
        "The curve <i>x</i> tan <i>x</i>. Each level is <i>ε</i><sub>r</sub>π/2: "
        "both equations at <i>a</i>/<i>b</i> = 1."
    )
    alt = _("The curve x tan x, rising to a pole at π/2, crossed by one level for each material.")
    return canvas.finish(name, sentences(caption, note), alt)
