"""Limit against permittivity (the paper's figure 6)."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from markupsafe import Markup

from imagewg_report.locale import _, html_, sentences
from imagewg_report.model.case_results import Case
from imagewg_report.model.chart_data import Curve, Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.axis import Axis, padded
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.selection_captions import selection
from imagewg_report.report.toolkit.style import Pen, series_pen


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if limits := curves.limit_by_permittivity:
        rigorous = {ratio: _rigorous_limits(results.cases, ratio) for ratio in limits}
        note = selection(results.spec, ratios=limits)
        yield partial(_limits, "limit-against-permittivity", limits, rigorous, note)


def _limits(
    name: str, limits: Mapping[float, Curve], rigorous: Mapping[float, Curve], note: Markup
) -> Figure:
    """EDC's limit for several shapes, with the vector solver's at the study's own materials."""
    span = limits[1].x
    x = Axis("permittivity", _("Relative permittivity $ε_{{r}}$"), span[0], span[-1], log=True)
    heights = (curve.y for curve in (*limits.values(), *rigorous.values()))
    canvas, title = Canvas(200), _("Single-mode limit $B$")
    every = canvas.panel(x, padded("B", title, *heights), 0, 2, _("For each $a/b$"))
    closer = padded("B", title, limits[1].y, rigorous[1].y)
    critical = canvas.panel(x, closer, 1, 2, _("At the critical ratio, $a/b$ = 1"))

    for place, (ratio, curve) in enumerate(limits.items()):
        pen, text = series_pen(place), typeset.given(ratio)
        marker = {"color": pen.colour, "marker": "osD^vP"[place % 6]}
        points, tie = rigorous[ratio], Pen(pen.colour, 0.4)
        every.curve(f"EDC, a/b {text}", curve, pen, Label(text, 0.05))
        every.curve(None, points, tie, Label(text, 0.5, +1) if _far_apart(points, curve) else None)
        every.points(f"vector, a/b {text}", points, **marker)
        if ratio == 1:
            critical.curve(None, curve, pen, Label(_("Ex11 = Ey21, EDC"), 0.35, -1))
            critical.curve(None, points, tie, Label(_("full vector"), 0.3, +1))
            critical.points(None, points, **marker)
    caption = html_("The single-mode limit against <i>ε</i><sub>r</sub>. Curves are EDC’s.")
    if any(points.x.size for points in rigorous.values()):
        caption = sentences(caption, _("Markers of the same colour are full-vector results."))
    alt = _("The single-mode limit B against permittivity, with one curve for each aspect ratio.")
    return canvas.finish(name, sentences(caption, note), alt)


def _rigorous_limits(cases: Sequence[Case], ratio: float) -> Curve:
    points = sorted(
        (case.material.permittivity, case.rigorous.single_mode_limit)
        for case in cases
        if case.rigorous and case.aspect_ratio == ratio
    )
    return Curve(*np.reshape(points, (-1, 2)).T)


def _far_apart(points: Curve, curve: Curve) -> bool:
    """Whether markers are too far from their curve to go without a label of their own."""
    return bool((points.y > 1.15 * np.interp(points.x, *curve)).any())
