"""Which old entry is which new one. Position never decides."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from imagewg_report.model.results_file import Json

Pair = tuple[Json | None, Json | None]
"""An entry before and after. One that was added or removed has None on one side."""

_UNNAMED_MATERIAL = re.compile(r"εr [\d.]+")
_UNNAMED_DESIGN = re.compile(r"Design \d+")
_ALIKE = 0.5  # the sum of the relative changes in a design's size, permittivity and band
_MAX_PAIRS = 40_000


class _Rule(NamedTuple):
    """Entries with the same key match, the nearest first. A key of None matches nothing."""

    key: Callable[[Json], Hashable]
    within: float = math.inf


def match_cases(old: Sequence[Json], new: Sequence[Json]) -> list[Pair]:
    """By ratio and material, which may have changed its name or its permittivity."""

    def ratio(case: Json) -> str:
        return f"{case['aspect_ratio']:.9g}"

    def unnamed(case: Json) -> str | None:
        return ratio(case) if _UNNAMED_MATERIAL.fullmatch(case["material"]) else None

    rules = [
        _Rule(lambda case: (case["material"], case["aspect_ratio"])),
        _Rule(lambda case: (case["material"], ratio(case))),
        _Rule(lambda case: (case["permittivity"], ratio(case))),
        _Rule(unnamed, _ALIKE),
    ]
    return _match(old, new, rules, lambda case: [case["permittivity"]])


def match_designs(old: Sequence[Json], new: Sequence[Json]) -> list[Pair]:
    """By name, then by similarity. A name like `Design 2` is a position, so it comes last."""

    def measures(design: Json) -> list[float]:
        size = design["width_mm"] or 1, design["height_mm"] or 1
        return [*size, design["permittivity"], design["band_ghz"]["from"], design["band_ghz"]["to"]]

    rules = [
        _Rule(lambda design: None if _UNNAMED_DESIGN.fullmatch(design["name"]) else design["name"]),
        _Rule(lambda design: (design["name"], *measures(design))),
        _Rule(lambda _: "any", _ALIKE),
        _Rule(lambda design: design["name"]),
    ]
    return _match(old, new, rules, measures)


def match_by(old: Sequence[Json], new: Sequence[Json], *keys: str) -> list[Pair]:
    """By the values under some keys."""
    return _match(old, new, [_Rule(lambda entry: tuple(entry[key] for key in keys))], lambda _: [])


def _match(
    old: Sequence[Json],
    new: Sequence[Json],
    rules: Sequence[_Rule],
    measures: Callable[[Json], list[float]],
) -> list[Pair]:
    """The new entries in their order, each with its old entry, and then those removed."""

    def distance(indices: tuple[int, int]) -> float:
        both = zip(measures(old[indices[0]]), measures(new[indices[1]]), strict=True)
        return sum(abs(math.log(before / after)) for before, after in both)

    old_left, new_left = dict(enumerate(old)), dict(enumerate(new))
    matched: dict[int, Json] = {}
    for rule in rules:
        for candidates in _candidates(old_left, new_left, rule.key):
            for gap, (i, j) in sorted((distance(indices), indices) for indices in candidates):
                if gap <= rule.within and i in old_left and j in new_left:
                    matched[j] = old_left.pop(i)
                    del new_left[j]
    kept: list[Pair] = [(matched.get(j), entry) for j, entry in enumerate(new)]
    return kept + [(entry, None) for entry in old_left.values()]


def _candidates(
    old: dict[int, Json], new: dict[int, Json], key: Callable[[Json], Hashable]
) -> Iterator[Iterator[tuple[int, int]]]:
    """For each key, the indices of every pair that shares it; over 40,000, only those in step."""
    groups: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, entries in enumerate((old, new)):
        for index, entry in entries.items():
            groups[key(entry)][side].append(index)
    groups.pop(None, None)
    for before, after in groups.values():
        few = len(before) * len(after) <= _MAX_PAIRS
        yield product(before, after) if few else zip(before, after, strict=False)
