"""Comparing one entry with its former self, figure by figure."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from imagewg_report.compare.changes import Change, Value
from imagewg_report.compare.matching import match_by
from imagewg_report.model.inputs import CheckOptions
from imagewg_report.model.quantities import QUANTITIES
from imagewg_report.model.results_file import Json

_WORDING = {"warning", "warnings", "reason", "inputs.material.source", "inputs.band_name"}
"""These are for people to read. Other words for the same thing are no change."""
_LABELS = {"format", "spec_sha256", "own_sha256"}
_GIVEN = {
    "name",
    "material",
    "permittivity",
    "from",
    "to",
    "sized",
    "min_effective_index",
    "printed",
}
"""What the spec sets outside `inputs`."""
_SIZE = {"width_mm", "height_mm"}
_TOLERANCE_UNITS = {"": (1, ""), "_um": (1, " µm"), "_fraction": (100, " %")}
_MAX_LISTED = 6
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
    sized: bool = False


@dataclass
class Figures:
    """Compares entries, and remembers the keys that one side's release did not know."""

    tolerances: CheckOptions
    new_is_earlier: bool = False
    """Whether an earlier release wrote the new side, which is then excused for lacking a key."""
    unchecked: set[str] = field(default_factory=set)

    def changes(self, old: Json, new: Json) -> tuple[Change, ...]:
        """What moved by more than its tolerance, with what matters most first."""
        found = self._record(old, new, _Place(sized=bool(old.get("sized") or new.get("sized"))))
        return tuple(sorted(dict.fromkeys(found), key=_rank))

    def _record(self, old: Json, new: Json, place: _Place) -> Iterator[Change]:
        if old.get("status") != new.get("status"):
            yield _change("status", old.get("status"), new.get("status"), place)
            return
        place = place._replace(ghz=new.get("single_mode_limit_ghz", place.ghz))
        for key in {**new, **old}:
            if (key in old and key in new) or key in _ON_REQUEST:
                yield from self._key(key, old.get(key), new.get(key), place)
            elif key != "warning":  # which is there only when there is one
                yield from self._on_one_side(key, key in old, place)

    def _on_one_side(self, key: str, lost: bool, place: _Place) -> Iterator[Change]:
        if lost and not self.new_is_earlier:
            yield Change(
                "lost", QUANTITIES["lost"].words.format(key), place.method, "written", None
            )
        else:
            self.unchecked.add(key)

    def _inputs(self, path: str, old: Any, new: Any) -> Iterator[Change]:
        """Where a whole part such as the layer comes or goes, each of its values does."""
        if old == new or path in _WORDING:
            return
        if path in QUANTITIES:
            if isinstance(old, list) and isinstance(new, list):
                old, new = _listed(old, new), _listed(new, old)
            elif path.startswith("inputs.tolerances."):
                old, new = _tolerance(old), _tolerance(new)
            yield from self._value(path, old, new, _Place())
            return
        for key in {**(new or {}), **(old or {})}:
            if old is None or new is None or (key in old and key in new):
                yield from self._inputs(f"{path}.{key}", (old or {}).get(key), (new or {}).get(key))
            else:
                yield from self._on_one_side(f"{path}.{key}", key in old, _Place())

    def _key(self, key: str, old: Any, new: Any, place: _Place) -> Iterator[Change]:
        if old == new or key in _WORDING or key in _LABELS:
            return
        if key == "inputs":
            yield from self._inputs(key, old, new)
        elif key in _BY_NAME:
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
    fixed_size = key in _SIZE and not (place.sized or place.part)
    given = key in _GIVEN or key.startswith("inputs.") or fixed_size
    return Change(key, words, place.method, _plain(old), _plain(new), given, bool(place.part))


def _rank(change: Change) -> tuple[bool, int, bool]:
    return not change.given, _RANKS[change.key], change.method == "edc"


def _listed(numbers: list[float], others: list[float]) -> str | None:
    """A list of numbers as text. Of long lists, only the first few that the other lacks."""
    long = max(len(numbers), len(others)) > _MAX_LISTED
    shown = sorted(set(numbers) - set(others) if long else numbers)
    texts = [f"{each:.10g}" for each in shown[:_MAX_LISTED]]
    return ", ".join(texts + ["…"] * long) or None


def _tolerance(sides: Json | None) -> str | None:
    """A tolerance as on a drawing: `±10 µm` or `+2/−0 %`."""
    if sides is None:
        return None
    for suffix, (scale, unit) in _TOLERANCE_UNITS.items():
        if sides.keys() == {f"minus{suffix}", f"plus{suffix}"}:
            down, up = (f"{scale * sides[side + suffix]:.10g}" for side in ("minus", "plus"))
            return (f"±{up}" if down == up else f"+{up}/−{down}") + unit
    return "incomplete"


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
