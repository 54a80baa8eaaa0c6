"""Closed forms: the errors of the paper's three formulas."""

from collections.abc import Iterator, Mapping
from functools import partial

from markupsafe import Markup

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import Curve, Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit.axis import Axis, padded
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import material_label
from imagewg_report.report.toolkit.selection_captions import selection
from imagewg_report.report.toolkit.style import series_pen

_TITLES = {
    "Ey21 simple": N_("Ey21, simple form"),
    "Ey21 cubic": N_("Ey21, cubic form"),
    "Ex11 cubic": N_("Ex11, cubic form"),
}


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if results.cases:
        note = selection(results.spec, materials=curves.materials)
        yield partial(_errors, "closed-form-errors", curves.closed_form_errors, note)


def _errors(name: str, errors: Mapping[str, Mapping[str, Curve]], note: Markup) -> Figure:
    """Each closed form's error against a/b, for each material."""
    canvas = Canvas(185)
    for place, (form, by_material) in enumerate(errors.items()):
        percents = {key: Curve(each.x, 100 * each.y) for key, each in by_material.items()}
        span, first = next(iter(percents.values())).x, place == 0
        x = Axis("aspect_ratio", "$a/b$", span[0], span[-1], log=True)
        y = padded(
            "error_percent", _("Error, %") if first else "", *(c.y for c in percents.values())
        )
        panel = canvas.panel(x, y, place, len(errors), _(_TITLES[form]))
        for number, (material, curve) in enumerate(percents.items()):
            label = material_label(material, percents, at=0.9) if first else None
            panel.curve(f"{form}: {material!s}", curve, series_pen(number), label)
    caption = _("Each closed form’s error against the exact EDC cut-off. Note the three scales.")
    alt = _("The errors of the three closed forms against a/b, with one curve for each material.")
    return canvas.finish(name, sentences(caption, note), alt)
