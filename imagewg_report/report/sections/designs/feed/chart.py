"""S21 and S11 against frequency, with their limits and their uncertainty."""

import numpy as np

from imagewg_report.locale import _, sentences
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.network import Network, in_decibels
from imagewg_report.model.quantities import INSERTION_LOSS, RETURN_LOSS, Requirements
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import GHZ_TITLE, Axis, padded
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.value_columns import with_unit

_RANGE = 20.0  # dB shown under the median value, unless a limit lies lower
_DOUBT = "#c9dcee"


def s_parameters(name: str, network: Network, limits: Requirements, reflects: bool) -> Figure:
    """A line from flange to flange, or one feed. A matched one has no S11."""
    ghz, (decibels, reflection) = network.frequency / 1e9, network.uncertainty
    s21, s11 = -network.insertion_loss, 10 ** (-network.return_loss / 20)
    sizes = np.array([s11, s11 - reflection, np.minimum(s11 + reflection, 1)])
    levels = {
        ("S21", INSERTION_LOSS): np.array([s21, s21 - decibels, np.minimum(s21 + decibels, 0)]),
        **({("S11", RETURN_LOSS): -in_decibels(sizes)} if reflects else {}),
    }
    canvas, x = Canvas(165), Axis("frequency_ghz", _(GHZ_TITLE), ghz[0], ghz[-1])
    for place, ((entry, quantity), rows) in enumerate(levels.items()):
        allowed = [-limit for limit in limits.limits_on(quantity).values()]
        shown = np.maximum(rows[np.isfinite(rows)], np.median(rows[0]) - _RANGE)
        y = padded("level_db", "", shown, np.array(allowed))
        title = with_unit(f"|$S_{{{entry[1:]}}}$|", "dB")
        panel = canvas.panel(x, y, place, len(levels), title)
        low, high = np.clip(rows[1:], y.low, y.high)
        panel.axes.fill_between(ghz, low, high, color=_DOUBT, linewidth=0, zorder=0.2)
        panel.curve(entry, Curve(ghz, rows[0]), style.Pen(style.INK, 1.0))
        for level in allowed:
            line = Curve(ghz[[0, -1]], np.full(2, level))
            panel.curve(None, line, style.LIMIT_PEN, Label(_("allowed"), 0.1, -quantity.sense))

    caption = _("One feed on a matched guide.")
    if len(network.elements) > 1:
        caption = _("The nominal line from flange to flange.")
    doubt = _("The shading is the error estimate, with any ripple from stray power.")
    alt = _("Transmission and any reflection against frequency, with their limits.")
    return canvas.finish(name, sentences(caption, doubt if decibels.max() > 1e-3 else ""), alt)
