"""Designs compared: those that share a band, ranked by their loss."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.sections.ranking.groups import groups
from imagewg_report.report.sections.ranking.table import finding, ranking_table
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table


def make_tables(results: Results) -> Iterator[Table]:
    yield from map(ranking_table, groups(results.designs))


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    from imagewg_report.report.sections.ranking.chart import ranking_chart

    for group in groups(results.designs):
        yield partial(ranking_chart, group.name, group)


def make_context(results: Results) -> dict[str, object]:
    """The page leaves out a band in which no design passes. Its table and figure are kept."""
    found = [
        {"id": group.name, "finding": finding(group), "ranked": len(group.ranked)}
        for group in groups(results.designs)
        if any(result.assessment.passed for result in group.designs)
    ]
    return {"rankings": found}
