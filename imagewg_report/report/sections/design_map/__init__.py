"""Design maps: over width and height in millimetres, where each design passes."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.output.file_names import design_slugs
from imagewg_report.report.toolkit.figure import FigureTask


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    from imagewg_report.report.sections.design_map.chart import map_chart

    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        if found := curves.design_maps.get(result.design.name):
            yield partial(map_chart, f"design-map-{slug}", result, found)


def make_context(results: Results) -> dict[str, object]:
    """The designs for which a map was asked, and that have none."""
    asked = results.designs if "design_map" in results.spec.report.add else ()
    return {"unmapped_designs": [r.design.name for r in asked if not r.assessment.is_reliable]}
