"""Entries of a list that must differ."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from imagewg_report.spec.schema.base import MappingSchema
from imagewg_report.spec.yaml.nodes import Location
from imagewg_report.support.text import quote

T = TypeVar("T")


def unique(
    entries: Iterable[tuple[T, Location]],
    mapping: MappingSchema,
    what: str,
    name: Callable[[T], str],
    remedy: str = "Remove one, or give each a name of its own.",
) -> tuple[T, ...]:
    """The entries, without those whose name is repeated. Each repeat is recorded as a problem."""
    first: dict[str, tuple[T, Location]] = {}
    for value, at in entries:
        if (label := name(value)) in first:
            lines = f"on {first[label][1].line_label(at)} and on {at.line_label(at)}"
            mapping.reject(at, f"{what} {quote(label)} is given twice: {lines}\n{remedy}")
        else:
            first[label] = value, at
    return tuple(value for value, _ in first.values())
