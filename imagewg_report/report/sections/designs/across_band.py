"""A design's dispersion around its band, and its delay and loss within it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from imagewg_report.locale import N_, _, html_, sentences
from imagewg_report.model.chart_data import Curve, DesignCurves
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.inputs import Band
from imagewg_report.model.quantities import LOSS
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import chart, mode_captions, style, typeset
from imagewg_report.report.toolkit.axis import GHZ_TITLE, INDEX_TITLE, Axis, padded
from imagewg_report.report.toolkit.chart import Canvas, Panel
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, mode_pen, series_pen

_NARROWEST_CHARTED = 1e-4  # across a narrower band nothing changes enough to draw
_ROW, _OWN_ROW = 140.0, 190.0
_MAX_MODES_BESIDE = 4  # with more, the indices get a row of their own


def has_width(band: Band) -> bool:
    """Whether a band is wide enough for a chart across it."""
    return band.high > band.low * (1 + _NARROWEST_CHARTED)


def dispersion_and_loss(
    name: str,
    result: DesignResult,
    analysis: Analysis,
    curves: DesignCurves,
    listed: Sequence[str],
    with_edc: bool,
) -> Figure:
    """The modes' indices around the band; then the group delay and the loss within it."""
    design, sweep, dispersion = result.design, analysis.across_band, curves.dispersion
    lossy = bool(np.isfinite(sweep.conductor_loss).any())
    spans = has_width(design.band) and bool(np.isfinite(sweep.group_delay).any())
    within = (2 if lossy else 1) if spans else 0
    if within and len(dispersion.modes) > _MAX_MODES_BESIDE:
        canvas = Canvas(_ROW + _OWN_ROW)
        panels = [partial(canvas.panel, footroom=_ROW)]
        panels += [
            partial(canvas.panel, place=n, of=within, headroom=_OWN_ROW) for n in range(within)
        ]
    else:
        canvas = Canvas(_ROW)
        panels = [partial(canvas.panel, place=n, of=within + 1) for n in range(within + 1)]
    _around_band(panels[0], result, curves, with_edc)

    caption = [_("Each mode’s effective index around the band (yellow).")]
    if design.neighbour:
        caption = [_("Each mode’s effective index around the band (yellow), of one rod.")]
    if with_edc and curves.edc_dominant:
        caption.append(_("EDC’s dominant mode is there for comparison."))
        caption.append(_("EDC ignores the layer.") if design.layer else "")
    elif dispersion.surface_index and not design.has_undamped_housing:
        text = N_("A mode is guided only while its index is above the surface wave’s, {symbol}.")
        caption.append(html_(text, symbol=typeset.N_S))
    caption.append(mode_captions.missing(dispersion.left_out, listed, dispersion.modes))
    text = N_("The effective index of {design} against frequency, for {modes}.")
    alt = [_(text, design=design.name, modes=tuple(dispersion.modes))]
    if spans:
        _within_band(panels[1:], analysis)
        both = _("The delay and the loss are the dominant mode’s.")
        caption.append(both if lossy else _("The delay is the dominant mode’s."))
        if np.isnan(sweep.dielectric_loss).all():
            caption.append(_("The dielectric loss is unknown."))
        delay = _extremes(1e9 * sweep.group_delay)
        alt.append(_("Across the band, the group delay is {delay} ns/m.", delay=delay))
        if np.isfinite(sweep.total_loss).any():
            alt.append(_("The loss is {loss} dB/m.", loss=_extremes(sweep.total_loss)))
    return canvas.finish(name, sentences(*caption), sentences(*alt).unescape())


def _extremes(values: FloatArray) -> str:
    return typeset.extent(np.nanmin(values), np.nanmax(values), 3)


def _around_band(
    make_panel: partial[Panel], result: DesignResult, curves: DesignCurves, with_edc: bool
) -> None:
    """The panel of the effective indices."""

    def in_ghz(curve: Curve) -> Curve:
        return Curve(curve.x * result.hz_per_B / 1e9, curve.y)

    band, modes = result.design.band, curves.dispersion.modes
    edc = curves.edc_dominant if with_edc else None
    dominant, surface = in_ghz(modes["even1"]), curves.dispersion.surface_index
    x = Axis("frequency_ghz", _(GHZ_TITLE), *dominant.x[[0, -1]])
    lowest = surface.y[0] if surface else 1
    y = padded("n_eff", "", *(each.y for each in modes.values()), edc.y[-1:] if edc else [], lowest)
    y = y._replace(low=0 if result.design.housing else y.low if surface else 1)
    panel = make_panel(x, y, title=_(INDEX_TITLE))
    chart.shade_band(panel.axes, band.low / 1e9, band.high / 1e9)
    if edc:
        panel.curve("EDC Ey11", in_ghz(edc), mode_pen("Ey11"), Label(_("EDC"), 0.7, +1))
    elif curves.edc_dominant:
        panel.record_undrawn("EDC Ey11", in_ghz(curves.edc_dominant))
    for mode, curve in modes.items():
        side = (-1 if edc else +1) if mode == "even1" else 0
        panel.curve(mode, in_ghz(curve), mode_pen(mode), Label(mode, 0.7, side))
    if surface:
        label = Label("$n_{s}$", 0.3, -1)
        panel.curve("surface wave", in_ghz(surface), Pen(style.GREEN, 1.0, (3, 2)), label)


def _within_band(panels: list[partial[Panel]], analysis: Analysis) -> None:
    """The panel of the group delay, and that of the loss if there is a second."""
    sweep = analysis.across_band
    ghz, delay = sweep.frequency / 1e9, sweep.group_delay * 1e9
    x = Axis("frequency_ghz", _(GHZ_TITLE), ghz[0], ghz[-1])
    y = padded("group_delay_ns_per_m", "", delay)
    panel = panels[0](x, y, title=_("Group delay, ns/m"))
    panel.curve("group delay", Curve(ghz, delay), mode_pen("even1"))
    if len(panels) < 2:
        return

    limits = analysis.design.requirements.limits_on(LOSS)
    allowed = [limit for rule, limit in limits.items() if rule.is_nominal]  # as the curves are
    heights = (sweep.conductor_loss, sweep.total_loss, np.array([*allowed, 0]))
    y = padded("loss_db_per_m", "", *heights, from_zero=True)
    panel = panels[1](x, y, title=_("Loss, dB/m"))
    for series, loss, pen in (
        (N_("total"), sweep.total_loss, mode_pen("even1")),
        (N_("dielectric"), sweep.dielectric_loss, series_pen(1)),
        (N_("conductor"), sweep.conductor_loss, series_pen(2)),
    ):
        panel.curve(series, Curve(ghz, loss), pen, Label(_(series), 0.6))
    for limit in allowed:
        line = Curve(ghz[[0, -1]], np.full(2, limit))
        panel.curve(None, line, style.LIMIT_PEN, Label(_("allowed"), 0.1, +1))
