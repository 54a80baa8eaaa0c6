"""Mode patterns: a gallery of the EDC modes' fields."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from markupsafe import Markup
from matplotlib import colormaps
from matplotlib.patches import Rectangle

from imagewg_report.model.chart_data import FAINTEST_PATTERN, Curves, Gallery
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import field_plot, style, typeset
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
    field_plot.colour_key(panels[0], colours, levels, "Field over its peak in the rod")
    field_plot.record_fields(
        canvas, x, y, {str(mode): field for mode, field in patterns.patterns.items()}
    )
    ratio, frequency = typeset.given(patterns.aspect_ratio), typeset.given(patterns.frequency)
    text = Markup("The main electric field of each mode by EDC, in {} at {} = {} and {} = {}.")
    material = typeset.material(patterns.material)
    caption = text.format(material, typeset.RATIO, ratio, typeset.B, frequency)
    if listed > len(panels):
        caption += f" These are the first {len(panels)} of the {listed} listed modes."
    strong = {mode: abs(field) > FAINTEST_PATTERN for mode, field in patterns.patterns.items()}
    if cropped := [str(mode) for mode, each in strong.items() if field_plot.is_cropped(each)]:
        caption += typeset.modes(
            f" The field goes on past the plot’s edge for {', '.join(cropped)}."
        )
    names = ", ".join(map(str, patterns.patterns))
    alt = f"Field patterns of {names}, each with p peaks across the rod and q peaks up it."
    return canvas.finish(name, caption + note, alt)
