"""The base types with which pydantic reads the YAML tree.

A `MappingSchema` declares the keys of a mapping, a `ListParser` reads a list, and a `Parser`
reads one value. An invalid value is recorded in the `ProblemLog`, and its key takes the default.
So the mapping is still built, and checks that span several keys can run on the valid ones.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Generic, Self, TypeVar, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic_core import CoreSchema, PydanticUseDefault, core_schema

from imagewg_report.spec.limits import MAX_LINE
from imagewg_report.spec.schema.list_entries import as_list
from imagewg_report.spec.yaml import key_matching
from imagewg_report.spec.yaml.nodes import Location, Mapping, Node, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.text import punctuation_hint, quote

T = TypeVar("T")
JsonSchema = dict[str, Any]

_EMBEDDED_KEY = re.compile(r"[，、；،] ?[A-Za-z_]+：")
"""Another key, typed after a value with punctuation that YAML does not know."""


def key(description: str, default: Any = None, name: str | None = None) -> Any:
    """Declare a key of a mapping; `name` is its spelling in YAML, where Python's must differ."""
    return Field(default, description=description, alias=name)


@dataclass(frozen=True, eq=False)
class Parser:
    """Annotates a single value: how its text is parsed, and what an editor should accept."""

    parse: Callable[[str], object]
    schema: JsonSchema
    max_length: int = MAX_LINE

    def __get_pydantic_core_schema__(self, _: Any, __: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._read)

    def __get_pydantic_json_schema__(self, _: CoreSchema, __: GetJsonSchemaHandler) -> JsonSchema:
        return dict(self.schema)

    def _read(self, node: Node, info: ValidationInfo) -> object:
        if not isinstance(node, Scalar):
            kind = "a list" if isinstance(node, Sequence) else "keys and values"
            raise ValueError(
                f"expected one value, but found {kind}\n"
                "Give one. Text that holds brackets, braces or ': ' needs quotes."
            )
        if len(node.text) > self.max_length:
            raise ValueError(
                f"this is over the limit of {self.max_length:,} characters\nShorten it."
            )
        value = self.parse(node.text)
        if isinstance(value, str) and node.plain and re.match(r" #\d", node.at.following()):
            advice = "Put quotes around the text if the rest belongs to it."
            _log(info).warn(node.at, f"# starts a comment after {quote(value)}. {advice}")
        if isinstance(value, str) and node.plain and _EMBEDDED_KEY.search(value):
            hint = punctuation_hint(value).strip()
            _log(info).warn(node.at, f"{quote(value)} is read as one text. {hint}")
        return value


class DataFileParser(Parser):
    """Annotates a path, and gives the `DataFile` that it names.

    The file is then in `Spec.data_files`, through which the hashes, the cache, `--watch`, `check`,
    `diff` and the provenance all follow it.
    """

    def _read(self, node: Node, info: ValidationInfo) -> object:
        return _log(info).read_data(str(super()._read(node, info)), node.at)


@dataclass(frozen=True)
class ParsedList(Generic[T]):
    """The valid entries of a list, and where each was typed."""

    entries: tuple[tuple[T, Location], ...] = ()
    given_count: int | None = None
    """How many entries there were, valid or not; None if the list was absent or unreadable."""

    def __iter__(self) -> Iterator[T]:
        return (value for value, _ in self.entries)


