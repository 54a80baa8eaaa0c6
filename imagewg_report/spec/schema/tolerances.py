"""A design's tolerances: under `tolerances`, or typed after the values that they apply to."""

from dataclasses import replace
from functools import reduce
from operator import attrgetter
from typing import Any

from pydantic import create_model

from imagewg_report.model.inputs import Design
from imagewg_report.model.parameters import TOLERANCED, Tolerances, parameter
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.tolerances import ambiguity_warning
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, key
from imagewg_report.spec.yaml.nodes import Location
from imagewg_report.support.text import quote

_SMALLER = "Make it smaller, and check both units."


def _key(name: str) -> tuple[object, object]:
    is_length, label = parameter(name).unit == "mm", parameter(name).label
    description = f"A {'length' if is_length else 'number'} or a per cent, on the {label}."
    return fields.LengthTolerance if is_length else fields.NumberTolerance, key(description)


TolerancesSchema: Any = create_model(
    "TolerancesSchema",
    __base__=MappingSchema,
    __doc__="Fabrication tolerances: each is ± an amount, or two sides, as +10/-0 um.",
    **{name: _key(name) for name in TOLERANCED},  # type: ignore[call-overload]
)


def with_tolerances(design: Design, schema: MappingSchema, given: MappingSchema | None) -> Design:
    """The design with the tolerances that its schema gives, none of which may leave its range."""
    found = {}
    for name, path in TOLERANCED.items():
        *parts, number = path.split(".")
        owner = reduce(getattr, parts, schema)
        tolerance = getattr(getattr(owner, number, None), "tolerance", None)
        at: Location = (owner or schema).location(number)
        if given and given.has(name):
            if tolerance:
                lines = f"on {at.line_label(given.location(name))} and under `tolerances`"
                given.reject(name, f"the tolerance on {name} is given twice: {lines}\nKeep one.")
            tolerance, at = getattr(given, name), given.location(name)
        if not (tolerance and tolerance.amount):
            continue
        if parts and schema.has(parts[0]) and not getattr(design, parts[0]):
            continue  # the part's own problem has been recorded
        alone = replace(design, tolerances=Tolerances(**{name: tolerance}))
        if problem := tolerance_problem(alone, name):
            schema.reject(at, problem)
            continue
        found[name] = tolerance
        if warning := _warning(alone, name, at.text()):
            schema.warn(at, warning, design.name)
    return replace(design, tolerances=Tolerances(**found))


def tolerance_problem(design: Design, name: str) -> str | None:
    """Why a design's tolerance is impossible, if it is."""
    path, label, kind = TOLERANCED[name], parameter(name).label, parameter(name).kind
    if "." in path and not getattr(design, part := path.partition(".")[0]):
        return f"the design has no {part}\nAdd one, or remove this."
    nominal = _nominal(design, name)
    if nominal is None and kind != "length":
        return f"the {label} is not given, so it can have no tolerance\nGive it, or remove this."
    size = limits.LENGTH[1] if nominal is None else nominal  # still to be chosen
    down, up = design.tolerances.on(path).deviations(size)
    if kind == "length" and down >= size:
        return f"the tolerance is as large as the {label}, or larger\n{_SMALLER}"
    if kind == "permittivity" and round(size - down, 12) < limits.PERMITTIVITY[0]:
        return (
            f"the tolerance takes the permittivity down to {size - down:.4g}\n"
            "It must stay above 1. For a per cent, write the % sign."
        )
    if not (down or up):
        return f"the {label} is zero, and so is any per cent of it\nGive an amount, as +5/-0 um."
    if down > size and name != "roughness":  # a smooth metal can only be rougher
        remedy = _SMALLER if size else "For a gap that is none as drawn, write +5/-0 um."
        return f"the tolerance is larger than the {label}\n{remedy}"
    return None


def _nominal(design: Design, name: str) -> float | None:
    value: float | None = attrgetter(TOLERANCED[name])(design)
    return value


def _warning(design: Design, name: str, typed: str) -> str | None:
    """Why a possible tolerance may not be the one that was meant."""
    if warning := ambiguity_warning(typed.strip("'\"")):
        return f"The tolerance {quote(typed)} on {name} {warning}"
    nominal, tolerance = _nominal(design, name), design.tolerances.on(TOLERANCED[name])
    if parameter(name).adds_dielectric and nominal and tolerance.deviations(nominal)[1] >= nominal:
        return f"The tolerance on {name} lets it double, or more. Check its unit."
    return None
