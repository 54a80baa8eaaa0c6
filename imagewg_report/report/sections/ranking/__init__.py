"""Designs compared: those that share a band, ranked by their loss."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.results import Results
from imagewg_report.report.sections.ranking.groups import groups
from imagewg_report.report.sections.ranking.table import finding, ranking_table
from imagewg_report.report.toolkit.table import Table

if TYPE_CHECKING:
    from imagewg_report.report.toolkit.chart import Figure


def make_tables(results: Results) -> Iterator[Table]:
    yield from map(ranking_table, groups(results.designs))


def make_figures(results: Results, curves: Curves) -> Iterator["Figure"]:
    from imagewg_report.report.sections.ranking.chart import ranking_chart

    yield from map(ranking_chart, groups(results.designs))


def make_context(results: Results) -> dict[str, object]:
    found = [{"id": group.name, "finding": finding(group)} for group in groups(results.designs)]
    return {"rankings": found}
