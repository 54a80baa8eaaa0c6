"""File names made from users' names: safe on every system, and never the same twice."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

from imagewg_report.study.results import Results

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_MAX_LENGTH = 40


def design_slugs(results: Results) -> dict[str, str]:
    """The part of a file's name that stands for each design."""
    names = [result.design.name for result in results.designs]
    return dict(zip(names, slugs(names, "design"), strict=True))


def slugs(names: Iterable[str], fallback: str) -> list[str]:
    """For each name in turn, a slug of its own, of lower-case letters, digits and hyphens."""
    taken: list[str] = []
    for name in names:
        stem = _slug(name, fallback)
        numbered = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        taken.append(next(slug for slug in numbered if slug not in taken))
    return taken


def _slug(name: str, fallback: str) -> str:
    letters = unicodedata.normalize("NFKD", name.lower().replace("ε", "e"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    slug = re.sub(r"[^a-z0-9]+", "-", plain)[:_MAX_LENGTH].strip("-")
    return (
        f"{fallback}-{slug}".rstrip("-") if _RESERVED_ON_WINDOWS.fullmatch(slug or "nul") else slug
    )
