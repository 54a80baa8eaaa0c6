"""Users' text: escaping it, quoting it, and matching it to a valid choice."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from itertools import takewhile
from operator import eq

UNSAFE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
"""Controls other than tab and newline, direction overrides, and Unicode non-characters."""

INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
"""A table for `str.translate` that drops the invisible characters in pasted text."""

_MOST_CHOICES = 60
_SEPARATORS = re.compile(r"[\s_\-\u2010-\u2015]+")

_WIDE_PUNCTUATION = {"：": ": ", "，": ", ", "、": ", ", "；": ", ", "،": ", "} | dict(
    zip("［］【】｛｝", "[][]{}", strict=True)
)


def punctuation_hint(text: str) -> str:
    """A further line for a message about text with punctuation that YAML does not know."""
    found = [sign for sign in _WIDE_PUNCTUATION if sign in text]
    if not found:
        return ""
    swaps = listing((f"'{_WIDE_PUNCTUATION[sign]}' for '{sign}'" for sign in found), "and")
    return f"\nYAML knows only ASCII punctuation. Unless it is part of a text, type {swaps}."


def printable(text: str) -> str:
    """The text on one line, with control characters escaped so that they cannot act."""
    return UNSAFE.sub(lambda match: ascii(match[0])[1:-1], re.sub(r"[\t\n]", " ", text))


def quote(text: str) -> str:
    """Users' text in quotes for a message, without its middle if it is long."""
    return f"'{printable(text if len(text) <= 60 else text[:37] + '...' + text[-20:])}'"


def shortened(name: str, among: Iterable[str], width: int = 28) -> str:
    """A name cut to about `width` characters, keeping what tells it from each of the others.

    >>> names = [f"Antenna feed line, second prototype, variant {each}" for each in "AB"]
    >>> shortened(names[0], names), shortened(names[0], [])
    ('Antenna feed…variant A', 'Antenna feed line, second p…')
    """
    if len(name) <= width:
        return name
    forks = {sum(takewhile(bool, map(eq, name, other))) for other in among if other != name}
    kept = set(range(width - 1))
    if max(forks, default=0) >= width - 1:
        kept = set(range(12)).union(*(range(fork - 8, fork + 6) for fork in forks))
    marked = "".join(letter if place in kept else "\0" for place, letter in enumerate(name))
    return re.sub("\0+", "…", marked)


def fold(text: str) -> str:
    """The spelling by which keys and names match: no case, spaces, hyphens or underscores."""
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", text).translate(INVISIBLE)).casefold()


def nearest(text: str, choices: Iterable[str], min_similarity: float = 0.6) -> str | None:
    """The choice most similar to the text, if any is similar enough."""
    folded = {fold(choice[:80]): choice for choice in choices}
    word = fold(text[:80])
    # Comparing in full is slow, so it is kept for the choices that share most letters.
    shortlist = sorted(folded, key=lambda choice: len(set(choice) ^ set(word)))[:20]
    matches = difflib.get_close_matches(word, shortlist, n=1, cutoff=min_similarity)
    return folded[matches[0]] if matches else None


def could_mean(text: str, choice: str) -> bool:
    """Whether each word of the text is like a part of the choice, as `tc` in `tc_width` is not."""
    words, parts = (re.findall(r"[^\W_]+", each[:80]) for each in (text, choice))
    return all(fold(word) in fold(choice) or nearest(word, [choice, *parts]) for word in words)


def listing(choices: Iterable[str], last: str = "or") -> str:
    """Join choices as prose does: `a, b or c`."""
    *others, final = choices
    return f"{', '.join(others)} {last} {final}" if others else final


def some_of(names: list[str], most: int = 3) -> str:
    """The first few of some names, for a line of progress."""
    rest = [f"{len(names) - most:,} more"] if len(names) > most else []
    return listing(names[:most] + rest, "and")


def suggestion(text: str, choices: Iterable[str]) -> str:
    """The remedy for a mistyped choice: the nearest one, or else a list of them."""
    choices = list(dict.fromkeys(choices))
    if (guess := nearest(text, choices)) and could_mean(text, guess):
        return f"Did you mean {quote(guess)}?"
    if len(choices) > _MOST_CHOICES:
        choices[_MOST_CHOICES:] = [f"{len(choices) - _MOST_CHOICES:,} more"]
    return f"Choose from {listing(choices)}." if choices else "Remove it."
