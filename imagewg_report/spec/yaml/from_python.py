"""A Python mapping, written as YAML so that it is read, checked and recorded as a file is."""

import datetime
import os
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Rational, Real
from pathlib import Path
from typing import Any

import yaml

from imagewg_report.model.study_spec import Source
from imagewg_report.spec.limits import MAX_DEPTH, MAX_NODES
from imagewg_report.spec.yaml import nodes
from imagewg_report.spec.yaml.composer import Composer
from imagewg_report.support.problems import Problem, SpecError, key_path


class _Text(str):
    """A value that is written in quotes, so that YAML reads nothing into it."""


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: _Text) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", str(text), style='"')


_Dumper.add_representer(_Text, _Dumper.represent_text)


def to_yaml(mapping: Mapping[str, object]) -> str:
    """The YAML text of a mapping, with each value on a line of its own."""
    return yaml.dump(
        plain(mapping), Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=float("inf")
    )


def compose_mapping(text: str, path: Path, composer: Composer) -> nodes.Mapping:
    """The tree of a mapping's YAML. Messages name its keys by their paths, and not by lines."""
    file = nodes.File(Source("a Python mapping", path, text, is_mapping=True))
    tree = composer.compose(file)
    file.record_paths(tree)
    return tree


def plain(mapping: Mapping[str, object]) -> dict[str, Any]:
    """A copy made only of dicts, lists, text, and Python's own numbers."""
    return _Copier().mapping(mapping, "", depth=0)


class _Copier:
    """Its limits also stop a mapping that holds itself, and an iterator with no end."""

    def __init__(self) -> None:
        self._size = 0

    def mapping(self, mapping: Mapping[Any, object], path: str, depth: int) -> dict[str, Any]:
        copy = {}
        for key, value in mapping.items():
            if not isinstance(key, str):
                raise _error(path, f"the key {key!r} is not text\nPut quotes around it.")
            copy[str(key)] = self._value(value, key_path(path, key), depth + 1)
        return copy

    def _value(self, value: Any, path: str, depth: int) -> object:
        self._size += 1
        if depth > MAX_DEPTH:
            remedy = "Check that the mapping does not hold itself."
            raise _error(path, f"the nesting is over the limit of {MAX_DEPTH} levels\n{remedy}")
        if self._size > MAX_NODES:
            raise _error(path, f"the spec is over the limit of {MAX_NODES:,} values\nSplit it.")
        if isinstance(value, Mapping):
            return self.mapping(value, path, depth)
        if getattr(value, "ndim", None) == 0:  # one NumPy value
            value = _from_numpy(value)
        if isinstance(value, Iterable) and not isinstance(value, str | bytes | set | frozenset):
            entries = enumerate(value)
            return [self._value(each, key_path(path, place), depth + 1) for place, each in entries]
        return _single(value, path)


def _from_numpy(value: Any) -> object:
    """A float keeps its printed digits, so that a float32 of 9.8 is not 9.800000190734863."""
    if hasattr(value, "units") or hasattr(value, "unit"):  # its bare number would be misread
        return str(value)
    return float(str(value)) if value.dtype.kind == "f" else value.item()


def _single(value: object, path: str) -> object:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, str | Decimal | Rational | datetime.date):
        return _Text(value)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, os.PathLike):
        return _Text(os.fsdecode(value))
    if isinstance(value, Set):
        raise _error(path, "a set has no order\nGive a list.")
    remedy = "Give text, a number, a list or a mapping, as in a YAML spec."
    raise _error(path, f"a spec cannot hold a value of type {type(value).__name__}\n{remedy}")


def _error(path: str, message: str) -> SpecError:
    return SpecError([Problem(message, key=path or None)])
