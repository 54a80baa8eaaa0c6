"""Checking a study against its baseline, and comparing two versions of a study."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from imagewg_report.api.studies import SpecLike, StrPath, as_spec, for_the_caller
from imagewg_report.compare import baseline, sentences, versions
from imagewg_report.compare.comparer import compare
from imagewg_report.compare.difference import Difference
from imagewg_report.documents.audit import Audit
from imagewg_report.documents.refresh import (
    StaleMarker,
    marker_warnings,
    stale_markers,
    write_markers,
)
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import CheckOptions, Spec
from imagewg_report.study.execution.runner import Progress, Runner
from imagewg_report.study.solve import solve_study
from imagewg_report.support.file_access import Allowed
from imagewg_report.support.problems import SpecError, shown
from imagewg_report.support.summary import counted, summary


@dataclass(frozen=True)
class CheckResult:
    """What `check` found. `str()` gives the text that the command prints.

    Attributes:
        results: The study, as it was solved now.
        difference: What differs from the baseline as it was, in its `entries`. It is empty after
            an update that had no baseline to read.
        stale: The markers in the documents whose text or chart was out of date.
        warnings: What needs care, as sentences.
        notes: Anything else that the command would say.
        written: After an update: the baseline, and then the charts and documents that changed.
    """

    results: Results
    difference: Difference
    stale: tuple[StaleMarker, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    written: tuple[Path, ...]

    @property
    def passed(self) -> bool:
        """Whether the baseline and the documents now agree with the results."""
        return bool(self.written) or not (self.difference.entries or self.stale)

    def __repr__(self) -> str:
        return summary(
            self,
            shown(self.results.spec.path),
            "updated" if self.written else "passed" if self.passed else "failed",
            counted(len(self.difference.entries), "difference"),
            counted(len(self.stale), "stale marker"),
        )

    def __str__(self) -> str:
        name, difference = shown(self.results.spec.path), self.difference
        if self.written:
            lines = [*sentences.headlines(difference), f"Wrote {shown(self.written[0])}"]
            return "\n".join(lines + [f"Refreshed {shown(path)}" for path in self.written[1:]])
        if difference.entries:
            lines = [f"{name} differs from its baseline.", *sentences.to_text(difference), ""]
            lines.append(f"If that is intended, run: imagewg-report check --update {name}")
        else:
            lines = [f"{name} matches its baseline. {sentences.cause(difference)}"]
        lines += map(str, self.stale)
        if self.stale and not difference.entries:
            lines.append(f"To fill it in, run: imagewg-report refresh {name}")
        return "\n".join(lines)


@dataclass(frozen=True)
class DiffResult:
    """What `diff` found. `str()` gives the text that the command prints.

    Attributes:
        difference: The designs, cases and settings that differ, in its `entries`.
        names: What the old and the new side are called.
        files: Every file that was read.
        warnings: The warnings about either spec.
        failures: What could not be solved. The comparison is incomplete unless this is empty.
    """

    difference: Difference
    names: tuple[str, str]
    files: tuple[Path, ...]
    warnings: tuple[str, ...]
    failures: tuple[str, ...]

    @property
    def changed(self) -> bool:
        return bool(self.difference.entries)

    def __repr__(self) -> str:
        found = counted(len(self.difference.entries), "difference") or "no difference"
        return summary(self, " → ".join(self.names), found, counted(len(self.failures), "failure"))

    def __str__(self) -> str:
        return "\n".join(sentences.to_text(self.difference))

    def markdown(self) -> str:
        """The difference as Markdown, short enough for a comment on a pull request."""
        return "\n".join(sentences.to_markdown(self.difference, *self.names)) + "\n"

    def html(self) -> str:
        """The difference as one offline page, with the old and new curves overlaid."""
        from imagewg_report.compare.html import to_html

        return to_html(self.difference, *self.names)


def check(
    spec: Spec | StrPath,
    update: bool = False,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    allow: Allowed = (),
    audit: bool = True,
    progress: Progress | None = None,
) -> CheckResult:
    """Solve a study without the cache, and compare it with its baseline and its documents.

    Args:
        spec: The path of a YAML spec, or a `Spec`. Its baseline is `NAME.baseline.json` beside it.
        update: Whether to accept the results, and write the baseline and the documents.
        jobs: The number of processes to solve on. The default is one for each core.
        scheduler: The address of a Dask scheduler, to solve on its cluster.
        allow: Files or folders outside the spec's repository that the spec may read.
        audit: Whether to refuse a marker, in the study's documents, that no study would check.
        progress: A callback for slow work, given a label, the tasks done and their total.

    Raises:
        ValueError: The spec is a mapping, which has no file for a baseline to lie beside.
        SpecError: The spec or a marker is not valid, or the baseline is missing or damaged.
        RunError: Something could not be solved or written.

    Example:
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("{materials: [9.8], aspect_ratios: [1]}")
        >>> print(iw.check("study.yaml", update=True))
        Wrote study.baseline.json
        >>> _ = Path("study.yaml").write_text("{materials: [9.9], aspect_ratios: [1]}")
        >>> iw.check("study.yaml").passed
        False
    """
    if _is_mapping(spec):
        raise ValueError(
            "check needs a spec's file, since the baseline is kept beside it. To compare a "
            "mapping with stored results, use diff('study.baseline.json', mapping)"
        )
    spec = as_spec(spec, allow)
    name, markers = shown(spec.path), Audit([spec] if audit else [])
    markers.listed_documents()
    if markers.problems:
        raise SpecError(markers.problems)
    old = baseline.baseline_to_replace(spec) if update else baseline.read_baseline(spec)
    warnings, notes = [*spec.warnings, *marker_warnings(spec)], markers.notes
    runner = Runner.of(jobs, scheduler, False, progress)
    results = for_the_caller(baseline.require_solved(solve_study(spec, runner)))
    new = results.to_dict()
    difference = compare(old or new, new, spec.check, fresh=True)
    stale = stale_markers(results, runner)  # a bad marker stops an update before any writing
    written = (baseline.write_baseline(results), *write_markers(stale)) if update else ()
    if difference.unchecked and not update:
        keys = ", ".join(difference.unchecked)
        notes.append(f"the baseline of {name} lacks {keys}; check --update adds them")
    if not (update or results.requirements_met):
        warnings.append(f"a requirement of {name} is not met; build fails for that, check does not")
    return CheckResult(results, difference, stale, tuple(warnings), tuple(notes), written)


def diff(
    old: SpecLike,
    new: SpecLike | None = None,
    git: str | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    allow: Allowed = (),
    progress: Progress | None = None,
) -> DiffResult:
    """Compare two versions of a study, with the default tolerances.

    Args:
        old: The path of a YAML spec or of a `.json` file of results, a mapping, or a `Spec`.
        new: Likewise. Leave it out with `git`.
        git: A revision. The file `old` as it was then is compared with that file as it is now.
        jobs: The number of processes to solve on. The default is one for each core.
        scheduler: The address of a Dask scheduler, to solve on its cluster.
        cache: Whether to read and store the vector solver's results in the user's cache.
        allow: Files or folders outside a spec's repository that the spec may read.
        progress: A callback for slow work, given a label, the tasks done and their total.

    Raises:
        ValueError: Both `new` and `git` are given, or neither, or `git` with a mapping.
        SpecError: A spec, a results file or the revision is not valid.
        RunError: A worker process died, or the cluster could not be used.

    Example:
        >>> import imagewg_report as iw
        >>> _ = Path("old.yaml").write_text("{materials: [PTFE], aspect_ratios: [1]}")
        >>> _ = Path("new.yaml").write_text("{materials: [PTFE], aspect_ratios: [1, 2]}")
        >>> print(iw.diff("old.yaml", "new.yaml"))
        PTFE, a/b = 2: added
        <BLANKLINE>
        1 case added. The spec changed.
    """
    if (new is None) == (git is None):
        raise ValueError("give either `new` or `git`, and not both")
    if git is not None and _is_mapping(old):
        raise ValueError("`git` needs a file, and a mapping has none. Give `old` and `new`")
    after = _version(old if new is None else new, "new", allow)
    before = _version(old, "old", allow) if git is None else versions.in_revision(after, git, allow)
    runner, sides = Runner.of(jobs, scheduler, cache, progress), []
    files = [each.path for each in (before, after) if not isinstance(each.content, Spec)]
    warnings, failures = list[str](), list[str]()
    for name, _, content in (before, after):
        if isinstance(content, Spec):
            files += (source.path for source in content.sources if not source.is_mapping)
            files += (file.path for file in content.data_files)
            warnings += content.warnings
            results = solve_study(content, runner)
            failures += (f"{name}: {failure}" for failure in results.failures)
        sides.append(results.to_dict() if isinstance(content, Spec) else content)
    difference = compare(sides[0], sides[1], CheckOptions(), fresh=isinstance(after.content, Spec))
    return DiffResult(
        difference, (before.name, after.name), tuple(files), tuple(warnings), tuple(failures)
    )


def _version(spec: SpecLike, side: str, allow: Allowed) -> versions.Version:
    """One side of a diff, as it is now."""
    version = versions.on_disk(as_spec(spec, allow) if isinstance(spec, Mapping) else spec, allow)
    return version._replace(name=f"the {side} mapping") if _is_mapping(spec) else version


def _is_mapping(spec: SpecLike) -> bool:
    """Whether this is a mapping, or a `Spec` that was loaded from one."""
    if isinstance(spec, Spec):
        return any(source.is_mapping for source in spec.sources)
    return isinstance(spec, Mapping)
