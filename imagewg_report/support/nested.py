"""Copying and changing values deep inside frozen dataclasses."""

from copy import copy
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

T = TypeVar("T")


def replace_at(whole: T, path: str, value: object) -> T:
    """A copy with a new value at a path such as `layer.thickness`."""
    name, _, rest = path.partition(".")
    record: Any = whole
    changed: T = replace(
        record, **{name: replace_at(getattr(whole, name), rest, value) if rest else value}
    )
    return changed


def value_at(whole: object, path: str) -> Any:
    """The value at such a path; None if a part on the way is None."""
    for name in path.split("."):
        whole = None if whole is None else getattr(whole, name)
    return whole


def unshared(value: T) -> T:
    """A copy that shares no array, list or dict with the original, nor between its own parts.

    Unlike `deepcopy`, it makes two copies of an array that stands in two places.
    """
    result: Any = value
    if isinstance(value, str | float | int | None):
        pass
    elif isinstance(value, dict):
        result = {key: unshared(each) for key, each in value.items()}
    elif isinstance(value, list | tuple):
        result = getattr(value, "_make", type(value))(map(unshared, value))
    elif is_dataclass(value):
        result = copy(value)
        for name in getattr(value, "__dict__", None) or [each.name for each in fields(value)]:
            object.__setattr__(result, name, unshared(getattr(value, name)))
    elif hasattr(value, "__array__"):
        result = copy(value)
    return cast("T", result)
