"""What differs between two sets of results, and the words for it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from imagewg_report.model.quantities import QUANTITIES
from imagewg_report.model.results_file import Json
from imagewg_report.support.text import printable

Value = float | str | None
Kind = Literal["design", "study", "case", "comparison"]

_METHODS = {"edc": "EDC", "vector": "vector", None: ""}
_TOPICS = {
    **dict.fromkeys(["single_mode_limit", "single_mode_limit_ghz", "worst_case_limit_ghz"], "top"),
    **dict.fromkeys(["usable_from", "usable_from_ghz", "worst_case_usable_from_ghz"], "bottom"),
    **dict.fromkeys(
        ["worst_loss_db_per_m", "worst_case_loss_db_per_m", "insertion_loss_db"], "loss"
    ),
    "width_mm": "width",
    "height_mm": "height",
}
"""A headline quotes one figure on each topic. Not margins: near zero, any move looks large."""
_MAX_CAUSES, _MAX_EFFECTS = 4, 3


@dataclass(frozen=True, slots=True)
class Change:
    """One figure that moved, or one word that changed. `method` is None outside both methods."""

    key: str
    words: str
    method: str | None
    old: Value
    new: Value
    given: bool = False
    """Whether it is an input, rather than a result."""
    part: bool = False
    """Whether it belongs to a suggestion, such as the nearest passing size."""

    @property
    def relative(self) -> float | None:
        """The change as a fraction of the old figure."""
        if isinstance(self.old, float) and isinstance(self.new, float) and self.old:
            return (self.new - self.old) / abs(self.old)
        return None

    @property
    def size(self) -> float:
        """How large the change is. What is no fraction of an old figure outranks all that are."""
        return math.inf if self.relative is None else abs(self.relative)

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
        """An input as it was typed, or a result to four digits with its per cent."""
        typed = (_text(self.old, ".10g"), _text(self.new, ".10g"))
        old, new = typed if self.given else self.shown(4)
        unit = QUANTITIES[self.key].unit
        if unit == "B":
            span = f"B = {old} → {new}"
        elif self.new is None:
            span = f"{old} {unit}".rstrip() + f" → {new}"
        else:
            span = f"{old} → {new} {unit}".rstrip()
        text = f"{printable(self.words)} {span}" + " by EDC" * (self.method == "edc")
        if self.given or self.relative is None:
            return text
        percent = 100 * self.relative
        return f"{text} ({_text(percent, '+.0f' if abs(percent) >= 10 else '+.2g')} %)"


@dataclass(frozen=True)
class Subject:
    """A design, a case or a table that was added, removed or changed."""

    kind: Kind
    title: str
    old: Json | None
    new: Json | None
    changes: tuple[Change, ...] = ()
    """The inputs, and then the results that matter most."""

    @property
    def fate(self) -> Literal["added", "removed", "changed"]:
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    @cached_property
    def news(self) -> list[str]:
        """The changes that alter a conclusion, in words. EDC's give way to the vector solver's."""
        rigorous = any(change.method == "vector" for change in self.changes)
        weighty = (change for change in self.changes if not (rigorous and change.method == "edc"))
        lost = (change for change in self.changes if change.key == "lost")
        return list(dict.fromkeys(filter(None, map(_news, (*lost, *weighty)))))

    @property
    def causes(self) -> list[Change]:
        """The inputs that changed, apart from the name."""
        return [change for change in self.changes if change.given and not _renaming(change)]

    @cached_property
    def effects(self) -> list[Change]:
        """The results to quote, largest change first, and by the better method if both moved."""
        rest = [change for change in self.changes if not (change.given or _news(change))]
        main = [change for change in rest if change.key in _TOPICS and not change.part]
        by_topic: dict[str, Change] = {}
        for change in [each for each in main if each.method != "edc"] or main:
            by_topic.setdefault(_TOPICS[change.key], change)
        return sorted(by_topic.values(), key=lambda change: -change.size) or rest[:1]

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """Every change as a table's row: the inputs, their largest effects, and then the rest."""
        ordered = dict.fromkeys([*self.causes, *self.effects, *self.changes])
        return [change.row for change in ordered]

    @property
    def headline(self) -> str:
        """What was changed, and then its largest effects, in one line."""
        if self.fate != "changed":
            verdict = self.new and self.new.get("verdict")
            return printable(f"{self.title}: {self.fate}" + (f", {verdict}" if verdict else ""))
        causes = [str(change) for change in self.causes[:_MAX_CAUSES]]
        if more := len(self.causes) - len(causes):
            causes.append(f"and {more} more")
        causes += filter(None, map(_renaming, self.changes))
        effects = [*map(str, self.effects[:_MAX_EFFECTS]), *self.news]
        parts = (", ".join(part) for part in (causes, effects) if part)
        return printable(f"{self.title}: {'; '.join(parts)}")


@dataclass(frozen=True)
class Difference:
    """Everything that differs. Subjects that matter most come first."""

    old: Json
    new: Json
    subjects: tuple[Subject, ...]
    unchecked: tuple[str, ...]
    """Keys that one side lacks, as a release that did not know them wrote it."""

    @property
    def spec_changed(self) -> bool:
        return bool(self.old["spec_sha256"] != self.new.get("spec_sha256"))


def _news(change: Change) -> str | None:
    match change.key, change.new:
        case "lost", _:
            return f"{change.words} is no longer written"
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
