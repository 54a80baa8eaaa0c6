"""An assessment's values and answers as the page shows them. A bound is always marked."""

import math
from collections.abc import Collection, Iterable

from markupsafe import Markup

from imagewg_report.locale import N_, _
from imagewg_report.model.assessment import Answer, Value
from imagewg_report.model.quantities import YIELD, Quantity
from imagewg_report.model.units import IN_SI
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import AT_LIMIT, decimals_against, decimals_for

ANSWERS: dict[Answer, tuple[str, typeset.Tone]] = {
    Answer.PASS: (N_("Pass"), "good"),
    Answer.FAIL: (N_("Fail"), "bad"),
    Answer.NO_VERDICT: (N_("No verdict"), "warn"),
}


def answer_flag(answer: Answer) -> Markup:
    """The badge of a design's answer, or of a check's status."""
    word, tone = ANSWERS[answer]
    return typeset.flag(_(word), tone)


def value_text(
    value: Value,
    quantity: Quantity,
    against: Iterable[float] = (),
    *,
    unit: bool = True,
    decimals: int | None = None,
) -> str:
    """A value such as `15.4 dB`, `> 15.4 dB` or `unknown`, as plain text.

    A bound is rounded to its safe side.

    Args:
        value: In SI units and dB. An infinite one, such as a cut-off that never comes, is `none`.
        quantity: What it is a value of.
        against: Limits, in the value's unit. It gets the digits that tell it from each.
        unit: False leaves out the unit, for a column whose heading has it.
        decimals: In place of three significant digits, for a column whose points line up.
    """
    if math.isnan(value.number):
        return _("unknown")
    if value.number == math.inf:
        return _("none")
    scale = IN_SI[quantity.unit]
    limits = [x / scale for x in against if not math.isclose(x, value.number, rel_tol=AT_LIMIT)]
    number, bound = value.number / scale, value.bound
    if decimals is None and quantity == YIELD:
        decimals = decimals_for(max(value.uncertainty) / scale, 1)
    if decimals is None:
        decimals = decimals_for(number, 1 if bound == "<" else 4 if quantity.unit == "GHz" else 3)
    decimals = decimals_against(number, limits, decimals)
    steps = round(number * 10**decimals, 6)
    if bound == ">":
        number = math.floor(steps) / 10**decimals
    elif number > 0 and steps < 0.5:
        number, bound = 10**-decimals, "<"
    elif bound == "<":
        number = math.ceil(steps) / 10**decimals
    return _spaced(bound, typeset.fixed(number, decimals), quantity.unit if unit else "")


def with_uncertainty(value: Value, quantity: Quantity, against: Collection[float]) -> str:
    """As `value_text`, with the worse end of any uncertainty: `1.43 dB, up to 1.66 dB`."""
    text, worst = value_text(value, quantity, against), value.extreme(quantity.sense)
    if quantity == YIELD and (doubt := max(value.uncertainty)) and not value.bound:
        decimals = decimals_for(100 * doubt, 1)
        rounded_up = typeset.fixed(math.ceil(100 * doubt * 10**decimals) / 10**decimals, decimals)
        return _spaced(text, "±", rounded_up, quantity.unit)
    if (
        not any(value.uncertainty)
        or quantity == YIELD
        or (at_worst := value_text(Value(worst), quantity, against)) == text
    ):
        return text
    if math.isinf(worst):
        return _("{value}, with no bound on its ripple", value=text)
    both = N_("{value}, up to {worst}") if quantity.sense > 0 else N_("{value}, down to {worst}")
    return _(both, value=text, worst=at_worst)


def limit_text(limit: float, quantity: Quantity) -> str:
    """A limit in SI units and dB, with all its digits and its unit."""
    return _spaced(typeset.limit(limit / IN_SI[quantity.unit]), quantity.unit)


def _spaced(*parts: str) -> str:
    return "\N{NO-BREAK SPACE}".join(filter(None, parts))
