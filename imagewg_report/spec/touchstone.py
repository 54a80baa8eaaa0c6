"""Reading a two-port Touchstone file, of version 1 or 2, as analysers and people save it.

scikit-rf is not used: it unpickles a path before it parses it, and drops or misreads some rows.
"""

import cmath
import hashlib
import math
import re
from array import array
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from imagewg_report.model.data_file import DataFile
from imagewg_report.spec.yaml.decoding import encoding_of, normalise
from imagewg_report.support.problems import Problem, SpecError
from imagewg_report.support.text import printable, quote

_UNITS = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
_OPTIONS = {"unit": tuple(_UNITS), "parameter": tuple("syzgh"), "format": ("ma", "db", "ri")}
_DEFAULTS = {"unit": "ghz", "parameter": "s", "format": "ma", "resistance": "50"}
_ORDERS = {"21_12": (0, 2, 1, 3), "12_21": (0, 1, 2, 3), "triangle": (0, 1, 1, 2)}
"""Which of a row's pairs are S11, S12, S21 and S22."""
_KEYWORDS = {
    "version": r"2\.\d",
    "number of ports": "2",
    "two-port data order": "12_21|21_12",
    "number of frequencies": r"[0-9]{1,9}",
    "number of noise frequencies": r"[0-9]{1,9}",
    "matrix format": "full|upper|lower",
    "reference": ".*",
    **dict.fromkeys(("network data", "noise data", "end"), ""),
    **dict.fromkeys(("begin information", "end information"), ""),
}
"""The keywords of version 2, each with the values that a two-port may give it."""
_NOISE_COLUMNS = 5
_AGAIN = "Save all four S-parameters again, as a two-port Touchstone file (.s2p)."


class _Row(NamedTuple):
    frequency: float
    line: int
    s: list[complex]
    last_word: str


def parse_touchstone(data: bytes, path: Path, name: str) -> DataFile:
    """The two-port in a file's bytes. Raise SpecError, with the line and the cause, if in doubt.

    Args:
        data: The file's content.
        path: Where it is, for messages. It is not opened.
        name: The path as the user typed it.
    """
    text = normalise(data.decode(encoding_of(data), "replace"))
    reader = _Reader(path)
    try:
        rows = reader.read(text)
    except ValueError as error:
        raise SpecError([Problem(str(error), path, reader.line)]) from None
    values = array("d")
    for row in rows:
        values.extend([row.frequency, *(part for s in row.s for part in (s.real, s.imag))])
    hashes = (hashlib.sha256(each).hexdigest() for each in (text.encode(), data))
    return DataFile(
        printable(name), next(hashes), next(hashes), path, reader.reference, values.tobytes()
    )


