"""A design's temperatures, and the coefficients that they need."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, ClassVar

from imagewg_report.model.cross_section import growth
from imagewg_report.model.inputs import Design, Temperature
from imagewg_report.model.parameters import COEFFICIENTS, parameter
from imagewg_report.spec import catalogue, limits
from imagewg_report.spec.parsing.numbers import looks_numeric, normalise, unit_of
from imagewg_report.spec.parsing.quantities import parse_temperature
from imagewg_report.spec.schema.base import MappingSchema, Parser, key
from imagewg_report.spec.schema.list_entries import as_list
from imagewg_report.spec.yaml.nodes import Node, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.nested import replace_at, value_at
from imagewg_report.support.text import listing

_Celsius = Annotated[
    float | None, Parser(parse_temperature, {"type": ["string", "number"], "examples": ["85 °C"]})
]
_BETWEEN = re.compile(r"\bto\b|\.{2,3}|…|~|(?<=[\dCKFcfk℃℉]) ?-")
_LEAST_FACTOR = 0.1  # a straight line that falls further than this is no model of anything


class TemperatureSchema(MappingSchema):
    """The temperatures to work at: one, a range such as -40 to 105 °C, or these keys."""

    required = ("from", "to")
    shorthand: ClassVar = {"type": ["string", "array"], "examples": ["-40 to 105 °C", "85 °C"]}

    from_: _Celsius = key("The lowest; by default in the unit of `to`.", name="from")
    to: _Celsius = key("The highest, with its unit: °C, K or °F.")

    @classmethod
    def expand(cls, node: Scalar | Sequence, log: ProblemLog) -> dict[str, Node]:
        if isinstance(node, Scalar):
            texts = _BETWEEN.split(normalise(node.text))
            ends: tuple[Node, ...] = tuple(replace(node, text=text.strip()) for text in texts)
        else:
            ends = as_list(node, log)
        if len(ends) not in (1, 2):
            raise ValueError("a range has two ends\nWrite {from: -40 °C, to: 105 °C}.")
        if len(ends) == 1 and isinstance(ends[0], Scalar):
            parse_temperature(ends[0].text)  # so that a mistake is reported once
        return {"from": ends[0], "to": ends[-1]}

    @classmethod
    def complete(cls, given: dict[str, Node]) -> dict[str, Node]:
        low, high = given.get("from"), given.get("to")
        if isinstance(low, Scalar) and isinstance(high, Scalar) and looks_numeric(low.text):
            with suppress(ValueError):  # reported when `to` itself is read
                parse_temperature(high.text)
                return given | {"from": replace(low, text=f"{low.text} {unit_of(high.text)}")}
        return given

    def temperature(self) -> Temperature | None:
        if self.from_ is None or self.to is None:
            return None
        return Temperature(self.from_, self.to)


def with_metal_coefficients(design: Design) -> Design:
    """The catalogue's, where the spec gives none. Only a design with a temperature gets them."""
    for name, value in catalogue.METAL_COEFFICIENTS.get(design.ground.name or "", {}).items():
        if getattr(design.ground, name) is None:
            design = replace_at(design, f"ground.{name}", value)
    return design


def temperature_problems(design: Design) -> Iterator[str]:
    """Why a design cannot be taken to its temperatures."""
    if not (span := design.temperature):
        return
    if span.low > span.high:
        yield "the temperatures run from high to low\nMake `from` the lower one."
    missing: dict[str, list[str]] = {}
    for path in COEFFICIENTS:
        name, _, coefficient = path.partition(".")
        part, value = getattr(design, name), value_at(design, path)
        if value is None:
            if part and getattr(part, "permittivity", None) != 1:  # air has none
                missing.setdefault(name, []).append(f"`{coefficient}`")
            continue
        least, factor = _LEAST_FACTOR, min(growth(value, end) for end in (span.low, span.high))
        if coefficient == "permittivity_tempco":
            lowest = design.tolerances.on(f"{name}.permittivity").limits(part.permittivity)[0]
            least = max(least, (limits.PERMITTIVITY[0] if name == "material" else 1) / lowest)
        if factor < least:
            yield (
                f"the {parameter(path).label} gives a factor of {factor:.3g} at an end of the "
                "`temperature`, which is too low\nNarrow the range, and check the units."
            )
    for name, keys in missing.items():
        yield (
            f"`temperature` needs {listing(keys, 'and')} under `{name}`\n"
            "Give the supplier's values, such as 7 ppm/K. None is taken as zero."
        )
