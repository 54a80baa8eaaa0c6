"""The table that compares all the designs."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from markupsafe import Markup

from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.report.sections.designs.facts import guide_name, is_lone_rod
from imagewg_report.report.sections.designs.point_tables import loss_limits
from imagewg_report.report.sections.designs.sentences import verdict_flag
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Item, Table, tabulate

_Column = Column[DesignResult]
_LOSS = Markup('Loss, <span class="whole">dB/m</span>')


def design_table(results: Sequence[DesignResult]) -> Table:
    toleranced = any(result.analysis and result.analysis.sensitivities for result in results)
    required = any(result.requirements for result in results)
    mixed = not all(is_lone_rod(result.design) for result in results)
    until = judged(lambda analysis: analysis.nominal.until)
    fades = any((until(result) or math.inf) < math.inf for result in results)
    size = partial(_Column, decimals="given", group="Size, mm")
    band = partial(_Column, decimals="limit", group="Band, GHz")
    usable = partial(ghz_column, band=lambda r: r.design.band, decimals=1, group="Usable, GHz")
    loss = partial(_Column, decimals=1, missing="unknown", least_digits=3, limits=loss_limits)
    nominal_loss, worst_loss = judged(lambda a: a.worst_loss), judged(lambda a: a.worst_case_loss)
    bandwidth = judged(lambda analysis: analysis.limits.fractional_bandwidth)
    bandwidth_heading = None if fades and toleranced else "Bandwidth, %"  # the page has no room
    first_mode = judged(lambda analysis: typeset.first_mode_of(analysis.limits))
    columns: list[_Column] = [
        Column("design", "Design", lambda r: r.design.name, show=_with_kind if mixed else None),
        Column("verdict", "Verdict", lambda result: result.verdict, show=verdict_flag),
        Column("material", None, lambda result: result.design.material.name),
        size("width_mm", "Width", lambda r: r.size.width * 1e3 if r.size else None),
        size("height_mm", "Height", lambda r: r.size.height * 1e3 if r.size else None),
        band("band_from_ghz", "From", lambda result: result.design.band.low / 1e9),
        band("band_to_ghz", "To", lambda result: result.design.band.high / 1e9),
        usable("usable_from_ghz", "From", judged(lambda analysis: analysis.nominal.low)),
        *([usable("usable_to_ghz", "To", until, infinite="—")] if fades else []),
        usable("single_mode_limit_ghz", "Limit", judged(lambda analysis: analysis.nominal.high)),
        Column("fractional_bandwidth", bandwidth_heading, bandwidth, 1, percent=True),
        Column("first_higher_modes", "First higher mode", first_mode, mode_names=True),
    ]
    note = "The usable band is the nominal rod’s, and the loss is the total at the worst frequency."
    if toleranced:
        columns.append(loss("worst_loss_db_per_m", "Nominal", nominal_loss, group="Loss, dB/m"))
        columns.append(loss(None, "Worst", worst_loss, group="Loss, dB/m"))
        note += " The worst loss is the greatest within the tolerances."
    else:
        columns.append(loss("worst_loss_db_per_m", _LOSS, nominal_loss))
    columns.append(Column("requirements", "Req." if required else None, _outcome, show=_badge))
    columns.append(loss("worst_case_loss_db_per_m", None, worst_loss))
    if mixed:
        columns.append(Column("guide", None, lambda result: guide_name(result.design)))
    if fades:
        note += " Above the usable band’s “To”, the mode is weakly guided again."
    if any(result.design.neighbour for result in results):
        note += " A pair’s values here are those of one rod alone."
    if required:
        note += " Req. is whether it meets its requirements."
    caption = "The designs, by the full-vector solver"
    return tabulate("designs", caption, columns, results, note=note, max_rows=len(results))


def judged(value: Callable[[Analysis], Item]) -> Callable[[DesignResult], Item | None]:
    """A value of the analysis, which is shown only for a design that has a verdict."""
    return lambda result: value(result.analysis) if result.analysis and result.verdict else None


def _with_kind(result: DesignResult) -> Markup:
    design = result.design
    return Markup('{} <small class="guide">({})</small>').format(design.name, guide_name(design))


def _outcome(result: DesignResult) -> str:
    passed = result.requirements.values()
    return ("pass" if all(passed) else "fail") if passed else ""


def _badge(result: DesignResult) -> str:
    word = _outcome(result)
    return typeset.flag(word, "good" if word == "pass" else "bad") if word else "—"
