"""Entries of a list that must differ."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from imagewg_report.spec.schema.form import Form
from imagewg_report.spec.yaml.nodes import Place
from imagewg_report.support.text import quote

T = TypeVar("T")


def unique(
    entries: Iterable[tuple[T, Place]],
    form: Form,
    what: str,
    name: Callable[[T], str],
    remedy: str = "Remove one, or give each a name of its own.",
) -> tuple[T, ...]:
    """The entries, with a refusal that names both lines for each whose name came before."""
    first: dict[str, tuple[T, Place]] = {}
    for value, at in entries:
        if (label := name(value)) in first:
            lines = f"on {first[label][1].seen_from(at)} and on line {at.line + 1}"
            form.refuse(at, f"{what} {quote(label)} is given twice: {lines}\n{remedy}")
        else:
            first[label] = value, at
    return tuple(value for value, _ in first.values())
