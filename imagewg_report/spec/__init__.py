"""From a spec file's bytes, through YAML with positions, to a validated and immutable `Spec`."""

from importlib import import_module
from typing import TYPE_CHECKING

from imagewg_report.model.inputs import Band, Design, Ground, Layer, Material, Method
from imagewg_report.model.parameters import Tolerance, Tolerances
from imagewg_report.model.quantities import Requirements
from imagewg_report.model.study_spec import (
    CaseRef,
    CheckOptions,
    Comparison,
    ComparisonRow,
    ReportOptions,
    Source,
    Spec,
)
from imagewg_report.spec import limits
from imagewg_report.spec.catalogue import ALIASES, BANDS, CATALOGUE, METALS, parse_material
from imagewg_report.spec.parsing.quantities import parse_aspect_ratio, parse_length
from imagewg_report.spec.starter_spec import starter
from imagewg_report.support.file_access import Boundary
from imagewg_report.support.problems import Problem, SpecError
from imagewg_report.support.text import printable

if TYPE_CHECKING:
    from imagewg_report.spec.load import json_schema, load_spec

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
