"""Charts of old against new, from results alone. A panel's points and lines are of one method."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from imagewg_report.compare.difference import Difference, Entry
from imagewg_report.locale import _
from imagewg_report.model.chart_data import Curve
from imagewg_report.model.results_file import Json
from imagewg_report.physics import edc
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import DEFAULT_MIN_INDEX
from imagewg_report.report.toolkit.axis import FREQUENCY_TITLE, GHZ_TITLE, INDEX_TITLE, Axis, padded
from imagewg_report.report.toolkit.chart import Canvas, Panel, shade_band
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.style import Pen
from imagewg_report.report.toolkit.typeset import METHOD_NAMES
from imagewg_report.spec import limits
from imagewg_report.support.text import printable

_POINTS = 161
_ROW = 150.0
_EDGES = {"single_mode_limit": "Single-mode limit", "usable_from": "Usable from"}


class _Side(NamedTuple):
    name: str
    pen: Pen
    marks: dict[str, Any]


_OLD = _Side(
    "old",
    Pen("#c85200", 1.5, (4, 2.5)),
    {
        "markersize": 7,
        "markerfacecolor": "none",
        "markeredgecolor": "#c85200",
        "markeredgewidth": 1,
    },
)
_NEW = _Side("new", Pen("#0072b2", 1.2), {"color": "#0072b2"})


def by_material(entries: Sequence[Entry]) -> list[list[Entry]]:
    """The cases that differ, in one group for each material."""
    groups = defaultdict(list)
    for entry in entries:
        if entry.kind == "case":
            groups[(entry.new or entry.old or {})["material"]].append(entry)
    return list(groups.values())


def material_overlay(name: str, cases: Sequence[Entry], difference: Difference) -> Figure:
    """Both edges of one material's usable band against a/b, with the cases that differ."""
    sides = [
        (side, entries, results.get("min_effective_index", DEFAULT_MIN_INDEX))
        for side, results in ((_OLD, difference.old), (_NEW, difference.new))
        if (entries := [entry for case in cases if (entry := getattr(case, side.name))])
    ]
    given = [entry["aspect_ratio"] for _, entries, _ in sides for entry in entries]
    given = np.clip(given, *limits.ASPECT_RATIO).tolist()
    ratios = np.geomspace(min(given) / 1.6, max(given) * 1.6, _POINTS)
    x = Axis("aspect_ratio", "Aspect ratio $a/b$", ratios[0], ratios[-1], log=True)

    methods = [m for m in ("vector", "edc") if any(e.get(m) for _, each, _ in sides for e in each)]
    canvas = Canvas(_ROW * max(len(methods), 1))
    for (row, method), (column, (key, title)) in product(
        enumerate(methods), enumerate(_EDGES.items())
    ):
        drawn = []
        for side, entries, index in sides:
            line = marks = _curve(
                [(e["aspect_ratio"], (e.get(method) or {}).get(key)) for e in entries]
            )
            if method == "edc":
                line = _edc_edge(key, entries[0]["permittivity"], ratios, index)
            drawn.append((side, line, marks))
        above, below = _ROW * row, _ROW * (len(methods) - 1 - row)
        y, heading = _axis(FREQUENCY_TITLE, drawn), f"{title}, {METHOD_NAMES[method]}"
        _overlay(canvas.panel(x, y, column, 2, heading, above, below), x, drawn)

    material = printable(sides[-1][1][0]["material"])
    caption = Markup("<b>{}.</b> Points are the cases that differ.").format(material)
    if "vector" in methods:
        caption += " In the full-vector panels, lines only join the points."
    return canvas.finish(name, caption, f"Old and new edges of the usable band of {material}.")


def _edc_edge(key: str, permittivity: float, ratios: FloatArray, min_index: float) -> Curve:
    if key == "usable_from":
        return Curve(ratios, edc.frequency_at_index(permittivity, ratios, min_index))
    return Curve(ratios, edc.single_mode_limit(permittivity, ratios))


def design_overlay(name: str, entry: Entry) -> Figure | None:
    """A design's index and loss against frequency; None if neither side has a rod to draw."""
    sides = [
        (side, design)
        for side, design in ((_OLD, entry.old), (_NEW, entry.new))
        if design and design["width_mm"] and design["height_mm"]
    ]
    if not sides:
        return None
    landmarks = [ghz for _, design in sides for ghz in _landmarks(design)]
    indices, losses = (
        [(side, _points(each, key), _points(each, key)) for side, each in sides]
        for key in ("n_eff", "total_loss_db_per_m")
    )
    lossy = any(len(loss.x) for _, _, loss in losses)

    canvas, x = (
        Canvas(190),
        Axis("frequency_ghz", GHZ_TITLE, 0.95 * min(landmarks), 1.05 * max(landmarks)),
    )
    panel = canvas.panel(x, _axis("", indices), 0, 1 + lossy, _(INDEX_TITLE))
    band = sides[-1][1]["band_ghz"]
    shade_band(panel.axes, band["from"], band["to"])
    for side, design in sides:
        if limit := design["vector"].get("single_mode_limit_ghz"):
            panel.vline(limit, side.pen._replace(width=0.7), Label(f"{side.name} limit", 0.2))
    _overlay(panel, x, indices)
    if lossy:
        x = padded(x.key, x.title, *(loss.x for _, _, loss in losses))
        _overlay(canvas.panel(x, _axis("", losses), 1, 2, "Total loss, dB/m"), x, losses)

    caption = Markup(
        "<b>{}.</b> All values are full-vector results; lines only join the points. "
        "The band is yellow."
    ).format(entry.title)
    return canvas.finish(name, caption, f"Old and new effective index and loss of {entry.title}.")


_Drawn = Sequence[tuple[_Side, Curve, Curve]]
"""For each side, a line and some points."""


def _overlay(panel: Panel, x: Axis, drawn: _Drawn) -> None:
    for side, line, marks in drawn:
        if is_joined := np.isfinite(line.y).sum() > 1:
            panel.curve(None, line, side.pen, Label(side.name, 0.3 if side is _OLD else 0.6))
        within = (x.low <= marks.x) & (marks.x <= x.high)
        if within.any():
            panel.points(None, Curve(marks.x[within], marks.y[within]), **side.marks)
            if not is_joined:
                panel.callout(side.name, marks.x[within][0], marks.y[within][0], side.pen.colour)


def _axis(title: str, drawn: _Drawn) -> Axis:
    heights = np.concatenate([curve.y for _, *curves in drawn for curve in curves])
    known = heights[np.isfinite(heights)]
    return padded("y", title, known if len(known) else 1)


def _landmarks(design: Json) -> Iterator[float]:
    yield from (design["band_ghz"]["from"], design["band_ghz"]["to"])
    yield from (point["frequency_ghz"] for point in design["vector"].get("points", ()))
    if limit := design["vector"].get("single_mode_limit_ghz"):
        yield limit


def _points(design: Json, key: str) -> Curve:
    return _curve([(at["frequency_ghz"], at.get(key)) for at in design["vector"].get("points", ())])


def _curve(points: Sequence[tuple[float, float | None]]) -> Curve:
    known = np.array(sorted(point for point in points if point[1] is not None)).reshape(-1, 2)
    return Curve(known[:, 0], known[:, 1])
