"""What differs between two sets of results, as values. `sentences` puts it into words."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from imagewg_report.model.results_file.declaration import Json, Key
from imagewg_report.support.summary import counted, summary


@dataclass(frozen=True, slots=True)
class Change:
    """One value that differs. `old` or `new` is None where that side has no value."""

    key: str
    declaration: Key
    old: Any
    new: Any
    method: str | None
    item: str
    """The mode, point, tolerance or requirement that the value belongs to, if any."""
    origin: str
    """As in the declaration: "result", or the kind of input."""
    lost: bool = False
    """Whether the key itself is no longer written."""

    @property
    def relative(self) -> float | None:
        """(new − old) / |old|, for two numbers."""
        if isinstance(self.old, float) and isinstance(self.new, float) and self.old:
            return (self.new - self.old) / abs(self.old)
        return None

    @property
    def size(self) -> float:
        """The size of the relative change, for sorting; infinite where there is none."""
        return math.inf if self.relative is None else abs(self.relative)

    @property
    def alters_conclusion(self) -> bool:
        code = self.declaration.conclusion
        return self.lost or (self.new is not None if code == "outcome" else code is not None)


@dataclass(frozen=True)
class Entry:
    """A design, case or comparison that differs, or the study's own settings."""

    kind: str
    title: str
    old: Json | None
    new: Json | None
    changes: tuple[Change, ...] = ()

    def __repr__(self) -> str:
        changes = counted(len(self.changes), "value")
        return summary(self, f"{self.kind} {self.title!r}", self.status, changes)

    @property
    def status(self) -> Literal["added", "removed", "changed"]:
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    @property
    def causes(self) -> list[Change]:
        """The inputs that changed, apart from the name."""
        return [change for change in self.changes if change.origin in ("input", "spec")]

    @cached_property
    def conclusions(self) -> list[Change]:
        """The changes that alter a conclusion; EDC's only if no vector value changed."""
        found = [change for change in self.changes if change.alters_conclusion]
        if any(change.key in ("verdict", "requirements") for change in found):  # these say more
            found = [change for change in found if change.key != "answer"]
        if any(change.method == "vector" for change in self.changes):
            return [change for change in found if change.lost or change.method != "edc"]
        return found

    @cached_property
    def effects(self) -> list[Change]:
        """One result for each topic, largest change first; EDC's only if there is no other."""
        results = [c for c in self.changes if c.origin == "result" and not c.alters_conclusion]
        main = [change for change in results if change.declaration.topic]
        by_topic: dict[str, Change] = {}
        for change in [each for each in main if each.method != "edc"] or main:
            by_topic.setdefault(change.declaration.topic, change)
        return sorted(by_topic.values(), key=lambda change: -change.size) or results[:1]


@dataclass(frozen=True)
class Difference:
    """Two sets of results, and the entries in which they differ, the most important first."""

    old: Json
    new: Json
    entries: tuple[Entry, ...]
    unchecked: tuple[str, ...]
    """Keys that one side lacks, because the release that wrote it did not have them."""

    def __repr__(self) -> str:
        return summary(self, counted(len(self.entries), "difference") or "none")
