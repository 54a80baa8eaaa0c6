"""Units of measure, with exact factors, so that one size in any unit gives the same float."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from imagewg_report.spec.parsing.numbers import split_number
from imagewg_report.support.text import quote


def _spelling(unit: str) -> str:
    """A unit with plain letters and no separators, its case kept: `kΩ·cm` is `kohmcm`."""
    unit = unicodedata.normalize("NFKC", unit)
    unit = re.sub("ω|ohms", "ohm", unit, flags=re.IGNORECASE)
    unit = re.sub("μ|micro(?=m)", "u", unit, flags=re.IGNORECASE)
    unit = re.sub("milli(?=m)", "m", unit, flags=re.IGNORECASE)
    unit = re.sub("met(?:re|er)s?", "m", unit, flags=re.IGNORECASE)
    return re.sub(r"[\s.·⋅*×-]", "", unit)


@dataclass(frozen=True)
class Units:
    """The units of one kind of quantity: the factor to SI of each spelling."""

    factors: Mapping[str, str]
    remedy: str

    def parse(self, text: str) -> Fraction:
        """A quantity in SI. Zero needs no unit, and a unit's case counts only where it must."""
        number, unit = split_number(text)
        if number == 0 and not unit:
            return number
        unit = _spelling(unit)
        matches = [known for known in self.factors if known.lower() == unit.lower()]
        if len(matches) > 1:  # milli or mega
            matches = [known for known in matches if known[0] == unit[0] and not unit.isupper()]
        if not matches:
            cause = "is not a number with a known unit" if unit else "has no unit"
            several = " Between several values, put commas." if unit[:1].isdigit() else ""
            raise ValueError(f"{quote(text)} {cause}\n{self.remedy}{several}")
        return number * Fraction(self.factors[matches[0]])


INCH = ("in", "inch", "inches", '"', "′′")
LENGTH = Units(
    {"m": "1", "cm": "1e-2", "mm": "1e-3", "um": "1e-6", "nm": "1e-9", "ft": "0.3048"}
    | dict.fromkeys(("micron", "microns"), "1e-6")
    | dict.fromkeys(("mil", "mils", "thou"), "25.4e-6")
    | dict.fromkeys(INCH, "0.0254")
    | {"uin": "25.4e-9"},
    "Give the unit: mm, um, mil, in, cm or m.",
)
FREQUENCY = Units(
    {"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9", "THz": "1e12"},
    "Give the unit: GHz, MHz or THz.",
)
CONDUCTIVITY = Units(
    {"": "1", "S/m": "1", "S/cm": "100", "MS/m": "1e6", "mS/m": "1e-3"},
    "Write it as 5.8e7 S/m or as 58 MS/m.",
)
RESISTIVITY = Units(
    {
        f"{prefix}ohm{length}": f"1e{power + shift}"
        for prefix, power in {"m": -3, "": 0, "k": 3, "M": 6, "G": 9}.items()
        for length, shift in {"m": 0, "cm": -2}.items()
    },
    "Give the unit: ohm cm, kohm cm, Mohm cm or ohm m.",
)
ATTENUATION = Units(
    {"dB/m": "1", "dB/cm": "100", "dB/mm": "1000", "dB/km": "1e-3", "dB/ft": "1250/381"}
    | dict.fromkeys(("dB/in", "dB/inch"), "5000/127")
    | {"Np/m": "8.685889638065037"},
    "Give the unit: dB/m, dB/cm, dB/mm, dB/in or Np/m.",
)
"""Factors to dB/m."""
ANGLE = Units(
    dict.fromkeys(("deg", "degs", "degree", "degrees", "°", "o"), "1")  # º is read as o
    | dict.fromkeys(("rad", "radian", "radians"), repr(math.degrees(1))),
    "Say the unit: deg or rad.",
)
"""Factors to degrees."""
DECIBELS = Units({"dB": "1"}, "Say the unit: dB.")
PROPORTION = Units(
    {"": "1", "%": "1e-2", "percent": "1e-2", "ppm": "1e-6"},
    "Write one number, such as 2e-4, or a per cent.",
)
