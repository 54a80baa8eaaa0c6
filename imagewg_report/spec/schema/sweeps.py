"""Sweeps: one number of a design, and the values to try for it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Annotated

from pydantic import Discriminator, Tag

from imagewg_report.model.inputs import Design
from imagewg_report.model.parameters import PATHS
from imagewg_report.model.sweeps import Sweep
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.numbers import looks_numeric, unit_of
from imagewg_report.spec.schema import fields, sweep_paths
from imagewg_report.spec.schema.base import (
    ListParser,
    MappingSchema,
    ParsedList,
    Parser,
    key,
    list_key,
)
from imagewg_report.spec.schema.ranges import COUNT, SteppedSchema, count_up_to, one_or_range
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.spec.yaml.nodes import Location
from imagewg_report.support.text import fold, quote, suggestion

_VALUE = Parser(str, {"type": ["string", "number"], "examples": ["10 um", 9.8]})
"""Kept as text until `vary` says what it is a value of."""
_PATHS = fields.suggested(*(path.replace("N", "2") for path in PATHS))

Typed = tuple[str, Location]


class ValueRangeSchema(SteppedSchema):
    """Evenly spaced values, both ends included."""

    count: Annotated[int | None, count_up_to(limits.MAX_SWEEP_POINTS)] = key(COUNT)
    from_: Annotated[str | None, _VALUE] = key("The first value, with its unit.", name="from")
    to: Annotated[str | None, _VALUE] = key("The last value, with its unit.")

    def ends(self) -> list[Typed]:
        given = {"from": self.from_, "to": self.to}
        return [(text, self.location(name)) for name, text in given.items() if text]


ValueOrRange = Annotated[
    Annotated[str, _VALUE, Tag("one")] | Annotated[ValueRangeSchema, Tag("range")],
    Discriminator(one_or_range),
]


class SweepSchema(MappingSchema):
    """One number of a design is varied, to find where the design passes."""

    required = ("vary", "values")

    name: fields.Line = key("What the report calls the sweep; by default, its design and path.")
    design: fields.Line = key("The name of the design. It may be left out if there is only one.")
    vary: Annotated[str | None, Parser(sweep_paths.parse_path, _PATHS)] = key(
        "The path of a number in the design, such as layer.thickness."
    )
    values: Annotated[
        ParsedList[ValueOrRange], ListParser(limits.MAX_SWEEP_POINTS, may_be_empty=False)
    ] = list_key("The values to try, with their unit: a list, or a range.")

    def sweep(self, designs: Mapping[str, Design | None]) -> Sweep | None:
        design = self._design(designs)
        if not self.vary:
            return None
        typed = [
            text
            for entry, at in self.values.entries
            for text, _ in (entry.ends() if isinstance(entry, ValueRangeSchema) else [(entry, at)])
        ]
        relative = self.vary.startswith("tolerances.") and any("%" in text for text in typed)
        if relative and not all("%" in text or looks_numeric(text) for text in typed):
            self.reject("values", "the values mix amounts and per cents\nGive them all in one way.")
            return None
        values = self._values(_sharing_unit(sweep_paths.value_parser(self.vary, relative), typed))
        if design and (problem := sweep_paths.why_not_varied(design, self.vary)):
            self.reject("vary", problem)
        elif design and values:
            name = self.name or f"{design.name}, {self.vary}"
            log = all(isinstance(e, ValueRangeSchema) and e.spacing == "log" for e in self.values)
            base = sweep_paths.base_design(design, self.vary)
            sweep = Sweep(name, base, self.vary, (), relative, log)
            self._check_possible(sweep, values)
            return replace(sweep, values=tuple(sorted(values)))
        return None

    def _design(self, designs: Mapping[str, Design | None]) -> Design | None:
        if not designs:
            self.reject(None, "a sweep needs a design\nAdd one under `designs`.")
        elif self.design:
            return named_design(self, self.design, designs)
        elif len(designs) == 1:
            return next(iter(designs.values()))
        elif not self.has("design"):
            self.reject(None, "the key 'design' is missing\nAdd it, as the study has several.")
        return None

    def _values(self, parse: Callable[[str], float]) -> dict[float, Location]:
        """Every value once, with where it was typed; none if any is invalid."""
        found: dict[float, Location] = {}
        valid = len(self.values.entries) == self.values.given_count
        for entry, at in self.values.entries:
            typed = entry.ends() if isinstance(entry, ValueRangeSchema) else [(entry, at)]
            numbers = [self._number(parse, *each) for each in typed]
            values = [number for number in numbers if number is not None]
            if isinstance(entry, ValueRangeSchema):
                values = entry.steps(*values) if len(values) == 2 else []
            valid = valid and bool(values)
            found |= dict.fromkeys(values, at)
            if len(found) > limits.MAX_SWEEP_POINTS:
                limit = limits.MAX_SWEEP_POINTS
                self.reject(at, f"the values are over the limit of {limit:,}\nUse fewer.")
                return {}
        if valid and len(found) < 2:
            self.reject("values", "a sweep needs two different values, or more\nAdd another.")
        return found if valid and len(found) > 1 else {}

    def _number(self, parse: Callable[[str], float], text: str, at: Location) -> float | None:
        try:
            return parse(text)
        except ValueError as error:
            self.reject(at, f"values: {error}")
            return None

    def _check_possible(self, sweep: Sweep, values: dict[float, Location]) -> None:
        if sweep.vary.endswith(".bend") and min(values) < 0 < max(values):
            self.reject("values", "the angles turn both ways\nSweep each way by itself.")
        for value, at in values.items():
            if problem := sweep_paths.why_impossible(sweep.design_at(value)):
                typed = sweep.value_text(value)
                self.reject(at, f"with {sweep.vary} at {typed}, {problem}\nNarrow the sweep.")
                return


def named_design(
    entry: MappingSchema, typed: str, designs: Mapping[str, Design | None]
) -> Design | None:
    """The design that an entry's key `design` names. If there is none, that is recorded."""
    names = [name for name in designs if name == typed]
    names = names or [name for name in designs if fold(name) == fold(typed)]
    if len(names) == 1:
        return designs[names[0]]
    remedy = suggestion(typed, designs) if designs else "Add it under `designs`."
    entry.reject("design", f"there is no design {quote(typed)}\n{remedy}")
    return None


def _sharing_unit(parse: Callable[[str], float], typed: list[str]) -> Callable[[str], float]:
    """A parser by which `[10, 20, 30 um]` is three lengths."""
    if not typed or looks_numeric(typed[-1]) or not all(map(looks_numeric, typed[:-1])):
        return parse
    try:
        parse(typed[-1])
        unit = unit_of(typed[-1])
    except ValueError:  # reported when the value itself is read
        return parse

    def shared(text: str) -> float:
        if not looks_numeric(text):
            return parse(text)
        value = parse(f"{text} {unit}")
        try:
            alone = parse(text)
        except ValueError:
            return value
        if alone != value:
            raise ValueError(f"is {quote(text)} in {unit} too?\nWrite every value in one way.")
        return value

    return shared


def read_sweeps(
    entries: ParsedList[SweepSchema], designs: Mapping[str, Design | None], spec: MappingSchema
) -> tuple[Sweep, ...]:
    """The spec's sweeps, each with a name of its own. An invalid design is None in `designs`."""
    read = [(sweep, entry.location("name")) for entry in entries if (sweep := entry.sweep(designs))]
    return unique(read, spec, "the sweep", lambda sweep: sweep.name)
