"""Finding the marked regions in a Markdown file.

<!-- imagewg study=feed.yaml design=Feed value=verdict -->marginal<!-- /imagewg -->
"""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from imagewg_report.support.file_access import read_file
from imagewg_report.support.problems import Problem, SpecError, reason
from imagewg_report.support.text import nearest, quote, suggestion

if TYPE_CHECKING:
    from markdown_it.token import Token

_KEYS_BY_KIND = {
    "table": (),
    "value": (
        "design",
        "sweep",
        "measurement",
        "material",
        "ratio",
        "at",
        "digits",
        "decimals",
        "as",
    ),
    "figure": ("file",),
}
_KIND_BY_KEY = {key: kind for kind, keys in _KEYS_BY_KIND.items() for key in keys}
_SPELLINGS = {"chart": "figure"}
KEYS = ("study", *_KEYS_BY_KIND, *_KIND_BY_KEY)
CLOSING = "<!-- /imagewg -->"

ANY_BYTES = "surrogateescape"

_COMMENT = re.compile(r"(?<!\\)< ?! ?[-–—]+")
"""The start of a comment, or of one that a slip or a word processor has spoilt."""
_START = re.compile(r"<!--\s*(/?)(imagewg(?:-report)?)(?=\s|-->)", re.IGNORECASE)
_BODY = re.compile(r"\s*(/?)\s*(\w*(?:-\w+)?)((?:(?!<!|[-–—]>).){0,2000})", re.DOTALL)
_MAIN_KEY = re.compile(r"\b(study|table|value|figure|chart)\s*=", re.IGNORECASE)
_SETTINGS = re.compile(r"(.{0,2000}?)-->", re.DOTALL)
_SETTING = re.compile(r"""\s*([^\s=]+)=(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_LINE_END = re.compile(r"\r\n?|\n|\Z")


@dataclass(frozen=True)
class Marker:
    """One of our comments: the span of the file's text from `start` up to `end`."""

    path: Path
    text: str
    start: int
    end: int

    @property
    def line(self) -> int:
        return len(_LINE_END.findall(self.text, 0, self.start))

    @property
    def before(self) -> str:
        """What precedes the marker in its line."""
        line_start = max(self.text.rfind(end, 0, self.start) for end in "\r\n") + 1
        return self.text[line_start : self.start].lstrip("\ufeff")

    @property
    def line_end(self) -> str:
        """How the marker's line ends, or else how the file's first does."""
        ends = (_LINE_END.search(self.text, start) for start in (self.end, 0))
        return next((end[0] for end in ends if end and end[0]), "\n")

    def mistake(self, message: str) -> SpecError:
        """An error that points at this marker."""
        rest = _LINE_END.split(self.text[self.start : self.end], maxsplit=1)[0]
        line, column = self.before + rest, len(self.before) + 1
        return SpecError([Problem.in_line(message, self.path, self.line, column, line, len(rest))])


@dataclass(frozen=True)
class Region:
    """The text between an opening marker and its closing one, and what is to go there."""

    opening: Marker
    end: int
    settings: dict[str, str]

    @property
    def kind(self) -> str:
        """`table`, `value` or `figure`: the key that names what is to go there."""
        return next(kind for kind in _KEYS_BY_KIND if kind in self.settings)

    @property
    def content(self) -> str:
        return self.opening.text[self.opening.end : self.end]


def read_regions(path: Path, listed: bool = True) -> tuple[str, list[Region]]:
    """A file's text and regions; raise SpecError if it is unreadable or a marker is malformed.

    A file that no study has `listed` may be in any encoding, as long as it holds no marker.
    """
    try:
        data = read_file(path)
    except OSError as error:
        message = f"cannot read this document: {reason(error)}"
        raise SpecError([Problem(message, path)]) from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data:
        if not listed and b"imagewg" not in data.replace(b"\0", b"").lower():
            return "", []
        raise SpecError([Problem("this document is UTF-16, or no text\nSave it as UTF-8.", path)])
    text = data.decode(errors=ANY_BYTES)
    return text, find_regions(text, path)


def find_regions(text: str, path: Path) -> list[Region]:
    """Every marked region outside code; raise SpecError at the first marker that is malformed."""
    regions = []
    markers = _markers(text, path)
    for opening, closes, words in markers:
        if closes:
            raise opening.mistake("this closes no marker\nRemove it, or restore the opening one.")
        settings = _settings(opening, words)
        closing, closes, _ = next(markers, (opening, False, ""))
        if not closes:
            raise opening.mistake(f"this marker is not closed\nEnd its region with {CLOSING}.")
        regions.append(Region(opening, closing.start, settings))
    return regions


def _markers(text: str, path: Path) -> Iterator[tuple[Marker, bool, str]]:
    """Each marker, whether it is a closing one, and the words in it."""
    comments = [each for each in _COMMENT.finditer(text) if _meant_for_us(each)]
    in_code = _numbers_in_code(text, comments) if comments else set()
    for number, comment in enumerate(comments):
        if number in in_code:
            continue
        if not (start := _START.match(text, comment.start())):
            raise Marker(path, text, *comment.span()).mistake(
                "this looks like a marker, but is misspelt\n"
                f"A region starts with <!-- imagewg and a space, and ends with {CLOSING}."
            )
        rest = _SETTINGS.match(text, start.end())
        if not rest or "<!--" in rest[1]:
            raise Marker(path, text, *start.span()).mistake("this marker has no end\nAdd -->.")
        yield Marker(path, text, start.start(), rest.end()), bool(start[1]), rest[1]


def _meant_for_us(comment: re.Match[str]) -> bool:
    """Whether a comment is a marker, or so like one that its author must have meant it."""
    start = _START.match(comment.string, comment.start())
    if start and start[2].islower():
        return True
    body = _BODY.match(comment.string, comment.end())
    assert body
    closes, name, rest = body.groups()
    keys = {key.lower() for key in _MAIN_KEY.findall(body[0])}
    if name.lower().startswith("imagewg") or nearest(name, ["imagewg", "imagewg-report"], 0.85):
        return bool(closes or keys or (start and "=" in rest))
    return "study" in keys and len(keys) > 1


def _numbers_in_code(text: str, comments: list[re.Match[str]]) -> set[int]:
    """Which comments are only examples. Each gets a number, and a parser says where those land."""
    from markdown_it import MarkdownIt

    ends = [0, *(comment.end() for comment in comments)]
    parts = (f"{text[a:b]}\ue000{n}\ue000" for n, (a, b) in enumerate(pairwise(ends)))
    numbered = "".join(parts) + text[ends[-1] :]
    tokens = MarkdownIt().enable("table").parse(numbered.lstrip("\ufeff"))
    return {int(n) for code in _code(tokens) for n in re.findall("\ue000([0-9]{1,9})\ue000", code)}


def _code(tokens: list["Token"]) -> Iterator[str]:
    for token in tokens:
        if token.type in ("fence", "code_block", "code_inline"):
            yield token.info + token.content
        yield from _code(token.children or [])


def _settings(marker: Marker, words: str) -> dict[str, str]:
    settings: dict[str, str] = {}
    while words := words.strip():
        if not (setting := _SETTING.match(words)):
            remedy = 'Write key=value, or key="several words".'
            raise marker.mistake(f"cannot read {quote(words)} in this marker\n{remedy}")
        key, words = setting[1].lower(), words[setting.end() :]
        key = _SPELLINGS.get(key, key)
        if key not in KEYS:
            remedy = suggestion(key, [*KEYS, *_SPELLINGS])
            raise marker.mistake(f"a marker has no key {quote(key)}\n{remedy}")
        if key in settings:
            raise marker.mistake(f"this marker gives {key} twice\nRemove one.")
        settings[key] = setting[2] or setting[3] or setting[4] or ""
    if "study" not in settings:
        raise marker.mistake("this marker names no study\nAdd study=PATH, from this file's folder.")
    kinds = [kind for kind in _KEYS_BY_KIND if kind in settings]
    if len(kinds) != 1:
        raise marker.mistake("a marker takes either table= or value= or figure=\nGive one of them.")
    for key in sorted(settings.keys() & _KIND_BY_KEY):
        if _KIND_BY_KEY[key] != kinds[0]:
            raise marker.mistake(
                f"{key} is for a {_KIND_BY_KEY[key]}, not a {kinds[0]}\nRemove it."
            )
    return settings
