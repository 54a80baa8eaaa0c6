"""The two sides of a diff: each a spec or a results file, on disk or in a revision."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from imagewg_report.compare.git import Revision
from imagewg_report.compare.reading import MAX_BYTES, read_results, results_to_compare
from imagewg_report.model.results_file import Json
from imagewg_report.model.study_spec import Spec
from imagewg_report.spec import limits, load_spec
from imagewg_report.support.file_access import Allowed, Boundary
from imagewg_report.support.problems import Problem, SpecError, shown
from imagewg_report.support.text import printable, quote


class Version(NamedTuple):
    name: str
    path: Path
    content: Spec | Json
    """A study still to be solved, or its results."""


def on_disk(file: Spec | str | os.PathLike[str], allow: Allowed) -> Version:
    """A spec or a results file as it is now."""
    if isinstance(file, Spec):
        return Version(shown(file.path), file.path, file)
    path = Path(file)
    if path.suffix.lower() == ".json":
        return Version(shown(path), path, read_results(path, Boundary.around(path.parent, allow)))
    return Version(shown(path), path, load_spec(path, allow=allow))


def in_revision(now: Version, name: str, allow: Allowed) -> Version:
    """A results file, or a spec with all that it extends, as it was committed."""
    path, revision = now.path, Revision.find(name, now.path.parent)
    version = partial(Version, f"{now.name} at {printable(name)}", path)
    try:
        if isinstance(now.content, Spec):
            read = partial(revision.read, limit=limits.MAX_DATA_BYTES)
            return version(load_spec(path, allow=allow, read=read))
        real = Boundary.around(path.parent, allow).check(path)
        return version(results_to_compare(revision.read(real, MAX_BYTES), path))
    except OSError as error:
        problems: tuple[Problem, ...] = (Problem(f"cannot read the results: {error}", path),)
    except SpecError as error:
        problems = error.problems
    raise SpecError(replace(each, message=f"at {quote(name)}: {each.message}") for each in problems)
