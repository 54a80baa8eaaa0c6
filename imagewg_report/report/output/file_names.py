"""File names made from users' names: safe on every system, and never the same twice.

A name gets the first of three slugs that no other name could have. Its position never counts.

1. plain: its ASCII letters and digits, as in `feed-5`;
2. spelt: its letters in any script, with signs as words, as in `feed-plus-5`;
3. hashed: the spelt slug, `--`, and a hash of the name. No other kind holds `--`.
"""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from imagewg_report.model.results import Results

if TYPE_CHECKING:
    from imagewg_report.model.chart_data import Dispersion

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_MAX_LENGTH = 40
_HASH_LENGTH = 8
_SIGNS = {r"±": " plus minus ", r"\+": " plus ", r"−|(?<!\w)[-–](?=\.?\d)": " minus "}


def design_slugs(results: Results) -> dict[str, str]:
    """The part of a file's name that stands for each design."""
    names = [result.design.name for result in results.designs]
    return dict(zip(names, slugs(names, "design"), strict=True))


def feed_file(slug: str, every: Collection[str]) -> str:
    """The path of one feed's Touchstone file. It gives way to the line of a design "NAME feed"."""
    return f"touchstone/{slug}{'.' if f'{slug}-feed' in every else '-'}feed.s2p"


def guide_slugs(guides: Sequence["Dispersion"]) -> list[str]:
    """A slug for each guide. Two may differ only in permittivity, or in a late digit of a/b."""
    names = [f"{each.material.name} {each.aspect_ratio:g}" for each in guides]
    exact = [f"{g.material.name} {g.material.permittivity} {g.aspect_ratio}" for g in guides]
    return _slugs(dict(zip(exact, names, strict=True)), exact, "guide")


def slugs(names: Iterable[str], fallback: str, built_in: Collection[str] = ()) -> list[str]:
    """A slug for each name in turn. Those that are `built_in` keep theirs in a clash."""
    names = list(names)
    found = _slugs({name: name for name in names}, names, fallback)
    return [
        plain_slug(name, fallback) if name in built_in else slug
        for name, slug in zip(names, found, strict=True)
    ]


def own_slugs(names: Iterable[str], fallback: str) -> dict[str, str]:
    """The slug in use, under each slug that stands for its name whatever the other names are."""
    spelt = {name: _spelt(name) for name in names}
    counts, found = Counter(spelt.values()), {}
    for (name, own), slug in zip(spelt.items(), slugs(spelt, fallback), strict=True):
        if own and counts[own] == 1:
            found[own] = slug
        found[_hashed(own, name, fallback)] = slug
    return found


def plain_slug(name: str, fallback: str) -> str:
    """The slug of a name that clashes with no other."""
    letters = unicodedata.normalize("NFKD", name.lower().replace("ε", "e"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    slug = re.sub(r"[^a-z0-9]+", "-", plain)[:_MAX_LENGTH].strip("-")
    return f"{fallback}-{slug}".rstrip("-") if _unusable(slug) else slug


def _slugs(names: dict[str, str], wanted: Iterable[str], fallback: str) -> list[str]:
    """`names` holds each thing's name under a text that identifies it; `wanted` lists those."""
    plain = Counter(plain_slug(name, fallback) for name in names.values())
    spelt = Counter(_on_disk(_spelt(name)) for name in names.values())

    def slug(identity: str) -> str:
        short, long = plain_slug(names[identity], fallback), _spelt(names[identity])
        if plain[short] == 1:
            return short
        shared = spelt[_on_disk(long)] > 1 or _on_disk(long) in plain
        if not (shared or _unusable(long) or len(long) > _MAX_LENGTH):
            return long
        return _hashed(long, identity, fallback)

    return list(map(slug, wanted))


def _hashed(spelt: str, identity: str, fallback: str) -> str:
    digest = hashlib.sha256(identity.encode(errors="backslashreplace")).hexdigest()
    return f"{_shortened(spelt) or fallback}--{digest[:_HASH_LENGTH]}"


def _spelt(name: str) -> str:
    text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).lower())
    for sign, word in _SIGNS.items():
        text = re.sub(sign, word, text)
    # Marks are the vowels of Thai and of India's scripts.
    kept = (each if unicodedata.category(each)[0] in "LMN" else " " for each in text)
    return "-".join("".join(kept).split())


def _shortened(slug: str) -> str:
    """Both ends of a long slug, as names that start alike tend to differ at the end."""
    if len(slug) <= _MAX_LENGTH:
        return slug
    half = _MAX_LENGTH // 2
    return f"{slug[:half].strip('-')}-{slug[-half:].strip('-')}"


def _on_disk(slug: str) -> str:
    """What a file system that ignores case and normalises Unicode makes of a slug."""
    return unicodedata.normalize("NFKD", slug.upper().casefold())


def _unusable(slug: str) -> bool:
    return not slug or bool(_RESERVED_ON_WINDOWS.fullmatch(slug))
