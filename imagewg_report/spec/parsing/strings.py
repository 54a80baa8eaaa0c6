"""The values of a spec that are not quantities: text, choices, modes, colours and paths."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import TypeVar

from imagewg_report.physics.modes import Mode, is_vector_mode, parse_vector_mode
from imagewg_report.spec.limits import MAX_RANK
from imagewg_report.support.text import INVISIBLE, UNSAFE, fold, quote, suggestion

Word = TypeVar("Word", bound=str)

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def parse_notes(text: str) -> str:
    """Text as typed, of any number of lines."""
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n")).translate(INVISIBLE).strip()
    if unsafe := UNSAFE.search(text):
        raise ValueError(
            f"{quote(text)} holds the control character U+{ord(unsafe[0]):04X}\n"
            "Remove it. For a backslash, use 'single quotes': in double ones it starts an escape."
        )
    return text


def parse_line(text: str) -> str:
    """Text as typed, on one line."""
    if line := re.sub(r"\s*[\t\n]\s*", " ", parse_notes(text)):
        return line
    raise ValueError("the text is blank\nWrite something, or remove the key.")


def parse_path(text: str) -> str:
    """A path with forward slashes, whichever kind was typed."""
    parse_line(text)
    if re.search(r"[\t\n]", text.strip()):
        raise ValueError(f"{quote(text)} holds a tab or a line break\nWrite the path with /.")
    path = text.strip().replace("\\", "/")
    if re.match(r"//|[A-Za-z][\w+.-]+://", path):
        raise ValueError(
            f"{quote(text)} is a network address, and a study reads no network\n"
            "Keep a copy of the file with the spec."
        )
    return path


def parse_boolean(text: str) -> bool:
    """True or false, yes or no, on or off."""
    if fold(text) not in _BOOLEANS:
        raise ValueError(f"{quote(text)} is neither true nor false\nWrite true or false.")
    return _BOOLEANS[fold(text)]


def parse_mode(text: str) -> Mode:
    """The name of one of the paper's modes."""
    try:
        return Mode.parse(text)
    except ValueError as error:
        split = text.count("(") != text.count(")")
        hint = '\nIn a list, put quotes around a name with a comma: "Ey(2,1)".' if split else ""
        raise ValueError(f"{error}{hint}") from None


def parse_any_mode(text: str) -> Mode | str:
    """One of the paper's modes, or the name of one of the vector solver's, such as `odd3`."""
    name = fold(text)
    if not name.startswith(("even", "odd")):
        return parse_mode(text)
    if not is_vector_mode(name) or parse_vector_mode(name)[1] > MAX_RANK:
        raise ValueError(
            f"{quote(text)} is not a mode of the vector solver\n"
            f"Give even or odd, with a rank from 1 to {MAX_RANK}, as in odd3."
        )
    return name


def parse_colour(text: str) -> str:
    """A hex colour, as `#rrggbb`."""
    match = re.fullmatch(r"#?([0-9a-f]{6})|#([0-9a-f]{3})", text.strip().lower())
    if not match:
        raise ValueError(f'{quote(text)} is not a hex colour\nWrite one as "#0b5394", in quotes.')
    return "#" + (match[1] or "".join(2 * digit for digit in match[2]))


def one_of(
    choices: tuple[Word, ...], aliases: Mapping[str, Word] | None = None
) -> Callable[[str], Word]:
    """A parser for a fixed set of words."""
    spellings = {fold(word): word for word in choices}
    spellings |= {fold(alias): word for alias, word in (aliases or {}).items()}

    def parse(text: str) -> Word:
        if fold(text) not in spellings:
            raise ValueError(f"{quote(text)} is not a choice here\n{suggestion(text, choices)}")
        return spellings[fold(text)]

    return parse
