"""From a file's bytes to its text, or to an error that names the encoding."""

import codecs
import re
from pathlib import Path

from imagewg_report.support.problems import Problem, SpecError
from imagewg_report.support.text import UNSAFE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FILES = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"{\\rtf": "rich text",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}

_ALPHABETS = (
    "äöüßé",  # German
    "àâæçéèêëîïôöœùûüÿ",  # French
    "áéíñóúü",  # Spanish
    "áàâãçéêíóôõúü",  # Portuguese
    "àèéìíòóùú",  # Italian
    "àçèéíïòóúü",  # Catalan
    "áéèëïóöü",  # Dutch
    "åäöéü",  # Swedish and Finnish
    "æøåéü",  # Danish and Norwegian
)
_LETTERS = "À-ÖØ-öø-ÿŒœŸ"
_LETTER = f"[A-Za-z{_LETTERS}]"
_SIGNS = "\xa0\xad€£§©®™°±²³µ·¼½¾×÷ºª«»¿¡‘’“”„–—…•‰´"
_IMPLAUSIBLE = "|".join(
    (
        f"[^\\x00-\\x7f{_LETTERS}{_SIGNS}]",  # a character that Western text does not use
        f"[{_LETTERS}]{{3}}",  # a word of another script
        f"(?<![A-Za-z])[{_LETTERS}]{{2}}(?![A-Za-z])",
        f"(?<!{_LETTER})(?![àáéèåÀÁÉÈØø])[{_LETTERS}](?!{_LETTER})",
        "[a-zß-öø-ÿ][À-ÖØ-ÞŒŸ]",  # a capital inside a word
        "[À-ÖØ-Þ]{2}[a-z]",
        f"{_LETTER}[€£§©±²³¼½¾÷ºª«»¿¡„“”•‰]{_LETTER}",  # a sign inside a word
        f"[£³¼½¾]{_LETTER}{{2}}|{_LETTER}{{3}}[±³¼½¾]",
        f"[{_LETTERS}][€£§©°±²³µ¼½¾×÷ºª¿¡‰]|[€£§©®°±²³µ¼½¾×÷ºª´][{_LETTERS}]",
        "(?!±[¼½¾µ]|°±|«[µ±]|[²³°]»)[£§©®°±²³µ·¼½¾×÷ºª«»¿¡´]{2}",  # a two-byte character
        "[ÂÃ][^\\x00-\\x7f]",  # UTF-8 bytes
        "[ø¡][CF]\\b",  # °C, from DOS or from a Mac
        "õ(?!e)|(?<![0-9.])[ºª][a-z]",  # Hungarian ő and Romanian ş
        "(?<=[0-9 ])[æì]m\\b",  # µm, from DOS or from Greek Windows
    )
)
_MIXED_SCRIPTS = r"[\u0180-\u02af][\u0400-\u07ff]|[\u0400-\u07ff][\u0180-\u02af]"
"""What Chinese in GBK turns into when, as with the word for quartz, it is also valid UTF-8."""


def decode(data: bytes, path: Path) -> tuple[str, str]:
    """A spec's text, with LF line ends, and the encoding that it was read in."""
    for signature, kind in _OTHER_FILES.items():
        if data.startswith(signature):
            message = f"this is {kind}, not a spec\nGive a YAML file, saved as plain text."
            raise SpecError([Problem(message, path, 1, 1)])
    encoding = encoding_of(data)
    try:
        text = normalise(data.decode(encoding))
    except UnicodeDecodeError as error:
        before = normalise(data[: error.start].decode(encoding, "replace"))
        raise _unreadable(path, before, len(before)) from None
    if encoding == "cp1252" and (index := _first_implausible(text)) is not None:
        raise _unreadable(path, text, index)
    if encoding == "utf-8" and (index := _first_chinese(data, text)) is not None:
        message = (
            "the file's encoding may be GBK, as the text here is not a word in UTF-8\n"
            "Save the file as UTF-8 with a byte-order mark (BOM)."
        )
        raise SpecError([Problem(message, path, *_position(text, index))])
    if unsafe := UNSAFE.search(text):
        if re.match(r"\x00|\x1b[$(]", text[unsafe.start() :]):
            raise _unreadable(path, text, unsafe.start())
        line, column = _position(text, unsafe.start())
        message = f"the invisible control character U+{ord(unsafe[0]):04X} is here\nDelete it."
        raise SpecError([Problem.in_line(message, path, line, column, text.split("\n")[line - 1])])
    return text, encoding


def encoding_of(data: bytes) -> str:
    """The encoding that a text file seems to have."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"[^\0]\0[^\0]", data):
        return "utf-16-le"
    if re.match(rb"\0[^\0]", data):
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def normalise(text: str) -> str:
    """Drop byte-order marks and DOS's end-of-file mark, and end every line with LF."""
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return re.sub(r"(?<!\r)\r+\n", "\n", text).replace("\r", "\n")


def _first_implausible(text: str) -> int | None:
    """Where text read as Windows-1252 stops looking like a Western European language.

    Nearly any bytes decode as Windows-1252, so only the text can show another code page.
    """
    if implausible := re.search(_IMPLAUSIBLE, text):
        return implausible.start()
    for word in re.finditer(f"{_LETTER}{{2,}}", text):  # a list of authors may mix languages
        accented = {letter for letter in word[0].lower() if not letter.isascii()}
        if not any(accented <= set(alphabet) for alphabet in _ALPHABETS):
            return word.start()
    return None


def _first_chinese(data: bytes, text: str) -> int | None:
    """Where valid UTF-8 is more likely Chinese in GBK.

    Real names mix scripts too: Kazakh and Tatar ones are often typed with a Latin Ə or Ɵ.
    """
    if data.startswith(codecs.BOM_UTF8):
        return None
    try:
        data.decode("gb2312")
    except UnicodeDecodeError:
        return None
    for word in re.finditer(r"[^\x00-\x7f]+", text):
        if re.search(_MIXED_SCRIPTS, word[0]) and not re.search("[А-я]{2}", word[0]):
            return word.start()
    return None


def _position(text: str, index: int) -> tuple[int, int]:
    return text.count("\n", 0, index) + 1, index - text.rfind("\n", 0, index)


def _unreadable(path: Path, text: str, index: int) -> SpecError:
    """The line itself is left out: it could only be shown garbled."""
    message = (
        "the file's encoding is not UTF-8, UTF-16 or clearly Windows-1252, so the text here "
        "cannot be read\nSave the file as UTF-8."
    )
    return SpecError([Problem(message, path, *_position(text, index))])
