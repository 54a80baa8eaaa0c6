"""A task's cache key: a hash of its function's name and of all its arguments."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any

import numpy as np

from imagewg_report.model.data_file import DataFile


def task_key(task: partial[Any]) -> str:
    """Text that differs between any two tasks that may have different results."""
    name = f"{task.func.__module__}.{task.func.__qualname__}"
    return hashlib.sha256(f"{name}{_in_full((task.args, task.keywords))}".encode()).hexdigest()


def _in_full(value: object) -> str:
    """Like `repr`, which is shortened for results and for long arrays, with nothing left out."""
    if isinstance(value, str | float | int | DataFile | None):
        return repr(value)
    if isinstance(value, partial):
        return task_key(value)
    if is_dataclass(value):
        parts = [getattr(value, field.name) for field in fields(value)]
    elif isinstance(value, Mapping):
        parts = list(value.items())
    elif isinstance(value, tuple | list):
        parts = list(value)
    elif isinstance(value, np.ndarray):
        parts = [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
    else:
        return repr(value)
    return f"{type(value).__name__}({', '.join(map(_in_full, parts))})"
