"""Mode patterns: a gallery of the EDC modes' fields."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from markupsafe import Markup
from matplotlib import colormaps
from matplotlib.patches import Rectangle

from imagewg_report.locale import N_, _, html_, sentences
from imagewg_report.model.chart_data import FAINTEST_PATTERN, Curves, Gallery
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import field_plot, mode_captions, style, typeset
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.selection_captions import selection

_POSITIVE_LEVELS = np.array([FAINTEST_PATTERN, 0.25, 0.45, 0.65, 0.85, 1e3])
_SIGNED_LEVELS = np.append(-_POSITIVE_LEVELS[::-1], _POSITIVE_LEVELS)


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if curves.gallery:
        gallery, spec = curves.gallery, results.spec
        note = selection(spec, [gallery.aspect_ratio], [gallery.material])
        yield partial(_gallery, "mode-patterns", gallery, len(spec.modes), note)


def _gallery(name: str, patterns: Gallery, listed: int, note: Markup) -> Figure:
    """The main field of each listed mode."""
    x, y = patterns.x, patterns.y
    columns = 3 if len(patterns.patterns) in (3, 5, 6, 9) or patterns.aspect_ratio > 1.5 else 4
    canvas, panels = field_plot.panel_grid(len(patterns.patterns), columns, x, y, 76)
    colours = colormaps["RdBu_r"](np.linspace(0.08, 0.92, len(_SIGNED_LEVELS) - 1))
    colours[len(colours) // 2] = 1  # white, where there is next to no field
    for axes, (mode, field) in zip(panels, patterns.patterns.items(), strict=True):
        axes.contourf(x, y, field, _SIGNED_LEVELS, colors=colours)
        rod = Rectangle((-patterns.aspect_ratio, 0), 2 * patterns.aspect_ratio, 1, fill=False)
        axes.add_artist(rod).set(edgecolor=style.INK, linewidth=0.8, zorder=3)
        field_plot.write_title(axes, str(mode))
    levels = [f"{level:g}".replace("-", "−") for level in _SIGNED_LEVELS[1:-1]]
    field_plot.draw_scale(panels[-1])
    field_plot.colour_key(panels[0], colours, levels, _("Field over its peak in the rod"))
    fields = {str(mode): field for mode, field in patterns.patterns.items()}
    field_plot.record_fields(canvas, x, y, fields)
    caption = html_(
        "The main electric field of each mode by EDC, in {material} at <i>a</i>/<i>b</i> = {ratio} "
        "and <i>B</i> = {frequency}.",
        material=typeset.material(patterns.material),
        ratio=typeset.given(patterns.aspect_ratio),
        frequency=typeset.given(patterns.frequency),
    )
    if listed > len(panels):
        caption = sentences(caption, _(mode_captions.ONLY_THE_FIRST, number=len(panels)))
    if cropped := tuple(
        mode
        for mode, field in fields.items()
        if field_plot.is_cropped(abs(field) > FAINTEST_PATTERN)
    ):
        text = _("The field goes on past the plot’s edge for {modes}.", modes=cropped)
        caption = sentences(caption, typeset.modes(text))
    alt = N_("Field patterns of {modes}, each with p peaks across the rod and q peaks up it.")
    return canvas.finish(name, sentences(caption, note), _(alt, modes=", ".join(fields)))
