"""A sweep's table: one row for each value."""

import math
from collections.abc import Callable
from functools import partial

from markupsafe import Markup

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.sweep_results import SweepPoint, SweepResult
from imagewg_report.model.sweeps import Sweep
from imagewg_report.report.sections.designs.answer import limited
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.sections.sweeps import sentences
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.support.rounding import digits_apart

_Column = Column[SweepPoint]

# For each requirement on a worst case: its key in the CSV, and the group that it stands in.
_WORST_CASES = {
    "max_worst_case_loss": ("worst_case_loss_db_per_m", "Loss, dB/m"),
    "max_insertion_loss": ("worst_case_insertion_loss_db", "Insertion loss, dB"),
    "max_crosstalk": ("worst_case_crosstalk_db", "Crosstalk, dB"),
}


def sweep_table(name: str, result: SweepResult) -> Table:
    sweep = result.sweep
    design = sweep.design_at(sweep.values[-1])
    toleranced, digits = has_tolerances(design), digits_apart(sweep.values, least=8)
    columns: list[_Column] = [
        Column("value", None, lambda point: sweep.in_unit(point.value), csv_digits=digits),
        Column("unit", None, lambda _: sweep.unit),
        _swept(sweep),
        Column(
            "passed",
            "Result",
            lambda point: "pass" if point.outcome.passed else "fail",
            show=lambda point: result_flag(point.outcome),
        ),
        Column("verdict", "Verdict", lambda point: point.outcome.verdict),
    ]
    if not design.width:
        size = partial(_Column, decimals="given", group="Size, mm")
        columns.append(size("width_mm", "Width", _side("width")))
        columns.append(size("height_mm", "Height", _side("height")))
    columns += _edges(result, "nominal", "", "Nominal, GHz" if toleranced else "Usable, GHz")
    if toleranced:
        columns += _edges(result, "worst_case", "worst_case_", "Worst case, GHz")

    nominal = {"max_worst_case_loss": ("worst_loss_db_per_m", "worst_loss")}
    if design.line:
        nominal["max_insertion_loss"] = "worst_insertion_loss_db", "worst_insertion_loss"
    if design.neighbour and design.neighbour.length:
        nominal["max_crosstalk"] = "worst_crosstalk_db", "worst_crosstalk"
    for requirement, (key, attribute) in nominal.items():
        worst_key, group = _WORST_CASES[requirement]
        both = toleranced and getattr(design.requirements, requirement)
        level = partial(_level, requirement, group if both else "")
        columns.append(level(key, "Nominal" if both else group, _value(attribute)))
        if both:
            columns.append(level(worst_key, "Worst", _limited(requirement)))

    note = "The band is usable from “From”, and a second mode propagates above “Limit”. "
    note += "Each loss is the greatest in the band"
    note += ", for the nominal rod unless it is marked “Worst”." if toleranced else "."
    caption = f"{sweep.design.name} against the {sweep.label}"
    return tabulate(name, caption, columns, result.points, note=note, max_rows=len(result.points))


def _swept(sweep: Sweep) -> _Column:
    def value(point: SweepPoint) -> float:
        return sentences.shown(sweep, point.value)

    def show(point: SweepPoint) -> str:
        return sentences.number_text(sweep, point.value)

    uneven = sweep.log or sentences.is_narrow(sweep)
    return Column(None, sentences.title(sweep), value, "given", show=show if uneven else None)


def result_flag(outcome: Assessment) -> str:
    """Pass, or fail with its cause."""
    if outcome.passed:
        return typeset.flag("pass", "good")
    cause = "not solved" if outcome.failure else sentences.labels(outcome)
    return Markup("{} {}").format(typeset.flag("fail", "bad"), cause)


def _edges(result: SweepResult, band: str, prefix: str, group: str) -> list[_Column]:
    def edge(name: str) -> Callable[[SweepPoint], float | None]:
        return lambda point: (usable := getattr(point.outcome, band)) and getattr(usable, name)

    column = partial(ghz_column, band=lambda p: p.outcome.design.band, decimals=1, group=group)
    fades = any((edge("until")(point) or math.inf) < math.inf for point in result.points)
    return [
        column(f"{prefix}usable_from_ghz", "From", edge("low")),
        *([column(f"{prefix}usable_to_ghz", "To", edge("until"), infinite="—")] if fades else []),
        column(f"{prefix or 'single_mode_'}limit_ghz", "Limit", edge("high")),
    ]


def _level(
    requirement: str,
    group: str,
    key: str,
    heading: str,
    value: Callable[[SweepPoint], float | None],
) -> _Column:
    """A column of loss or crosstalk, with the digits that it takes to compare it with its limit."""

    def limits(point: SweepPoint) -> list[float]:
        names = {requirement, "max_loss"} if requirement == "max_worst_case_loss" else {requirement}
        return [limit for name, (_, limit) in limited(point.outcome).items() if name in names]

    return Column(key, heading, value, 1, group=group, least_digits=3, limits=limits)


def _side(name: str) -> Callable[[SweepPoint], float | None]:
    return lambda point: 1e3 * getattr(point.outcome.size, name) if point.outcome.size else None


def _value(attribute: str) -> Callable[[SweepPoint], float | None]:
    return lambda point: getattr(point.outcome, attribute) if point.outcome.verdict else None


def _limited(requirement: str) -> Callable[[SweepPoint], float | None]:
    def value(point: SweepPoint) -> float | None:
        return limited(point.outcome)[requirement][0] if point.outcome.verdict else None

    return value
