"""Cut-off of the lowest Ex mode (the paper's figure 4)."""

from collections.abc import Iterator, Mapping
from functools import partial

from markupsafe import Markup

from imagewg_report.locale import _, html_, sentences
from imagewg_report.model.chart_data import Curve, Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.axis import RATIO_TITLE, Axis, padded
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import material_label
from imagewg_report.report.toolkit.selection_captions import selection
from imagewg_report.report.toolkit.style import series_pen


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if curves.ex11_by_material:
        note = selection(results.spec, materials=curves.materials)
        yield partial(_cutoffs, "ex11-cutoff", curves.ex11_by_material, note)


def _cutoffs(name: str, cutoffs: Mapping[str, Curve], note: Markup) -> Figure:
    """Ex11's cut-off against a/b, for each material."""
    canvas = Canvas(205)
    span = next(iter(cutoffs.values())).x
    top = padded("B", _("Cut-off $B$ of Ex11"), *(curve.y for curve in cutoffs.values()))
    panel = canvas.panel(Axis("aspect_ratio", _(RATIO_TITLE), span[0], span[-1], log=True), top)
    for place, (material, curve) in enumerate(cutoffs.items()):
        panel.curve(material, curve, series_pen(place), material_label(material, cutoffs, at=0.05))
    caption = typeset.modes(html_("The cut-off of Ex11 against <i>a</i>/<i>b</i>, by EDC."))
    alt = _("The cut-off of Ex11 against a/b. The materials' curves fall together towards B = 1.")
    return canvas.finish(name, sentences(caption, note), alt)
