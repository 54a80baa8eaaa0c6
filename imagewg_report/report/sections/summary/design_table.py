"""The table that compares all the designs."""

from collections.abc import Callable, Sequence

from imagewg_report.model.results import Analysis, DesignResult, UsableBand
from imagewg_report.report.sections.designs.point_tables import loss_limits
from imagewg_report.report.sections.designs.sentences import verdict_flag
from imagewg_report.report.sections.designs.tables import to_ghz
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.case_table import first_mode, first_mode_cell
from imagewg_report.report.toolkit.csv_file import Value
from imagewg_report.report.toolkit.table import Column, Table, tabulate


def design_table(results: Sequence[DesignResult]) -> Table:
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
            solved(lambda analysis: to_ghz(hertz(analysis.nominal))),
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
            limits=loss_limits,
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
        Column("band_from_ghz", "From", lambda r: to_ghz(r.design.band.low), "limit", group=band),
        Column("band_to_ghz", "To", lambda r: to_ghz(r.design.band.high), "limit", group=band),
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
