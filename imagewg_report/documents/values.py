"""The single value that a marker names, as text. A bad marker raises ValueError."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from imagewg_report.model.results_file import Json
from imagewg_report.report.toolkit import typeset
from imagewg_report.spec import parse_aspect_ratio
from imagewg_report.support.text import fold, listing, quote, suggestion

_DIGITS = 4
_CLOSE = 1e-5  # so that the six digits which a report shows are enough to name a ratio


def value_text(results: Json, settings: Mapping[str, str]) -> str:
    """The value that a marker's settings pick from the results, in the form that they ask for."""
    value: Any = _entry(results, settings)
    # A fit's key is itself a path, such as material.permittivity.
    fitted = re.fullmatch(
        r"(fit)\.(.+?)(\.(?:value|uncertainty|unit|metal_bias|shares)\b.*)?", settings["value"]
    )
    steps = settings["value"].split(".")
    if fitted:
        steps = [fitted[1], fitted[2], *(fitted[3] or "").split(".")[1:]]
    if "at" in settings and "points" not in steps:
        raise ValueError("at picks one of a design's points\nWrite value=vector.points.KEY.")
    if steps[0] == "vector" and "ratio" in settings and value["vector"] is None:
        raise ValueError("the study did not use the vector method here\nAdd it to `methods`.")
    for step in steps:
        if value is None:
            break
        if not isinstance(value, dict) or step not in value:
            raise _unknown("key", step, value if isinstance(value, dict) else ())
        value = value[step]
        if step == "points":
            value = (_sweep_point if "sweep" in settings else _point)(value, settings)
        elif step == "passing":
            value = _passing(value)
    return _text(value, settings)


def _unknown(kind: str, name: str, choices: Iterable[str]) -> ValueError:
    return ValueError(f"there is no {kind} {quote(name)} here\n{suggestion(name, choices)}")


def _entry(results: Json, settings: Mapping[str, str]) -> Json:
    """The design, sweep, measurement or case that the settings name, or else all the results."""
    match sorted(settings.keys() & {"design", "sweep", "measurement", "material", "ratio"}):
        case []:
            return results
        case ["design"]:
            return _named(results["designs"], "name", "design", settings["design"])[0]
        case [("sweep" | "measurement") as kind]:
            return _named(results.get(f"{kind}s", []), "name", kind, settings[kind])[0]
        case ["material", "ratio"]:
            cases = _named(results["cases"], "material", "material", settings["material"])
            return _at(cases, "aspect_ratio", "ratio", parse_aspect_ratio(settings["ratio"]))
    raise ValueError(
        "a value is a design's or a case's, or a sweep's or a measurement's\n"
        "Give design=, or material= and ratio=, or sweep=, or measurement=."
    )


def _named(entries: list[Json], key: str, kind: str, name: str) -> list[Json]:
    name = unicodedata.normalize("NFC", name)
    found = [entry for entry in entries if entry[key] == name]
    found = found or [entry for entry in entries if fold(entry[key]) == fold(name)]
    if not found:
        raise _unknown(kind, name, (entry[key] for entry in entries))
    if len(names := sorted({entry[key] for entry in found})) > 1:
        choices = listing(map(quote, names))
        raise ValueError(f"the {kind} {quote(name)} is ambiguous\nWrite {choices}, exactly.")
    return found


def _at(entries: list[Json], key: str, kind: str, wanted: float) -> Json:
    found = min(entries, key=lambda entry: abs(entry[key] - wanted))
    if not math.isclose(found[key], wanted, rel_tol=_CLOSE):
        raise ValueError(f"there is no {kind} {wanted:g} here\nThe nearest is {found[key]:g}.")
    return found


def _point(points: list[Json], settings: Mapping[str, str]) -> Json:
    ghz = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?(?:GHz)?", settings.get("at", ""))
    if not ghz:
        raise ValueError("a point needs its frequency in GHz\nWrite it as at=77.")
    return _at(points, "frequency_ghz", "frequency", float(ghz[1]))


def _sweep_point(points: list[Json], settings: Mapping[str, str]) -> Json:
    if not re.fullmatch(r"-?[0-9]+(\.[0-9]+)?(e-?[0-9]{1,2})?", settings.get("at", "")):
        raise ValueError("a point needs its value, in the sweep's unit\nWrite it as at=0.02.")
    return _at(points, "value", "value", float(settings["at"]))


def _passing(ranges: list[Json]) -> Json | None:
    """The passing ranges by their numbers. One that is alone needs no number."""
    numbered = {str(number): each for number, each in enumerate(ranges, start=1)}
    return (numbered | ranges[0] if len(ranges) == 1 else numbered) or None


def _text(value: Any, settings: Mapping[str, str]) -> str:
    match value:
        case None:
            return "—"
        case bool():
            return "yes" if value else "no"
        case str():
            return value
        case int() | float():
            return _number(value, settings)
        case list() if all(isinstance(each, str) for each in value):
            return ", ".join(value)
        case dict() if value:
            longer = f"{settings['value']}.{list(value)[-1]}"
            raise ValueError(f"that is several values\nName one, such as {quote(longer)}.")
    raise ValueError("that is no single value\nGive design=, or material= and ratio=, and a key.")


def _number(value: float, settings: Mapping[str, str]) -> str:
    if settings.get("as", "percent") != "percent":
        raise _unknown("form", settings["as"], ["percent"])
    if "digits" in settings and "decimals" in settings:
        raise ValueError("digits and decimals say the same thing\nRemove one.")
    value *= 100 if "as" in settings else 1
    if "decimals" in settings:
        return typeset.fixed(value, _count(settings, "decimals", least=0))
    digits = _count(settings, "digits", least=1) if "digits" in settings else _DIGITS
    rounded = float(f"{value:.{digits}g}")
    if rounded == value and "digits" not in settings:
        return typeset.given(value)
    return typeset.significant(rounded, digits)


def _count(settings: Mapping[str, str], key: str, least: int) -> int:
    if settings[key] not in map(str, range(least, 13)):
        raise ValueError(
            f"{key} is {quote(settings[key])}\nGive a whole number from {least} to 12."
        )
    return int(settings[key])
