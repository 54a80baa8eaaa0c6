"""Comparing two whole sets of results."""

from collections.abc import Iterator

from imagewg_report.compare.changes import Difference, Kind, Subject
from imagewg_report.compare.matching import Pair, match_by, match_cases, match_designs
from imagewg_report.compare.values import Figures
from imagewg_report.model.inputs import CheckOptions
from imagewg_report.model.results_file import Json
from imagewg_report.support.text import printable

_TITLES: dict[Kind, str] = {
    "design": "{name}",
    "study": "The study",
    "case": "{material}, a/b = {aspect_ratio:g}",
    "comparison": "{title}",
}
"""In the order in which the kinds are listed."""
_LISTS = ("cases", "designs", "comparisons")


def compare(old: Json, new: Json, tolerances: CheckOptions, *, fresh: bool = False) -> Difference:
    """What was added, what was removed, and what moved by more than its tolerance.

    A key that only `old` has is a change, unless `new` is a file from an earlier release.
    `fresh` says that it is not: this program has just made it.
    """
    new_is_earlier = not fresh and "own_sha256" in old and "own_sha256" not in new
    figures, subjects = Figures(tolerances, new_is_earlier), []
    for kind, (before, after) in _pairs(old, new):
        if before == after:
            continue
        title = printable(_TITLES[kind].format_map(after or before or {}))
        if before is None or after is None:
            subjects.append(Subject(kind, title, before, after))
        elif changes := figures.changes(before, after):
            subjects.append(Subject(kind, title, before, after, changes))
    subjects.sort(key=_importance)
    return Difference(old, new, tuple(subjects), tuple(sorted(figures.unchecked)))


def _pairs(old: Json, new: Json) -> Iterator[tuple[Kind, Pair]]:
    def settings(results: Json) -> Json:
        return {key: value for key, value in results.items() if key not in _LISTS}

    yield "study", (settings(old), settings(new))
    for pair in match_designs(old["designs"], new["designs"]):
        yield "design", pair
    if old["cases"] != new["cases"]:
        for pair in match_cases(old["cases"], new["cases"]):
            yield "case", pair
    for pair in match_by(old.get("comparisons", []), new.get("comparisons", []), "title"):
        yield "comparison", pair


def _importance(subject: Subject) -> tuple[int, bool, bool, float]:
    """Within each kind: changed conclusions, then comings and goings, then the largest moves."""
    move = subject.effects[0].size if subject.effects else 0
    return list(_TITLES).index(subject.kind), not subject.news, subject.fate == "changed", -move
