"""A measurement's charts: the index and the loss, their residuals, and the lines as measured."""

import math
from collections.abc import Sequence

import numpy as np

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.measurement_results import Extraction, Prediction
from imagewg_report.model.measurements import MeasuredLine
from imagewg_report.model.network import FEED_IN, Network
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import GHZ_TITLE, INDEX_TITLE, Axis, padded
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, Canvas, Panel, swatch_key
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, series_pen

_MOST_POINTS = 2001
_LEAST_DB = -100
_QUANTITIES = (("n_eff", INDEX_TITLE), ("loss_db_per_m", N_("Loss, dB/m")))
_MEASURED = Pen(series_pen(5).colour, 2.4)
_PREDICTED = Pen(style.INK, 1.0, (5, 2.5))
_FITTED = Pen("#8f2d00", 0.8)


def index_and_loss(
    name: str, found: Extraction, predicted: Prediction | None, fitted: FloatArray | None
) -> Figure:
    canvas, hertz, is_toleranced = Canvas(190), found.frequency, False
    for row, (key, title) in enumerate(_QUANTITIES):
        drawn = [("measured", found.values[row], _MEASURED, Label(_("measured"), 0.75))]
        limits = [predicted.least[row], predicted.most[row]] if predicted else []
        if predicted:
            drawn.append(
                ("predicted", predicted.nominal[row], _PREDICTED, Label(_("predicted"), 0.5))
            )
        if fitted is not None:
            drawn.append(("fitted", fitted[row], _FITTED, Label(_("fitted"), 0.25)))
        y = padded(key, "", *(each[1] for each in drawn), *limits)
        panel = canvas.panel(_frequency_axis(hertz), y, row, 2, _(title))
        if limits and (limits[1] > limits[0]).any():
            _fill(panel, ("least", "most"), hertz, limits, style.BAND)
            is_toleranced = True
        for series, values, pen, label in drawn:
            panel.curve(series, _curve(hertz, values), pen, label)
    alt = _("The guide’s effective index and loss, from all pairs of lines.")
    band = _("The yellow band is what the tolerances allow, to first order.")
    return canvas.finish(name, sentences(alt, band if is_toleranced else None), alt)


def residuals(name: str, found: Extraction, model: FloatArray, is_fitted: bool) -> Figure:
    canvas, hertz = Canvas(140 + KEY_HEIGHT), found.frequency
    for row, (key, title) in enumerate(_QUANTITIES):
        errors = np.where(found.used, found.values[row] - model[row], np.nan)
        bound = np.where(found.used, 2 * found.uncertainty[row], np.nan)
        x, y = _frequency_axis(hertz[found.used]), padded(key, "", errors, bound, -bound, 0)
        heading = _(title)
        if row == 0:
            y, heading = y._replace(scale=1e3), _("Effective index, in thousandths")
        panel = canvas.panel(x, y._replace(intervals=4), row, 2, heading, footroom=KEY_HEIGHT)
        _fill(panel, ("low", "high"), hertz, [-bound, bound], style.RULE)
        panel.curve("residual", _curve(hertz, errors), Pen(series_pen(0).colour, 0.7))
        swatch_key(panel.axes, {_("two standard deviations"): style.RULE})
    alt = _("Measured minus fitted, where the fit was made.")
    alt = alt if is_fitted else _("Measured minus predicted, where the two were compared.")
    return canvas.finish(name, alt, alt)


def raw_lines(name: str, lines: Sequence[MeasuredLine], predicted: Network | None) -> Figure:
    canvas = Canvas(160)
    networks = {(n, line.length): line.file.arrays() for n, line in enumerate(lines)}
    x = _frequency_axis(np.concatenate([hertz for hertz, _s in networks.values()]))
    for place, (key, port) in enumerate((("s21_db", 1), ("s11_db", 0))):
        levels = [_curve(hertz, _db(s[:, port, 0])) for hertz, s in networks.values()]
        model = _curve(predicted.frequency, _db(predicted.s[:, port, 0])) if predicted else None
        extra = [model] if model and (model.y > _LEAST_DB).any() else []
        y = padded(key, "", *(each.y for each in levels + extra))
        title = _("Transmission $S_{{21}}$, dB") if port else _("Reflection $S_{{11}}$, dB")
        panel = canvas.panel(x, y, place, 2, title)
        for (number, length), level in zip(networks, levels, strict=True):
            pen, text = Pen(series_pen(number).colour, 0.8), f"{1e3 * length:g} mm"
            label = Label(text, 0.2 + 0.6 * (number % 3) / 2, +1) if port else None
            panel.curve(lines[number].file.name, level, pen, label)
            if len(level.x) == 1:
                panel.points(None, level, color=pen.colour)
        for curve in extra:
            panel.curve("predicted", curve, _PREDICTED, Label(_("predicted"), 0.6))
    alt = _("Each line as it was measured, with its feeds, in the same colour on both sides.")
    is_bare = predicted and predicted.elements[0].segment != FEED_IN
    bare = _("The prediction is for the guide alone, which reflects nothing.")
    return canvas.finish(name, sentences(alt, bare if is_bare else None), alt)


def _frequency_axis(hertz: FloatArray) -> Axis:
    low, high = hertz.min() / 1e9, hertz.max() / 1e9
    if low == high:
        return padded("frequency_ghz", _(GHZ_TITLE), low)
    return Axis("frequency_ghz", _(GHZ_TITLE), low, high)


def _curve(hertz: FloatArray, values: FloatArray) -> Curve:
    step = math.ceil(len(hertz) / _MOST_POINTS)
    return Curve(hertz[::step] / 1e9, values[::step])


def _db(waves: np.ndarray) -> FloatArray:
    return np.asarray(20 * np.log10(np.maximum(abs(waves), 10 ** (_LEAST_DB / 20))))


def _fill(
    panel: Panel, names: Sequence[str], hertz: FloatArray, edges: Sequence[FloatArray], colour: str
) -> None:
    low, high = (_curve(hertz, edge) for edge in edges)
    panel.axes.fill_between(low.x, low.y, high.y, color=colour, linewidth=0, zorder=0.2)
    for series, curve in zip(names, (low, high), strict=True):
        panel.record(series, curve)
