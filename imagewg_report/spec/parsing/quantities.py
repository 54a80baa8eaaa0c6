"""Each physical quantity of a spec, from text to a float in SI and within its range."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from imagewg_report.model.quantities import Kind
from imagewg_report.spec import limits
from imagewg_report.spec.parsing import temperatures, units
from imagewg_report.spec.parsing.numbers import (
    has_spaced_digits,
    normalise,
    not_a_number,
    parse_number,
    split_decimal,
    split_number,
)
from imagewg_report.support.text import quote

RATIO_MEANING = "a/b, half the width over the height"

_RANGE = re.compile(r"(?<![eE^])-|\bto\b|\.{2,3}|…|~")


def parser_of(kind: Kind) -> Callable[[str], float]:
    """The function below that reads a kind of number."""
    parser: Callable[[str], float] = globals()[f"parse_{kind}"]
    return parser


def _within(number: Fraction, text: str, bounds: tuple[float, float], remedy: str = "") -> float:
    low, high = bounds
    if abs(number) > 1e300 or not low <= float(number) <= high:
        remedy = remedy or f"It must be from {low:,g} to {high:,g}."
        raise ValueError(f"{quote(text)} is out of range\n{remedy}")
    return float(number)


def parse_within(text: str, bounds: tuple[float, float]) -> float:
    """A number with no unit, within its bounds."""
    return _within(parse_number(text), text, bounds)


def parse_permittivity(text: str) -> float:
    """A rod's relative permittivity."""
    low, high = limits.PERMITTIVITY
    remedy = f"A rod needs a relative permittivity above 1: from {low:g} to {high:,g}."
    return _within(parse_number(text), text, limits.PERMITTIVITY, remedy)


def parse_layer_permittivity(text: str) -> float:
    """A layer's relative permittivity, which may be that of air."""
    return parse_within(text, (1, limits.PERMITTIVITY[1]))


def parse_aspect_ratio(text: str) -> float:
    """The ratio a/b, half the width over the height, as a number or a fraction."""
    if sides := re.fullmatch(r"([\d.]+) ?(?::|x|×|to|by) ?([\d.]+)", normalise(text)):
        ratio = _within(parse_number(f"{sides[1]}/{sides[2]}"), text, (0, 1e300))
        raise ValueError(
            f"{quote(text)} has two readings: a/b = {ratio:g}, "
            f"or width to height, which is a/b = {ratio / 2:g}\n"
            f"Write one number: {RATIO_MEANING}."
        )
    low, high = limits.ASPECT_RATIO
    remedy = f"The aspect ratio is {RATIO_MEANING}: a number from {low:g} to {high:g}."
    try:
        number = parse_number(text)
    except ValueError as error:
        raise ValueError(f"{error} The aspect ratio is {RATIO_MEANING}.") from None
    return _within(number, text, limits.ASPECT_RATIO, remedy)


def parse_length(text: str) -> float:
    """A length above zero, in metres."""
    remedy = "A length must be above zero: from 0.1 nm to 10 km."
    return _within(units.LENGTH.parse(text), text, limits.LENGTH, remedy)


def parse_length_or_zero(text: str) -> float:
    """A length that may be zero, in metres."""
    return parse_length(text) if units.LENGTH.parse(text) else 0.0


def parse_frequency(text: str) -> float:
    """A frequency, in hertz."""
    remedy = "A frequency must be from 1 kHz to 1,000 THz."
    if has_spaced_digits(text):
        remedy += " Between several, put commas."
    return _within(units.FREQUENCY.parse(text), text, limits.FREQUENCY, remedy)


def parse_frequency_range(text: str) -> tuple[float, float]:
    """`76-81 GHz` or `76 GHz to 81 GHz`; one frequency is a range with equal ends."""
    low, *others = (part.strip() for part in _RANGE.split(normalise(text), maxsplit=1))
    if not (low and others):
        return parse_frequency(text), parse_frequency(text)
    high = parse_frequency(others[0])
    if not split_number(low)[1]:
        low = f"{low} {split_number(others[0])[1]}"
    if parse_frequency(low) > high:
        raise ValueError(f"{quote(text)} runs from high to low\nPut the lower frequency first.")
    return parse_frequency(low), high


def parse_conductivity(text: str) -> float:
    """A metal's conductivity, in S/m, which is also what a bare number is in."""
    remedy = "A metal's conductivity is at least 1,000 S/m; copper's is 5.8e7 S/m, or 58 MS/m."
    return _within(units.CONDUCTIVITY.parse(text), text, limits.CONDUCTIVITY, remedy)


