"""Opening a results file, or saying why it cannot be opened."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import from_json

from imagewg_report.model.results_file import FILE, FORMAT, Json
from imagewg_report.support.file_access import Boundary, read_file
from imagewg_report.support.problems import Problem, SpecError, reason

MAX_BYTES = 250_000_000
MAX_VALUES = 10_000_000
"""Both lie above what the largest study that a spec may describe can write."""

_REMEDY = "Restore it from git, or write it again with `build` or `check --update`."


class NewerFormatError(SpecError):
    """A results file that only a later release can read."""


def read_results(path: Path, boundary: Boundary) -> Json:
    """The content of a results file or a baseline; raise SpecError if it is unusable."""
    try:
        return results_to_compare(read_file(boundary.check(path), MAX_BYTES), path)
    except OSError as error:
        raise SpecError([Problem(f"cannot read the results: {reason(error)}", path)]) from None


def results_to_compare(data: bytes, path: Path) -> Json:
    """Like `parse_results`, but a key that this program does not know stays, with no value.

    So a key that the program has stopped both writing and reading is still missed.
    """
    results = parse_results(data, path)
    _restore_keys(results, from_json(data.decode(json.detect_encoding(data))))
    return results


def _restore_keys(known: Any, whole: Any) -> None:
    if known == whole:
        return
    if isinstance(known, list):
        for pair in zip(known, whole, strict=True):
            _restore_keys(*pair)
    elif isinstance(known, dict):
        for key, value in whole.items():
            _restore_keys(known.setdefault(key, None), value)


@cache
def _model() -> TypeAdapter[Json]:
    return TypeAdapter(FILE.annotation())


def parse_results(data: bytes, path: Path) -> Json:
    """The content of a results file, from its bytes. `path` is only for messages."""
    if sum(map(data.count, (b",", b"[", b"{"))) > MAX_VALUES:
        raise _damaged(path, f"it is over the limit of {MAX_VALUES:,} values")
    try:
        return dict(_model().validate_json(data.decode(json.detect_encoding(data))))
    except UnicodeError:
        raise _damaged(path, "it is not UTF-8 text") from None
    except ValidationError as error:
        raise _refusal(path, error) from None


def _refusal(path: Path, error: ValidationError) -> SpecError:
    first = error.errors(include_url=False)[0]
    if first["loc"] == ("format",) and first["type"] == "less_than_equal":
        message = (
            f"these results are in format {first['input']}, which is newer than this program's "
            f"format {FORMAT}\nUpgrade imagewg-report to read them."
        )
        return NewerFormatError([Problem(message, path)])
    location = ".".join(str(step)[:40] for step in first["loc"] if step not in ("ok", "failed"))
    cause = "it is missing" if first["type"] == "missing" else first["msg"][:200]
    return _damaged(path, f"at {location}: {cause}" if location else cause)


def _damaged(path: Path, cause: str) -> SpecError:
    cause = " ".join(cause.split())
    return SpecError(
        [Problem(f"this is damaged, or is no results file ({cause})\n{_REMEDY}", path)]
    )
