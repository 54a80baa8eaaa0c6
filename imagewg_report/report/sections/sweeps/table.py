"""A sweep's table: one row for each value."""

import math
from collections.abc import Callable
from functools import partial
from operator import attrgetter

from imagewg_report.locale import _, sentences
from imagewg_report.model.sweep_results import SweepPoint, SweepResult
from imagewg_report.model.sweeps import Sweep
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.sections.sweeps.sentences import is_narrow, number_text, shown, title
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.value_columns import (
    bound_columns,
    file_key,
    result_column,
    value_column,
    with_unit,
)
from imagewg_report.support.rounding import digits_apart

_Column = Column[SweepPoint]
_OUTCOME = attrgetter("outcome")


def sweep_table(name: str, result: SweepResult) -> Table:
    sweep = result.sweep
    design = sweep.design_at(sweep.values[-1])
    toleranced, digits = design.varies, digits_apart(sweep.values, least=8)
    columns: list[_Column] = [
        Column("value", None, lambda point: sweep.in_unit(point.value), csv_digits=digits),
        Column("unit", None, lambda point: sweep.unit),
        _swept(sweep),
        result_column(_OUTCOME),
        Column("verdict", _("Verdict"), lambda point: point.outcome.verdict, show=_verdict),
    ]
    if not design.width:
        size = partial(_Column, decimals="given", group=_("Size, mm"))
        columns.append(size("width_mm", _("Width"), _side("width")))
        columns.append(size("height_mm", _("Height"), _side("height")))
    columns += _edges(result, "nominal", "", _("Nominal, GHz") if toleranced else _("Usable, GHz"))
    if toleranced:
        columns += _edges(result, "worst_case", "worst_case_", _("Worst case, GHz"))

    # The columns of release 1.0 keep their places, so the others come last.
    last: list[_Column] = [Column("answer", None, lambda point: point.outcome.answer)]
    limited = {rule.quantity for rule in design.requirements.limits if not rule.is_nominal}
    for quantity in design.reported:
        values = partial(value_column, quantity, result.points, _OUTCOME)
        heading = with_unit(_(quantity.label), quantity.unit)
        if quantity.is_overall:
            last.append(values(heading, key=file_key(quantity)))
        elif design.temperature or (toleranced and quantity in limited):
            columns.append(values(_("Nominal"), group=heading))
            columns.append(values(_("Worst"), worst=True, group=heading))
        else:
            columns.append(values(heading))
            last.append(values(None, worst=True))
        last += bound_columns(quantity, _OUTCOME)

    note = sentences(
        _("The band is usable from “From”, and a second mode propagates above “Limit”."),
        _("Each other value is the worst in the band."),
        _("Nominal values hold at 25 °C.") if design.temperature else None,
        _("It is the nominal rod’s, unless it is marked “Worst”.") if toleranced else None,
    )
    caption = _("{design} against the {parameter}", design=design.name, parameter=sweep.label)
    rows = result.points
    return tabulate(name, caption, columns + last, rows, note=note, max_rows=len(rows))


def _swept(sweep: Sweep) -> _Column:
    def show(point: SweepPoint) -> str:
        return number_text(sweep, point.value)

    uneven = show if sweep.log or is_narrow(sweep) else None
    return Column(None, title(sweep), lambda point: shown(sweep, point.value), "given", show=uneven)


def _edges(result: SweepResult, band: str, prefix: str, group: str) -> list[_Column]:
    def edge(name: str) -> Callable[[SweepPoint], float | None]:
        return lambda p: attrgetter(f"{band}.{name}")(p.outcome) if p.outcome.is_reliable else None

    column = partial(ghz_column, band=lambda p: p.outcome.design.band, decimals=1, group=group)
    fades = any((edge("until")(point) or math.inf) < math.inf for point in result.points)
    until = column(f"{prefix}usable_to_ghz", _("To"), edge("until"), infinite="—")
    return [
        column(f"{prefix}usable_from_ghz", _("From"), edge("low")),
        *([until] if fades else []),
        column(f"{prefix or 'single_mode_'}limit_ghz", _("Limit"), edge("high")),
    ]


def _side(name: str) -> Callable[[SweepPoint], float | None]:
    return lambda point: 1e3 * getattr(point.outcome.size, name) if point.outcome.size else None


def _verdict(point: SweepPoint) -> str:
    return _(point.outcome.verdict) if point.outcome.verdict else "—"
