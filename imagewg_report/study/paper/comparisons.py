"""Published tables of cut-offs, recomputed by the formula that each figure came from."""

from imagewg_report.model.case_results import FORMULAS, Compared, ComparedRow, ComparedTable
from imagewg_report.model.study_spec import Comparison, ComparisonRow
from imagewg_report.physics import edc
from imagewg_report.physics.edc.closed_forms import CLOSED_FORMS


def recompute(table: Comparison) -> ComparedTable:
    """Set our figure beside each printed one."""
    return ComparedTable(table.title, table.notes, tuple(map(_recompute_row, table.rows)))


def _recompute_row(row: ComparisonRow) -> ComparedRow:
    guide = row.permittivity, row.aspect_ratio

    def computed(formula: str) -> float:
        if formula == "exact":
            return float(edc.cutoff(row.mode, *guide))
        return float(CLOSED_FORMS[row.mode, formula](*guide))

    figures = {
        formula: Compared(printed, computed(formula))
        for formula in FORMULAS
        if (printed := getattr(row, formula)) is not None
    }
    return ComparedRow(row.mode, *guide, figures, row.rigorous, row.rigorous_source)