class _Reader:
    """Raises ValueError for a problem, which is then at `line`."""

    def __init__(self, path: Path) -> None:
        self.path, self.line = path, 1
        self.options: dict[str, str] = {}
        self.keywords: dict[str, str] = {}
        self.section = ""
        """The last keyword."""
        self.reference = (50.0, 50.0)
        self.rows: list[_Row] = []
        self.unfinished: list[str] = []
        """The start of a row that runs over several lines, as version 2 allows."""

    def read(self, text: str) -> list[_Row]:
        ports = re.fullmatch(r"\.s([0-9]+)p", self.path.suffix.lower())
        if ports and ports[1] != "2":
            raise ValueError(f"this is a {ports[1]}-port file, and a two-port is needed\n{_AGAIN}")
        for content in self._lines(text):
            if self.section == "begin information" and not re.match(r"\[\s*end\s+inf", content):
                continue
            if content.startswith("["):
                self._keyword(content)
            elif content.startswith("#"):
                self._option_line(content)
            elif self.section == "reference" and len(self.keywords["reference"].split()) < 2:
                self.keywords["reference"] += f" {content}"
            elif words := _words(content):
                self._values(words)
        self._check_whole(ends_in_number=not re.search(r"[\s!]", text[-1:]))
        return self._sorted()

    def _lines(self, text: str) -> Iterator[str]:
        """Each line that has more than a comment, in lower case."""
        position = 0
        for match in re.finditer(r"(?m)^[^\S\n]*([^!\s][^!\n]*)", text):
            self.line += text.count("\n", position, match.start())
            position = match.start()
            if "\0" in match[1] or "\ufffd" in match[1]:
                raise ValueError(f"this is not plain text, as a Touchstone file is\n{_AGAIN}")
            yield match[1].strip().lower()

    def _option_line(self, content: str) -> None:
        options: dict[str, str] = {}
        for word in re.sub(r"\br[\s=]*(?=[0-9.+])", "r=", content[1:].rstrip(",;")).split():
            kinds = [kind for kind, words in _OPTIONS.items() if word in words]
            kind = "resistance" if word.startswith("r=") else kinds[0] if kinds else None
            if kind is None or kind in options:
                raise ValueError(
                    f"{quote(word)} does not belong in the option line\n"
                    "Write the line as in `# GHz S RI R 50`."
                )
            options[kind] = word.removeprefix("r=")
        options = _DEFAULTS | options
        if self.options not in ({}, options):
            raise ValueError("this option line differs from the first\nKeep one sweep in a file.")
        if options["parameter"] != "s":
            raise ValueError(f"these are {options['parameter'].upper()}-parameters\n{_AGAIN}")
        self.options = options
        self.reference = _resistances([options["resistance"]] * 2)

    def _keyword(self, content: str) -> None:
        name, _, value = (" ".join(part.split()) for part in content[1:].partition("]"))
        if name == "number of ports" and value != "2":
            raise ValueError(f"this file has {quote(value)} ports, and two are needed\n{_AGAIN}")
        if name not in _KEYWORDS or not re.fullmatch(_KEYWORDS[name], value):
            raise ValueError(f"{quote(content)} is no keyword of a two-port file\n{_AGAIN}")
        if name in self.keywords or (self.rows and _KEYWORDS[name]):
            raise ValueError(f"{quote(content)} is repeated, or comes after the data\n{_AGAIN}")
        if self.section == "reference":
            _resistances(self.keywords["reference"].split())
        self.keywords[name], self.section = value, name

    def _values(self, words: list[str]) -> None:
        numbers = [_number(word) for word in words]
        if not self.options:
            raise ValueError(
                "no option line comes before the data, so its unit and format are unknown\n"
                "Add one, such as `# GHz S RI R 50`."
            )
        frequency = numbers[0] * _UNITS[self.options["unit"]]
        if not self.keywords and len(words) == _NOISE_COLUMNS and self._noise_starts(frequency):
            self.section = "noise data"
        if self.section == "noise data" and len(words) == _NOISE_COLUMNS:
            return
        if self.section != ("network data" if self.keywords else ""):
            raise ValueError(f"this row lies outside the network data\n{_AGAIN}")
        order = self._order()
        words, columns = self.unfinished + words, 3 + 2 * max(order)
        self.unfinished = words if self.keywords and len(words) < columns else []
        if self.unfinished:
            return
        if len(words) != columns:
            raise ValueError(
                f"a two-port's row has {columns} numbers, and this has {len(words)}\n"
                f"The file may be cut short, or be of another kind. {_AGAIN}"
            )
        numbers = numbers if len(numbers) == columns else [_number(word) for word in words]
        frequency = numbers[0] * _UNITS[self.options["unit"]]
        if not 0 <= frequency <= 1e15:
            raise ValueError(f"{quote(words[0])} is no frequency\nCheck the option line's unit.")
        pairs = [self._complex(*pair) for pair in zip(numbers[1::2], numbers[2::2], strict=True)]
        self.rows.append(_Row(frequency, self.line, [pairs[i] for i in order], words[-1]))

    def _noise_starts(self, frequency: float) -> bool:
        """In version 1, noise data follow a rising sweep, and start again at a lower frequency."""
        if self.section or not self.rows or frequency > self.rows[-1].frequency:
            return False
        return all(a.frequency < b.frequency for a, b in pairwise(self.rows))

    def _order(self) -> tuple[int, ...]:
        if self.keywords.get("matrix format", "full") != "full":
            return _ORDERS["triangle"]
        if self.keywords and "two-port data order" not in self.keywords:
            raise ValueError(
                "[Two-Port Data Order] is missing, so S21 cannot be told from S12\n"
                "Add it before [Network Data], with 21_12 or 12_21."
            )
        return _ORDERS[self.keywords.get("two-port data order", "21_12")]

    def _complex(self, first: float, second: float) -> complex:
        form = self.options["format"]
        size = 10 ** (min(first, 200) / 20) if form == "db" else first
        if not (abs(size) < 1e4 and abs(second) < (1e4 if form == "ri" else 1e9)) or (
            form == "ma" and size < 0
        ):
            raise ValueError(
                f"{first:g} and {second:g} are no S-parameter in the format {form.upper()}\n"
                "Check the format in the option line: RI, MA or DB."
            )
        return complex(size, second) if form == "ri" else cmath.rect(size, math.radians(second))

    def _check_whole(self, ends_in_number: bool) -> None:
        rows = self.rows
        if not rows and not self.unfinished:
            raise ValueError(f"the file has no data\n{_AGAIN}")
        # Where every other row has the same digits, a shorter last number was cut.
        *others, last = [len(row.last_word.partition(".")[2]) for row in rows] or [0]
        is_short = len(others) > 2 and len(set(others)) == 1 and last < others[0]
        if self.unfinished or (is_short and ends_in_number and rows[-1].line == self.line):
            raise ValueError(f"the last row is cut short\n{_AGAIN}")
        if (stated := int(self.keywords.get("number of frequencies", len(rows)))) != len(rows):
            raise ValueError(f"the file states {stated} frequencies, but has {len(rows)}\n{_AGAIN}")
        if "reference" in self.keywords:
            self.reference = _resistances(self.keywords["reference"].split())
        self.line = rows[0].line
        forward, back = ({row.s[place] for row in rows} for place in (2, 1))
        if min(max(map(abs, each)) for each in (forward, back)) < 1e-9 or (
            len(back) == 1 < len(forward)
        ):
            raise ValueError(
                "S21 or S12 is zero or the same in every row, as from a one-path analyser\n"
                "Measure in both directions, and save all four S-parameters."
            )

    def _sorted(self) -> list[_Row]:
        """Segments may overlap, and a sweep may fall. A row that stands twice counts once."""
        kept: list[_Row] = []
        for row in sorted(self.rows, key=lambda row: row.frequency):
            if not kept or row.frequency != kept[-1].frequency:
                kept.append(row)
            elif row.s != kept[-1].s:
                self.line = row.line
                raise ValueError(
                    f"this frequency is repeated from line {kept[-1].line}, with other values\n"
                    "Remove one of the two rows, or save the frequencies with more digits."
                )
        return kept


def _words(content: str) -> list[str]:
    """A comma is a decimal sign in a row that has other separators, and no point."""
    words = content.replace(";", " ").split()
    if "," not in content:
        return words
    if len(words) > 1 and "." not in content and not re.search(r",(?![0-9])|[\s;],", content):
        return [word.replace(",", ".") for word in words]
    return re.sub("[,;]", " ", content).split()


def _number(word: str) -> float:
    """An infinity is left to the caller, as −inf dB is a zero."""
    try:
        if "_" not in word and not math.isnan(value := float(word)):
            return value
    except ValueError:
        pass
    raise ValueError(f"{quote(word)} is not a number\nCorrect it. A comment starts with `!`.")


def _resistances(words: list[str]) -> tuple[float, float]:
    values = [_number(word.replace(",", ".")) for word in words]
    if len(values) != 2 or not all(0 < value < math.inf for value in values):
        raise ValueError(
            "the reference must be a positive resistance for each of the two ports\n"
            "Write `R 50` in the option line, or `[Reference] 50 50`."
        )
    return values[0], values[1]
