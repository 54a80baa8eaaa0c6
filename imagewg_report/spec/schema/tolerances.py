"""A design's tolerances: under `tolerances`, or typed after the values that they apply to."""

from typing import NamedTuple

from imagewg_report.model.inputs import Tolerance, Tolerances
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.tolerances import Toleranced, doubt_about
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.form import Form, key
from imagewg_report.spec.yaml.nodes import Place
from imagewg_report.support.text import quote

_SMALLER = "Make it smaller, and check both units."


class TolerancesForm(Form):
    """How far the guide as built may stray: each is ± an amount, or two sides, as +10/-0 um."""

    width: fields.LengthTolerance = key("A length or a per cent, on the full width.")
    height: fields.LengthTolerance = key("A length or a per cent, on the height.")
    permittivity: fields.PermittivityTolerance = key("A number or a per cent, on the rod's εr.")
    layer_thickness: fields.LengthTolerance = key("A length or a per cent, on the layer.")


class Subject(NamedTuple):
    """A value that may have a tolerance, and where it was typed; None if unknown or unsound."""

    value: Toleranced | None
    at: Place


def read_tolerances(
    form: TolerancesForm | None, subjects: dict[str, Subject], design: Form, design_name: str
) -> Tolerances:
    """The tolerances on the `subjects`, none of which may take its value out of range."""
    found: dict[str, Tolerance] = {}
    for name, (value, at) in subjects.items():
        tolerance = value.tolerance if value else None
        if form and form.has(name):
            if tolerance:
                lines = f"on {at.seen_from(form.place(name))} and under `tolerances`"
                form.refuse(name, f"the tolerance on {name} is given twice: {lines}\nKeep one.")
            tolerance, at = getattr(form, name), form.place(name)
        if not (tolerance and tolerance.amount):
            continue
        found[name] = tolerance
        nominal = value.nominal if value else None
        if fault := _fault(name, tolerance, nominal):
            design.refuse(at, fault)
        elif doubt := _doubt(name, tolerance, nominal, at.text()):
            design.warn(at, doubt, design_name)
    return Tolerances(**found)


def _fault(name: str, tolerance: Tolerance, nominal: float | None) -> str | None:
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
    if name == "layer_thickness" and nominal == 0:
        return "the design has no layer\nAdd one, with a thickness above zero, or remove this."
    if name == "layer_thickness" and down > nominal:
        return f"the tolerance is larger than the layer's thickness\n{_SMALLER}"
    return None


def _doubt(name: str, tolerance: Tolerance, nominal: float | None, typed: str) -> str | None:
    """Why a possible tolerance may not be the one that was meant."""
    if doubt := doubt_about(typed.strip("'\"")):
        return f"The tolerance {quote(typed)} on {name} {doubt}"
    if name != "layer_thickness" and nominal and tolerance.deviations(nominal)[1] >= nominal:
        return f"The tolerance on {name} lets it double, or more. Check its unit."
    return None
