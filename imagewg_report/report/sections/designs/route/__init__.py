"""What a design's route adds to its part of the report."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.model.chart_data import BendCurves
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.sections.designs.route import tables
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table


def make_tables(result: DesignResult, slug: str) -> Iterator[Table]:
    design, analysis = result.design, result.analysis
    if not (analysis and (line := analysis.across_band.network)):
        return
    if budgeted := analysis.at_greatest_loss if design.feed else design.route and line:
        yield tables.by_segment(f"budget-{slug}", analysis, budgeted)
    if design.route:
        yield tables.by_frequency(f"route-{slug}", analysis)
        if line.bends:
            yield tables.bends(f"bends-{slug}", line)


def make_figures(
    result: DesignResult, slug: str, curves: BendCurves | None
) -> Iterator[FigureTask]:
    # These import Matplotlib, which the tables must not need.
    from imagewg_report.report.sections.designs.route import bent_field, plan, radius_chart

    if result.design.route and result.size:
        yield partial(plan.route_plan, f"plan-{slug}", result)
    if curves and result.analysis and radius_chart.has_curves(curves.edges):
        yield partial(radius_chart.radius_chart, f"radius-{slug}", result.analysis, curves.edges)
    if curves and curves.field:
        yield partial(bent_field.bent_field, f"bent-field-{slug}", result, curves.field)
