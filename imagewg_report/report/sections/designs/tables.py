"""A design's tables of its usable band, its cut-offs and its tolerances."""

from collections.abc import Callable
from typing import NamedTuple

from imagewg_report.model.results import Analysis, DesignResult, ModeLimits, Sensitivity, UsableBand
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.support.rounding import AT_LIMIT, decimals_for


def to_ghz(hertz: float | None) -> float | None:
    return None if hertz is None else hertz / 1e9


def usable_band(name: str, result: DesignResult, edc: ModeLimits) -> Table:
    band = result.design.band
    rows: list[tuple[str, UsableBand]] = []
    if analysis := result.analysis:
        rows.append(("Full vector, nominal", analysis.nominal))
        if analysis.sensitivities:
            rows.append(("Full vector, worst case", analysis.worst_case))
    rows.append((_edc_label(result), edc.span(result.unit)))

    def margin(
        key: str, heading: str, value: Callable[[UsableBand], float | None]
    ) -> Column[tuple[str, UsableBand]]:
        return Column(
            key,
            heading,
            lambda row: value(row[1]),
            1,
            percent=True,
            signed=True,
            group="Margin, %",
            limits=lambda row: [0] if abs(value(row[1]) or 0) > AT_LIMIT else [],
        )

    def edge(
        key: str, heading: str, hertz: Callable[[UsableBand], float | None]
    ) -> Column[tuple[str, UsableBand]]:
        return Column(
            key,
            heading,
            lambda row: to_ghz(hertz(row[1])),
            digits=4,
            missing="never",
            group="Usable band, GHz",
            least_digits=3,
            limits=lambda row: typeset.band_edges(band, hertz(row[1])),
        )

    columns: list[Column[tuple[str, UsableBand]]] = [
        Column("method", "Method", lambda row: row[0]),
        edge("usable_from_ghz", "From", lambda span: span.low),
        edge("single_mode_limit_ghz", "Limit", lambda span: span.high),
        margin("lower_margin", "Lower", lambda span: span.lower_margin(band)),
        margin("upper_margin", "Upper", lambda span: span.upper_margin(band)),
    ]
    return tabulate(name, "Usable band and margins", columns, rows)


def _edc_label(result: DesignResult) -> str:
    return "EDC, ignoring the layer" if result.design.layer else "EDC"


class _Cutoff(NamedTuple):
    method: str
    mode: str
    hertz: float


def cutoffs(name: str, result: DesignResult, edc: ModeLimits) -> Table:
    rows = []
    if analysis := result.analysis:
        rows += [
            _Cutoff(
                "Full vector",
                typeset.first_mode([mode], kind.resembles),
                analysis.limits.cutoffs[mode] * result.unit,
            )
            for mode, kind in analysis.limits.character.items()
        ]
        rows.sort(key=lambda row: row.hertz)
    rows += [
        _Cutoff(_edc_label(result), mode, cutoff * result.unit)
        for mode, cutoff in edc.in_order.items()
        if cutoff
    ]
    columns: list[Column[_Cutoff]] = [
        Column("method", "Method", lambda row: row.method),
        Column("mode", "Mode", lambda row: row.mode, show=lambda row: typeset.modes(row.mode)),
        Column(
            "cutoff_ghz",
            "Cut-off, GHz",
            lambda row: row.hertz / 1e9,
            digits=4,
            least_digits=3,
            limits=lambda row: typeset.band_edges(result.design.band, row.hertz),
        ),
    ]
    return tabulate(name, "Cut-offs of the higher modes", columns, rows, max_rows=12)


def tolerances(name: str, result: DesignResult, analysis: Analysis) -> Table:
    def amount(each: Sensitivity) -> str:
        show = typeset.given if each.parameter == "permittivity" else typeset.length
        return typeset.tolerance(*each.deviations, show)

    def shift(
        key: str, heading: str, value: Callable[[Sensitivity], float | None]
    ) -> Column[Sensitivity]:
        decimals = decimals_for(result.design.band.high / 1e9, 4)
        return Column(
            key,
            heading,
            lambda each: to_ghz(value(each)),
            decimals,
            signed=True,
            group="Worst shift, GHz",
        )

    columns: list[Column[Sensitivity]] = [
        Column(
            "parameter", "Parameter", lambda each: each.parameter.replace("_", " ").capitalize()
        ),
        Column("tolerance", "Tolerance", amount),
        shift("usable_from_shift_ghz", "Usable from", lambda each: each.usable_shift),
        shift("limit_shift_ghz", "Limit", lambda each: each.limit_shift),
    ]
    note = "Each tolerance acts alone. The first narrows the usable band most."
    return tabulate(
        name, "Which tolerance matters most", columns, analysis.sensitivities, note=note
    )
