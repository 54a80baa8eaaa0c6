"""What differs between two sets of results, and the words for it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from imagewg_report.regression.quantities import QUANTITIES
from imagewg_report.spec import printable
from imagewg_report.study.results_file import Json

Value = float | str | None
Kind = Literal["design", "study", "case", "comparison"]

_METHODS = {"edc": "EDC", "vector": "vector", None: ""}
_EDGES = ("single_mode_limit", "usable_from")


@dataclass(frozen=True, slots=True)
class Change:
    """One figure that moved, or one word that changed. `method` is None outside both methods."""

    key: str
    words: str
    method: str | None
    old: Value
    new: Value

    @property
    def relative(self) -> float | None:
        """The change as a fraction of the old figure."""
        if isinstance(self.old, float) and isinstance(self.new, float) and self.old:
            return (self.new - self.old) / abs(self.old)
        return None

    def shown(self, digits: int) -> tuple[str, str]:
        """Old and new, with so many digits or as many more as it takes to tell them apart."""
        values = self.old, self.new
        largest = max((abs(each) for each in values if isinstance(each, float)), default=0)
        exponent = int(f"{largest:e}".partition("e")[2])
        for count in range(digits, 18):
            form = f"z.{max(count - 1 - exponent, 0)}f" if -5 < exponent < 9 else f".{count - 1}e"
            old, new = (_text(each, form) for each in values)
            if old != new:
                break
        return old, new

    @property
    def row(self) -> tuple[str, str, str, str, str]:
        """The figure, its method, old, new and the per cent."""
        unit = QUANTITIES[self.key].unit
        figure = printable(f"{self.words}, {unit}" if unit else self.words)
        return figure, _METHODS[self.method], *self.shown(6), _per_cent(self.relative)

    def __str__(self) -> str:
        old, new = self.shown(4)
        unit = QUANTITIES[self.key].unit
        span = f"B = {old} → {new}" if unit == "B" else f"{old} → {new} {unit}".rstrip()
        return f"{printable(self.words)} {span}" + " by EDC" * (self.method == "edc")


@dataclass(frozen=True)
class Subject:
    """A design, a case or a table that was added, removed or changed."""

    kind: Kind
    title: str
    old: Json | None
    new: Json | None
    changes: tuple[Change, ...] = ()
    """Those that matter most come first."""

    @property
    def fate(self) -> Literal["added", "removed", "changed"]:
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    @cached_property
    def news(self) -> list[str]:
        """The changes that alter a conclusion, in words. EDC's give way to the vector solver's."""
        rigorous = any(change.method == "vector" for change in self.changes)
        weighty = (change for change in self.changes if not (rigorous and change.method == "edc"))
        return list(filter(None, map(_news, weighty)))

    @property
    def lead(self) -> Change | None:
        """The change to quote: the band's edge if that moved, by the better method if both did."""
        rest = [change for change in self.changes if not (_news(change) or _renaming(change))]
        edges = [change for change in rest if change.key.removesuffix("_ghz") in _EDGES]
        rigorous = [change for change in edges if change.method == "vector"]
        return next(iter(rigorous or edges or rest), None)

    @property
    def headline(self) -> str:
        """What happened, in one line."""
        if self.fate != "changed":
            verdict = self.new and self.new.get("verdict")
            return printable(f"{self.title}: {self.fate}" + (f", {verdict}" if verdict else ""))
        parts = [str(self.lead or ""), *self.news, *map(_renaming, self.changes)]
        return printable(f"{self.title}: {', '.join(filter(None, parts))}")


@dataclass(frozen=True)
class Difference:
    """Everything that differs. Subjects that matter most come first."""

    old: Json
    new: Json
    subjects: tuple[Subject, ...]
    unchecked: tuple[str, ...]
    """Keys that only one side has, as a release that did not know them wrote the other."""

    @property
    def spec_changed(self) -> bool:
        return bool(self.old["spec_sha256"] != self.new["spec_sha256"])


def _news(change: Change) -> str | None:
    match change.key, change.new:
        case "verdict", verdict:
            return f"now {verdict or 'without a verdict'}"
        case "requirements", "met" | "not met" as outcome:
            return f"{change.words} now {outcome}"
        case "first_higher_modes", modes:
            return f"first higher mode now {modes}" + " by EDC" * (change.method == "edc")
        case "status", status:
            return "now solved" if status == "ok" else "now fails to solve"
    return None


def _renaming(change: Change) -> str | None:
    return f"was {change.old}" if change.key == "name" else None


def _text(value: Value, form: str) -> str:
    if isinstance(value, float):
        return format(value, form).replace("-", "−")
    return "none" if value is None else printable(value)


def _per_cent(fraction: float | None) -> str:
    if fraction is None:
        return ""
    form = "+.2f" if 1e-3 <= abs(fraction) < 1e4 else "+.2g"
    return f"{100 * fraction:{form}} %".replace("-", "−")
