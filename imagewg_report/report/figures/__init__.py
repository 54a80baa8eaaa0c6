"""Every figure of a report, by name."""

from collections.abc import Callable, Iterator

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.figures import band, drawings, fields, mode_chart, trends
from imagewg_report.report.figures.dispersion import dispersion
from imagewg_report.report.figures.error_map import error_map
from imagewg_report.report.output.file_names import design_slugs, guide_slugs, slugs
from imagewg_report.report.toolkit.chart import Figure
from imagewg_report.report.toolkit.style import house_style

__all__ = ["Figure", "all_figures"]


def all_figures(results: Results) -> dict[str, Figure]:
    """The figures that these results give, under the names of their SVG files."""
    assert results.curves is not None
    with house_style():
        figures = [*_of_the_grid(results, results.curves), *_of_designs(results, results.curves)]
    return {figure.name: figure for figure in figures}


def _of_the_grid(results: Results, curves: Curves) -> Iterator[Figure]:
    spec = results.spec
    if "geometry" not in spec.report.omit:
        yield drawings.geometry()

    names = slugs((chart.material.name for chart in curves.mode_charts), "material")
    for chart, slug in zip(curves.mode_charts, names, strict=True):
        cases = [case for case in results.cases if case.material is chart.material]
        yield mode_chart.material_chart(f"mode-chart-{slug}", chart, [*map(str, spec.modes)], cases)
    names = guide_slugs(curves.dispersions)
    for guide, slug in zip(curves.dispersions, names, strict=True):
        yield dispersion(f"dispersion-{slug}", guide)
    if curves.gallery:
        yield fields.gallery(curves.gallery)
    if curves.limit_by_permittivity:
        yield trends.limit_against_permittivity(curves.limit_by_permittivity, results.cases)

    optional: dict[str, Callable[[], Figure]] = {
        "graphical_solution": lambda: trends.graphical_solution(curves.materials),
        "cutoff_curves": lambda: trends.ex11_cutoff(curves.ex11_by_material),
        "closed_forms": lambda: trends.closed_form_errors(curves.closed_form_errors),
        "error_map": lambda: error_map(results.cases),
    }
    yield from (
        draw() for name, draw in optional.items() if name in spec.report.add and results.cases
    )


def _of_designs(results: Results, curves: Curves) -> Iterator[Figure]:
    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        if result.size:
            yield drawings.design_drawing(f"drawing-{slug}", result)
        if analysis := result.analysis:
            yield band.ruler(f"ruler-{slug}", result, analysis)
            if own := curves.designs.get(result.design.name):
                yield mode_chart.design_chart(f"operating-line-{slug}", own.chart, result)
                yield band.dispersion_and_loss(f"across-band-{slug}", result, analysis, own)
                yield fields.design_fields(f"fields-{slug}", result, own.fields)
