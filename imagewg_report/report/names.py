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
    return slugs((result.design.name for result in results.designs), "design")


def slugs(names: Iterable[str], fallback: str) -> dict[str, str]:
    """Each name's slug of lower-case letters, digits and hyphens."""
    found: dict[str, str] = {}
    taken: set[str] = set()
    for name in dict.fromkeys(names):
        stem = _slug(name, fallback)
        numbered = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        found[name] = next(slug for slug in numbered if slug not in taken)
        taken.add(found[name])
    return found


def _slug(name: str, fallback: str) -> str:
    letters = unicodedata.normalize("NFKD", name.lower().replace("ε", "e"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    slug = re.sub(r"[^a-z0-9]+", "-", plain)[:_MAX_LENGTH].strip("-")
    return (
        f"{fallback}-{slug}".rstrip("-") if _RESERVED_ON_WINDOWS.fullmatch(slug or "nul") else slug
    )
