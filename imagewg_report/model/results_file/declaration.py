"""How a key of the results file is declared, and how it is then written and validated."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cache
from operator import attrgetter
from typing import Annotated, Any, Literal, NamedTuple, Required

from pydantic import ConfigDict, FailFast, Field, with_config
from typing_extensions import TypedDict

from imagewg_report.model.inputs import Method
from imagewg_report.model.notices import Failure
from imagewg_report.model.units import IN_SI

Json = dict[str, Any]

Number = Annotated[float, Field(ge=-1e30, le=1e30)]
Positive = Annotated[float, Field(ge=1e-30, le=1e30)]
Permittivity = Annotated[float, Field(gt=1, le=1e6)]
Text = Annotated[str, Field(max_length=5_000)]
Texts = Annotated[list[Text], FailFast()]

DIGITS = {"edc": 12, "vector": 8}
"""The significant digits of each method's values. Values outside a method have EDC's."""
ALL_DIGITS = 17
_FORMATS = [f"%.{digits}g" for digits in range(ALL_DIGITS + 1)]
_getter = cache(attrgetter)


class Column(NamedTuple):
    """Where and how the report tabulates one key of a point. Headings are plain text."""

    table: Literal["propagation", "loss", "breakdown", "coupling", "route"]
    heading: str
    digits: int
    """Significant digits."""
    group: str = ""
    """A heading over several columns. `{length}` stands for the design's length."""
    percent: bool = False
    unknown: bool = False
    """Whether a missing value reads "unknown", and not as a dash."""
    position: float = math.inf
    """Columns without a position follow the others, in the order of their keys."""


@dataclass(eq=False)
class Key:
    """All that the program knows about one key."""

    label: str = ""
    """Its name in a difference; `{}` is its mode or point. A value with none is not compared."""
    unit: str = ""
    source: str | Callable[[Any], Any] = ""
    """Its SI value, from the record's object: a dotted path (by default its name) or a function."""
    _: KW_ONLY
    kind: Any = Number | None
    """A type that pydantic validates, or a Record, a ListOf or a ByName."""
    nullable: bool = False
    """Whether a Record may be null."""
    required: bool = False
    """Whether a file without the key is damaged. Never set it on a new key: old files lack it."""
    optional: bool = False
    """Whether the key is left out where its value is None."""
    only_if: Callable[[Any], object] | None = None
    """Whether the record's object has the key at all. Where it has, the value may be null."""
    method: Method | None = None
    """The method whose digits and tolerance apply to everything under the key."""
    digits: int | None = None
    factor: float = 1
    floor: float | Callable[[Json], float] = 0
    """Two values agree within the method's tolerance × factor × max(|old|, |new|, floor).

    A function gets the keys of the records that hold the value.
    """
    origin: Literal["result", "input", "spec", "name"] = "result"
    """An "input" comes from the spec or the catalogue; "spec" and "name" from the spec alone."""
    result_if: str = ""
    """The key of a flag beside it that makes this input a result."""
    topic: str = ""
    """A headline quotes the first changed value of each topic."""
    conclusion: Literal["verdict", "status", "outcome"] | None = None
    """Which sentence reports a change, where that alters a conclusion."""
    text: Callable[[Any], str] | None = None
    """Shows a list or a record as one value."""
    whole: bool = False
    """Whether a record is compared by its `text`, and not key by key."""
    column: Column | None = None

    def __post_init__(self) -> None:
        self.optional = self.optional or self.only_if is not None
        self._scale = IN_SI[self.unit]
        self._nested = isinstance(self.kind, (Record, ListOf, ByName))

    def write(self, value: Any, digits: int) -> Any:
        """A value as the file holds it: in the key's unit, rounded, and None if not finite."""
        if value is None:
            return None
        if self._nested:
            return self.kind.write(value, DIGITS[self.method] if self.method else digits)
        if isinstance(value, (list, tuple)):
            return [self.write(each, digits) for each in value]
        if self._scale != 1:
            value = value / self._scale
        if isinstance(value, float):
            rounded = float(_FORMATS[self.digits or digits] % value) + 0.0
            return rounded if math.isfinite(rounded) else None
        return value

    def annotation(self) -> Any:
        """The type that pydantic validates."""
        kind = self.kind.annotation() if self._nested else self.kind
        kind = kind | None if self.nullable else kind
        return Required[kind] if self.required else kind


class Record:
    """A JSON object with fixed keys, in the order in which they are written."""

    tag = ""
    """The key, if any, whose value decides which other keys there are."""

    def __init__(self, **keys: Key) -> None:
        self.keys = keys

    def write(self, item: Any, digits: int) -> Json:
        content = {}
        for name, key in self.keys.items():
            if key.only_if and not key.only_if(item):
                continue
            source = key.source or name
            value = _getter(source)(item) if isinstance(source, str) else source(item)
            if value is not None or key.only_if or not key.optional:
                content[name] = key.write(value, digits)
        return content

    def annotation(self) -> Any:
        fields = {name: key.annotation() for name, key in self.keys.items()}
        record = TypedDict("record", fields, total=False)  # type: ignore[misc]
        return with_config(ConfigDict(strict=True, allow_inf_nan=False))(record)


class OrFailure(Record):
    """A record of a solve. Where its object is a `Failure`, it has only `status` and `reason`."""

    tag = "status"

    def write(self, item: Any, digits: int) -> Json:
        failed = isinstance(item, Failure)
        return _FAILURE.write(item, digits) if failed else super().write(item, digits)

    def annotation(self) -> Any:
        either = super().annotation() | _FAILURE.annotation()
        return Annotated[either, Field(discriminator=self.tag)]


@dataclass
class ListOf:
    """A list of records. `title` names one, and `identity` is the keys by which two match."""

    record: Record
    title: str
    identity: tuple[str, ...] = ()
    noun: str = ""
    """For a list at the top level, what a difference calls one record."""

    def write(self, items: Any, digits: int) -> list[Json]:
        return [self.record.write(item, digits) for item in items]

    def annotation(self) -> Any:
        return Annotated[list[self.record.annotation()], FailFast()]  # type: ignore[misc]


@dataclass
class ByName:
    """A JSON object with one value for each mode, tolerance or requirement."""

    each: Key

    def write(self, items: Any, digits: int) -> Json:
        return {name: self.each.write(item, digits) for name, item in items.items()}

    def annotation(self) -> Any:
        return dict[Text, self.each.annotation()]  # type: ignore[misc]


def status(word: str) -> Key:
    """The key that says whether a solve succeeded."""
    return Key("solve", "", lambda _: word, kind=Literal[word], required=True, conclusion="status")


_FAILURE = Record(status=status("failed"), reason=Key(kind=Text, required=True))
