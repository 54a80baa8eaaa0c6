"""Mode charts: one for each material (the paper's figure 5)."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from imagewg_report.locale import N_, _, html_, sentences
from imagewg_report.model.case_results import Case
from imagewg_report.model.chart_data import MAX_CHARTED_MODES, Curve, Curves, ModeChart
from imagewg_report.model.results import Results
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.toolkit import mode_captions, style, typeset
from imagewg_report.report.toolkit.chart import KEY_HEIGHT, Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.mode_chart import (
    STRIP_HEIGHT,
    chart_axes,
    draw_boundaries,
    draw_regions,
    draw_strip,
    finish_chart,
)
from imagewg_report.report.toolkit.style import Pen, mode_pen

_MAX_MARKED_CASES = 40


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    names = slugs((chart.material.name for chart in curves.mode_charts), "material")
    modes, listed = [*map(str, results.spec.modes)], results.spec.vector_modes
    for chart, slug in zip(curves.mode_charts, names, strict=True):
        cases = [case for case in results.cases if case.material == chart.material]
        yield partial(_chart, f"mode-chart-{slug}", chart, cases, modes, listed)


def _chart(
    name: str, chart: ModeChart, cases: Sequence[Case], modes: Sequence[str], listed: Sequence[str]
) -> Figure:
    """A material's chart, with the study's cases on it."""
    canvas = Canvas(285 + KEY_HEIGHT)
    assert chart.edc is not None
    panel = canvas.panel(*chart_axes(chart), headroom=STRIP_HEIGHT, footroom=KEY_HEIGHT)
    draw_regions(panel, chart)
    draw_strip(panel, chart.headline.stretches)
    first = [stretch.mode for stretch in chart.edc.stretches]
    for mode in dict.fromkeys([*first, *modes[:MAX_CHARTED_MODES]]):
        if mode in chart.edc.cutoffs:
            pen = mode_pen(mode)._replace(width=0.8) if chart.vector else mode_pen(mode)
            label = Label(mode, at=0.9) if chart.vector or mode not in first else None
            panel.curve(f"EDC {mode}", chart.edc.cutoffs[mode], pen, label)
    draw_boundaries(panel, chart)
    panel.vline(1, Pen(style.MUTED, 0.6, (1, 2)), Label(_("critical ratio"), at=0.97, side=-1))

    solved = [(case.aspect_ratio, case.headline) for case in cases if case.headline]
    caption: list[str] = [
        html_("Mode chart of {material}.", material=typeset.material(chart.material))
    ]
    if chart.vector:
        caption.append(_("Solid lines and shading are full-vector; broken lines are EDC."))
    else:
        caption.append(_("All curves are EDC’s. The shaded region is single-mode."))
    if 0 < len(solved) <= _MAX_MARKED_CASES:
        ratios = np.array([ratio for ratio, _limits in solved])
        limits = np.array([each.single_mode_limit for _ratio, each in solved])
        starts = np.array([each.usable_from or np.nan for _ratio, each in solved])
        hollow = {"color": "white", "markeredgecolor": style.GREEN, "markeredgewidth": 1}
        panel.points("cases: limit", Curve(ratios, limits), markersize=5.5)
        starts[starts >= chart.top] = np.nan
        panel.points("cases: usable from", Curve(ratios, starts), **hollow)
        caption.append(_("Dots are the edges of each case’s usable band."))
    elif solved:
        caption.append(
            _(
                "The study has too many ratios to mark; see {file} for each.",
                file="tables/summary.csv",
            )
        )
    if len(modes) > MAX_CHARTED_MODES:
        caption.append(_(mode_captions.ONLY_THE_FIRST, number=MAX_CHARTED_MODES))
    return finish_chart(canvas, panel, name, sentences(*caption), chart, listed, _alt_text(chart))


def _alt_text(chart: ModeChart) -> str:
    headline, material = chart.headline, chart.material.label
    if not headline.stretches:
        return _("Mode chart of {material}. No higher mode is guided in it.", material=material)
    limits = headline.limit.y[np.isfinite(headline.limit.y)]
    stretches = "; ".join(
        _(
            "{mode} up to a/b = {ratio:.2f}",
            mode=typeset.first_mode([each.mode], each.resembles),
            ratio=each.high,
        )
        for each in headline.stretches
    )
    text = N_(
        "Mode chart of {material}. The single-mode limit goes from B = {first:.2f} to {last:.2f} "
        "as the rod widens. The first higher mode is {modes}."
    )
    return _(text, material=material, first=limits[0], last=limits[-1], modes=stretches)
