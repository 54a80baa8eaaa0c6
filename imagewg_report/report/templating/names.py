"""The names by which templates ask for tables and figures."""

from collections.abc import Collection, Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from imagewg_report.model.sections import SECTIONS
from imagewg_report.support.problems import Problem
from imagewg_report.support.text import nearest, quote

_LATER_SECTIONS = ("design_map", "ranking", "sweeps", "measurements")
"""Release 1.0 lacked these, so a study may have its own section under such a name."""


class Request(NamedTuple):
    """A template's call of `table(name)` or `figure(name)`."""

    kind: str
    name: str
    file: str
    line: int


def impossible(requests: Iterable[Request]) -> list[Request]:
    """The requests that no study could meet, in the order of their files and lines."""
    found = (each for each in requests if not _is_declared(each.kind, each.name, SECTIONS))
    return sorted(found, key=lambda each: (each.file, each.line, each))


def misspelt(requests: Iterable[Request], made: dict[str, list[str]]) -> Iterator[Problem]:
    """The impossible requests that are close to a real name. `made` has this study's, by kind.

    A name that is like none of ours gives nothing and no warning, as in release 1.0.
    """
    for kind, name, file, line in impossible(requests):
        if guess := nearest(name, [*_declared(kind, SECTIONS), *made[kind]]):
            message = f"no study has a {kind} {quote(name)}, so nothing is shown here."
            yield Problem(f"{message} The nearest name is {quote(guess)}", Path(file), line)


def never_shown(
    requests: Iterable[Request], made: dict[str, list[str]], omitted: Collection[str], page: str
) -> Iterator[str]:
    """What the page should have, but neither shows nor names as a CSV file."""
    on_request = {name for each in SECTIONS.values() for name in each.on_request.split()}
    shown = {(each.kind, each.name) for each in requests}
    for kind, names in made.items():
        for name in names:
            in_csv = kind == "table" and f"tables/{name}.csv" in page
            is_optional = any(fnmatchcase(name, pattern) for pattern in on_request)
            excused = in_csv or is_optional or _is_declared(kind, name, omitted)
            if (kind, name) not in shown and not excused:
                yield f"no template shows the {kind} {quote(name)}"


def displaced(
    requests: Iterable[Request], made: dict[str, list[str]], folder: Path, read: Collection[str]
) -> Iterator[Problem]:
    """Each section of the study's that has the name of a later one of ours, and hides it all."""
    asked = {(each.kind, each.name) for each in requests}
    everything = [(kind, name) for kind, names in made.items() for name in names]
    for section in _LATER_SECTIONS:
        ours = [each for each in everything if _is_declared(*each, [section])]
        path = folder / f"sections/{section}.html"
        if ours and str(path) in read and asked.isdisjoint(ours):
            kind, name = ours[0]
            message = f"this replaces the built-in section {section}, so the report leaves out"
            yield Problem(f"{message} the {kind} {quote(name)}. Rename it to have both", path)


def _is_declared(kind: str, name: str, sections: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in _declared(kind, sections))


def _declared(kind: str, sections: Iterable[str]) -> list[str]:
    return [name for each in sections for name in getattr(SECTIONS[each], f"{kind}s").split()]
