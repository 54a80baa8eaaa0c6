"""The columns that every table of assessments has: a quantity's values, and the answer."""

from collections.abc import Callable, Sequence
from typing import Any

from markupsafe import Markup

from imagewg_report.locale import _
from imagewg_report.model.assessment import Answer, Assessment, Check, Value
from imagewg_report.model.quantities import Quantity
from imagewg_report.model.units import IN_SI, in_key
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Item
from imagewg_report.report.toolkit.values import ANSWERS, value_text


def file_key(quantity: Quantity) -> str:
    """A quantity's name in a CSV file, such as `loss_db_per_m`."""
    return f"{quantity.key}_{in_key(quantity.unit)}" if quantity.unit else quantity.key


def with_unit(name: str, unit: str) -> str:
    """The heading of a column, or the title of an axis."""
    return _("{name}, {unit}", name=name, unit=unit) if unit else name


def value_of(found: Assessment, quantity: Quantity, worst: bool = False) -> Value:
    """The nominal or the worst value. It is unknown where the method cannot be trusted."""
    values = found.worst_values if worst else found.values
    return values.get(quantity, Value()) if found.is_reliable else Value()


def limits_on(found: Assessment, quantity: Quantity) -> list[float]:
    return [check.limit for check in found.checks if check.rule.quantity == quantity]


def value_column(
    quantity: Quantity,
    rows: Sequence[Item],
    assessment: Callable[[Item], Assessment],
    heading: str | None,
    worst: bool = False,
    **look: Any,
) -> Column[Item]:
    """A quantity's nominal or worst values, with the digits that tell each from its limits."""
    scale = IN_SI[quantity.unit]

    def value(row: Item) -> Value:
        return value_of(assessment(row), quantity, worst)

    def text(row: Item) -> str:
        return value_text(value(row), quantity, limits_on(assessment(row), quantity), unit=False)

    usual: dict[str, Any] = {
        "key": f"{'worst_case' if worst else 'worst'}_{file_key(quantity)}",
        "value": lambda row: value(row).number / scale,
        "limits": lambda row: [each / scale for each in limits_on(assessment(row), quantity)],
        "show": text if any(value(row).bound for row in rows) else None,
        "missing": _("unknown"),
    }
    return Column(heading=heading, decimals=1, least_digits=3, **usual | look)


def bound_columns(
    quantity: Quantity, assessment: Callable[[Item], Assessment]
) -> list[Column[Item]]:
    """For the CSV file: `<` or `>` where a quantity's nominal or worst value is only a bound."""

    def column(prefix: str, worst: bool) -> Column[Item]:
        key = f"{prefix}_{quantity.key}_bound"
        return Column(key, None, lambda row: value_of(assessment(row), quantity, worst).bound)

    return [column("worst", False), column("worst_case", True)] if quantity.bound else []


def result_column(assessment: Callable[[Item], Assessment]) -> Column[Item]:
    """The answer with its causes. The CSV file has only whether it is a pass."""

    def show(row: Item) -> Markup:
        word, tone = ANSWERS[assessment(row).answer]
        parts = typeset.flag(_(word).lower(), tone), *causes(assessment(row))
        return Markup("{} {}").format(parts[0], typeset.series(parts[1:])).strip()

    return Column(
        "passed", _("Result"), lambda row: "pass" if assessment(row).passed else "fail", show=show
    )


def causes(
    found: Assessment, name: Callable[[Check], str] = lambda check: _(check.rule.cause)
) -> tuple[str, ...]:
    """Why a design fails or has no verdict, each in a word or two."""
    if found.failure:
        return (_("not solved"),)
    undecided = found.answer is Answer.NO_VERDICT
    return tuple(dict.fromkeys(name(c) for c in found.unmet if c.is_undecided == undecided))
