"""A spec's two hashes: of all that it means, and of what the user's own files say.

A field enters a hash unless it is None or empty, or is declared with `compare=False`. A field that
the first release did not have enters only when it is not at its default. So adding a field leaves
the hash of every spec that does not use it.
"""

import hashlib
import json
from collections.abc import Callable
from dataclasses import fields
from decimal import Decimal
from typing import Any

from imagewg_report.model.inputs import Band, Design, Ground, Layer, Material, Waveguide
from imagewg_report.model.study_spec import Spec

_LOCAL = {"boundary", "sources", "documents", "templates", "logo", "path", "sha256", "warnings"}
"""What the hashes leave out, as it depends on where the files are kept."""

_HASHED_AT_DEFAULT = {
    "Material": {"from_catalogue"},
    "Ground": {"roughness"},
    "Layer": {"permittivity", "loss_tangent"},
    "Tolerance": {"relative"},
    "Requirements": {"single_mode"},
    "Design": {"tolerances", "requirements", "margin"},
    "ReportOptions": {"paper"},
    "CheckOptions": {"edc", "vector"},
}
"""The first release hashed these defaults. Adding to the table would move users' hashes."""


def full_hash(spec: Spec) -> str:
    """A hash of the spec with the catalogue's values filled in."""
    return _hash(spec, _content)


def own_hash(spec: Spec) -> str:
    """A hash of the spec in which a catalogue's material, metal or band is only its name."""
    return _hash(spec, _own_content)


def _hash(spec: Spec, content: Callable[[Any], object]) -> str:
    def encode(value: object) -> object:
        return str(value) if isinstance(value, Decimal) else content(value)

    return hashlib.sha256(json.dumps(spec, default=encode, sort_keys=True).encode()).hexdigest()


def _content(record: Any) -> dict[str, object]:
    always = _HASHED_AT_DEFAULT.get(type(record).__name__, set())
    content = {}
    for field in fields(record):
        value = getattr(record, field.name)
        if not field.compare or field.name in _LOCAL or value in (None, ()):
            continue
        if field.name in always or value != field.default:
            content[field.name] = value
    return content


def _own_content(record: Any) -> dict[str, object]:
    content = _content(record)
    match record:
        case Material(from_catalogue=True):
            own = {"name", "from_catalogue", *record.overridden}
            return {name: value for name, value in content.items() if name in own}
        case Layer(material=Material()):
            return {name: content[name] for name in ("thickness", "material")}
        case Band(name=str()) | Waveguide(name=str()):
            return {"name": record.name}
        case Ground(name=str()):
            del content["conductivity"]
        case Design() if record.frequencies == record.band.spot_frequencies:
            del content["frequencies"]
    return content
