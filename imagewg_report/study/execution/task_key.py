"""A task's cache key: its function's name and its arguments, written out in full."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any

import numpy as np


def task_key(task: partial[Any]) -> str:
    """Text that differs between any two tasks that may have different results."""
    return f"{task.func.__name__}{_in_full(task.args)}{_in_full(task.keywords)}"


def _in_full(value: object) -> str:
    """Like `repr`, which is shortened for results and for long arrays, with nothing left out."""
    if is_dataclass(value):
        parts = [getattr(value, field.name) for field in fields(value)]
    elif isinstance(value, Mapping):
        parts = list(value.items())
    elif isinstance(value, tuple | list):
        parts = list(value)
    elif isinstance(value, np.ndarray):
        parts = [value.tolist()]
    else:
        return repr(value)
    return f"{type(value).__name__}({', '.join(map(_in_full, parts))})"
