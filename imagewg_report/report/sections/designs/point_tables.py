"""A design's tables with one row for each frequency."""

from dataclasses import replace

from markupsafe import Markup

from imagewg_report.model.results import Analysis, DesignResult
from imagewg_report.model.results_file import points
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import N_EFF

_MAX_POINTS = 21
Point = dict[str, float]


def loss_limits(result: DesignResult) -> list[float]:
    wanted = result.design.requirements
    return [limit for limit in (wanted.max_loss, wanted.max_worst_case_loss) if limit]


def _point(
    key: str, heading: str, digits: int, group: str = "", missing: str = "—"
) -> Column[Point]:
    return Column(
        key, heading, lambda point: point[key], digits=digits, group=group, missing=missing
    )


_FREQUENCY: Column[Point] = Column(
    "frequency_ghz", "Frequency, GHz", lambda p: p["frequency_ghz"], "limit", csv_digits=12
)


def propagation(name: str, result: DesignResult, analysis: Analysis) -> Table:
    columns = [
        _FREQUENCY,
        _point("n_eff", N_EFF, 5),
        _point("guide_wavelength_mm", "Guide wavelength, mm", 4),
        _point("group_index", "Group index", 4),
        _point("group_delay_ns_per_m", "Group delay, ns/m", 4),
        _point(
            "dispersion_ps_per_ghz_m",
            Markup('Dispersion, <span class="whole">ps/(GHz·m)</span>'),
            3,
        ),
        Column("power_in_rod", "Power in rod, %", lambda p: p["power_in_rod"], 1, percent=True),
        _point("clearance_side_mm", "Side", 3, "Clearance, mm"),
        _point("clearance_top_mm", "Top", 3, "Clearance, mm"),
    ]
    note = "Past the clearance, from the rod’s face, the field is under a hundredth of its peak."
    rows = points(analysis.points, result.design.length)
    return tabulate(name, "The dominant mode", columns, rows, note=note, max_rows=_MAX_POINTS)


def loss(name: str, result: DesignResult, analysis: Analysis) -> Table:
    columns = [
        _FREQUENCY,
        _point("dielectric_loss_db_per_m", "Dielectric", 3, "Loss, dB/m", "unknown"),
        _point("conductor_loss_db_per_m", "Conductor", 3, "Loss, dB/m", "unknown"),
        replace(
            _point("total_loss_db_per_m", "Total", 3, "Loss, dB/m", "unknown"),
            limits=lambda _: loss_limits(result),
        ),
    ]
    note = ""
    if length := result.design.length:
        line = f"Over {typeset.length(length)}"
        columns.append(_point("insertion_loss_db", "Loss, dB", 3, line, "unknown"))
        columns.append(_point("delay_ps", "Delay, ps", 4, line))
        note = "The line is taken as matched: the transitions at its ends are left out."
    rows = points(analysis.points, length)
    return tabulate(name, "Loss", columns, rows, note=note, max_rows=_MAX_POINTS)
