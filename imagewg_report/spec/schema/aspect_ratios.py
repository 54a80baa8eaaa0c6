"""Aspect ratios: listed one by one, as ranges, or both."""

from typing import Annotated

from pydantic import Discriminator, Tag

from imagewg_report.spec import limits
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, ParsedList, key
from imagewg_report.spec.schema.ranges import COUNT, SteppedSchema, count_up_to, one_or_range
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.spec.yaml.nodes import Location


class RangeSchema(SteppedSchema):
    """Evenly spaced aspect ratios, both ends included."""

    count: Annotated[int | None, count_up_to(limits.MAX_CASES)] = key(COUNT)
    from_: fields.Ratio = key(f"The first aspect ratio: {RATIO_MEANING}.", name="from")
    to: fields.Ratio = key(f"The last aspect ratio: {RATIO_MEANING}.")

    def ratios(self) -> list[float]:
        return self.steps(self.from_, self.to) if self.from_ and self.to else []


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