@dataclass(frozen=True, eq=False)
class ListParser:
    """Reads a `ParsedList`: its maximum length, and how it is split into entries."""

    limit: int
    split: Callable[[Node, ProblemLog], tuple[Node, ...]] = as_list
    may_be_empty: bool = True
    alternative: JsonSchema | None = None
    """What else `split` accepts as an entry."""
    supplement: JsonSchema | None = None
    """What `split` accepts as an entry only in a list that has an ordinary one too."""

    def __get_pydantic_core_schema__(self, of: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        entry = handler.generate_schema(get_args(of)[0])
        return core_schema.with_info_wrap_validator_function(self._read, entry)

    def __get_pydantic_json_schema__(
        self, core: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchema:
        entry = {"anyOf": [handler(core), self.alternative]} if self.alternative else handler(core)
        array = {"type": "array", "items": entry, "maxItems": self.limit}
        if self.supplement:
            array["items"] = {"anyOf": [entry, self.supplement]}
            array |= {"if": {"minItems": 1}, "then": {"contains": entry}}
        return {"anyOf": [array, entry]}

    def _read(
        self, node: Node, handler: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> ParsedList[Any]:
        items = self.split(node, _log(info))
        if len(items) > self.limit:
            raise ValueError(
                f"the list is over the limit of {self.limit:,} entries\n"
                "List fewer, or split the study."
            )
        if not (items or self.may_be_empty):
            raise ValueError("the list is empty\nGive at least one entry.")
        entries = []
        for item in items:
            if isinstance(item, Scalar) and item.empty:
                _log(info).reject(item.at, "this entry is empty\nFill it in or remove it.")
                continue
            try:
                entries.append((handler(item), item.at))
            except ValidationError as error:
                _report(error, item, info)
        return ParsedList(tuple(entries), len(items))


def list_key(description: str) -> Any:
    """Declare a key whose value is a `ParsedList`, annotated with its `ListParser`."""
    return key(description, ParsedList())


@dataclass(frozen=True)
class _Origin:
    at: Location
    locations: dict[str, Location]
    log: ProblemLog


class MappingSchema(BaseModel):
    """A mapping with known keys."""

    model_config = ConfigDict(defer_build=True, extra="forbid")

    required: ClassVar[tuple[str, ...]] = ()
    """The keys that must be given."""
    shorthand: ClassVar[JsonSchema | None] = None
    """What `expand` accepts in place of keys and values."""
    blanks_allowed: ClassVar[bool] = False
    """Whether a key with nothing after it counts as not given, rather than as a problem."""

    _origin: _Origin

    @classmethod
    def expand(cls, node: Scalar | Sequence, log: ProblemLog) -> dict[str, Node]:
        """The keys that a value or a list stands for, in a mapping that has a shorthand."""
        names = cls.required or list(_keys(cls).values())[:2]
        example = ", ".join(f"{name}: ..." for name in names)
        raise ValueError(f"expected keys and values\nWrite them as {{{example}}}.")

    @classmethod
    def complete(cls, given: dict[str, Node]) -> dict[str, Node]:
        """The values, after filling in what they share, such as a unit."""
        return given

    def has(self, name: str) -> bool:
        """Whether a key was given, with a valid value or not."""
        return name in self._origin.locations

    def location(self, name: str | None = None) -> Location:
        """Where a key's value was typed, or else where the mapping starts."""
        return self._origin.locations.get(name or "", self._origin.at)

    def reject(self, where: str | Location | None, message: str) -> None:
        """Record a problem at a key, at a location, or in the whole mapping."""
        at = where if isinstance(where, Location) else self.location(where)
        self._origin.log.reject(at, message)

    def warn(self, at: Location, message: str, design: str) -> None:
        """Record a warning about a design, for the terminal and for the design's page."""
        self._origin.log.warn(at, message, design)

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, node: Node, handler: Callable[[Any], Self], info: ValidationInfo) -> Self:
        origin = _Origin(node.at, {}, _log(info))
        if isinstance(node, Mapping):
            given = cls._given(node, origin)
        else:
            given = cls.expand(node, origin.log)
        origin.locations.update({name: value.at for name, value in given.items()})
        mapping = handler(cls.complete(given))
        mapping._origin = origin
        for attribute, field in cls.model_fields.items():
            name = field.alias or attribute
            if name in cls.required and not mapping.has(name):
                message = f"the key {quote(name)} is missing\nAdd it. {field.description}"
                mapping.reject(None, message)
        return mapping

    @classmethod
    def _given(cls, mapping: Mapping, origin: _Origin) -> dict[str, Node]:
        """The value of each known key. A misspelt or blank key is not also reported as missing."""
        known, given = _keys(cls), {}
        for typed, value in key_matching.distinct(mapping, origin.log):
            name = known.get(key_matching.spelling(typed.text))
            if typed.text.startswith("x-"):
                continue
            if name is None:
                origin.log.reject(typed.at, key_matching.unknown_key(typed, value, known.values()))
                if guess := key_matching.closest_key(typed.text, known.values()):
                    origin.locations[guess] = typed.at
            elif isinstance(value, Scalar) and value.empty:
                commented = re.match(r"\s*:\s+#\w", typed.at.following())
                if commented or not cls.blanks_allowed:
                    origin.log.reject(typed.at, _blank(name, bool(commented)))
                    origin.locations[name] = typed.at
            elif not (isinstance(value, Scalar) and value.null and name != "name"):
                given[name] = value
        return given

    @field_validator("*", mode="wrap")
    @classmethod
    def _or_default(
        cls, node: Node, handler: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        try:
            return handler(node)
        except ValidationError as error:
            _report(error, node, info)
            raise PydanticUseDefault from None

    @classmethod
    def __get_pydantic_json_schema__(
        cls, core: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchema:
        reference = handler(core)
        schema = handler.resolve_ref_schema(reference)
        known = schema["properties"]
        for other, name in key_matching.SPELLINGS.items():
            if name in known:
                known[other] = known[name]
        schema["patternProperties"] = {"^x-": {"description": "Ignored: a place for anchors."}}
        if cls.required:
            schema["required"] = list(cls.required)
        if cls.shorthand and "anyOf" not in schema:
            schema["anyOf"] = [{"type": schema.pop("type")}, cls.shorthand]
        return reference


@cache
def _keys(mapping: type[MappingSchema]) -> dict[str, str]:
    names = (field.alias or name for name, field in mapping.model_fields.items())
    return {key_matching.spelling(name): name for name in names}


def _blank(name: str, commented: bool) -> str:
    if commented:
        return f'{quote(name)} has no value, as # starts a comment\nUse quotes, as in "#0b5394".'
    return f"{quote(name)} has no value\nGive it one, indented if it is below, or remove the key."


def _log(info: ValidationInfo) -> ProblemLog:
    assert isinstance(info.context, ProblemLog)
    return info.context


def _report(error: ValidationError, node: Node, info: ValidationInfo) -> None:
    # A shorthand, such as `band: WR-10`, fills in a `name` that the user never typed.
    prefix = "" if info.field_name == "name" else f"{str(info.field_name).rstrip('_')}: "
    for detail in error.errors(include_url=False):
        _log(info).reject(node.at, prefix + detail["msg"].removeprefix("Value error, "))
