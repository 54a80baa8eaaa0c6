"""A design's tables with one row for each frequency."""

from collections.abc import Iterable, Iterator
from functools import partial
from operator import itemgetter

from imagewg_report.locale import _, html_, sentences
from imagewg_report.model.assessment import Value
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.inputs import Design
from imagewg_report.model.quantities import CROSSTALK, LOSS, Bound, Quantity
from imagewg_report.model.results_file import Json, point_columns, points
from imagewg_report.model.units import IN_SI
from imagewg_report.report.sections.designs.pair import COUPLING_LENGTH
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.values import value_text

_MAX_POINTS = 21
_LIMITED = {"total_loss_db_per_m": LOSS, "crosstalk_db": CROSSTALK}
_IF_UNRESOLVED: dict[str, tuple[Bound, Quantity]] = {
    "coupling_length_mm": (">", COUPLING_LENGTH),
    "crosstalk_db": ("<", CROSSTALK),
}


def make_tables(analysis: Analysis, slug: str) -> Iterator[Table]:
    """Those that the design has values for."""
    design = analysis.design
    flags = analysis.points.coupling_is_unresolved > 0
    values = points(analysis.points, design)
    rows = [row | {"unresolved": flag} for row, flag in zip(values, flags, strict=True)]

    def table(kind: str, caption: str, *notes: str) -> Table:
        columns, note = _columns(kind, design, rows), sentences(*notes)
        return tabulate(f"{kind}-{slug}", caption, columns, rows, note=note, max_rows=_MAX_POINTS)

    if (analysis.points.n_eff > (0 if design.housing else 1)).any():
        surface = html_("<i>n</i><sub>s</sub> is the index of the sheet’s own surface wave.")
        yield table(
            "propagation",
            _("The dominant mode"),
            _(
                "Past the clearance, from the rod’s face, the field is under a hundredth of its "
                "peak."
            ),
            _("The top clearance ends at the cover.") if design.cover else "",
            _("The clearances end at the housing.") if design.housing else "",
            surface if design.sheet else "",
        )
        matched = _("The line is taken as matched: the transitions at its ends are left out.")
        caption = _("Loss of the straight guide") if design.route or design.feed else _("Loss")
        yield table("loss", caption, matched if design.length and not design.feed else "")
        if design.kind != "image":
            rim = _(
                "The ground includes the trough’s floor and its rim. The wall is both of its sides."
            )
            caption = _("Loss in each dielectric and on each metal surface")
            lid = _(
                "The ground is the housing’s floor, the cover its lid, and the wall both sides."
            )
            yield table(
                "breakdown", caption, rim if design.trough else lid if design.housing else ""
            )
    if design.neighbour:
        note = _("The neighbour has no length, and so no crosstalk.")
        if design.coupled_length:
            note = _(
                "The crosstalk is the nominal pair’s, over {length}. "
                "It counts as 0 dB once that is more than the coupling length.",
                length=typeset.length(design.coupled_length),
            )
        yield table("coupling", _("Coupling to the neighbour"), note)


def _columns(table: str, design: Design, rows: list[Json]) -> list[Column[Json]]:
    """The frequency, and the columns that the results file declares for a table."""
    declared = point_columns(table)
    has_own_tables = design.route or design.feed
    left_out = ("insertion_loss_db", "delay_ps") if has_own_tables else ()
    keys = [key for key in declared if key not in left_out and all(key in row for row in rows)]
    if "surface_index" in keys:
        keys.remove("surface_index")
        keys[1:1] = ["surface_index"] if design.sheet else []  # beside n_eff
    with_symbols = {
        "n_eff": typeset.N_EFF,
        "surface_index": typeset.N_S,
        "dispersion_ps_per_ghz_m": html_('Dispersion, <span class="whole">ps/(GHz·m)</span>'),
    }

    def column(key: str) -> Column[Json]:
        own = declared[key]
        limits = design.requirements.limits_on(_LIMITED[key]) if key in _LIMITED else {}
        is_bound = key in _IF_UNRESOLVED and any(row["unresolved"] for row in rows)
        is_slight = table == "breakdown" and all(0 < (row[key] or 0) < 1e-4 for row in rows)
        return Column(
            key,
            with_symbols.get(key) or _(own.heading),
            itemgetter(key),
            decimals=6 if is_slight else None,
            digits=None if is_slight else own.digits,
            least_digits=own.digits if table == "coupling" else 0,
            group=own.group and _(own.group, length=typeset.length(design.length or 0)),
            percent=own.percent,
            missing=_("unknown") if own.unknown else "—",
            limits=lambda row: limits.values(),
            show=partial(_marked, key, limits.values()) if is_bound else None,
        )

    frequency: Column[Json] = Column(
        "frequency_ghz", _("Frequency, GHz"), itemgetter("frequency_ghz"), "limit", csv_digits=12
    )
    return [frequency, *map(column, keys)]


def _marked(key: str, limits: Iterable[float], row: Json) -> str:
    """A pair's value, which is a bound where the coupling is too weak to resolve."""
    bound, quantity = _IF_UNRESOLVED[key]
    if row[key] is None:
        return "—"
    value = Value(row[key] * IN_SI[quantity.unit], bound if row["unresolved"] else "")
    return value_text(value, quantity, limits, unit=False)
