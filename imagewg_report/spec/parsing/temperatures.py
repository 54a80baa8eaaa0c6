"""Temperatures, and coefficients per degree, as data sheets and people write them."""

import re
import unicodedata
from fractions import Fraction

from imagewg_report.spec.parsing.numbers import split_number
from imagewg_report.support.text import quote

_DEGREE = (
    r"(?:°|o|\u030a|deg(?:ree)?s?)?(?P<scale>c(?:elsius|entigrade)?|k(?:elvins?)?|f(?:ahrenheit)?)"
)
_SCALES = {
    "c": (Fraction(1), Fraction(0)),
    "k": (Fraction(1), Fraction("273.15")),
    "f": (Fraction(5, 9), Fraction(32)),
}
"""The size of a degree in kelvin, and the reading at 0 °C."""
_PARTS = {"": 1, "1": 1, "%": 100, "ppb": 10**9} | dict.fromkeys(
    ("ppm", "μm/m", "um/m", "μin/in", "uin/in"), 10**6
)
_BARE = Fraction(1, 100)  # a greater coefficient with no unit is likely to be in ppm


def _split(text: str) -> tuple[Fraction, str]:
    number, unit = split_number(text)
    unit = unicodedata.normalize("NFKC", unit).lower().replace("per ", "/")
    return number, re.sub(r"[\s.·⋅*()]", "", unit)


def celsius(text: str) -> Fraction:
    """A temperature in °C. Even zero needs its unit."""
    number, unit = _split(text)
    if not (match := re.fullmatch(_DEGREE, unit)):
        cause = "is not a temperature with a known unit" if unit else "has no unit"
        raise ValueError(f"{quote(text)} {cause}\nGive the unit: °C, C, degC, K or °F.")
    size, zero = _SCALES[match["scale"][0]]
    return (number - zero) * size


def per_kelvin(text: str) -> Fraction:
    """A relative change for each kelvin."""
    number, unit = _split(text)
    if unit == "ppm" or (not unit and abs(number) <= _BARE):
        return number / _PARTS[unit]
    match = re.fullmatch(rf"(?P<part>.*?)[-/]?{_DEGREE}(?:\^?-1)?", unit)
    if not (match and match["part"] in _PARTS and re.search("/|-1", unit)):
        cause = "is not a coefficient with a known unit" if unit else "has no unit"
        raise ValueError(f"{quote(text)} {cause}\nWrite it as 120 ppm/K, 0.012 %/K or 1.2e-4 /K.")
    return number / _PARTS[match["part"]] / _SCALES[match["scale"][0]][0]
