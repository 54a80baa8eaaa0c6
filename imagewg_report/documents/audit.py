"""Which study a marker names, and which markers no study of a run checks."""

import os
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from imagewg_report.compare import git
from imagewg_report.compare.baseline import baseline_path
from imagewg_report.documents.markers import Region, read_regions
from imagewg_report.model.study_spec import Spec
from imagewg_report.spec import load_spec
from imagewg_report.spec.parsing.strings import parse_path
from imagewg_report.support.file_access import Boundary
from imagewg_report.support.problems import Problem, SpecError, shown
from imagewg_report.support.text import quote


def study_of(region: Region, boundary: Boundary) -> Path | None:
    """The spec that a marker names, or None if it is validly absent; else raise SpecError."""
    name, folder = region.settings["study"], region.opening.path.parent
    try:
        path = folder / parse_path(name)
        borrowed = not (folder.is_relative_to(boundary.root) or boundary.holds(path))
        if borrowed and Boundary.around(folder).holds(path):
            return None  # a document permitted by --allow, with a study from its own home
        real = boundary.confine(folder, parse_path(name))
    except ValueError as error:
        raise region.opening.mistake(f"study: {error}") from None
    if os.path.isfile(real):  # noqa: PTH113, as Path.is_file raises for a name that is too long
        return path
    if git.left_out_of_checkout(real):
        return None
    remedy = "Give the path of the study's spec, from this file's folder."
    raise region.opening.mistake(f"there is no spec {quote(name)}\n{remedy}")


def documents_of(spec: Spec) -> Iterator[tuple[Path, str, list[Region]]]:
    """Each document of a study, with its text and the regions that belong to that study."""
    for path in dict.fromkeys(map(spec.boundary.check, spec.documents)):
        text, regions = read_regions(path)
        yield path, text, [region for region in regions if _belongs(region, spec)]


def _belongs(region: Region, spec: Spec) -> bool:
    study = study_of(region, spec.boundary)
    return study is not None and study.samefile(spec.path)


@dataclass
class Audit:
    """Accounts for every marker that the studies of a run do not fill themselves."""

    studies: Sequence[Spec]
    broken: Collection[Path] = ()
    """The run's specs that could not be loaded, and have been reported."""
    everything: bool = False
    """Whether the run claims to take every study."""
    problems: list[Problem] = field(default_factory=list)
    """Markers that no run would check."""
    notes: list[str] = field(default_factory=list)
    """Markers that another run would check."""
    _seen: set[Path] = field(default_factory=set)
    _loaded: dict[Path, Spec | SpecError] = field(default_factory=dict)

    def listed_documents(self) -> None:
        """Go through the documents that the studies list."""
        for spec in self.studies:
            for path in spec.documents:
                self.document(path, spec.boundary)

    def document(self, path: Path, boundary: Boundary) -> None:
        """Go through one Markdown file, unless that has been done."""
        try:
            path = boundary.check(path)
        except SpecError:  # a link to a file that belongs elsewhere
            return
        if path in self._seen:
            return
        self._seen.add(path)
        try:
            regions = read_regions(path, listed=False)[1]
        except SpecError as error:
            self.problems += error.problems
            return
        elsewhere: dict[str, list[int]] = {}
        for region in self._left_to_others(regions, boundary):
            elsewhere.setdefault(region.settings["study"], []).append(region.opening.line)
        for name, (line, *more) in elsewhere.items():
            which = f"this marker and {len(more):,} more are" if more else "this marker is"
            self.notes.append(
                f"{shown(path)}:{line}: {which} for {quote(name)}, which this run does not take"
            )

    def _left_to_others(self, regions: Sequence[Region], boundary: Boundary) -> Iterator[Region]:
        for region in regions:
            try:
                study = study_of(region, boundary)
                if study is None or not self._taken(study, region, boundary):
                    yield region
            except SpecError as error:
                self.problems += error.problems

    def _taken(self, study: Path, region: Region, boundary: Boundary) -> bool:
        """Whether the run takes a marker's study; raise SpecError if no run would check it."""
        if any(path.exists() and study.samefile(path) for path in self.broken):
            return True
        ours = next((spec for spec in self.studies if study.samefile(spec.path)), None)
        spec, name = ours or self._load(study, boundary), quote(region.settings["study"])
        if isinstance(spec, SpecError):
            cause = str(spec.problems[0]).partition("\n")[0]
            raise region.opening.mistake(f"nothing checks this marker, as {name} is bad\n{cause}")
        if not any(map(region.opening.path.samefile, spec.documents)):
            raise region.opening.mistake(
                f"nothing checks this marker, as {name} does not list this document\n"
                "Add the document to that spec's `documents`, or remove the marker."
            )
        if self.everything and not ours and not baseline_path(spec).exists():
            raise region.opening.mistake(
                f"--all does not reach this marker, as {name} has no baseline\n"
                f"Write one: imagewg-report check --update {shown(spec.path)}"
            )
        return ours is not None

    def _load(self, path: Path, boundary: Boundary) -> Spec | SpecError:
        if path not in self._loaded:
            try:
                self._loaded[path] = load_spec(path, allow=boundary.folders)
            except SpecError as error:
                self._loaded[path] = error
        return self._loaded[path]
