"""A design's tables with one row for each frequency."""

from operator import itemgetter

from markupsafe import Markup

from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.results_file import Json, point_columns, points
from imagewg_report.report.sections.designs.pair_sentences import crosstalk_limits
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import N_EFF, N_S

_MAX_POINTS = 21
_FREQUENCY: Column[Json] = Column(
    "frequency_ghz", "Frequency, GHz", itemgetter("frequency_ghz"), "limit", csv_digits=12
)
_TYPESET = {
    "n_eff": N_EFF,
    "surface_index": N_S,
    "dispersion_ps_per_ghz_m": Markup('Dispersion, <span class="whole">ps/(GHz·m)</span>'),
}
"""The headings that plain text cannot show."""


def loss_limits(result: DesignResult) -> list[float]:
    wanted = result.design.requirements
    return [limit for limit in (wanted.max_loss, wanted.max_worst_case_loss) if limit]


def propagation(name: str, result: DesignResult, analysis: Analysis) -> Table:
    note = "Past the clearance, from the rod’s face, the field is under a hundredth of its peak."
    columns, rows = _declared("propagation", result, analysis)
    if result.design.cover:
        note += " The top clearance ends at the cover."
    (surface_index,) = (column for column in columns if column.key == "surface_index")
    columns.remove(surface_index)
    if result.design.sheet:
        columns.insert(2, surface_index)  # beside n_eff
        note += Markup(" {} is the index of the sheet’s own surface wave.").format(N_S)
    return tabulate(name, "The dominant mode", columns, rows, note=note, max_rows=_MAX_POINTS)


def loss(name: str, result: DesignResult, analysis: Analysis) -> Table:
    note = ""
    if result.design.length:
        note = "The line is taken as matched: the transitions at its ends are left out."
    columns, rows = _declared("loss", result, analysis)
    if result.design.route:  # it has tables of its own
        columns = [each for each in columns if each.key not in ("insertion_loss_db", "delay_ps")]
    caption = "Loss of the straight guide" if result.design.route else "Loss"
    return tabulate(name, caption, columns, rows, note=note, max_rows=_MAX_POINTS)


def breakdown(name: str, result: DesignResult, analysis: Analysis) -> Table:
    note = ""
    if result.design.trough:
        note = "The ground includes the trough’s floor and its rim. The wall is both of its sides."
    columns, rows = _declared("breakdown", result, analysis)
    caption = "Loss in each dielectric and on each metal surface"
    return tabulate(name, caption, columns, rows, note=note, max_rows=_MAX_POINTS)


def coupling(name: str, result: DesignResult, analysis: Analysis) -> Table:
    neighbour, note = result.design.neighbour, "The neighbour has no length, and so no crosstalk."
    columns, rows = _declared("coupling", result, analysis)
    if neighbour and neighbour.length:
        note = (
            f"The crosstalk is the nominal pair’s, over {typeset.length(neighbour.length)}. "
            "It counts as 0 dB once that is more than the coupling length."
        )
    caption = "Coupling to the neighbour"
    return tabulate(name, caption, columns, rows, note=note, max_rows=_MAX_POINTS)


def _declared(
    table: str, result: DesignResult, analysis: Analysis
) -> tuple[list[Column[Json]], list[Json]]:
    """The columns that the results file declares for a table, and the rows."""
    length = result.design.length
    rows = points(analysis.points, result.design)
    limits = {
        "total_loss_db_per_m": lambda _: loss_limits(result),
        "crosstalk_db": lambda _: crosstalk_limits(result),
    }
    columns: list[Column[Json]] = [
        Column(
            key,
            _TYPESET.get(key, column.heading),
            itemgetter(key),
            digits=column.digits,
            least_digits=column.digits if table == "coupling" else 0,
            group=column.group.format(length=length and typeset.length(length)),
            percent=column.percent,
            missing="unknown" if column.unknown else "—",
            limits=limits.get(key, lambda _: []),
        )
        for key, column in point_columns(table).items()
        if all(key in row for row in rows)
    ]
    return [_FREQUENCY, *columns], rows
