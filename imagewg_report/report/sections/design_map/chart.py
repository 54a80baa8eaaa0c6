"""The chart of a design map."""

from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.patches import Rectangle

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.assessment import Answer
from imagewg_report.model.chart_data import Curve, DesignMap
from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.quantities import BAND_RULES, USABLE_FROM
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.axis import Axis, ticks
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, Canvas, Panel, swatch_key
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, series_pen
from imagewg_report.report.toolkit.value_charts import FILLS, answer_key

_LOSS_PEN = Pen(style.MUTED, 0.5, (1.2, 1.6))
_READOUT_SIZES = 25
_STUB = 6  # a boundary of fewer points only clips a corner, and has no room for a label
_NEARBY = 0.12  # a boundary is drawn where no other margin is further under 0 than this


def map_chart(name: str, result: DesignResult, found: DesignMap) -> Figure:
    design, canvas = result.design, Canvas(195 + KEY_HEIGHT)
    sides = 1e3 * found.width, 1e3 * found.height
    x = Axis("width_mm", _("Width, mm"), sides[0][0], sides[0][-1], log=True)
    y = Axis("height_mm", _("Height, mm"), sides[1][0], sides[1][-1], log=True)
    panel = canvas.panel(x, y, footroom=KEY_HEIGHT)
    for answer, region in found.regions.items():
        if answer is not Answer.FAIL:
            panel.axes.contourf(*sides, region, [0, np.inf], colors=[FILLS[answer]], zorder=0)
    swatch_key(panel.axes, answer_key(found.regions))
    _boundaries(panel, found)
    _mark_sizes(panel, result)

    names = {"design": design.name, "band": typeset.band(design.band)}
    notes = [_("An approximate map of {design} for {band}, with other sizes of rod.", **names)]
    if design.feed and design.feed.waveguide:
        notes.append(_("Every size is given the feed that was solved for the design’s own rod."))
    if Answer.PASS not in found.regions:
        notes.append(_("It passes nowhere on this map."))
    undecided = found.regions.get(Answer.NO_VERDICT, 0) > 0
    broken = (rule for rule, margins in found.margins.items() if (margins[undecided] < 0).any())
    if causes := tuple(dict.fromkeys(_(rule.cause) for rule in broken if rule.is_assumption)):
        notes.append(_("Where it has no verdict, the cause is: {causes}.", causes=causes))
    if np.isfinite(found.loss).any():
        _loss_contours(panel, found)
        loss = _(found.quantity.label).lower()
        notes.append(
            _("Dotted curves are the nominal rod’s greatest {loss} in the band.", loss=loss)
        )
    room = largest_rod(design)
    if found.width[-1] > room.width / 1.002 or found.height[-1] > room.height / 1.002:
        notes.append(_("The map ends where the rod no longer fits."))
    alt = _("The widths and heights at which {design} passes, with contours of loss.", **names)
    return canvas.finish(name, sentences(*notes), alt, _readout(panel, found))


def _readout(panel: Panel, found: DesignMap) -> dict[str, Any]:
    """For the page's script, which finds the answer at a place by the colour that fills it."""
    columns, rows = (np.linspace(0, n - 1, _READOUT_SIZES, dtype=int) for n in found.loss.T.shape)
    loss = found.loss[np.ix_(rows, columns)]
    return {
        "box": panel.box,
        "widths": np.round(1e3 * found.width[columns], 6).tolist(),
        "heights": np.round(1e3 * found.height[rows], 6).tolist(),
        "answers": {fill: name for name, fill in answer_key(FILLS).items()},
        "loss": [[float(f"{v:.3g}") if np.isfinite(v) else None for v in row] for row in loss],
        "unit": found.quantity.unit,
    }


def _contours(found: DesignMap, values: FloatArray, level: float) -> list[Curve]:
    """The pieces of one contour in millimetres, the longest first."""
    lines = contour_generator(1e3 * found.width, 1e3 * found.height, values).lines(level)
    pieces = [Curve(*np.asarray(line).T) for line in lines]
    return sorted(pieces, key=lambda piece: -len(piece.x))


def _boundaries(panel: Panel, found: DesignMap) -> None:
    """The limit of each check, where it decides an answer; all of them, if the map has but one."""
    rules = (*reversed(BAND_RULES), *found.margins)  # the edges have a sweep's colours
    causes = list(dict.fromkeys(rule.cause for rule in rules))
    for rule, margins in found.margins.items():
        peers = [m for r, m in found.margins.items() if r.is_assumption <= rule.is_assumption]
        decides = (np.fmin.reduce(peers) > -_NEARBY) | (len(found.regions) == 1)
        pen = Pen(series_pen(causes.index(rule.cause)).colour, 1.5)
        fails_above = np.nansum(np.diff(margins, axis=0)) < 0
        for number, piece in enumerate(_contours(found, np.where(decides, margins, np.nan), 0)):
            rightwards = piece.x[0] <= piece.x[-1]  # a label's side follows the curve's direction
            label = Label(_(rule.cause), 0.3, +1 if fails_above == rightwards else -1, bold=True)
            panel.curve(rule.cause, piece, pen, None if number or len(piece.x) < _STUB else label)


def _loss_contours(panel: Panel, found: DesignMap) -> None:
    """At round values of the sizes that pass, or of all if none does."""
    passing = found.loss[found.regions.get(Answer.PASS, 0) > 0]
    low, high = np.nanpercentile(passing if np.isfinite(passing).any() else found.loss, [3, 97])
    # They stop where the mode is weakly guided, which leaves room for that boundary's label.
    (guided,) = (each for rule, each in found.margins.items() if rule.quantity == USABLE_FROM)
    loss = np.where((guided < 0) & bool(passing.size), np.nan, found.loss)
    for level in ticks(Axis("", "", low, high, log=high > 4 * low, intervals=5)):
        text = f"{typeset.given(level)} {found.quantity.unit}"
        for number, piece in enumerate(_contours(found, loss, level)):
            panel.curve(text, piece, _LOSS_PEN, None if number else Label(text, 0.85))


def _mark_sizes(panel: Panel, result: DesignResult) -> None:
    def mark(text: str, size: Size, colour: str) -> None:
        x, y = 1e3 * size.width, 1e3 * size.height
        if panel.x.low <= x <= panel.x.high and panel.y.low <= y <= panel.y.high * (1 + 1e-9):
            panel.points(text, Curve(np.array([x]), np.array([y])), color=colour)
            panel.callout(_(text), x, y)

    size, tolerances = result.size, result.design.tolerances
    assert size is not None
    left, right = tolerances.on("width").deviations(size.width)
    down, up = tolerances.on("height").deviations(size.height)
    corner = 1e3 * (size.width - left), 1e3 * (size.height - down)
    box = Rectangle(corner, 1e3 * (left + right), 1e3 * (down + up), fill=False, lw=0.8, zorder=3)
    panel.axes.add_patch(box).set_edgecolor(style.INK)
    mark(N_("design"), size, style.INK)
    if result.nearest_size:
        mark(N_("nearest size"), result.nearest_size, style.GREEN)
