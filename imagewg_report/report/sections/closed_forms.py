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
    canvas = Canvas(185)
    for place, (form, by_material) in enumerate(curves.closed_form_errors.items()):
        span = next(iter(by_material.values())).x
        y = padded(
            "error_percent", "Error, %" * (place == 0), *(100 * c.y for c in by_material.values())
        )
        x = Axis("aspect_ratio", "$a/b$", span[0], span[-1], log=True)
        panel = canvas.panel(
            x, y, place, len(curves.closed_form_errors), mathtext(form.replace(" ", ", ")) + " form"
        )
        for number, (name, curve) in enumerate(by_material.items()):
            labels = [user_label(name, at=0.9)] * (place == 0)
            panel.curve(
                f"{form}: {name}", Curve(curve.x, 100 * curve.y), series_pen(number), *labels
            )
    caption = "Each closed form’s error against the exact EDC cut-off. Note the three scales."
    alt = "The errors of the three closed forms against a/b, with one curve for each material."
    yield canvas.finish("closed-form-errors", caption, alt)
