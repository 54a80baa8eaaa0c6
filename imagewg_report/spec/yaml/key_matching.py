"""Matching the keys that were typed to the keys that exist."""

import re
from collections.abc import Callable, Collection, Iterator

from imagewg_report.spec.yaml.nodes import Mapping, Node, Scalar
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.text import could_mean, fold, listing, nearest, quote

SPELLINGS = {"colors": "colours", "neighbor": "neighbour", "optimize": "optimise"}
"""Other spellings that are the same key."""

_SYNONYMS = {
    "permittivity": "eps epsr er εr ε epsilon epsilonr dk dielectricconstant relativepermittivity "
    "n index refractiveindex",
    "loss_tangent": "tand tandelta tanδ df loss losstan dissipationfactor",
    "resistivity": "rho ρ",
    "conductivity": "sigma σ",
    "aspect_ratios": "ratio ratios a/b aspect",
    "aspect_ratio": "ratio a/b aspect",
    "optimise": "goal objective minimise minimize maximise maximize",
    "width": "w 2a",
    "height": "h b thickness",
    "thickness": "t height gap",
    "band": "frequency freq frequencyrange",
    "layer": "glue gap airgap adhesive",
    "sheet": "substrate laminate slab film",
    "cover": "lid",
    "trough": "groove channel",
    "housing": "box enclosure shield package",
    "damped": "absorber",
    "route": "path layout segments",
    "bend": "angle turn arc",
    "straight": "length line",
    "gap": "spacing separation distance",
    "ground": "metal plane groundplane",
    "metal": "name material",
    "from": "start min low",
    "to": "stop end max high",
    "count": "n num points steps",
    "name": "title label material",
    "title": "name",
    "notes": "description comment comments",
    "revision": "version rev",
    "extends": "include base",
    "methods": "solver solvers",
}
"""What people write for each key. These are suggested, never assumed."""

_UNIT = re.compile(r"[ _-]([muµ]m|[mg]hz|db|deg)$", re.IGNORECASE)


def spelling(key: str) -> str:
    """The form in which keys are compared."""
    folded = fold(key[:100])
    return SPELLINGS.get(folded, folded)


def distinct(
    mapping: Mapping, log: ProblemLog, identity: Callable[[str], str] = spelling
) -> Iterator[tuple[Scalar, Node]]:
    """Each key once. A layer overrides those under it, but may not repeat a key of its own."""
    taken: set[str] = set()
    for layer in mapping.layers:
        seen: dict[str, Scalar] = {}
        for key, value in layer:
            name = identity(key.text)
            if first := seen.get(name):
                log.reject(
                    key.at,
                    f"{quote(key.text)} is given twice: on {first.at.line_label(key.at)} "
                    f"and on {key.at.line_label(key.at)}\n"
                    "Keep one. Each entry of a list starts with -.",
                )
            elif name not in taken:
                yield key, value
            seen.setdefault(name, key)
        taken.update(seen)


def closest_key(typed: str, keys: Collection[str], min_similarity: float = 0.7) -> str | None:
    """The key that an unknown one most likely stands for."""
    word = spelling(typed.partition(":")[0])
    return _synonym(word, keys) or nearest(word, keys, min_similarity)


def _synonym(word: str, keys: Collection[str]) -> str | None:
    return next((key for key in keys if word in _SYNONYMS.get(key, "").split()), None)


def _likely_key(typed: str, keys: Collection[str]) -> str | None:
    """The closest key, unless a further word, other than a unit, makes the typed one another."""
    guess = closest_key(typed, keys)
    if guess and (_synonym(spelling(typed), keys) or could_mean(_UNIT.sub("", typed), guess)):
        return guess
    return None


def unknown_key(typed: Scalar, value: Node, keys: Collection[str]) -> str:
    """The message for a key that does not exist."""
    if ":" in typed.text:
        remedy = "Put a space after the colon."
    elif re.match(r": +&", typed.at.following()):
        remedy = "A key that is there only to hold an anchor must start with x-."
    elif guess := _likely_key(typed.text, keys):
        remedy = f"Did you mean {quote(guess)}?"
    elif isinstance(value, Scalar) and value.empty and not typed.at.following().startswith(":"):
        remedy = "Inside braces, put quotes around text that has a comma, and use a decimal point."
    else:
        remedy = f"The keys here are {listing(keys, 'and')}."
        if not typed.at.file.source.is_mapping:
            remedy += " Check the indentation too."
    return f"unknown key {quote(typed.text)}\n{remedy}"
