"""From a spec file's bytes, through YAML with positions, to a validated and immutable `Spec`."""

from importlib import import_module
from typing import TYPE_CHECKING

from . import limits
from .boundary import Boundary
from .catalogue import ALIASES, BANDS, CATALOGUE, METALS, parse_material
from .errors import Problem, SpecError
from .quantities import parse_aspect_ratio, parse_length
from .template import starter
from .text import printable
from .values import (
    Band,
    CaseRef,
    CheckOptions,
    Comparison,
    ComparisonRow,
    Design,
    Ground,
    Layer,
    Material,
    Method,
    ReportOptions,
    Requirements,
    Source,
    Spec,
    Tolerance,
    Tolerances,
)

if TYPE_CHECKING:
    from .load import json_schema, load_spec

__all__ = [
    "ALIASES",
    "BANDS",
    "CATALOGUE",
    "METALS",
    "Band",
    "Boundary",
    "CaseRef",
    "CheckOptions",
    "Comparison",
    "ComparisonRow",
    "Design",
    "Ground",
    "Layer",
    "Material",
    "Method",
    "Problem",
    "ReportOptions",
    "Requirements",
    "Source",
    "Spec",
    "SpecError",
    "Tolerance",
    "Tolerances",
    "json_schema",
    "limits",
    "load_spec",
    "parse_aspect_ratio",
    "parse_length",
    "parse_material",
    "printable",
    "starter",
]


def __getattr__(name: str) -> object:
    """Import pydantic and PyYAML only for the two functions that need them."""
    if name in ("json_schema", "load_spec"):
        return getattr(import_module(".load", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
