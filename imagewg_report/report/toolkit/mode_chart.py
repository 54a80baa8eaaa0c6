"""The parts of a mode chart: cut-offs against a/b, over the single-mode region."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle
from matplotlib.transforms import IdentityTransform

from imagewg_report.locale import N_, _, sentences, translated
from imagewg_report.model.chart_data import Boundaries, Curve, ModeChart, Stretch
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import parse_vector_mode
from imagewg_report.report.toolkit import mode_captions, style, typeset
from imagewg_report.report.toolkit.axis import FREQUENCY_TITLE, RATIO_TITLE, Axis
from imagewg_report.report.toolkit.chart import Canvas, Panel, swatch_key
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label, text_width, write
from imagewg_report.report.toolkit.style import Pen, mode_pen

_STRIP = 14.0
STRIP_HEIGHT = _STRIP + 12
"""The room for `draw_strip`."""


def chart_axes(chart: ModeChart) -> tuple[Axis, Axis]:
    """a/b across, and B upwards."""
    ratios = chart.headline.limit.x
    x = Axis("aspect_ratio", _(RATIO_TITLE), ratios[0], ratios[-1], log=True)
    return x, Axis("B", _(FREQUENCY_TITLE), chart.bottom, chart.top)


def draw_regions(panel: Panel, chart: ModeChart) -> None:
    """Shade the single-mode region, and name each part of the plane."""
    headline, bottom, top = chart.headline, chart.bottom, chart.top
    ratios = headline.limit.x

    def region(text: str, low: FloatArray, high: FloatArray, fill: str, at: float) -> None:
        low, high = np.clip(low, bottom, top), np.clip(high, bottom, top)
        if not (high > low).any():
            return
        if fill:
            panel.axes.fill_between(ratios, low, high, color=fill, linewidth=0, zorder=0.6)
        order = np.argsort(np.abs(np.linspace(0, 1, len(ratios)) - at))
        wide = order[_has_room(panel, ratios, high - low, text)[order]][::2]
        places = [(low + share * (high - low))[wide] for share in (0.5, 0.3, 0.7, 0.85, 0.15)]
        colour = style.GREEN if fill == style.USABLE else style.MUTED
        panel.note(text, np.tile(ratios[wide], len(places)), np.concatenate(places), colour)

    limit = np.fmin(headline.limit.y, top)
    start = np.fmin(headline.usable_from.y, limit)
    stop = np.fmin(headline.usable_to.y, limit) if headline.usable_to else limit
    alone = _single_mode_again(headline, top)
    region(_("usable band"), start, stop, style.USABLE, 0.25)
    region(_("single-mode, but weakly guided"), np.zeros_like(start), start, style.WEAK, 0.25)
    region(_("weakly guided"), stop, limit, style.WEAK, 0.1)
    region(_("multimode"), limit, alone, "", 1)
    region(_("single-mode again"), alone, np.full_like(alone, top), style.RULE, 0.6)
    key = {_("weakly guided"): style.WEAK, _("usable"): style.USABLE, _("multimode"): "white"}
    if (alone < top).any():
        key[_("single-mode again, above the limit")] = style.RULE
    swatch_key(panel.axes, key)


def _has_room(
    panel: Panel, ratios: FloatArray, heights: FloatArray, text: str
) -> np.typing.NDArray[np.bool_]:
    """Where a region is high enough along the whole length of a text centred there."""
    across = panel.axes.bbox.width * np.log(ratios / ratios[0]) / np.log(ratios[-1] / ratios[0])
    covered = np.abs(across[:, None] - across) < text_width(text) / 2
    return np.asarray((~covered | (heights > 0.06 * (panel.y.high - panel.y.low))).all(axis=1))


def _single_mode_again(boundaries: Boundaries, top: float) -> FloatArray:
    """The B above which a sheet has cut off every higher mode again; `top` where it has not."""
    last = np.full(boundaries.limit.y.shape, np.nan)
    if boundaries.later_edges:
        for mode, cutoff in boundaries.cutoffs.items():
            edges = np.array([each.y for each in (cutoff, *boundaries.later_edges.get(mode, ()))])
            edges[edges >= top] = np.nan
            guided_at_top = np.isfinite(edges).sum(axis=0) % 2 == 1
            last = np.fmax(last, np.where(guided_at_top, top, np.fmax.reduce(edges)))
    return np.asarray(np.fmin(last, top))


def draw_boundaries(panel: Panel, chart: ModeChart) -> None:
    """The edges of the usable band, with the mode that sets the limit named along it."""
    headline, method = chart.headline, "vector" if chart.vector else "EDC"
    green = Pen(style.GREEN, 1.1)
    if chart.vector and chart.edc:
        edc_label = Label(_("usable from, EDC"), 0.25, -1)
        broken = Pen(style.GREEN, 0.8, (2, 2))
        panel.curve("EDC usable from", chart.edc.usable_from, broken, edc_label)
    if chart.vector:
        _vector_cutoffs(panel, chart.vector)
    edges = {N_("usable from"): headline.usable_from, N_("usable to"): headline.usable_to}
    for name, edge in edges.items():
        if edge:  # The shading explains it, unless it runs on above the limit.
            runs_on = (edge.y > np.interp(edge.x, *headline.limit)).any()
            panel.curve(f"{method} {name}", edge, green, Label(_(name), 0.6) if runs_on else None)
    panel.record(f"{method} limit", headline.limit)

    ratios = headline.limit.x
    for mode, run in groupby(headline.stretches, lambda stretch: stretch.mode):
        stretches = list(run)
        within = (ratios >= stretches[0].low) & (ratios <= stretches[-1].high)
        named = not chart.vector or _leads(mode, stretches)
        label = Label(mode, at=0.4, side=-1, bold=True) if named else None
        thick = mode_pen(mode)._replace(width=2.1)
        panel.curve(None, Curve(ratios[within], headline.cutoffs[mode].y[within]), thick, label)


def _vector_cutoffs(panel: Panel, boundaries: Boundaries) -> None:
    for mode, cutoff in boundaries.cutoffs.items():
        pen = mode_pen(mode)._replace(width=0.9)
        label = None if _leads(mode, boundaries.stretches) else Label(mode, 0.45, +1)
        panel.curve(mode, cutoff, pen, label)
        for place, edge in enumerate(boundaries.later_edges.get(mode, ())):
            with translated():
                series = later_edge_name(mode, place)
            panel.curve(series, edge, pen, Label(later_edge_name(mode, place), 0.5))
            if place == 0:
                panel.curve(None, _tip(cutoff, edge), pen)


def _tip(start: Curve, end: Curve) -> Curve:
    """The line that closes a mode's region at the narrowest rod that guides it, if in the chart."""
    first = int(np.isfinite(start.y).argmax())
    ends = [start.y[first], end.y[first] if first else np.nan]
    return Curve(np.full(2, start.x[first]), np.array(ends))


