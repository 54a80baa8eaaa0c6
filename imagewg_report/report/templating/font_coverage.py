"""Whether every character of a study's text and templates can be shown as it should be."""

import html
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from imagewg_report.model.study_spec import Spec
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.resources import FONTS
from imagewg_report.spec.yaml.comments import public_text
from imagewg_report.support.problems import Problem
from imagewg_report.support.text import quote

_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH")
_DRAWN = ("L", "N", "P", "S", "Co", "Cn")
"""Unicode categories that need a glyph. The last two are private use, and newer than Python."""
_COMMENT = re.compile(r"\{#.*?#\}|<!--.*?-->|/\*.*?\*/", re.DOTALL)
_MAX_SHOWN = 5


def font_warnings(spec: Spec) -> list[str]:
    """One warning, with what to install, if some character would show as an empty box."""
    sources = (public_text(source.text) for source in spec.sources)
    report = spec.report
    lacking = _lacking("".join([spec.title, report.footer or "", report.language.po, *sources]))
    return [_message(lacking)] if lacking else []


def direction_warnings(figures: Iterable[Figure]) -> list[str]:
    """One warning if a chart has right-to-left text, as WeasyPrint sets SVG letter by letter."""
    for label in (label for figure in figures for label in figure.labels):
        if not {"R", "AL"}.isdisjoint(map(unicodedata.bidirectional, label)):
            return [
                f"the PDF's charts show right-to-left text, such as {quote(label)}, with its "
                "letters in reverse order. For a correct PDF, print report.html from a browser"
            ]
    return []


def template_font_problems(templates: Mapping[str, str]) -> list[Problem]:
    """The same for each template, given by its path, at the first line that has such a one."""
    texts = {file: _shown_lines(text) for file, text in sorted(templates.items())}
    lacking = _lacking("".join(line for lines in texts.values() for line in lines))
    problems = []
    for file, lines in texts.items():
        if numbers := [n for n, line in enumerate(lines, start=1) if lacking.intersection(line)]:
            message = _message(lacking.intersection("".join(lines)))
            problems.append(Problem(message, Path(file), numbers[0]))
    return problems


def _shown_lines(template: str) -> list[str]:
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), template)
    return [html.unescape(line) for line in text.split("\n")]


def _lacking(text: str) -> set[str]:
    lacking = {
        each
        for each in set(text)
        if not each.isascii() and unicodedata.category(each).startswith(_DRAWN)
    }
    if lacking:
        lacking -= _our_characters()
    return _in_no_system_font(lacking) if lacking else lacking


def _our_characters() -> set[str]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS["regular"], lazy=True) as font:
        return set(map(chr, font.getBestCmap()))


def _in_no_system_font(lacking: set[str]) -> set[str]:
    from matplotlib.font_manager import findSystemFonts
    from matplotlib.ft2font import FT2Font

    for path in findSystemFonts():
        if lacking and "lastresort" not in path.lower():
            with suppress(OSError, RuntimeError):  # a font that FreeType cannot open is no help
                font = FT2Font(path)
                lacking = {each for each in lacking if not font.get_char_index(ord(each))}
    return lacking


def _message(lacking: Collection[str]) -> str:
    east_asian = any(unicodedata.name(each, "").startswith(_EAST_ASIAN) for each in lacking)
    family, package = ("Noto Sans CJK", "fonts-noto-cjk") if east_asian else ("Noto", "fonts-noto")
    shown = (each if each.isprintable() else f"U+{ord(each):04X}" for each in sorted(lacking))
    return (
        f"no installed font has {' '.join(list(shown)[:_MAX_SHOWN])}, so the report will show "
        f"boxes. Install the {family} fonts (on Debian or Ubuntu: apt install {package})"
    )
