"""A band's edges, from a range, from a centre with a tolerance, or from one frequency."""

import re
from fractions import Fraction

from imagewg_report.spec import limits
from imagewg_report.spec.parsing import units
from imagewg_report.spec.parsing.numbers import normalise
from imagewg_report.spec.parsing.quantities import parse_frequency, parse_frequency_range
from imagewg_report.spec.parsing.tolerances import is_per_cent, sides, split_tolerance
from imagewg_report.support.text import quote

_REMEDY = "Write a band as 76-81 GHz, and one frequency as 76.5 GHz."


def parse_edges(text: str) -> tuple[float, float]:
    """The two edges of `76-81 GHz`, `94 ± 2 GHz`, `94 GHz ± 2 %` or `94 GHz`, in hertz."""
    if parts := split_tolerance(text):
        return _about_centre(text, *parts)
    if _may_be_two_edges(normalise(text)):
        raise ValueError(f"is {quote(text)} one frequency, or a band's two edges?\n{_REMEDY}")
    return parse_frequency_range(text)


def _about_centre(text: str, centre_text: str, tolerance: str) -> tuple[float, float]:
    """The sums are exact, so that `94 ± 2 GHz` is `92-96 GHz` to the last bit."""
    parse_frequency(centre_text)
    centre = units.FREQUENCY.parse(centre_text)

    def hertz(amount: str) -> Fraction:
        if is_per_cent(amount):
            return centre * units.PROPORTION.parse(amount)
        return units.FREQUENCY.parse(amount)

    down, up = map(hertz, sides(tolerance))
    lowest, highest = limits.FREQUENCY
    if not lowest <= centre - down <= centre <= centre + up <= highest:
        raise ValueError(
            f"{quote(text)} is out of range\n"
            "Both edges must be from 1 kHz to 1,000 THz. Check the two units."
        )
    return float(centre - down), float(centre + up)


def _may_be_two_edges(text: str) -> bool:
    """Whether the text is like `76,81 GHz`, `76/81 GHz`, `100 200 GHz` or `76 GHz, 81 GHz`."""
    if pair := re.fullmatch(r"([1-9]\d*),([1-9]\d*) ?[A-Za-z]+", text):
        return int(pair[1]) < int(pair[2])
    spaced = r"[\d.]+ [1-9][\d.]* ?[GT]Hz"
    listed = r"[\d.]+ ?(?:[A-Za-z]+ ?[,;]? ?|, |; ?|/ ?)[\d.]+ ?[A-Za-z]+"
    ranged = re.search(r"to|\d[eEx]", text)
    return not ranged and bool(re.fullmatch(f"{spaced}|{listed}", text, re.IGNORECASE))
