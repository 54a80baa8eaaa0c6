"""The units' values on the check with the least margin."""

import numpy as np

from imagewg_report.locale import _
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.production import Production
from imagewg_report.model.units import IN_SI
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.axis import padded
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, Canvas, swatch_key
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.value_columns import file_key, with_unit

_MISSING = "#f0b9a0"
_NEAR = 2  # a limit that is further off than so many of the histogram's widths is not drawn


def histogram(name: str, made: Production) -> Figure:
    quantity = made.critical.quantity
    edges, limit = np.array(made.edges) / IN_SI[quantity.unit], made.limit / IN_SI[quantity.unit]
    shares = 100 * np.array(made.shares)
    is_near = abs(limit - edges).min() < _NEAR * np.ptp(edges)
    title = with_unit(_(quantity.label), quantity.unit)
    x = padded(file_key(quantity), title, edges, [limit] if is_near else edges)
    y = padded("units_percent", "", shares, from_zero=True)
    canvas = Canvas(150 + KEY_HEIGHT)
    panel = canvas.panel(x, y, title=_("Units in each bin, %"), footroom=KEY_HEIGHT)
    steps, heights = np.repeat(edges, 2), np.pad(np.repeat(shares, 2), 1)
    sides = np.minimum(steps, limit), np.maximum(steps, limit)
    fills = {_("within the limit"): style.PASSING, _("past the limit"): _MISSING}
    for side, fill in zip(sides[:: quantity.sense], fills.values(), strict=True):
        panel.axes.fill_between(side, heights, color=fill, linewidth=0, zorder=0.6)
    panel.curve("units", Curve(steps, heights), style.Pen(style.INK, 0.8))
    if is_near:
        panel.vline(limit, style.LIMIT_PEN, Label(_("limit"), 0.8))
    swatch_key(panel.axes, fills)
    caption = _("The check with the least margin. Each unit counts with its worst value.")
    return canvas.finish(name, caption, _("A histogram of the units, with the limit."))
