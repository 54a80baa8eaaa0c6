"""Users' text for the margins of a printed page, which only a style sheet can fill."""

import re
import unicodedata
from typing import Literal

from markupsafe import Markup

_LONG_WORD = re.compile(r"[!-~\xa0-\u052f]{55}(?=\S)")
"""In Latin, Greek or Cyrillic. Other scripts may have no spaces, and break by their own rules."""
_DIRECTIONS: dict[str, Literal["ltr", "rtl"]] = {"L": "ltr", "R": "rtl", "AL": "rtl"}


def css_string(text: str) -> Markup:
    """Text as a quoted CSS string, with no sign left that could end it or its style element.

    A very long word gets places to break, as Chromium ignores `overflow-wrap` in a margin.
    """
    breakable = _LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", text)
    escaped = re.sub(r"[^\w ]", lambda sign: f"\\{ord(sign[0]):x} ", breakable)
    return Markup(f'"{escaped}"')


def direction(text: str) -> Literal["ltr", "rtl"]:
    """The direction of the text's first letter, as HTML's `dir="auto"` finds it."""
    kinds = map(unicodedata.bidirectional, text)
    return next((_DIRECTIONS[kind] for kind in kinds if kind in _DIRECTIONS), "ltr")
