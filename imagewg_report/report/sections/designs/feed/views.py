"""A feed from the side and from above: with its dimensions, and with its field."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from scipy.ndimage import distance_transform_edt

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import FeedField
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Feed
from imagewg_report.model.layout import feed_stations
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit import drawing, field_plot, style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.lettering import Anchor

_TITLES = N_("From the side"), N_("From above")
_LEVELS = np.array([-30, -25, -20, -15, -10, -5, 0, 5, 10, 100])
_WALL = 4.0  # points
_LEFT, _RIGHT, _TALLEST = 62.0, 105.0, 150.0


class _View(NamedTuple):
    """A feed's heights or widths in metres, at the tip's end, the throat and the mouth."""

    is_plan: bool
    z: FloatArray
    rod: FloatArray
    walls: FloatArray
    layer: float
    housing: float | None

    @classmethod
    def both(cls, section: CrossSection, feed: Feed) -> tuple["_View", "_View"]:
        z, rods, walls = map(np.transpose, zip(*feed_stations(section, feed), strict=True))
        layer, box = section.layer.thickness if section.layer else 0, section.housing
        housing = (box.width, box.height) if box else (None, None)
        side = cls(False, z, rods[1], walls[1], layer, housing[1])
        return side, cls(True, z, rods[0], walls[0], 0, housing[0])

    def draw_metal(self, axes: Axes, ends: tuple[float, float], wall: float, reach: float) -> None:
        """The metal, out to `reach` where it has no end."""
        share, z = 0.5 if self.is_plan else 1, [ends[0], *self.z]
        inner = [*zip(z, share * self.walls[[0, 0, 1, 2]], strict=True)]
        rim = share * self.housing if self.housing else reach
        inner += [(z[-1], rim), (ends[1], rim)] if self.housing else [(z[-1], rim)]
        top = max(rim, share * self.walls.max()) + wall
        outer = [(inner[-1][0], top), (ends[0], top)]
        for sign in (1, -1) if self.is_plan else (1,):
            axes.add_artist(Polygon(np.array(inner + outer) * (1, sign), fc=style.METAL, lw=0))
        if not self.is_plan:
            drawing.block(axes, ends[0], -wall, ends[1] - ends[0], wall, style.METAL, outline=False)

    def rod_outline(self, end: float) -> FloatArray:
        z, sizes = np.array([*self.z, end]), self.rod[[0, 1, 2, 2]]
        lower, upper = (-sizes / 2, sizes / 2) if self.is_plan else (0 * sizes, sizes)
        return np.column_stack([[*z, *z[::-1]], self.layer + np.array([*upper, *lower[::-1]])])


def feed_drawing(name: str, section: CrossSection, feed: Feed) -> Figure:
    """Both views to one scale. Each has the sizes of the waveguide, the tip's end and the rod."""
    views = _View.both(section, feed)
    spans = [view.housing or 1.25 * view.walls[2] for view in views]
    spans = [max(span, view.walls.max()) for span, view in zip(spans, views, strict=True)]
    lead = max(views[1].walls[0], views[0].z[2] / 4)
    ends = -lead, views[0].z[2] + lead
    scale = min((WIDTH - _LEFT - _RIGHT) / (ends[1] - ends[0]), _TALLEST / sum(spans))
    canvas = Canvas(scale * sum(spans) + 84)
    page, top = drawing.drawing_axes(canvas), canvas.height
    left = (WIDTH + _LEFT - _RIGHT - scale * (ends[1] - ends[0])) / 2
    for view, span, title in zip(views, spans, _TITLES, strict=True):
        top -= 20
        axes = _framed(canvas, view, left, top, scale, ends, span)
        view.draw_metal(axes, ends, _WALL / scale, span / (1 + view.is_plan))
        if view.layer:
            drawing.block(axes, 0, 0, ends[1], view.layer, style.GLUE)
        axes.add_artist(Polygon(view.rod_outline(ends[1]), fc=style.ROD, ec=style.INK, lw=0.8))
        drawing.write(page, left, top + 12, _(title), "start", style.MUTED)
        _sizes(page, axes, view, ends)
        top -= scale * span + 2 * _WALL
    x = left + scale * (views[0].z + lead)
    for (start, stop), length in zip(pairwise(x), np.diff(views[0].z), strict=True):
        if length:
            drawing.horizontal_dimension(
                page, start, stop, top - 2, typeset.length(length), top + 4
            )
    page.set_zorder(1)
    caption = _(
        "The feed, to scale. Grey is metal, and blue the rod. The waveguide is on the left."
    )
    flange = "" if section.housing else _("The flange is taken as infinite.")
    alt = _("The feed from the side and from above, with its dimensions.")
    return canvas.finish(name, sentences(caption, flange), alt)


