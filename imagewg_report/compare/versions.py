"""The two sides of a diff: each a spec or a results file, on disk or in a revision."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from imagewg_report.compare.git import Revision
from imagewg_report.compare.reading import MAX_BYTES, read_results, results_to_compare
from imagewg_report.model.inputs import Spec
from imagewg_report.model.results_file import Json
from imagewg_report.spec import limits, load_spec
from imagewg_report.support.file_access import Boundary
from imagewg_report.support.problems import Problem, SpecError
from imagewg_report.support.text import quote

Version = Spec | Json
"""A study still to be solved, or its results."""


def on_disk(path: Path, allow: Sequence[Path]) -> Version:
    """A spec or a results file as it is now."""
    if _holds_results(path):
        return read_results(path, Boundary.around(path.parent, allow))
    return load_spec(path, allow=allow)


def in_revision(path: Path, name: str, allow: Sequence[Path]) -> Version:
    """A results file, or a spec with all that it extends, as it was committed."""
    revision = Revision.find(name, path.parent)
    try:
        if _holds_results(path):
            real = Boundary.around(path.parent, allow).check(path)
            return results_to_compare(revision.read(real, MAX_BYTES), path)
        read = partial(revision.read, limit=limits.MAX_SPEC_BYTES)
        return load_spec(path, allow=allow, read=read)
    except OSError as error:
        problems: Sequence[Problem] = [Problem(f"cannot read the results: {error}", path)]
    except SpecError as error:
        problems = error.problems
    raise SpecError(replace(each, message=f"at {quote(name)}: {each.message}") for each in problems)


def _holds_results(path: Path) -> bool:
    return path.suffix.lower() == ".json"
