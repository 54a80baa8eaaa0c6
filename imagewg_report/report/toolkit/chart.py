"""A thin layer over Matplotlib: fixed layout, labels on the curves, and a CSV of what was drawn."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from markupsafe import escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure as MatplotlibFigure
from matplotlib.patches import Rectangle
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from imagewg_report.model.chart_data import Curve
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit.axis import Axis, draw_strokes, draw_x_axis, draw_y_axis, ticks
from imagewg_report.report.toolkit.csv_file import Value, to_csv
from imagewg_report.report.toolkit.figure import Figure, Mark
from imagewg_report.report.toolkit.label_placement import Placer
from imagewg_report.report.toolkit.lettering import (
    TO_BASELINE,
    Label,
    text_size,
    text_width,
    write,
    written_on,
)
from imagewg_report.report.toolkit.shapes import shapes_in
from imagewg_report.report.toolkit.style import BAND, INK, MUTED, RULE, Pen
from imagewg_report.report.toolkit.svg import to_svg

WIDTH = 493.0
"""The width of the PDF's text, in points."""

KEY_HEIGHT = 13.0
"""The room for a `swatch_key`."""


@dataclass
class Canvas:
    """One figure in the making. Positions are in points from its lower left corner."""

    height: float
    width: float = WIDTH
    rows: list[dict[str, Value]] = field(default_factory=list)
    undrawn: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._figure = MatplotlibFigure(figsize=(self.width / 72, self.height / 72), dpi=72)
        self._panels: list[Panel] = []

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        """Bare axes for a drawing, in a box given in points."""
        box = (left / self.width, bottom / self.height, width / self.width, height / self.height)
        axes = self._figure.add_axes(box)
        axes.set_axis_off()
        return axes

    def panel(
        self,
        x: Axis,
        y: Axis,
        place: int = 0,
        of: int = 1,
        title: str = "",
        headroom: float = 0,
        footroom: float = 0,
    ) -> "Panel":
        """A chart, at `place` (from 0) in a row `of` so many.

        `headroom` and `footroom` are the points kept free above and below it.
        """
        left, gutter, bottom, top = 38, 46, 31 + footroom, headroom + (18 if title else 7)
        width = (self.width - left - 8 - gutter * (of - 1)) / of
        axes = self.axes(left + place * (width + gutter), bottom, width, self.height - bottom - top)
        if title:
            write(axes, axes.bbox.x0, axes.bbox.y1 + 7, title, "start")
        self._panels.append(Panel(self, axes, x, y))
        return self._panels[-1]

    def finish(
        self, name: str, caption: str, alt: str, readout: dict[str, Any] | None = None
    ) -> Figure:
        """Place the labels and save. `caption` may be markup; `alt` is plain text."""
        labels = written_on(self._figure)
        marks = [shape for axes in self._figure.axes for shape in shapes_in(axes)]
        for panel in self._panels:
            labels += panel.labels
            marks += panel.marks
            panel.place_labels()
        keys = list(dict.fromkeys(key for row in self.rows for key in row))
        rows = ([row.get(key) for key in keys] for row in self.rows)
        csv = to_csv(keys, rows, [6] * len(keys)) if keys else ""
        svg = to_svg(self._figure, name, alt)
        shown = tuple(labels), tuple(marks), frozenset(self.undrawn)
        return Figure(name, escape(caption), alt, svg, csv, readout, *shown)


