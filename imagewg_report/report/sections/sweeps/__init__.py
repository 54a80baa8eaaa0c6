"""Sweeps: for each, where the design passes, with a chart and a table."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.sections.sweeps import sentences
from imagewg_report.report.sections.sweeps.table import sweep_table
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table


def make_tables(results: Results) -> Iterator[Table]:
    yield from map(sweep_table, _names(results), results.sweeps)


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    from imagewg_report.report.sections.sweeps.chart import sweep_chart

    for name, result in zip(_names(results), results.sweeps, strict=True):
        if any(point.outcome.is_reliable for point in result.points):
            yield partial(sweep_chart, name, result)


def make_context(results: Results) -> dict[str, object]:
    sweeps = [
        {
            "name": result.sweep.name,
            "id": name,
            "answer": sentences.answer(result),
            "coverage": sentences.coverage(result),
            "warnings": result.warnings,
        }
        for name, result in zip(_names(results), results.sweeps, strict=True)
    ]
    return {"sweeps": sweeps}


def _names(results: Results) -> list[str]:
    return [f"sweep-{slug}" for slug in slugs((s.sweep.name for s in results.sweeps), "sweep")]