def parse_resistivity(text: str) -> float:
    """A rod's resistivity, in Ω·m."""
    remedy = "A rod's resistivity must be from 0.01 to 1e27 ohm cm."
    return _within(units.RESISTIVITY.parse(text), text, limits.RESISTIVITY, remedy)


def parse_attenuation(text: str) -> float:
    """A loss per length, in dB/m."""
    remedy = "Give the loss as a positive amount, such as 30 dB/m."
    return _within(units.ATTENUATION.parse(text), text, (1e-12, 1e12), remedy)


def parse_crosstalk(text: str) -> float:
    """The share of the power that may reach a neighbour, in dB."""
    remedy = "Crosstalk is from -200 dB to just under 0 dB. For 30 dB of isolation, write -30 dB."
    return _within(units.DECIBELS.parse(text), text, (-200, -1e-3), remedy)


def parse_insertion_loss(text: str) -> float:
    """A whole line's loss, in dB."""
    remedy = "Give the loss as a positive amount, such as 3 dB."
    return _within(units.DECIBELS.parse(text), text, (1e-12, 1e12), remedy)


def parse_return_loss(text: str) -> float:
    """A return loss, in dB."""
    remedy = "A return loss is positive, up to 100 dB. For an S11 of -15 dB, write 15 dB."
    return _within(units.DECIBELS.parse(text), text, (1e-3, 100), remedy)


def parse_feed_loss(text: str) -> float:
    """One feed's loss, in dB, which may be zero."""
    remedy = "Give the loss as a positive amount, up to 100 dB, such as 0.4 dB."
    return _within(units.DECIBELS.parse(text), text, (0, 100), remedy)


def parse_angle(text: str) -> float:
    """The angle of a bend, in radians, with its sign."""
    degrees = units.ANGLE.parse(text)
    remedy = "A bend turns by 0.001 to 360 deg. A negative angle turns the other way."
    return math.copysign(math.radians(_within(abs(degrees), text, (1e-3, 360), remedy)), degrees)


def parse_phase(text: str) -> float:
    """A range of phase, in radians."""
    remedy = "Give the whole range as a positive amount, such as 400 deg."
    return math.radians(_within(units.ANGLE.parse(text), text, (1e-6, 1e12), remedy))


def parse_temperature(text: str) -> float:
    """A temperature, in °C."""
    remedy = "A temperature must be from -273.15 to 1,000 °C."
    return _within(temperatures.celsius(text), text, (-273.15, 1000), remedy)


def parse_coefficient(text: str) -> float:
    """A relative change per kelvin, of either sign."""
    remedy = "A coefficient must be within ±20,000 ppm/K. Check its unit."
    return _within(temperatures.per_kelvin(text), text, (-0.02, 0.02), remedy)


def parse_yield(text: str) -> float:
    """A share of the units, as a per cent or a fraction."""
    remedy = (
        "A yield is above 0 and under 100 %, such as 99 %. "
        "To require all that are within the tolerances, leave `min_yield` out."
    )
    return _within(units.PROPORTION.parse(text), text, (1e-6, 1 - 1e-12), remedy)


def parse_loss_tangent(text: str) -> float:
    """tan δ, as a number or a per cent."""
    remedy = "A loss tangent is from 0 to 1. Write a data sheet's 2 × 10⁻⁴ as 2e-4."
    return _within(units.PROPORTION.parse(text), text, (0, 1), remedy)


def parse_proportion(text: str) -> float:
    """A per cent, or a fraction so small that it cannot be a per cent without its sign."""
    number, unit = split_number(text)
    if not unit and Fraction(1, 2) <= number <= 100:
        raise ValueError(
            f"is {quote(text)} a per cent or a fraction?\n"
            f"Write it with its sign, as {float(number):g} %."
        )
    return _within(units.PROPORTION.parse(text), text, (0, 1), "It must be from 0 to 100 %.")


def parse_effective_index(text: str) -> float:
    """An effective index of a guided mode."""
    remedy = "A guided mode's effective index is above 1: give 1.0001 to 30. The default is 1.05."
    return _within(parse_number(text), text, (1.0001, 30), remedy)


def parse_count(text: str, most: int) -> int:
    """How many values a range has."""
    number = parse_number(text)
    if number.denominator != 1:
        raise ValueError(f"{quote(text)} is not a whole number\nGive the number of values.")
    return int(_within(number, text, (2, most)))


def parse_printed_value(text: str) -> Decimal:
    """A published cut-off B, with its trailing zeros."""
    number, rest = split_decimal(text)
    if rest:
        raise not_a_number(text)
    _within(Fraction(number), text, (0, 1e5))
    return number.copy_abs()
