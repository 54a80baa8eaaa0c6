"""A design's tolerances: under `tolerances`, or typed after the values that they apply to."""

from typing import NamedTuple

from imagewg_report.model.inputs import Tolerance, Tolerances
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.tolerances import Toleranced, ambiguity_warning
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, key
from imagewg_report.spec.yaml.nodes import Location
from imagewg_report.support.text import quote

_SMALLER = "Make it smaller, and check both units."
_OF_PARTS = {
    "layer_thickness": ("layer", "thickness"),
    "sheet_thickness": ("sheet", "thickness"),
    "cover_height": ("cover", "height"),
    "gap": ("neighbour", "gap"),
}


class TolerancesSchema(MappingSchema):
    """Fabrication tolerances: each is ± an amount, or two sides, as +10/-0 um."""

    width: fields.LengthTolerance = key("A length or a per cent, on the full width.")
    height: fields.LengthTolerance = key("A length or a per cent, on the height.")
    permittivity: fields.PermittivityTolerance = key("A number or a per cent, on the rod's εr.")
    layer_thickness: fields.LengthTolerance = key("A length or a per cent, on the layer.")
    sheet_thickness: fields.LengthTolerance = key("A length or a per cent, on the sheet.")
    cover_height: fields.LengthTolerance = key("A length or a per cent, on the cover's height.")
    gap: fields.LengthTolerance = key("A length or a per cent, on the gap to the neighbour.")


class Nominal(NamedTuple):
    """A value that may have a tolerance, and where it was typed; None if unknown or invalid."""

    value: Toleranced | None
    at: Location


def read_tolerances(
    given: TolerancesSchema | None,
    values: dict[str, Nominal],
    design: MappingSchema,
    design_name: str,
) -> Tolerances:
    """The tolerances on the `values`, none of which may take its value out of range."""
    found: dict[str, Tolerance] = {}
    for name, (value, at) in values.items():
        tolerance = value.tolerance if value else None
        if given and given.has(name):
            if tolerance:
                lines = f"on {at.line_label(given.location(name))} and under `tolerances`"
                given.reject(name, f"the tolerance on {name} is given twice: {lines}\nKeep one.")
            tolerance, at = getattr(given, name), given.location(name)
        if not (tolerance and tolerance.amount):
            continue
        found[name] = tolerance
        nominal = value.nominal if value else None
        if problem := tolerance_problem(name, tolerance, nominal):
            design.reject(at, problem)
        elif warning := _warning(name, tolerance, nominal, at.text()):
            design.warn(at, warning, design_name)
    return Tolerances(**found)


def tolerance_problem(name: str, tolerance: Tolerance, nominal: float | None) -> str | None:
    """Why the lower side is impossible, if it is."""
    if name in ("width", "height"):
        size = nominal or limits.LENGTH[1]  # still to be chosen
        if tolerance.deviations(size)[0] >= size:
            return f"the tolerance is as large as the {name}, or larger\n{_SMALLER}"
    if nominal is None:
        return None
    down, _ = tolerance.deviations(nominal)
    if name == "permittivity" and round(nominal - down, 12) < limits.PERMITTIVITY[0]:
        return (
            f"the tolerance takes the permittivity down to {nominal - down:.4g}\n"
            "It must stay above 1. For a per cent, write the % sign."
        )
    if name in _OF_PARTS:
        part, value = _OF_PARTS[name]
        if nominal == 0:
            return f"the design has no {part}\nAdd one, with a {value} above zero, or remove this."
        if down > nominal:
            return f"the tolerance is larger than the {part}'s {value}\n{_SMALLER}"
    return None


def _warning(name: str, tolerance: Tolerance, nominal: float | None, typed: str) -> str | None:
    """Why a possible tolerance may not be the one that was meant."""
    if warning := ambiguity_warning(typed.strip("'\"")):
        return f"The tolerance {quote(typed)} on {name} {warning}"
    if name not in _OF_PARTS and nominal and tolerance.deviations(nominal)[1] >= nominal:
        return f"The tolerance on {name} lets it double, or more. Check its unit."
    return None