class Panel:
    """One pair of axes, whose labels are placed once all its curves are known."""

    def __init__(self, canvas: Canvas, axes: Axes, x: Axis, y: Axis) -> None:
        self.axes, self.x, self.y, self._canvas = axes, x, y, canvas
        draw_x_axis(axes, x)
        draw_y_axis(axes, y)
        grid = [(x.low, level, x.high, level, np.nan, np.nan) for level in ticks(y)]
        axes.plot(*np.reshape(grid, (-1, 2)).T, color=RULE, linewidth=0.5, zorder=0.5)
        self._placer = Placer(*axes.bbox.get_points())
        self._labels: list[tuple[Label, FloatArray, str]] = []
        self._callouts: list[tuple[Label, FloatArray, str]] = []
        self._notes: list[tuple[str, FloatArray, str]] = []
        self.labels: list[str] = []
        """The text that `place_labels` is to write, whether or not it finds room."""
        self.marks: list[Mark] = []

    @property
    def box(self) -> list[float]:
        """Its left, top, width and height, in points from the figure's upper left corner."""
        left, bottom, width, height = self.axes.bbox.bounds
        return [left, self._canvas.height - bottom - height, width, height]

    def curve(self, series: str | None, curve: Curve, pen: Pen, label: Label | None = None) -> None:
        """Draw a curve, and record it in the CSV under `series` unless that is None."""
        self.axes.plot(*curve, color=pen.colour, lw=pen.width, linestyle=(0, pen.dashes or None))
        line = self._placer.add_line(self._on_page(*curve))
        if label and len(line) and np.isfinite(curve.y).sum() > 1:
            self._labels.append((label, line, pen.colour))
            self.labels.append(label.text)
        self.record(series, curve, f"the line '{label.text}'" if label else "a line")

    def points(self, series: str | None, curve: Curve, **style: Any) -> None:
        """Mark single points."""
        look: dict[str, Any] = {"marker": "o", "markersize": 4.5, "color": INK}
        look |= {"markeredgecolor": "white", "markeredgewidth": 0.6}
        self.axes.plot(*curve, linestyle="", zorder=4, clip_on=False, **look | style)
        for centre in self._on_page(*curve)[np.isfinite(curve.y)]:
            self._placer.add_box(centre, np.array([5.0, 5.0]))
        self.record(series, curve)

    def vline(self, x: float, pen: Pen, label: Label | None = None) -> None:
        """A vertical line across the panel, at `x` in the units of the CSV."""
        line = Curve(np.array([x, x]), np.array([self.y.low, self.y.high]))
        self.curve(None, line, pen, label)

    def note(self, text: str, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        """Name a region, at the first of some places where there is room; or not at all."""
        self.labels.append(text)
        self._notes.append((text, self._on_page(x, y), colour))

    def callout(self, text: str, x: float, y: float, colour: str = INK) -> None:
        """Name a point, as near to it as there is room, with a line to it."""
        self.labels.append(text)
        self._callouts.append((Label(text, bold=True), self._on_page(x, y)[0], colour))

    def record(self, series: str | None, curve: Curve, mark: str = "a point") -> None:
        """Add a curve to the CSV; or, if it has no series, to the marks under the name `mark`."""
        if series is None:
            self.marks.append(Mark(mark, tuple(curve.x.tolist()), tuple(curve.y.tolist())))
        else:
            self._canvas.rows += [
                {"series": series, self.x.key: x, self.y.key: y}
                for x, y in zip(curve.x.tolist(), curve.y.tolist(), strict=True)
                if not math.isnan(y)
            ]

    def record_undrawn(self, series: str, curve: Curve) -> None:
        """Add a curve to the CSV alone."""
        self._canvas.undrawn.add(series)
        self.record(series, curve)

    def place_labels(self) -> None:
        """Write the callouts, the labels with least choice, the other labels, and the notes."""
        for label, point, colour in self._callouts:
            self._point_to(label, point, colour)
        for label, line, colour in sorted(self._labels, key=lambda each: len(each[1])):
            centre = self._placer.beside(line, text_size(label), label.at, label.side)
            if centre is None:
                self._point_to(label, line[len(line) // 2], colour)
            else:
                self._write(label, centre, colour)
        for text, places, colour in self._notes:
            if (free := self._placer.among(places, text_size(text))) is not None:
                self._write(Label(text), free, colour)

    def _point_to(self, label: Label, point: FloatArray, colour: str) -> None:
        centre, edge = self._placer.around(point, text_size(label))
        self._write(label, centre, colour)
        draw_strokes(self.axes, [(*point, *edge)], colour, 0.5)

    def _write(self, label: Label, centre: FloatArray, colour: str) -> None:
        write(self.axes, centre[0], centre[1] - TO_BASELINE, label, colour=colour)

    def _on_page(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        places = np.column_stack(np.broadcast_arrays(np.atleast_1d(x), y))
        return np.asarray(self.axes.transData.transform(places))


def shade_band(axes: Axes, low: float, high: float) -> None:
    """A design's band, on axes that have their range."""
    left, right = axes.transData.transform([(low, 1), (high, 1)])[:, 0]
    axes.axvspan(low, high, color=BAND, linewidth=band_outline(right - left), zorder=0)


def band_outline(width: float) -> float:
    """The width of an outline that keeps a narrow band visible, and leaves a wide one true."""
    return max(2.5 - width, 0)


def swatch_key(axes: Axes, fills: Mapping[str, str], outlined: str = "") -> None:
    """A row of named colours along the bottom of the figure, centred under some axes.

    The one that is named as `outlined` has a dark edge.
    """
    widths = [text_width(text) + 29 for text in fills]
    left = axes.bbox.x0 + (axes.bbox.width - sum(widths)) / 2 + 7
    for (text, fill), width in zip(fills.items(), widths, strict=True):
        edge, thickness = (INK, 0.8) if text == outlined else (MUTED, 0.3)
        swatch = Rectangle((left, 2.5), 11, 7, fc=fill, ec=edge, lw=thickness)
        axes.add_artist(swatch).set(transform=IdentityTransform(), clip_on=False)
        write(axes, left + 14, 3.2, text, "start", MUTED)
        left += width
