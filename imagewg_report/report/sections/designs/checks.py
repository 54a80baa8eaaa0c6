"""A design's checks in words, and their table. Nothing here compares a value with a limit."""

import math
from collections.abc import Iterator
from operator import attrgetter

from imagewg_report.locale import N_, _, html_, sentences
from imagewg_report.model.assessment import Check, Value
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.parameters import TOLERANCE_LABELS
from imagewg_report.model.quantities import (
    BAND_RULES,
    FIRST_ORDER,
    REQUIREMENTS,
    SINGLE_MODE_LIMIT,
    YIELD,
    Bound,
    Rule,
)
from imagewg_report.model.units import IN_SI
from imagewg_report.report.sections.designs.facts import amount, named, temperatures
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.values import (
    answer_flag,
    limit_text,
    value_text,
    with_uncertainty,
)
from imagewg_report.support.rounding import decimals_for

_HIGHEST_B = 20.0  # where the solver's search for a higher mode ends
_OPPOSITE: dict[Bound, Bound] = {"": "", "<": ">", ">": "<"}


def label(check: Check) -> str:
    return _(check.rule.quantity.label)


def value(check: Check) -> str:
    if check.rule in FIRST_ORDER and check.value.number == 0:
        return _("negligible")
    if check.rule in BAND_RULES and check.margin == math.inf:
        return _("unlimited")
    return with_uncertainty(check.value, check.rule.quantity, [check.limit])


def requirement(rule: Rule, limit: float) -> str:
    """What a rule asks, such as "at most 45 dB/m". An assumption's limit may be a computed one."""
    text = N_("at most {limit}") if rule.quantity.sense > 0 else N_("at least {limit}")
    shown = float(f"{limit:.4g}") if rule.is_assumption else limit
    return _(text, limit=limit_text(shown, rule.quantity))


def margin(check: Check) -> str:
    """How far the value is inside its limit, in their unit. It is a bound if the value is."""
    if not math.isfinite(check.margin):
        return "—"
    quantity, bound = check.rule.quantity, check.value.bound
    number = max(check.margin, 0.0) if check.is_met else check.margin  # at the limit, to rounding
    found = Value(number, _OPPOSITE[bound] if quantity.sense > 0 else bound)
    return value_text(found, quantity, decimals=decimals_for(number / IN_SI[quantity.unit], 3))


def in_words(check: Check) -> str:
    """Such as "Loss: 39.6 dB/m (at most 45 dB/m)"."""
    limit = requirement(check.rule, check.limit)
    return _("{check}: {value} ({limit})", check=label(check), value=value(check), limit=limit)


def table(name: str, result: DesignResult) -> Table:
    """Every check. On the page, the assumptions that hold are left to a note."""

    def number(key: str, path: str) -> Column[Check]:
        def in_its_unit(check: Check) -> float | None:
            found = attrgetter(path)(check) / IN_SI[check.rule.quantity.unit]
            return None if math.isnan(found) else found

        return Column(key, None, in_its_unit)

    columns: list[Column[Check]] = [
        Column("check", _("Check"), lambda check: check.name, show=label),
        Column(None, _("Value"), value),
        Column(None, _("Limit"), lambda check: requirement(check.rule, check.limit)),
        Column(None, _("Margin"), margin),
        Column("bound", None, lambda check: check.value.bound),
        number("value", "value.number"),
        number("limit", "limit"),
        number("margin", "margin"),
        Column("unit", None, lambda check: check.rule.quantity.unit),
        Column("worst_point", _("Worst point"), _worst_point),
        Column("status", _("Result"), lambda c: c.status, show=lambda c: answer_flag(c.status)),
    ]
    held = [check for check in result.checks if check.rule.is_assumption and check.is_met]
    shown = [check for check in result.checks if check not in held]
    caption = html_("The checks, and the answer: {answer}", answer=answer_flag(result.answer))
    note = sentences(*_coverage(result))
    whole = tabulate(name, caption, columns, result.checks, note=note)
    if held:
        each = typeset.commas(map(_assumption, held))
        note = sentences(note, _("Assumptions that hold: {assumptions}.", assumptions=each))
    return whole.shown_as(tabulate(name, caption, columns, shown, note=note))


def _assumption(check: Check) -> str:
    """One that holds, as an item in a sentence."""
    text = N_("{check} {value} ({limit})")
    if check.value.number in (0, math.inf):
        text = N_("{check} ({value})")
    limit = requirement(check.rule, check.limit)
    return _(text, check=label(check).lower(), value=value(check), limit=limit)


def _worst_point(check: Check) -> str:
    """The frequency, and each parameter that is off its nominal value."""
    if not (at := check.value.at) and check.rule not in BAND_RULES:
        return "—"
    frequency = [typeset.ghz(at["frequency"])] if "frequency" in at else []
    guide = [named(name, amount(name, at[name])) for name in TOLERANCE_LABELS if name in at]
    guide = guide or ([] if check.rule.quantity.is_overall else [_("nominal")])
    return typeset.commas([*frequency, *guide])


def _coverage(result: DesignResult) -> Iterator[str]:
    """What the values, and so the answer, cover."""
    design = result.design
    if not design.has_tolerances:
        yield _("Each value is the worst in the band, at the exact size: no tolerances are given.")
    elif design.requirements.min_yield:
        yield _("Each value is the nominal unit’s worst in the band. The yield covers the others.")
    else:
        yield _("Each value is the worst in the band and within the tolerances.")
        for rule in (rule for rule in design.requirements.limits if rule.is_nominal):
            yield _(
                "The {limit} applies only to the nominal rod.",
                limit=_(REQUIREMENTS[rule.name].label),
            )
    if design.temperature:
        yield _("The checks cover {temperatures}.", temperatures=temperatures(design))
    if any(any(c.value.uncertainty) for c in result.checks if c.rule.quantity != YIELD):
        yield _(
            "A second value adds the feeds’ error estimate and the ripple from their stray "
            "power. The margin counts from it."
        )
    if design.radii:
        yield _("The usable band, and the loss per metre, are those of the straight guide.")
    if design.neighbour:
        yield _("The usable band and the loss are those of one rod alone.")
    if result.assessment.worst_values[SINGLE_MODE_LIMIT].number == math.inf:
        yield html_(
            "No higher mode is guided up to <i>B</i> = {highest:g}, which is about {frequency}.",
            highest=_HIGHEST_B,
            frequency=typeset.ghz(_HIGHEST_B * result.hz_per_B),
        )
