"""Comparing two sets of results. All that it knows of a key is that key's declaration."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from imagewg_report.compare.difference import Change, Difference, Entry
from imagewg_report.compare.matching import match_by, match_cases, match_designs
from imagewg_report.model.results_file import FILE
from imagewg_report.model.results_file.declaration import ByName, Json, Key, ListOf, Record
from imagewg_report.model.study_spec import CheckOptions
from imagewg_report.support.text import printable

_MATCHERS = {"design": match_designs, "case": match_cases}
"""These match by similarity. Other lists match by their declared identity."""


def compare(old: Json, new: Json, tolerances: CheckOptions, *, fresh: bool = False) -> Difference:
    """What was added, what was removed, and what moved by more than its tolerance.

    A key that only `old` has is a change, unless `new` is a file from an earlier release.
    `fresh` says that it is not: this program has just made it.
    """
    comparer = _Comparer(tolerances, not fresh and "own_sha256" in old and "own_sha256" not in new)
    lists = {name: key.kind for name, key in FILE.keys.items() if isinstance(key.kind, ListOf)}
    settings = ({k: value for k, value in side.items() if k not in lists} for side in (old, new))
    entries = list(comparer.entry("study", ListOf(FILE, "The study"), *settings))
    for name, listed in lists.items():
        kind, sides = listed.noun, (old.get(name, []), new.get(name, []))
        if sides[0] != sides[1]:
            match = _MATCHERS.get(kind)
            for pair in match(*sides) if match else match_by(*sides, *listed.identity):
                entries += comparer.entry(kind, listed, *pair)
    entries.sort(key=_importance)
    return Difference(old, new, tuple(entries), tuple(sorted(comparer.unchecked)))


def _importance(entry: Entry) -> tuple[bool, bool, bool, bool, float]:
    """Designs first; then altered conclusions, added and removed entries, and the largest moves."""
    move = entry.effects[0].size if entry.effects else 0
    kind, changed = entry.kind, entry.status == "changed"
    return kind != "design", kind != "study", not entry.conclusions, changed, -move


class _Context(NamedTuple):
    """What a value inherits from the records that hold it."""

    outer: Json
    """The keys of those records, on the new side."""
    method: str | None = None
    item: str = ""
    origin: str = "result"
    path: str = ""
    """Within the inputs, the keys that lead here."""


@dataclass
class _Comparer:
    tolerances: CheckOptions
    new_is_earlier: bool
    """Whether an earlier release wrote the new side, which may then lack keys."""
    unchecked: set[str] = field(default_factory=set)

    def entry(self, kind: str, listed: ListOf, old: Any, new: Any) -> Iterator[Entry]:
        """The entry, if it differs: with its inputs first, and then its main results."""
        title = printable(listed.title.format_map(new or old))
        if old is None or new is None:
            yield Entry(kind, title, old, new)
        elif changes := sorted(self._record(listed.record, old, new, _Context({})), key=_rank):
            yield Entry(kind, title, old, new, tuple(changes))

    def _record(self, record: Record, old: Json, new: Json, at: _Context) -> Iterator[Change]:
        """One side is empty where a whole part, such as a layer, was added or removed."""
        at = at._replace(outer=at.outer | new)
        tag = record.tag
        for name in [tag] if tag and old[tag] != new[tag] else new | old:
            key = record.keys.get(name) or Key()
            if (name in old and name in new) or key.optional or not (old and new):
                origin = at.origin if key.origin == "result" else key.origin
                if old.get(key.result_if) or new.get(key.result_if):
                    origin = "result"
                if old.get(name) != new.get(name):
                    inner = at._replace(method=key.method or at.method, origin=origin)
                    yield from self._value(name, key, old.get(name), new.get(name), inner)
            elif name in old and not self.new_is_earlier:
                yield Change(at.path + name, Key(), "written", None, at.method, "", "result", True)
            else:
                self.unchecked.add(at.path + name)

    def _value(self, name: str, key: Key, old: Any, new: Any, at: _Context) -> Iterator[Change]:
        kind = key.kind
        if isinstance(kind, ByName):
            old, new = old or {}, new or {}
            for item in new | old:
                inner = at._replace(item=item)
                yield from self._value(name, kind.each, old.get(item), new.get(item), inner)
        elif isinstance(kind, ListOf):
            for pair in match_by(old or [], new or [], *kind.identity):
                title = kind.title.format_map(pair[1] or pair[0] or {})
                inner = at._replace(item=f"{title} at {at.item}" if at.item else title)
                yield from self._value(name, replace(key, kind=kind.record), *pair, inner)
        elif isinstance(kind, Record) and not key.whole and ((old and new) or not key.label):
            inner = at if at.origin == "result" else at._replace(path=f"{at.path}{name}.")
            yield from self._record(kind, old or {}, new or {}, inner)
        elif key.label and not self._agree(key, old, new, at):
            yield Change(at.path + name, key, old, new, at.method, at.item, at.origin)

    def _agree(self, key: Key, old: Any, new: Any, at: _Context) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            tolerance = self.tolerances.vector if at.method == "vector" else self.tolerances.edc
            floor = key.floor(at.outer) if callable(key.floor) else key.floor
            return abs(new - old) <= tolerance * key.factor * max(abs(old), abs(new), floor)
        if isinstance(old, list) and isinstance(new, list):
            return sorted(old) == sorted(new)
        return bool(key.text(old) == key.text(new) if key.text and old and new else old == new)


def _rank(change: Change) -> tuple[bool, bool, bool]:
    main = change.alters_conclusion or change.declaration.topic
    return change.origin == "result", not main, change.method == "edc"
