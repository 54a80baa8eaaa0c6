"""A design's tables of its usable band and its cut-offs."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import ModeLimits, UsableBand
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.support.rounding import AT_LIMIT

_BandRow = tuple[str, UsableBand]


class _Cutoff(NamedTuple):
    method: str
    mode: str
    frequency_hz: float


def usable_band(name: str, result: DesignResult, *, with_edc: bool = True) -> Table:
    band = result.design.band
    rows: list[_BandRow] = []
    if analysis := result.analysis:
        rows.append((N_("Full vector, nominal") if with_edc else N_("Nominal"), analysis.nominal))
        if analysis.edge_sensitivities:
            worst = N_("Full vector, worst case") if with_edc else N_("Worst case")
            rows.append((worst, analysis.worst_case))
    if with_edc and (edc := _edc(result)):
        rows.append((_edc_label(result), edc.span(result.hz_per_B)))

    edge = partial(ghz_column, band=lambda row: band, digits=4, least_digits=4, missing=_("never"))
    edge = partial(edge, group=_("Usable band, GHz"))
    columns: list[Column[_BandRow]] = [
        Column("method", _("Method") if with_edc else _("Rod"), lambda row: _(row[0])),
        edge("usable_from_ghz", _("From"), lambda row: row[1].low),
        edge("single_mode_limit_ghz", _("Limit"), lambda row: row[1].high),
        _margin("lower_margin", _("Lower"), lambda row: row[1].lower_margin(band)),
        _margin("upper_margin", _("Upper"), lambda row: row[1].upper_margin(band)),
    ]
    notes, spans = [], [row[1] for row in rows]
    if any(usable.until < math.inf for usable in spans):
        columns.insert(2, edge("usable_to_ghz", _("To"), lambda row: row[1].until))
        notes.append(_("Above “To”, the mode is weakly guided again."))
    if any(usable.high == math.inf for usable in spans):
        notes.append(_("With no higher mode, there is no limit and no upper margin."))
    if any(usable.low == 0 for usable in spans):
        notes.append(_("From 0, the mode is well bound at the lowest frequencies."))
    if result.design.neighbour:
        notes.append(_("These are the values of one rod alone."))
    return tabulate(name, _("Usable band and margins"), columns, rows, note=sentences(*notes))


def cutoffs(name: str, result: DesignResult, *, with_edc: bool = True) -> Table:
    rows = []
    if analysis := result.analysis:
        for mode, character in analysis.limits.character.items():
            label = typeset.first_mode([mode], character.resembles)
            hertz = analysis.limits.cutoffs[mode] * result.hz_per_B
            rows.append(_Cutoff(N_("Full vector"), label, hertz))
        rows.sort(key=lambda row: row.frequency_hz)
        rows += [
            _Cutoff(N_("Full vector"), f"{mode} (β = 0)", B * result.hz_per_B)
            for mode, B in analysis.limits.housing_cutoffs.items()
            if mode == "even1" or not result.design.has_undamped_housing
        ]
    if with_edc and (edc := _edc(result)):
        method, hz_per_B = _edc_label(result), result.hz_per_B
        rows += [_Cutoff(method, mode, B * hz_per_B) for mode, B in edc.in_order.items() if B]
    cutoff = partial(ghz_column, band=lambda row: result.design.band, digits=4, least_digits=4)
    columns: list[Column[_Cutoff]] = [
        Column("method", _("Method") if with_edc else None, lambda row: _(row.method)),
        Column("mode", _("Mode"), lambda row: row.mode, mode_names=True),
        cutoff("cutoff_ghz", _("Cut-off, GHz"), lambda row: row.frequency_hz),
    ]
    note = ""
    if result.design.sheet:
        note = _("Each is the mode’s first onset. A mode that is never guided is left out.")
    caption = _("Cut-offs") if result.design.housing else _("Cut-offs of the higher modes")
    return tabulate(name, caption, columns, rows, note=note, max_rows=12)


def ghz_column(
    key: str,
    heading: str,
    frequency_hz: Callable[[Any], float | None],
    band: Callable[[Any], Band],
    least_digits: int = 3,
    **look: Any,
) -> Column[Any]:
    """A frequency in GHz, with the digits that it takes to compare it with a band's edges."""
    column = Column(
        key, heading, lambda row: _ghz(frequency_hz(row)), least_digits=least_digits, **look
    )
    return replace(column, limits=lambda row: typeset.band_edges(band(row), frequency_hz(row)))


def _margin(key: str, heading: str, value: Callable[[_BandRow], float | None]) -> Column[_BandRow]:
    """A margin in per cent, with the digits that it takes to show its sign."""
    column = Column(key, heading, value, 1, percent=True, signed=True, group=_("Margin, %"))
    return replace(column, limits=lambda row: [0] if abs(value(row) or 0) > AT_LIMIT else [])


def _ghz(frequency_hz: float | None) -> float | None:
    return None if frequency_hz is None else frequency_hz / 1e9


def _edc(result: DesignResult) -> ModeLimits | None:
    """EDC's answer, unless there is a sheet or metal around the rod: it has no model of those."""
    return result.edc if result.design.kind == "image" else None


def _edc_label(result: DesignResult) -> str:
    return N_("EDC, ignoring the layer") if result.design.layer else N_("EDC")
