"""YAML as a tree that remembers where each value was typed. Every scalar is still text."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from imagewg_report.model.study_spec import Source
from imagewg_report.support.problems import Problem, SpecError, key_path


@dataclass(frozen=True, eq=False)
class File:
    """A spec file being read."""

    source: Source
    key_paths: dict["Location", str] = field(default_factory=dict)
    """For text written from a mapping: the path of each key and value, to name it in messages."""

    @cached_property
    def lines(self) -> list[str]:
        return [*self.source.text.split("\n"), ""]

    def record_paths(self, node: "Node", path: str = "") -> None:
        """Fill in `key_paths` for a node and all that it holds."""
        self.key_paths.setdefault(node.at, path)
        if isinstance(node, Sequence):
            for place, item in enumerate(node.items):
                self.record_paths(item, key_path(path, place))
        elif isinstance(node, Mapping):
            for key, value in node.layers[0]:
                self.key_paths[key.at] = key_path(path, key.text)
                self.record_paths(value, key_path(path, key.text))


class Location(NamedTuple):
    """A span within one line. Lines and columns count from 0, as PyYAML's do."""

    file: File
    line: int
    start: int
    end: int

    def problem(self, message: str) -> Problem:
        """A problem at this location."""
        if self.file.source.is_mapping:
            key = self._key_path()
            name = key.rpartition(".")[2].partition("[")[0]
            return Problem(message.removeprefix(f"{name}: "), key=key or None)
        path, text, width = self.file.source.path, self.file.lines[self.line], self.end - self.start
        return Problem.in_line(message, path, self.line + 1, self.start + 1, text, width)

    def error(self, message: str) -> SpecError:
        """The error for a problem here after which reading cannot continue."""
        return SpecError([self.problem(message)])

    def text(self) -> str:
        """What was typed here."""
        return self.file.lines[self.line][self.start : self.end]

    def following(self) -> str:
        """The next few characters of the line."""
        return self.file.lines[self.line][self.end : self.end + 80]

    def line_label(self, other: "Location") -> str:
        """How a message about another location refers to this one."""
        if self.file.source.is_mapping:
            return self._key_path()
        where = "" if other.file is self.file else f" of {self.file.source.name}"
        return f"line {self.line + 1}{where}"

    def label(self) -> str:
        """How a warning names this location."""
        if self.file.source.is_mapping:
            return self._key_path()
        return f"{self.file.source.name}:{self.line + 1}"

    def _key_path(self) -> str:
        """The path of the node that is here, or else of the innermost one on this line."""
        paths = self.file.key_paths
        if self in paths:
            return paths[self]
        return max((path for at, path in paths.items() if at.line == self.line), default="")


@dataclass(frozen=True, slots=True)
class Scalar:
    """One value; `plain` if it has no quotes."""

    at: Location
    text: str
    plain: bool

    @property
    def empty(self) -> bool:
        return self.plain and not self.text

    @property
    def null(self) -> bool:
        return self.plain and self.text in ("~", "null", "Null", "NULL")

    def part(self, start: int, end: int) -> "Scalar":
        """A slice of the text, without surrounding spaces, as a value of its own."""
        text = self.text[start:end]
        anchor = max(self.at.end - self.at.start - len(self.text), 0)
        first = self.at.start + anchor + end - len(text.lstrip())
        at = self.at._replace(start=first, end=first + len(text.strip()))
        return Scalar(at, text.strip(), self.plain)


@dataclass(frozen=True, slots=True)
class Sequence:
    """A list."""

    at: Location
    items: tuple["Node", ...]
    bracketed: bool = False
    """Whether it was typed as `[a, b]`, rather than an entry to a line."""


Pairs = tuple[tuple[Scalar, "Node"], ...]


@dataclass(frozen=True, slots=True)
class Mapping:
    """Keys and values, in layers: its own first, then those that it merges or extends."""

    at: Location
    layers: tuple[Pairs, ...]

    def keys(self) -> list[str]:
        return [key.text for layer in self.layers for key, _ in layer]


Node = Scalar | Sequence | Mapping
