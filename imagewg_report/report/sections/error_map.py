"""The error of EDC, over the study's permittivities and aspect ratios."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import SymLogNorm

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.case_results import Case
from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.axis import RATIO_TITLE
from imagewg_report.report.toolkit.chart import WIDTH, Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import TO_BASELINE, write

_MAX_SIDE = 12
_ROW = 17.0


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    if results.cases:
        yield partial(_error_map, "edc-error-map", results.cases)


def _error_map(name: str, cases: Sequence[Case]) -> Figure:
    """EDC's error in each edge of the usable band, as a grid of numbers shaded by size."""
    by_place = {(case.material.permittivity, case.aspect_ratio): case for case in cases}
    permittivities, ratios = (_thinned(sorted(set(side))) for side in zip(*by_place, strict=True))
    errors: dict[str, Callable[[Case], float | None]] = {
        _("Single-mode limit: EDC’s error, %"): lambda case: case.limit_error,
        _("Usable band’s lower edge: EDC’s error, %"): lambda case: case.usable_error,
    }
    grid_height = _ROW * len(permittivities)
    canvas = Canvas(2 * (grid_height + 52))
    for place, (title, error) in enumerate(errors.items()):
        values = [[error(by_place[eps, ratio]) for ratio in ratios] for eps in permittivities]
        axes = canvas.axes(38, 31 + (1 - place) * (grid_height + 52), WIDTH - 46, grid_height)
        write(axes, axes.bbox.x0, axes.bbox.y1 + 5, title, "start")
        _draw(axes, 100 * np.array(values, dtype=float), permittivities, ratios)
    keys = ("permittivity", "aspect_ratio", "limit_error", "usable_from_error")
    rows = ((*point, case.limit_error, case.usable_error) for point, case in by_place.items())
    canvas.rows += [dict(zip(keys, row, strict=True)) for row in rows]
    caption = _(
        "EDC against the full-vector solver. "
        "It is too low in an orange cell, and too high in a purple one."
    )
    if (shown := len(permittivities) * len(ratios)) < len(by_place):
        text = N_(
            "The grids show {shown} of the {total:,} cases; the figure’s CSV file has them all."
        )
        caption = sentences(caption, _(text, shown=shown, total=len(by_place)))
    alt = _("Two grids of EDC's error in per cent, over permittivity and aspect ratio.")
    return canvas.finish(name, caption, alt)


def _thinned(values: list[float]) -> list[float]:
    return values[:: -(-len(values) // _MAX_SIDE)]


def _draw(axes: Axes, values: np.ndarray, permittivities: list[float], ratios: list[float]) -> None:
    shade = SymLogNorm(linthresh=10, vmin=-150, vmax=150)
    axes.pcolormesh(values, cmap=colormaps["PuOr"], norm=shade, edgecolor="white", linewidth=1)
    left, bottom, width, height = axes.bbox.bounds
    across = left + width * (np.arange(len(ratios)) + 0.5) / len(ratios)
    baselines = bottom + _ROW * (np.arange(len(permittivities)) + 0.5) - TO_BASELINE
    for (row, column), value in np.ndenumerate(values):
        text = "—" if np.isnan(value) else typeset.fixed(value, 1, signed=True)
        colour = "white" if abs(value) > 25 else style.INK
        write(axes, across[column], baselines[row], text, colour=colour)
    for x, ratio in zip(across, ratios, strict=True):
        write(axes, x, bottom - 10, f"{ratio:.3g}", colour=style.MUTED)
    for baseline, permittivity in zip(baselines, permittivities, strict=True):
        write(axes, left - 4, baseline, f"{permittivity:.3g}", "end", style.MUTED)
    write(axes, left + width / 2, bottom - 23, _(RATIO_TITLE))
    write(axes, left - 29, bottom + height / 2, "$ε_{r}$", vertical=True)
