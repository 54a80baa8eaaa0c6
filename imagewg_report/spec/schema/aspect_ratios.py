"""Aspect ratios: listed one by one, as ranges, or both."""

from typing import Annotated

from pydantic import Discriminator, Tag

from imagewg_report.spec import limits
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, ParsedList, key
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.spec.yaml.nodes import Location, Mapping, Node


class RangeSchema(MappingSchema):
    """Evenly spaced aspect ratios, both ends included."""

    required = ("from", "to", "count")

    from_: fields.Ratio = key(f"The first aspect ratio: {RATIO_MEANING}.", name="from")
    to: fields.Ratio = key(f"The last aspect ratio: {RATIO_MEANING}.")
    count: fields.Count = key("How many ratios there are, both ends included.")
    spacing: Annotated[
        str, fields.choice(("linear", "log"), {"lin": "linear", "logarithmic": "log"})
    ] = key("Equal steps (linear) or equal factors (log).", "linear")

    def ratios(self) -> list[float]:
        """Inner values keep 12 digits, so that 0.3 is 0.3 and every machine agrees."""
        first, last = self.from_, self.to
        if not (first and last and self.count):
            return []
        if first >= last:
            self.reject("to", "the range does not run from low to high\nPut the lower ratio first.")
            return []
        steps = [index / (self.count - 1) for index in range(1, self.count - 1)]
        if self.spacing == "log":
            inner = [first * (last / first) ** step for step in steps]
        else:
            inner = [first + (last - first) * step for step in steps]
        return [first, *(float(f"{ratio:.12g}") for ratio in inner), last]


def one_or_range(node: Node) -> str:
    return "range" if isinstance(node, Mapping) else "one"


RatioOrRange = Annotated[
    Annotated[float, fields.RATIO, Tag("one")] | Annotated[RangeSchema, Tag("range")],
    Discriminator(one_or_range),
]


def read_ratios(entries: ParsedList[float | RangeSchema], spec: MappingSchema) -> tuple[float, ...]:
    """Every aspect ratio, in the order given."""
    ratios: list[tuple[float, Location]] = []
    for entry, at in entries.entries:
        values = entry.ratios() if isinstance(entry, RangeSchema) else [entry]
        ratios.extend((value, at) for value in values)
        if len(ratios) > limits.MAX_CASES:
            spec.reject(at, f"the ratios are over the limit of {limits.MAX_CASES:,}\nUse fewer.")
            return ()
    remedy = "Remove one. If a comma was meant as a decimal comma, write a point."
    return unique(ratios, spec, "the aspect ratio", lambda ratio: f"{ratio:.12g}", remedy)
