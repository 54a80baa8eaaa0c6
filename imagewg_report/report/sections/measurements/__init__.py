"""Measurements: measured lines beside their prediction, and the numbers fitted to them."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.measurement_results import MeasurementResult
from imagewg_report.model.results import Results
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.sections.measurements import findings, tables
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table


def make_tables(results: Results) -> Iterator[Table]:
    for slug, result in _by_slug(results):
        if result.extraction:
            yield tables.points_table(f"measured-{slug}", result)
        if result.fit:
            yield tables.fit_table(f"fit-{slug}", result, result.fit)
            yield tables.budget_table(f"uncertainty-{slug}", result.fit)


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    from imagewg_report.report.sections.measurements import charts

    for slug, result in _by_slug(results):
        if found := result.extraction:
            fitted = result.fit.curves if result.fit else None
            yield partial(
                charts.index_and_loss, f"measured-{slug}", found, result.prediction, fitted
            )
            if result.prediction and result.agreement != "no-verdict":
                model = result.prediction.nominal if fitted is None else fitted
                yield partial(charts.residuals, f"residuals-{slug}", found, model, bool(result.fit))
        yield partial(charts.raw_lines, f"raw-{slug}", result.measurement.lines, result.network)


def make_context(results: Results) -> dict[str, object]:
    measurements = [
        {
            "name": result.measurement.name,
            "slug": slug,
            "answer": findings.answer(result),
            "warnings": result.warnings,
            "yaml": findings.as_yaml(result),
        }
        for slug, result in _by_slug(results)
    ]
    return {"measurements": measurements}


def _by_slug(results: Results) -> Iterator[tuple[str, MeasurementResult]]:
    names = (each.measurement.name for each in results.measurements)
    return zip(slugs(names, "measurement"), results.measurements, strict=True)
