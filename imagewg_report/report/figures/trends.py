"""How the cut-offs move with the material and the shape (the paper's figures 3, 4 and 6)."""

from collections.abc import Mapping, Sequence

import numpy as np
from markupsafe import Markup

from imagewg_report.model.chart_data import Curve
from imagewg_report.model.inputs import Material
from imagewg_report.model.results import Case
from imagewg_report.report.figures.mode_chart import RATIO_TITLE
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.chart import Axis, Canvas, Figure, Label, padded, user_label
from imagewg_report.report.toolkit.style import Pen, mathtext, series_pen
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO

PERMITTIVITY_TITLE = r"Relative permittivity $\mathit{ε}_{\mathrm{r}}$"
_LIMIT_TITLE = "Single-mode limit $B$"


def limit_against_permittivity(limits: Mapping[float, Curve], cases: Sequence[Case]) -> Figure:
    """EDC's limit for several shapes, with the vector solver's at the study's own materials."""
    rigorous = {ratio: _rigorous_limits(cases, ratio) for ratio in limits}
    span = limits[1].x
    x = Axis("permittivity", PERMITTIVITY_TITLE, span[0], span[-1], log=True)
    heights = (curve.y for curve in (*limits.values(), *rigorous.values()))
    canvas = Canvas(235)
    every = canvas.panel(x, padded("B", _LIMIT_TITLE, *heights), 0, 2, "For each $a/b$")
    closer = padded("B", _LIMIT_TITLE, limits[1].y, rigorous[1].y)
    critical = canvas.panel(x, closer, 1, 2, "At the critical ratio, $a/b$ = 1")

    for place, (ratio, curve) in enumerate(limits.items()):
        pen, text = series_pen(place), typeset.given(ratio)
        marker = {"color": pen.colour, "marker": "osD^vP"[place % 6]}
        points, tie = rigorous[ratio], Pen(pen.colour, 0.4)
        every.curve(f"EDC, a/b {text}", curve, pen, Label(text, 0.05))
        every.curve(None, points, tie, *[Label(text, 0.5, +1)] * _far_apart(points, curve))
        every.points(f"vector, a/b {text}", points, **marker)
        if ratio == 1:
            critical.curve(None, curve, pen, Label(mathtext("Ex11 = Ey21, EDC"), 0.35, -1))
            critical.curve(None, points, tie, Label("full vector", 0.3, +1))
            critical.points(None, points, **marker)
    marked = any(points.x.size for points in rigorous.values())
    caption = Markup("The single-mode limit against {}. Curves are EDC’s{}.").format(
        EPSILON, "; markers of the same colour are full-vector results" * marked
    )
    alt = "The single-mode limit B against permittivity, with one curve for each aspect ratio."
    return canvas.finish("limit-against-permittivity", caption, alt)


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


def ex11_cutoff(curves: Mapping[str, Curve]) -> Figure:
    """Ex11's cut-off against a/b, for each material."""
    canvas = Canvas(225)
    span = next(iter(curves.values())).x
    top = padded("B", mathtext("Cut-off $B$ of Ex11"), *(curve.y for curve in curves.values()))
    panel = canvas.panel(Axis("aspect_ratio", RATIO_TITLE, span[0], span[-1], log=True), top)
    for place, (name, curve) in enumerate(curves.items()):
        panel.curve(name, curve, series_pen(place), user_label(name, at=0.05))
    caption = Markup("{} against {}, by EDC.").format(typeset.modes("The cut-off of Ex11"), RATIO)
    alt = "The cut-off of Ex11 against a/b. The materials' curves fall together towards B = 1."
    return canvas.finish("ex11-cutoff", caption, alt)


def closed_form_errors(errors: Mapping[str, Mapping[str, Curve]]) -> Figure:
    """Each closed form's error against a/b, for each material."""
    canvas = Canvas(185)
    for place, (form, curves) in enumerate(errors.items()):
        span = next(iter(curves.values())).x
        y = padded(
            "error_percent", "Error, %" * (place == 0), *(100 * c.y for c in curves.values())
        )
        x = Axis("aspect_ratio", "$a/b$", span[0], span[-1], log=True)
        panel = canvas.panel(x, y, place, len(errors), mathtext(form.replace(" ", ", ")) + " form")
        for number, (name, curve) in enumerate(curves.items()):
            labels = [user_label(name, at=0.9)] * (place == 0)
            panel.curve(
                f"{form}: {name}", Curve(curve.x, 100 * curve.y), series_pen(number), *labels
            )
    caption = "Each closed form’s error against the exact EDC cut-off. Note the three scales."
    alt = "The errors of the three closed forms against a/b, with one curve for each material."
    return canvas.finish("closed-form-errors", caption, alt)


def graphical_solution(materials: Sequence[Material]) -> Figure:
    """The curve x·tan x, with the level that solves each material's square-section case."""
    levels = {material.name: material.permittivity * np.pi / 2 for material in materials}
    top = 1.15 * max([8, *levels.values()])
    canvas = Canvas(215)
    panel = canvas.panel(Axis("x", "$x$", 0, 1.6), Axis("x_tan_x", "$x$ tan $x$", 0, top))
    x = np.pi / 2 - np.geomspace(np.pi / 2, 1 / top, 200)
    curve = Curve(x, x * np.tan(x))
    panel.curve("x tan x", curve, Pen(style.INK, 1.6))
    panel.upright(np.pi / 2, Pen(style.MUTED, 0.6, (1, 2)), Label("π/2", at=0.03, side=+1))
    for place, (name, level) in enumerate(levels.items()):
        root = float(np.interp(level, curve.y, curve.x))
        pen = series_pen(place)._replace(width=0.9)
        line = Curve(np.array([0, root]), np.full(2, level))
        panel.curve(
            None, line, pen, user_label(f"{name}: x = {root:.3f}", at=0.15)._replace(side=+1)
        )
        panel.points(name, Curve(line.x[1:], line.y[1:]), color=pen.colour)
    caption = Markup(
        "The curve <i>x</i> tan <i>x</i>. Each level is {}π/2: both equations at {} = 1."
    ).format(EPSILON, RATIO)
    alt = "The curve x tan x, rising to a pole at π/2, crossed by one level for each material."
    return canvas.finish("graphical-solution", caption, alt)