def _framed(
    canvas: Canvas,
    view: _View,
    left: float,
    top: float,
    scale: float,
    ends: tuple[float, float],
    span: float,
) -> Axes:
    """Axes in metres, for a span across the guide and a wall on each side of it."""
    height, floor = scale * span + 2 * _WALL, -span / 2 * view.is_plan - _WALL / scale
    axes = canvas.axes(left, top + _WALL - height, scale * (ends[1] - ends[0]), height)
    axes.set(xlim=ends, ylim=(floor, floor + height / scale))
    return axes


def _sizes(page: Axes, axes: Axes, view: _View, ends: tuple[float, float]) -> None:
    """Across the view: the waveguide, the tip's end, the mouth, the rod and the housing."""

    def across(z: float, size: float, base: float = 0, shift: float = 0) -> None:
        base = -size / 2 if view.is_plan else base
        (x, bottom), (_x, top) = axes.transData.transform([(z, base), (z, base + size)])
        for y in (bottom, top):
            drawing.arrow(page, (x + shift, (bottom + top) / 2), (x + shift, y))
            drawing.line(page, (x, y), (x + 1.3 * shift, y), width=0.4)
        # The text keeps clear of the rod and of the floor.
        y = top - 7 if z == view.z[2] and shift > 0 else max((bottom + top) / 2, axes.bbox.y0 + 10)
        align: Anchor = "end" if shift < 0 else "start"
        drawing.write(page, x + shift + (-4 if shift < 0 else 4), y, typeset.length(size), align)

    across(ends[0], view.walls[0], shift=-7)
    across(ends[1], view.rod[2], view.layer, shift=7)
    if 0 < view.rod[0] != view.rod[1]:
        across(0, view.rod[0], view.layer, shift=-7)
    if view.walls[2] != view.walls[1] and view.walls[2] != view.housing:
        across(view.z[2], view.walls[2], shift=7)
    if view.housing:
        across(ends[1], view.housing, shift=52)


def feed_field(name: str, section: CrossSection, feed: Feed, field: FeedField) -> Figure:
    """|E| in the plane of symmetry, and halfway up the rod."""
    ends, spans = (field.z[0], field.z[-1]), [np.ptp(field.y), np.ptp(field.x)]
    scale = min((WIDTH - 2) / np.ptp(field.z), _TALLEST * 1.3 / sum(spans))
    canvas = Canvas(scale * sum(spans) + 90)
    left, top = (WIDTH - scale * np.ptp(field.z)) / 2, canvas.height
    colours, views = field_plot.strength_colours(len(_LEVELS)), _View.both(section, feed)
    cuts = ("side", field.y, field.side), ("above", field.x, field.top)
    for view, span, title, (plane, across, size) in zip(views, spans, _TITLES, cuts, strict=True):
        axes = _framed(canvas, view, left, top - 20, scale, ends, span)
        # A sample in the metal takes the value of one beside it, so that no wall has a white edge.
        nearest = distance_transform_edt(
            np.isnan(size), return_distances=False, return_indices=True
        )
        decibels = 20 * np.log10(np.maximum(size[tuple(nearest)], 1e-9))
        axes.contourf(field.z, across, decibels, _LEVELS, colors=colours[1:], zorder=0)
        view.draw_metal(axes, ends, _WALL / scale, across[-1])
        axes.add_artist(Polygon(view.rod_outline(ends[1]), fill=False, ec=style.INK, lw=0.6))
        field_plot.write_title(axes, _(title))
        top -= scale * span + 26
        canvas.rows += [
            {"view": plane, "z_mm": 1e3 * z, "across_mm": 1e3 * level, "e_magnitude": float(value)}
            for level, row in zip(across[::3].tolist(), size[::3, ::4], strict=True)
            for z, value in zip(field.z[::4].tolist(), row, strict=True)
            if np.isfinite(value)
        ]
    drawing.scale_bar(axes, left + 1, axes.bbox.y0 - 9, scale)
    levels = [typeset.fixed(level, 0) for level in _LEVELS[:-1]]
    field_plot.colour_key(axes, colours, levels, _("|$E$| over its peak in the waveguide, dB"))
    caption = _(
        "The field along the feed at {frequency}, where it loses most: in the middle plane, and "
        "halfway up the rod. Beyond the mouth, a pattern that varies along the rod is stray power.",
        frequency=typeset.ghz(field.frequency),
    )
    return canvas.finish(name, caption, _("The electric field along the feed."))
