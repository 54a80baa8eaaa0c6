"""A design's tables for production: its tolerances, its temperatures and its yield."""

import math
from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import Any

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import Analysis, Sensitivity
from imagewg_report.model.parameters import TEMPERATURE, TOLERANCE_LABELS
from imagewg_report.model.production import Production
from imagewg_report.model.quantities import INSERTION_LOSS, LOSS, PHASES, YIELD, Rule
from imagewg_report.model.units import IN_SI
from imagewg_report.report.sections.designs.facts import amount, spread, temperatures
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.value_columns import with_unit
from imagewg_report.report.toolkit.values import value_text, with_uncertainty
from imagewg_report.support.rounding import decimals_for

_DISTRIBUTIONS = {
    "normal": N_("Each tolerance is ±3σ of a normal distribution about the middle of its range."),
    "uniform": N_("Each tolerance is uniform over its range."),
}


def make_tables(analysis: Analysis, slug: str) -> Iterator[Table]:
    if analysis.sensitivities:
        yield _tolerances(f"tolerances-{slug}", analysis)
    if analysis.temperatures:
        yield _temperatures(f"temperatures-{slug}", analysis)
    if analysis.production and analysis.is_reliable:
        yield _yield(f"yield-{slug}", analysis, analysis.production)


def _number(key: str, heading: str, path: str, unit: str, **look: Any) -> Column[Any]:
    def in_unit(row: Any) -> float | None:
        number = attrgetter(path)(row)
        return None if number is None or math.isnan(number) else number / IN_SI[unit]

    return Column(key, heading, in_unit, **look)


def _tolerances(name: str, analysis: Analysis) -> Table:
    design, section = analysis.design, CrossSection.of(analysis.design, analysis.size)
    assert analysis.ranked_by is not None

    def extent(row: Sensitivity) -> str:
        if row.parameter == TEMPERATURE:
            return temperatures(design)
        return spread(row.parameter, row.deviations, section.parameter(row.parameter))

    decimals = decimals_for(design.band.high / 1e9, 4)
    edge = partial(_number, unit="GHz", decimals=decimals, signed=True, group=_("Worst shift, GHz"))
    loss = with_unit(_(LOSS.label), LOSS.unit)
    columns: list[Column[Sensitivity]] = [
        Column(
            "parameter", _("Parameter"), lambda r: _(TOLERANCE_LABELS[r.parameter]).capitalize()
        ),
        Column("tolerance", _("Tolerance"), extent),
        edge("usable_from_shift_ghz", _("Usable from"), "usable_shift"),
        edge("limit_shift_ghz", _("Limit"), "limit_shift"),
        _number("loss_shift_db_per_m", loss, "loss_shift", LOSS.unit, digits=3, signed=True),
        _number("phase_range_deg", _("Phase range, deg"), "phase_range", "deg", digits=3),
        Column("share", _("Share, %"), lambda row: row.share, 0, percent=True),
    ]
    if not design.line:
        del columns[-2]
    notes = [
        _(
            "Each acts alone. The share is its part of the change in “{check}”, the check with "
            "the least margin.",
            check=_(analysis.ranked_by.quantity.label),
        )
    ]
    for quantity in filter(design.has, PHASES):
        value = value_text(analysis.overall(quantity), quantity)
        notes.append(_("{quantity}: {value}.", quantity=_(quantity.label), value=value))
    caption = _("Which tolerance matters most")
    return tabulate(name, caption, columns, analysis.sensitivities, note=sentences(*notes))


def _temperatures(name: str, analysis: Analysis) -> Table:
    design, rows = analysis.design, analysis.temperatures
    edge = partial(ghz_column, band=lambda row: design.band, digits=4, missing=_("never"))
    edge = partial(edge, group=_("Usable band, GHz"))
    columns: list[Column[Any]] = [
        Column("temperature_c", None, lambda row: row.celsius),
        Column(None, _("Temperature"), lambda row: amount(TEMPERATURE, row.celsius)),
        edge("usable_from_ghz", _("From"), attrgetter("usable.low")),
        edge("single_mode_limit_ghz", _("Limit"), attrgetter("usable.high")),
    ]
    if any(row.usable.until < math.inf for row in rows):
        columns.insert(3, edge("usable_to_ghz", _("To"), attrgetter("usable.until")))
    for quantity, key in ((LOSS, "loss_db_per_m"), (INSERTION_LOSS, "insertion_loss_db")):
        if design.has(quantity):
            heading, look = with_unit(_(quantity.label), quantity.unit), {"missing": _("unknown")}
            columns.append(_number(key, heading, quantity.key, quantity.unit, digits=3, **look))
    notes = [
        _("Each loss is the worst in the band."),
        _("The loss tangents and any semiconductor’s resistivity keep their values at 25 °C."),
    ]
    if design.line:
        heading = _("Added phase lag, deg")
        columns.append(_number("phase_shift_deg", heading, "phase", "deg", digits=3, signed=True))
        notes.append(_("The phase is that at the frequency where it drifts most."))
    if design.feed:
        notes.append(_("The feeds keep their reflection at 25 °C, and their phase is left out."))
    caption = _("The nominal rod at each temperature")
    return tabulate(name, caption, columns, rows, note=sentences(*notes))


def _yield(name: str, analysis: Analysis, made: Production) -> Table:
    design, value = analysis.design, analysis.overall(YIELD)

    def lost(rule: Rule) -> str:
        if not (share := made.lost[rule]):
            return _("none found")
        return f"{typeset.significant(100 * share, 2 + (share >= 0.1))}\N{NO-BREAK SPACE}%"

    columns: list[Column[Rule]] = [
        Column("check", _("Check"), lambda rule: rule.name, show=lambda r: _(r.quantity.label)),
        Column("lost", None, made.lost.__getitem__),
        Column(None, _("Units lost"), lost),
    ]
    notes = [
        _(_DISTRIBUTIONS[design.distribution or "normal"]),
        _("They are independent. A unit must meet every check, and may miss several."),
        _("It must do so at every temperature.") if design.temperature else "",
        _(
            "There are {units:,} units, and {solves} full solves check the fitted margins. The "
            "uncertainty is the fits’ error and a 95 % confidence interval.",
            units=made.units,
            solves=made.solves,
        ),
        _("A unit’s phase must lie within half of the allowed spread from the middle unit’s.")
        if design.requirements.limits_on(PHASES[0])
        else "",
        _("Every unit has the nominal feeds, with its echo at the worst phase.")
        if design.reflects
        else "",
    ]
    limits = design.requirements.limits_on(YIELD).values()
    caption = _("The yield is {share}", share=with_uncertainty(value, YIELD, limits))
    rules = sorted(made.lost, key=lambda rule: -made.lost[rule])
    return tabulate(name, caption, columns, rules, note=sentences(*notes))
