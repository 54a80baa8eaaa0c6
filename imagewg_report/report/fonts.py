"""Whether this system has a font for every character in a study's text."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress

from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

from imagewg_report.report.resources import FONTS
from imagewg_report.spec import Spec

_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH")


def font_warnings(spec: Spec) -> list[str]:
    """One warning, with what to install, if some character would show as an empty box."""
    text = "".join([spec.title, *(source.text for source in spec.sources)])
    lacking = {
        each for each in set(text) if not each.isascii() and unicodedata.category(each)[0] in "LNPS"
    }
    for path in _fonts():
        if not lacking:
            return []
        with suppress(OSError, RuntimeError):  # a font that FreeType cannot open is no help
            font = FT2Font(path)
            lacking = {each for each in lacking if not font.get_char_index(ord(each))}
    if not lacking:
        return []
    east_asian = any(unicodedata.name(each, "").startswith(_EAST_ASIAN) for each in lacking)
    family, package = ("Noto Sans CJK", "fonts-noto-cjk") if east_asian else ("Noto", "fonts-noto")
    return [
        f"no installed font has {' '.join(sorted(lacking)[:5])}, so the report will show boxes. "
        f"Install the {family} fonts (on Debian or Ubuntu: apt install {package})"
    ]


def _fonts() -> Iterator[str]:
    """Our own font, and only if that is not enough, the system's."""
    yield str(FONTS["regular"])
    yield from (path for path in findSystemFonts() if "lastresort" not in path.lower())
