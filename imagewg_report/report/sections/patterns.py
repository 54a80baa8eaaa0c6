"""Mode patterns: a gallery of the EDC modes' fields."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from markupsafe import Markup
from matplotlib import colormaps

from imagewg_report.model.chart_data import Curves, Gallery
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.field_plot import colour_key, outline, panel_grid, record_fields
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import write

_POSITIVE_LEVELS = np.array([0.08, 0.25, 0.45, 0.65, 0.85, 1e3])
_SIGNED_LEVELS = np.append(-_POSITIVE_LEVELS[::-1], _POSITIVE_LEVELS)


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if curves.gallery:
        yield partial(_gallery, "mode-patterns", curves.gallery)


def _gallery(name: str, patterns: Gallery) -> Figure:
    """The main field of each listed mode."""
    x, y = patterns.x, patterns.y
    columns = 3 if len(patterns.patterns) in (3, 5, 6, 9) or patterns.aspect_ratio > 1.5 else 4
    canvas, panels = panel_grid(len(patterns.patterns), columns, x, y)
    colours = colormaps["RdBu_r"](np.linspace(0.08, 0.92, len(_SIGNED_LEVELS) - 1))
    for axes, (mode, field) in zip(panels, patterns.patterns.items(), strict=True):
        axes.contourf(x, y, field, _SIGNED_LEVELS, colors=colours)
        outline(axes, patterns.aspect_ratio, 0)
        write(axes, axes.bbox.intervalx.mean(), axes.bbox.y1 + 5, str(mode), size=9)
    levels = [f"{level:+g}".replace("-", "−") for level in _SIGNED_LEVELS[1:-1]]
    colour_key(canvas, colours, levels, "Field relative to its peak in the rod")
    record_fields(canvas, x, y, {str(mode): field for mode, field in patterns.patterns.items()})
    ratio, frequency = typeset.given(patterns.aspect_ratio), typeset.given(patterns.frequency)
    text = Markup("The main electric field of each mode by EDC, in {} at {} = {} and {} = {}.")
    material = typeset.material(patterns.material)
    caption = text.format(material, typeset.RATIO, ratio, typeset.B, frequency)
    names = ", ".join(map(str, patterns.patterns))
    alt = f"Field patterns of {names}, each with p peaks across the rod and q peaks up it."
    return canvas.finish(name, caption, alt)
