"""A right angle's loss against its radius, by cause."""

import numpy as np

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import Curve, RadiusCurves
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.inputs import Band
from imagewg_report.model.route import LEAST_RADIATION
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.axis import Axis
from imagewg_report.report.toolkit.chart import Canvas, Panel
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, series_pen

# For each curve: its pen, and how far along it its label goes.
_CURVES = {
    N_("total"): (Pen(style.INK, 1.9), 0.6),
    N_("absorption"): (series_pen(1), 0.85),
    N_("radiation"): (series_pen(0), 0.75),
    N_("junctions"): (series_pen(2), 0.7),
}


def has_curves(edges: tuple[RadiusCurves, ...]) -> bool:
    return any(np.isfinite(getattr(edge, cause)).any() for edge in edges for cause in _CURVES)


def radius_chart(name: str, analysis: Analysis, edges: tuple[RadiusCurves, ...]) -> Figure:
    """A panel for each edge of the band, with the advised radii and the route's own."""
    canvas, millimetres = Canvas(175), 1e3 * edges[0].radius
    greatest = np.nanmax([getattr(edge, cause) for edge in edges for cause in _CURVES])
    top = 2 * max(float(greatest), LEAST_RADIATION)
    x = Axis("radius_mm", _("Radius, mm"), millimetres[0], millimetres[-1], log=True)
    y = Axis("loss_db", "", min(top / 1e3, LEAST_RADIATION / 20), top, log=True)
    for place, edge in enumerate(edges):
        at = typeset.band(Band(edge.frequency, edge.frequency))
        title = _("Loss of a right angle at {frequency}, dB", frequency=at)
        panel = canvas.panel(x, y, place, len(edges), title)
        for cause, (pen, along) in _CURVES.items():
            series = f"{cause} at {at}".replace("\N{NO-BREAK SPACE}", " ")
            label = Label(_(cause), along, +1 if cause == "total" else -1 * (cause == "absorption"))
            panel.curve(series, Curve(millimetres, getattr(edge, cause)), pen, label)
        _mark_radii(panel, analysis)

    notes = [
        _(
            "A right angle between two straights, for the nominal rod. Absorption is in the "
            "dielectric and the metal along the arc, and there are two junctions. The triangles "
            "mark the route’s own radii."
        )
    ]
    if analysis.min_bend_radius:
        notes.append(_("The vertical lines are the advised radii, for the whole band."))
    if not analysis.design.loss_is_known:
        notes.append(_("The absorption is unknown, and so is the total."))
    if any((np.isnan(edge.junctions) & (edge.radiation > 0)).any() for edge in edges):
        notes.append(
            _("Where the bend radiates strongly, the junctions and the total are unknown.")
        )
    if any(np.isnan([edge.radiation[0], edge.junctions[0]]).all() for edge in edges):
        notes.append(_("There is no curve where the bend has no mode."))
    alt = _(
        "The loss of a right angle in {design} against its radius, by cause.",
        design=analysis.design.name,
    )
    return canvas.finish(name, sentences(*notes), alt)


def _mark_radii(panel: Panel, analysis: Analysis) -> None:
    used = 1e3 * np.array(analysis.design.radii)
    panel.points(None, Curve(used, np.full(used.shape, panel.y.low)), marker="^", markersize=7.5)
    if least := analysis.min_bend_radius:
        panel.vline(1e3 * least, Pen(style.MUTED, 0.8, (2, 2)), Label(_("least"), 0.97))
    if best := analysis.best_bend_radius:
        panel.vline(1e3 * best, Pen(style.GREEN, 0.8), Label(_("best"), 0.97))
