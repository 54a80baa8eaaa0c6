"""Ranges of evenly spaced values."""

from functools import partial
from typing import Annotated

from imagewg_report.spec.parsing.quantities import parse_count
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, Parser, key
from imagewg_report.spec.yaml.nodes import Mapping, Node

COUNT = "How many values there are, both ends included."


def count_up_to(most: int) -> Parser:
    return Parser(partial(parse_count, most=most), fields.number(2, most))


class SteppedSchema(MappingSchema):
    """A subclass adds the keys `from` and `to`, and a `count` with its own limit."""

    required = ("from", "to", "count")

    count: int | None = None
    spacing: Annotated[
        str, fields.choice(("linear", "log"), {"lin": "linear", "logarithmic": "log"})
    ] = key("Equal steps (linear) or equal factors (log).", "linear")

    def steps(self, first: float, last: float) -> list[float]:
        """Inner values keep 12 digits, so that 0.3 is 0.3 and every machine agrees."""
        if first >= last:
            self.reject("to", "the range does not run from low to high\nPut the lower value first.")
        elif self.spacing == "log" and first <= 0:
            self.reject("from", "log spacing needs values above zero\nStart above zero.")
        elif self.count:
            shares = [index / (self.count - 1) for index in range(1, self.count - 1)]
            if self.spacing == "log":
                inner = [first * (last / first) ** share for share in shares]
            else:
                inner = [first + (last - first) * share for share in shares]
            return [first, *(float(f"{value:.12g}") for value in inner), last]
        return []


def one_or_range(node: Node) -> str:
    """Tells the two kinds of entry apart, in a list that may hold ranges."""
    return "range" if isinstance(node, Mapping) else "one"
