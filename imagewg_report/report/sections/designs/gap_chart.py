"""A pair's coupling against its gap, and its even and odd indices across the band."""

import numpy as np

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import Curve, GapCurves
from imagewg_report.model.design_results import Analysis, DesignResult, FrequencyResponse
from imagewg_report.model.inputs import Band
from imagewg_report.model.quantities import CROSSTALK
from imagewg_report.report.sections.designs.across_band import has_width
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.axis import GHZ_TITLE, Axis, padded
from imagewg_report.report.toolkit.chart import Canvas, Panel
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen, series_pen


def has_coupling(edges: tuple[GapCurves, ...]) -> bool:
    """Whether there is a coupling length to draw."""
    return any(np.isfinite(each.coupling_length.y).any() for each in edges)


def gap_chart(
    name: str, result: DesignResult, analysis: Analysis, edges: tuple[GapCurves, ...]
) -> Figure:
    """The coupling length, the crosstalk if the neighbour has a length, and the two indices."""
    design, neighbour = result.design, result.design.neighbour
    assert neighbour is not None
    with_indices = has_width(design.band) and bool(np.isfinite(analysis.across_band.n_even).any())
    canvas, panels = Canvas(175), 1 + bool(neighbour.length) + with_indices
    x = Axis("gap_mm", _("Gap, mm"), 0, 1e3 * edges[0].coupling_length.x[-1])

    def draw(y: Axis, place: int, title: str, values: list[Curve]) -> Panel:
        panel = canvas.panel(x, y, place, panels, title)
        for number, (edge, curve) in enumerate(zip(edges, values, strict=True)):
            text = typeset.band(Band(edge.frequency, edge.frequency))
            in_mm = Curve(1e3 * curve.x, curve.y)
            panel.curve(text.replace("\xa0", " "), in_mm, series_pen(number), Label(text, 0.7))
        panel.vline(1e3 * neighbour.gap, Pen(style.INK, 0.9), Label(_("design"), 0.5))
        if analysis.min_gap is not None:
            pen = Pen(style.GREEN, 0.9, (4, 2))
            panel.vline(1e3 * analysis.min_gap, pen, Label(_("least gap"), 0.1))
        return panel

    lengths = [Curve(each.coupling_length.x, 1e3 * each.coupling_length.y) for each in edges]
    every = np.concatenate([each.y for each in lengths])
    y = Axis("coupling_length_mm", "", np.nanmin(every) / 1.5, np.nanmax(every) * 1.5, log=True)
    draw(y, 0, _("Coupling length, mm"), lengths)
    caption = [_("The nominal rods’ coupling length against the gap.")]
    alt = N_("The coupling length of {design} against the gap between its two rods.")
    if neighbour.length:
        alt = N_(
            "The coupling length, and the crosstalk over {length}, of {design} against the gap "
            "between its two rods."
        )
        caption += [_("The crosstalk is over {length}.", length=typeset.length(neighbour.length))]
        allowed = design.requirements.limits_on(CROSSTALK).values()
        crosstalk = [each.crosstalk for each in edges]
        y = padded("crosstalk_db", "", *(each.y for each in crosstalk), *allowed, -3, 0)
        panel = draw(y, 1, _("Crosstalk, dB"), crosstalk)
        for limit in allowed:
            line = Curve(np.array([x.low, x.high]), np.full(2, limit))
            panel.curve(None, line, style.LIMIT_PEN, Label(_("allowed"), 0.05))

    if len(edges) > 1:
        caption += [_("The curves are for the band’s edges.")]
    if analysis.min_gap is not None:
        caption += [_("The least gap meets the limit across the band and within any tolerances.")]
    if any(_is_cut_off(each) for each in lengths):
        caption += [_("There is no curve where the pair’s odd mode is cut off.")]
    if any(np.isnan(each.y[-1]) and np.isfinite(each.y).any() for each in lengths):
        caption += [_("A curve ends where the coupling is too weak to resolve.")]
    if with_indices:
        _indices(canvas, panels, analysis.across_band)
        caption += [_("On the right are the pair’s two modes at the design’s gap.")]
    alt = _(alt, design=design.name, length=typeset.length(neighbour.length or 0))
    return canvas.finish(name, sentences(*caption), alt)


def _is_cut_off(length: Curve) -> bool:
    """Whether a curve is missing altogether, or has a break before its end."""
    known = np.flatnonzero(np.isfinite(length.y))
    return not known.size or bool(known[-1] >= known.size)


def _indices(canvas: Canvas, panels: int, sweep: FrequencyResponse) -> None:
    ghz = sweep.frequency / 1e9
    x, y = (
        Axis("frequency_ghz", _(GHZ_TITLE), ghz[0], ghz[-1]),
        padded("n_eff", "", sweep.n_even, sweep.n_odd),
    )
    panel = canvas.panel(x, y, panels - 1, panels, _("Effective index of the pair"))
    panel.curve("even", Curve(ghz, sweep.n_even), Pen(style.INK, 1.2), Label(_("even"), 0.5, +1))
    panel.curve("odd", Curve(ghz, sweep.n_odd), series_pen(3), Label(_("odd"), 0.5, -1))
