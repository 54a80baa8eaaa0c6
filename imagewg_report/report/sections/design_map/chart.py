"""The chart of a design map."""

import numpy as np
from contourpy import contour_generator
from matplotlib.patches import Rectangle

from imagewg_report.model.chart_data import Curve, DesignMap
from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.parameters import Tolerance
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.axis import Axis, ticks
from imagewg_report.report.toolkit.chart import Canvas, Panel
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, series_pen

_PEN_PLACES = {"single_mode_limit": 1, "usable_from": 0, "usable_to": 0}
_LOSS_PEN = Pen(style.MUTED, 0.5, (1.2, 1.6))
_NEARBY = 0.12  # a boundary is drawn where no other margin is further under 0 than this


def map_chart(name: str, result: DesignResult, found: DesignMap) -> Figure:
    design, canvas = result.design, Canvas(195)
    x = Axis("width_mm", "Width, mm", *(1e3 * found.width[[0, -1]]))
    y = Axis("height_mm", "Height, mm", *(1e3 * found.height[[0, -1]]))
    panel = canvas.panel(x, y)
    least = np.min([*found.margins.values()], axis=0)
    known = np.fmin.reduce([*found.margins.values()])
    sides = 1e3 * found.width, 1e3 * found.height
    undecided = np.isnan(least) & ~(known < 0)
    if undecided.any():
        grey = np.nan_to_num(known, nan=1)
        panel.axes.contourf(*sides, grey, [0, np.inf], colors=[style.RULE], zorder=-1)
    if passes := bool((least > 0).any()):
        panel.axes.contourf(*sides, least, [0, np.inf], colors=[style.PASSING], zorder=0)
    _loss_contours(panel, found, "dB" if design.route else "dB/m")
    _boundaries(panel, found, np.where((known > -_NEARBY) | (not passes), 0, np.nan))
    _mark_sizes(panel, result)

    region = "in the green region it is" if passes else "nowhere on this map is it known to be"
    caption = f"{design.name} with other sizes of rod: {region} single-mode "
    caption += "at " if design.band.low == design.band.high else "across "
    caption += typeset.band(design.band)
    caption += ", within its tolerances" if has_tolerances(design) else ""
    caption += ", with every requirement met." if result.requirements else "."
    if np.isfinite(found.loss).any():
        loss = "insertion loss" if design.route else "loss"
        caption += f" Dotted curves are the nominal rod’s greatest {loss} in the band."
    room = largest_rod(design)
    if found.width[-1] > room.width / 1.002 or found.height[-1] > room.height / 1.002:
        caption += " The map ends where the rod no longer fits."
    if undecided.any():
        caption += " The grey region is undecided: a value that is needed is unknown in or near it."
    alt = f"The widths and heights at which {design.name} passes, with contours of loss."
    return canvas.finish(name, caption, alt)


def _contours(found: DesignMap, values: FloatArray, level: float) -> list[Curve]:
    """The pieces of one contour in millimetres, the longest first."""
    lines = contour_generator(1e3 * found.width, 1e3 * found.height, values).lines(level)
    pieces = [Curve(*np.asarray(line).T) for line in lines]
    return sorted(pieces, key=lambda piece: -len(piece.x))


def _boundaries(panel: Panel, found: DesignMap, mask: FloatArray) -> None:
    """`mask` is 0 where a boundary is drawn, and NaN elsewhere."""
    for place, (name, margins) in enumerate(found.margins.items()):
        pen, text = Pen(series_pen(_PEN_PLACES.get(name.name, place)).colour, 1.5), name.cause
        fails_above = np.nansum(np.diff(margins, axis=0)) < 0
        for number, piece in enumerate(_contours(found, margins + mask, 0)):
            rightwards = piece.x[0] <= piece.x[-1]  # a label's side follows the curve's direction
            label = Label(text, 0.3, +1 if fails_above == rightwards else -1, bold=True)
            panel.curve(text, piece, pen, None if number else label)


def _loss_contours(panel: Panel, found: DesignMap, unit: str) -> None:
    if not np.isfinite(found.loss).any():
        return
    low, high = np.nanpercentile(found.loss, [8, 97])
    for level in ticks(Axis("", "", low, high, log=high > 4 * low)):
        text = f"{typeset.given(level)} {unit}"
        for number, piece in enumerate(_contours(found, found.loss, level)):
            panel.curve(text, piece, _LOSS_PEN, None if number else Label(text, 0.85))


def _mark_sizes(panel: Panel, result: DesignResult) -> None:
    def mark(text: str, size: Size, colour: str) -> None:
        x, y = 1e3 * size.width, 1e3 * size.height
        if panel.x.low <= x <= panel.x.high and panel.y.low <= y <= panel.y.high * (1 + 1e-9):
            panel.points(text, Curve(np.array([x]), np.array([y])), color=colour)
            panel.callout(text, x, y)

    size, tolerances = result.size, result.design.tolerances
    assert size is not None
    left, right = (tolerances.width or Tolerance(0)).deviations(size.width)
    down, up = (tolerances.height or Tolerance(0)).deviations(size.height)
    corner = 1e3 * (size.width - left), 1e3 * (size.height - down)
    box = Rectangle(corner, 1e3 * (left + right), 1e3 * (down + up), fill=False, lw=0.8, zorder=3)
    panel.axes.add_patch(box).set_edgecolor(style.INK)
    mark("design", size, style.INK)
    if result.nearest_size:
        mark("nearest size", result.nearest_size, style.GREEN)
