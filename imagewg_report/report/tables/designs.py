"""Tables of the designs: one that compares them all, and several for each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup

from imagewg_report.model.results import (
    Analysis,
    DesignResult,
    ModeLimits,
    Results,
    Sensitivity,
    UsableBand,
    Verdict,
)
from imagewg_report.model.results_file import points
from imagewg_report.report.formats.csv_file import Value
from imagewg_report.report.output.file_names import design_slugs
from imagewg_report.report.tables.cases import first_mode, first_mode_cell
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import N_EFF, Tone
from imagewg_report.support.rounding import AT_LIMIT, decimals_for

VERDICT_TONES: dict[Verdict | None, Tone] = {
    Verdict.SINGLE_MODE: "good",
    Verdict.MARGINAL: "warn",
    Verdict.WEAKLY_GUIDED: "bad",
    Verdict.MULTIMODE: "bad",
    None: "bad",
}

_MAX_POINTS = 21


def design_tables(results: Results) -> Iterator[Table]:
    """The comparison of all designs, then each one's own tables."""
    if results.designs:
        yield _comparison(results.designs)
    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        if result.edc:
            yield _band(f"band-{slug}", result, result.edc)
            yield _cutoffs(f"modes-{slug}", result, result.edc)
        if analysis := result.analysis:
            if (analysis.points.n_eff > 1).any():
                yield _propagation(f"propagation-{slug}", result, analysis)
                yield _loss(f"loss-{slug}", result, analysis)
            if analysis.sensitivities:
                yield _tolerances(f"tolerances-{slug}", result, analysis)


def verdict_flag(result: DesignResult) -> Markup:
    absent = "no verdict" if result.notices else "solve failed"
    return typeset.flag(result.verdict or absent, VERDICT_TONES[result.verdict])


def _ghz(hertz: float | None) -> float | None:
    return None if hertz is None else hertz / 1e9


def _loss_limits(result: DesignResult) -> list[float]:
    wanted = result.design.requirements
    return [limit for limit in (wanted.max_loss, wanted.max_worst_case_loss) if limit]


def _comparison(results: Sequence[DesignResult]) -> Table:
    def solved(value: Callable[[Analysis], Value]) -> Callable[[DesignResult], Value]:
        return lambda r: value(r.analysis) if r.analysis and r.verdict else None

    def outcome(result: DesignResult) -> str:
        passed = result.requirements.values()
        return ("pass" if all(passed) else "fail") if passed else ""

    def outcome_flag(result: DesignResult) -> str:
        word = outcome(result)
        return typeset.flag(word, "good" if word == "pass" else "bad") if word else "—"

    def edge(
        key: str, heading: str, hertz: Callable[[UsableBand], float | None]
    ) -> Column[DesignResult]:
        return Column(
            key,
            heading,
            solved(lambda analysis: _ghz(hertz(analysis.nominal))),
            1,
            group=usable,
            least_digits=3,
            limits=lambda r: typeset.band_edges(
                r.design.band, hertz(r.analysis.nominal) if r.analysis else None
            ),
        )

    def loss(
        key: str | None, heading: str | None, value: Callable[[Analysis], Value]
    ) -> Column[DesignResult]:
        return Column(
            key,
            heading,
            solved(value),
            1,
            group="Loss, dB/m" if toleranced else "",
            missing="unknown",
            least_digits=3,
            limits=_loss_limits,
        )

    toleranced = any(result.analysis and result.analysis.sensitivities for result in results)
    size, band, usable = "Size, mm", "Band, GHz", "Usable, GHz"
    columns: list[Column[DesignResult]] = [
        Column("design", "Design", lambda result: result.design.name),
        Column("verdict", "Verdict", lambda result: result.verdict, show=verdict_flag),
        Column("material", None, lambda result: result.design.material.name),
        Column(
            "width_mm",
            "Width",
            lambda r: r.size.width * 1e3 if r.size else None,
            "given",
            group=size,
        ),
        Column(
            "height_mm",
            "Height",
            lambda r: r.size.height * 1e3 if r.size else None,
            "given",
            group=size,
        ),
        Column("band_from_ghz", "From", lambda r: _ghz(r.design.band.low), "limit", group=band),
        Column("band_to_ghz", "To", lambda r: _ghz(r.design.band.high), "limit", group=band),
        edge("usable_from_ghz", "From", lambda span: span.low),
        edge("single_mode_limit_ghz", "Limit", lambda span: span.high),
        Column(
            "fractional_bandwidth",
            "Width, %",
            solved(lambda analysis: analysis.limits.fractional_bandwidth),
            1,
            percent=True,
            group=usable,
        ),
        Column(
            "first_higher_modes",
            "First higher mode",
            solved(lambda analysis: first_mode(analysis.limits)),
            show=lambda r: first_mode_cell(r.analysis.limits if r.analysis and r.verdict else None),
        ),
        loss(
            "worst_loss_db_per_m", "Nominal" if toleranced else "Loss, dB/m", lambda a: a.worst_loss
        ),
        loss(None, "Worst" if toleranced else None, lambda a: a.worst_case_loss),
        Column(
            "requirements",
            "Req." if any(r.requirements for r in results) else None,
            outcome,
            show=outcome_flag,
        ),
        loss("worst_case_loss_db_per_m", None, lambda a: a.worst_case_loss),
    ]
    note = "The usable band is the nominal rod’s, and the loss is the total at the worst frequency."
    if toleranced:
        note += " The worst loss is the greatest within the tolerances."
    if any(result.requirements for result in results):
        note += " Req. is whether it meets its requirements."
    caption = "The designs, by the full-vector solver"
    return tabulate("designs", caption, columns, results, note=note, max_rows=len(results))


def _band(name: str, result: DesignResult, edc: ModeLimits) -> Table:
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
            lambda row: _ghz(hertz(row[1])),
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


def _cutoffs(name: str, result: DesignResult, edc: ModeLimits) -> Table:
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


Point = dict[str, float]


def _point(
    key: str, heading: str, digits: int, group: str = "", missing: str = "—"
) -> Column[Point]:
    return Column(
        key, heading, lambda point: point[key], digits=digits, group=group, missing=missing
    )


_FREQUENCY: Column[Point] = Column(
    "frequency_ghz", "Frequency, GHz", lambda p: p["frequency_ghz"], "limit", csv_digits=12
)


def _propagation(name: str, result: DesignResult, analysis: Analysis) -> Table:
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


def _loss(name: str, result: DesignResult, analysis: Analysis) -> Table:
    columns = [
        _FREQUENCY,
        _point("dielectric_loss_db_per_m", "Dielectric", 3, "Loss, dB/m", "unknown"),
        _point("conductor_loss_db_per_m", "Conductor", 3, "Loss, dB/m", "unknown"),
        replace(
            _point("total_loss_db_per_m", "Total", 3, "Loss, dB/m", "unknown"),
            limits=lambda _: _loss_limits(result),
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


def _tolerances(name: str, result: DesignResult, analysis: Analysis) -> Table:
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
            lambda each: _ghz(value(each)),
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
