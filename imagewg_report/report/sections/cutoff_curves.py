"""Cut-off of the lowest Ex mode (the paper's figure 4)."""

from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.chart import (
    RATIO_TITLE,
    Axis,
    Canvas,
    Figure,
    padded,
    user_label,
)
from imagewg_report.report.toolkit.style import mathtext, series_pen
from imagewg_report.report.toolkit.typeset import RATIO


def make_figures(results: Results, curves: Curves) -> Iterator[Figure]:
    """Ex11's cut-off against a/b, for each material."""
    if not (cutoffs := curves.ex11_by_material):
        return
    canvas = Canvas(225)
    span = next(iter(cutoffs.values())).x
    top = padded("B", mathtext("Cut-off $B$ of Ex11"), *(curve.y for curve in cutoffs.values()))
    panel = canvas.panel(Axis("aspect_ratio", RATIO_TITLE, span[0], span[-1], log=True), top)
    for place, (name, curve) in enumerate(cutoffs.items()):
        panel.curve(name, curve, series_pen(place), user_label(name, at=0.05))
    caption = Markup("{} against {}, by EDC.").format(typeset.modes("The cut-off of Ex11"), RATIO)
    alt = "The cut-off of Ex11 against a/b. The materials' curves fall together towards B = 1."
    yield canvas.finish("ex11-cutoff", caption, alt)
