"""Closed forms: the errors of the paper's three formulas."""

from collections.abc import Iterator

from imagewg_report.model.chart_data import Curve, Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit.chart import Axis, Canvas, Figure, padded, user_label
from imagewg_report.report.toolkit.style import mathtext, series_pen


def make_figures(results: Results, curves: Curves) -> Iterator[Figure]:
    """Each closed form's error against a/b, for each material."""
    if not results.cases:
        return
    canvas, errors = Canvas(185), curves.closed_form_errors
    for place, (form, by_material) in enumerate(errors.items()):
        percents = {name: Curve(each.x, 100 * each.y) for name, each in by_material.items()}
        span, first = next(iter(percents.values())).x, place == 0
        x = Axis("aspect_ratio", "$a/b$", span[0], span[-1], log=True)
        y = padded("error_percent", "Error, %" if first else "", *(c.y for c in percents.values()))
        panel = canvas.panel(x, y, place, len(errors), mathtext(form.replace(" ", ", ")) + " form")
        for number, (name, curve) in enumerate(percents.items()):
            label = user_label(name, at=0.9) if first else None
            panel.curve(f"{form}: {name}", curve, series_pen(number), label)
    caption = "Each closed form’s error against the exact EDC cut-off. Note the three scales."
    alt = "The errors of the three closed forms against a/b, with one curve for each material."
    yield canvas.finish("closed-form-errors", caption, alt)
