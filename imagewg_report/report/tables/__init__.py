"""Every table of a report, by name. Making them needs neither Matplotlib nor WeasyPrint."""

from imagewg_report.model.results import Results
from imagewg_report.report.tables.cases import case_tables
from imagewg_report.report.tables.designs import design_tables
from imagewg_report.report.tables.materials import materials_table
from imagewg_report.report.tables.paper import paper_tables
from imagewg_report.report.toolkit.table import Table


def all_tables(results: Results) -> dict[str, Table]:
    """The tables that these results give, under the names of their CSV files."""
    tables = (
        *case_tables(results),
        *design_tables(results),
        *paper_tables(results),
        materials_table(results.spec),
    )
    return {table.name: table for table in tables}