def later_edge_name(mode: str, place: int) -> str:
    """The name of the nth edge after a mode's first cut-off."""
    first = N_("{mode} ends"), N_("{mode} returns")
    later = N_("{mode} ends again"), N_("{mode} returns again")
    return _((later if place > 1 else first)[place % 2], mode=mode)


def _leads(mode: str, stretches: Sequence[Stretch]) -> bool:
    """Whether a mode comes first over a range of a/b that is wide enough for its label."""
    return any(each.mode == mode and each.high > 2 * each.low for each in stretches)


def draw_strip(panel: Panel, stretches: Sequence[Stretch]) -> None:
    """A bar over the chart that says which mode comes first at each a/b."""
    axes = panel.axes
    left, top = axes.bbox.x0, axes.bbox.y1
    write(axes, left, top + _STRIP + 9, _("First higher mode"), "start", style.MUTED)
    if (first := stretches[0].low if stretches else panel.x.high) > panel.x.low:
        end = axes.transData.transform((first, 0))[0]
        if end - left > text_width(none := _("none in this chart")):
            write(axes, (left + end) / 2, top + 9.3, none, colour=style.MUTED)
    for stretch in stretches:
        start, end = axes.transData.transform([(stretch.low, 0), (stretch.high, 0)])[:, 0]
        colour = mode_pen(stretch.mode).colour
        box = Rectangle((start, top + 5), end - start - 1, _STRIP, fc=to_rgba(colour, 0.13), lw=0)
        axes.add_artist(box).set(transform=IdentityTransform(), clip_on=False)
        names = [typeset.first_mode([stretch.mode], stretch.resembles)]
        names += [_("hybrid") if len(stretch.resembles) > 1 else stretch.resembles[0]]
        room = end - start - 2
        fitting = (text for text in names if text_width(text) < room)
        if text := next(fitting, None):
            write(axes, (start + end) / 2, top + 9.3, text, colour=colour)


def finish_chart(
    canvas: Canvas,
    panel: Panel,
    name: str,
    caption: str,
    chart: ModeChart,
    listed: Sequence[str],
    alt: str,
    units: dict[str, float] | None = None,
) -> Figure:
    """Save the chart, with the vector modes that it lacks added to its caption.

    The page's script reads out a/b and B, or with `units`, the `mm` and `ghz` that 1 of each is.
    """
    readout = {
        "box": panel.box,
        "ratios": [panel.x.low, panel.x.high],
        "frequencies": [panel.y.low, panel.y.high],
        "ghzMm": typeset.ghz_mm(chart.material.permittivity),
        "units": units,
        "edc": chart.edc and _sampled(chart.edc, chart.top),
        "vector": chart.vector and _sampled(chart.vector, chart.top),
    }
    if chart.vector:
        drawn = _inside(chart.vector, chart.top)
        caption = sentences(caption, mode_captions.missing(chart.vector.left_out, listed, drawn))
    return canvas.finish(name, caption, alt, readout)


def _inside(boundaries: Boundaries, top: float) -> list[str]:
    return [mode for mode, cutoff in boundaries.cutoffs.items() if (cutoff.y < top).any()]


def _sampled(boundaries: Boundaries, top: float) -> dict[str, Any]:
    """For the page's script: the edges of each mode that enters the chart, at shares across it.

    `incomplete` has the modes whose next rank is left out, and may be guided wherever they are.
    """

    def samples(curve: Curve) -> list[float | None]:
        return [None if np.isnan(value) else round(value, 3) for value in curve.y.tolist()]

    def is_last(mode: str) -> bool:
        if boundaries.left_out is None:
            return True
        symmetry, rank = parse_vector_mode(mode)
        return f"{symmetry}{rank + 1}" in boundaries.left_out

    modes, logs = _inside(boundaries, top), np.log(boundaries.limit.x)
    edges = {m: (boundaries.cutoffs[m], *boundaries.later_edges.get(m, ())) for m in modes}
    return {
        "across": ((logs - logs[0]) / np.ptp(logs)).round(4).tolist(),
        "edges": {mode: [*map(samples, curves)] for mode, curves in edges.items()},
        "incomplete": [] if boundaries.left_out == () else [*filter(is_last, modes)],
    }
