"""Comparing one entry with its former self, figure by figure."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from imagewg_report.regression.changes import Change, Value
from imagewg_report.regression.matching import match_by
from imagewg_report.regression.quantities import QUANTITIES
from imagewg_report.spec import CheckOptions
from imagewg_report.study.results_file import Json

_SENTENCES = {"warning", "warnings", "reason"}
"""These are for people to read, and may be reworded in any release."""
_ON_REQUEST = {"vector", "insertion_loss_db", "delay_ps"}
"""These come and go with the spec."""
_BY_NAME = {"cutoffs", "cutoffs_ghz", "character", "tolerances", "requirements"}
_PARTS = {"nearest_size", "widest_band"}
_RANKS = {key: rank for rank, key in enumerate(QUANTITIES)}


class _Place(NamedTuple):
    """Where in an entry a figure lies: its method, the name it is listed under, and its part."""

    method: str | None = None
    name: str = ""
    part: str = ""
    ghz: float = 1.0
    """The frequency that sets the floor of a shift or of a dispersion."""


@dataclass
class Figures:
    """Compares entries, and remembers the keys that it found on one side only."""

    tolerances: CheckOptions
    unchecked: set[str] = field(default_factory=set)

    def changes(self, old: Json, new: Json) -> tuple[Change, ...]:
        """What moved by more than its tolerance, with what matters most first."""
        found = self._record(old, new, _Place())
        return tuple(sorted(found, key=lambda each: (_RANKS[each.key], each.method == "edc")))

    def _record(self, old: Json, new: Json, place: _Place) -> Iterator[Change]:
        if old.get("status") != new.get("status"):
            yield _change("status", old["status"], new["status"], place)
            return
        place = place._replace(ghz=new.get("single_mode_limit_ghz", place.ghz))
        for key in {**new, **old}:
            if key in _SENTENCES:
                continue
            if (key in old and key in new) or key in _ON_REQUEST:
                yield from self._key(key, old.get(key), new.get(key), place)
            else:
                self.unchecked.add(key)

    def _key(self, key: str, old: Any, new: Any, place: _Place) -> Iterator[Change]:
        if old == new:
            return
        if key in _BY_NAME:
            for name in {**new, **old}:
                yield from self._value(key, old.get(name), new.get(name), place._replace(name=name))
        elif key == "points":
            for before, after in match_by(old, new, "frequency_ghz"):
                ghz = (after or before or {})["frequency_ghz"]
                at = place._replace(name=f"{ghz:.8g} GHz", ghz=ghz)
                yield from self._value(key, before, after, at)
        elif key == "figures":
            for before, after in match_by(
                old, new, "mode", "permittivity", "aspect_ratio", "formula"
            ):
                name = "{mode} ({formula}, εr {permittivity:g}, a/b = {aspect_ratio:g})"
                at = place._replace(name=name.format_map(after or before or {}))
                yield from self._value(key, before, after, at)
        else:
            method = key if key in ("edc", "vector") else place.method
            yield from self._value(key, old, new, place._replace(method=method))

    def _value(self, key: str, old: Any, new: Any, place: _Place) -> Iterator[Change]:
        if isinstance(old, dict) and isinstance(new, dict) and key != "requirements":
            part = f"{QUANTITIES[key].words}'s " if key in _PARTS else ""
            yield from self._record(old, new, place._replace(part=part))
        elif isinstance(old, float) and isinstance(new, float):
            if abs(new - old) > self._allowed(key, max(abs(old), abs(new)), place):
                yield _change(key, old, new, place)
        elif _plain(old) != _plain(new):
            yield _change(key, old, new, place)

    def _allowed(self, key: str, size: float, place: _Place) -> float:
        tolerance = self.tolerances.vector if place.method == "vector" else self.tolerances.edc
        _, _, slack, floor = QUANTITIES[key]
        if key.endswith("_shift_ghz"):
            floor *= place.ghz
        elif key.startswith("dispersion"):
            floor /= place.ghz
        return tolerance * slack * max(size, floor)


def _change(key: str, old: Any, new: Any, place: _Place) -> Change:
    if key == "first_higher_modes":  # these tie, where other lists of modes make a hybrid
        old, new = (" = ".join(sorted(modes)) for modes in (old, new))
    words = place.part + QUANTITIES[key].words.format(place.name)
    return Change(key, words, place.method, _plain(old), _plain(new))


def _plain(value: Any) -> Value:
    """A value as a number or as a few words."""
    match value:
        case bool():
            return "yes" if value else "no"
        case list():
            return " + ".join(sorted(value))
        case {"passed": passed}:
            return "met" if passed else "not met"
        case {"width_mm": float(width), "height_mm": float(height)}:
            return f"{width:g} × {height:g} mm"
        case dict():
            return "present"
        case float() | str():
            return value
    return None
