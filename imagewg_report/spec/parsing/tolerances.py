"""Tolerances as drawings give them: `±10 um`, `+10/-0 um`, and `0.8 mm ± 1 %`."""

import re
from collections.abc import Callable
from typing import NamedTuple

from imagewg_report.model.parameters import Tolerance
from imagewg_report.spec import limits
from imagewg_report.spec.parsing import units
from imagewg_report.spec.parsing.numbers import normalise, split_number, unit_of
from imagewg_report.spec.parsing.quantities import (
    parse_length,
    parse_length_or_zero,
    parse_loss_tangent,
    parse_permittivity,
    parse_proportion,
    parse_within,
)
from imagewg_report.support.text import quote

_PLUS_MINUS = re.compile(r"(?:±|∓|\+ ?/? ?-|- ?/ ?\+) ?")
_SIGN = r"(?<!\d[eE])(?<!\^)[-+]"
"""A sign other than an exponent's."""
_SIDES = re.compile(
    rf"""(?P<first> [-+]\ ?[\d.].*? | [\d.][^/]*?(?=\ ?/) | 0(?=\ ) )
    (?: \ ?(?:[/,;~…]|\.{{2,3}}|to)?\ ? (?={_SIGN}) | \ ?/\ ? (?=0(?:[.,]0+)?(?![\d.,])) )
    (?P<second> [-+]?\ ?[\d.].* )""",
    re.VERBOSE,
)
_BOTH_SIDES = "Give both sides, as +10/-0 um, or one amount for both, as ±10 um."


class Toleranced(NamedTuple):
    """A nominal value, with the tolerance that was typed after it."""

    nominal: float
    tolerance: Tolerance | None = None


def parse_length_tolerance(text: str) -> Tolerance:
    """± a length or a per cent, or two unequal sides."""
    return _tolerance(text, parse_length_or_zero)


def parse_number_tolerance(text: str) -> Tolerance:
    """± a number or a per cent, or two unequal sides."""
    return _tolerance(text, lambda amount: parse_within(amount, (0, limits.PERMITTIVITY[1])))


def parse_size(text: str) -> Toleranced:
    """A length above zero, with or without a tolerance."""
    return _toleranced(text, parse_length, parse_length_tolerance)


def parse_thickness(text: str) -> Toleranced:
    """A length that may be zero, with or without a tolerance."""
    return _toleranced(text, parse_length_or_zero, parse_length_tolerance)


def parse_rod_permittivity(text: str) -> Toleranced:
    """A rod's relative permittivity, with or without a tolerance."""
    return _toleranced(text, parse_permittivity, parse_number_tolerance)


def parse_rod_loss_tangent(text: str) -> Toleranced:
    """A rod's tan δ, with or without a tolerance."""
    return _toleranced(text, parse_loss_tangent, parse_number_tolerance)


def split_tolerance(text: str) -> tuple[str, str] | None:
    """The two parts of `0.8 mm ± 1 %` or `94 +2/-1 GHz`, each with its unit."""
    bare = _bare(text)
    for sign in re.finditer(f"[±∓]|{_SIGN}", bare):
        nominal, rest = bare[: sign.start()].strip(), bare[sign.start() :]
        if nominal and (_PLUS_MINUS.match(rest) or ("+" in rest and _SIDES.fullmatch(rest))):
            amounts = [side for side in sides(rest) if unit_of(side)]
            if amounts and not unit_of(nominal) and not is_per_cent(amounts[0]):
                nominal = f"{nominal} {unit_of(amounts[0])}"
            return nominal, rest
    return None


def sides(text: str) -> tuple[str, str]:
    """A tolerance's amounts down and up, each with its unit and no sign."""
    bare = _bare(text)
    if sign := _PLUS_MINUS.match(bare):
        if _may_be_two_sides(bare[sign.end() :]):
            raise ValueError(f"is {quote(text)} a fraction, or two sides?\n{_BOTH_SIDES}")
        return bare[sign.end() :], bare[sign.end() :]
    match = None if _is_one_amount(bare) else _SIDES.fullmatch(bare)
    if not match:
        _check_one_amount(bare)
        return bare, bare
    first, second = (match[name].lstrip("+- ") for name in ("first", "second"))
    if not unit_of(first):
        first = f"{first} {unit_of(second)}".strip()
    found: dict[bool, str] = {}
    for typed, amount in ((match["first"], first), (match["second"], second)):
        downward = typed.startswith("-")
        if _is_zero(amount):
            continue
        if downward in found:
            raise ValueError(
                f"{quote(text)} has both limits on one side of the nominal value\n"
                "Choose a nominal value between the limits, and give them as +10/-5 um."
            )
        found[downward] = amount
    return found.get(True, "0"), found.get(False, "0")


def ambiguity_warning(text: str) -> str | None:
    """How a tolerance is read, if that may not be how it was meant."""
    bare = _bare(text)
    if not _is_one_amount(bare):
        return None
    if bare.startswith("+"):
        return "is read as plus or minus. For one side only, give the other as zero: +10/-0."
    if _may_be_two_sides(bare):
        return "is read as a fraction. For two sides, give each its sign: +10/-5."
    return None


def is_per_cent(amount: str) -> bool:
    """Whether an amount is relative to the nominal value."""
    return amount.endswith(("%", "cent"))


def _bare(text: str) -> str:
    """Plain text, without the parentheses of `(0.8 ± 0.01) mm`."""
    return normalise(re.sub(r"\(([^()]*)\)", r" \1 ", normalise(text)))


def _is_zero(amount: str) -> bool:
    return _is_one_amount(amount) and split_number(amount)[0] == 0


def _is_one_amount(text: str) -> bool:
    try:
        return not re.search(r"\d", unit_of(text))
    except ValueError:
        return False


def _check_one_amount(text: str) -> None:
    """Reject `-10 um`, and `+10/5 um`, which is two sides more likely than it is a fraction."""
    if text.startswith("-") and not _is_zero(text):
        raise ValueError(f"{quote(text)} is only one side of a tolerance\n{_BOTH_SIDES}")
    if re.match(r"\+|0 ?/", text) and _may_be_two_sides(text):
        raise ValueError(f"is {quote(text)} a fraction, or two sides?\n{_BOTH_SIDES}")


def _may_be_two_sides(text: str) -> bool:
    """Whether one amount is a fraction, other than the usual ones: `1/2 mil` and `3/64 in`."""
    if not re.match(r"(?!1 ?/)\+?[\d.,]+ ?/ ?[\d.]", text):
        return False
    number, unit = split_number(text)
    return not (unit.lower() in units.INCH and 0 < number < 1)


def _tolerance(text: str, parse_amount: Callable[[str], float]) -> Tolerance:
    amounts = sides(text)
    down, up = (
        parse_proportion(each) if is_per_cent(each) else parse_amount(each) for each in amounts
    )
    relative = {is_per_cent(each) for each in amounts if not _is_zero(each)}
    if len(relative) > 1:
        raise ValueError(
            f"{quote(text)} has a per cent on one side only\nGive both sides in the same way."
        )
    return Tolerance.between(down, up, relative == {True})


def _toleranced(
    text: str, parse_nominal: Callable[[str], float], parse_tolerance: Callable[[str], Tolerance]
) -> Toleranced:
    if parts := split_tolerance(text):
        return Toleranced(parse_nominal(parts[0]), parse_tolerance(parts[1]))
    return Toleranced(parse_nominal(text))
