"""Changing one value deep inside frozen dataclasses."""

from dataclasses import replace
from typing import Any, TypeVar

T = TypeVar("T")


def replace_at(whole: T, path: str, value: object) -> T:
    """A copy with a new value at a path such as `layer.thickness`."""
    name, _, rest = path.partition(".")
    record: Any = whole
    changed: T = replace(
        record, **{name: replace_at(getattr(whole, name), rest, value) if rest else value}
    )
    return changed
