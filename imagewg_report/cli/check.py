"""`check` and `refresh`: holding studies to their baselines and their documents."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from imagewg_report.cli.options import Allow, Jobs, Scheduler
from imagewg_report.cli.terminal import (
    Status,
    print_line,
    print_messages,
    progress_display,
    report_error,
)
from imagewg_report.errors import RunError
from imagewg_report.model.inputs import Spec
from imagewg_report.support.file_access import Boundary
from imagewg_report.support.problems import Problem, SpecError, shown

if TYPE_CHECKING:
    from imagewg_report.documents.refresh import Refill
    from imagewg_report.model.results import Results

_Solve = Callable[[Spec], "Results"]

_Specs = Annotated[
    list[Path] | None, typer.Argument(metavar="SPEC", help="The studies' YAML files.")
]
_Every = Annotated[
    bool,
    typer.Option("--all", help="Take every spec with a baseline under this folder."),
]


def check(
    specs: _Specs = None,
    update: Annotated[
        bool, typer.Option("--update", help="Accept the results: rewrite baselines and documents.")
    ] = False,
    every: _Every = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    allow: Allow = None,
) -> None:
    """Compare fresh results with each spec's baseline and documents.

    The baseline is NAME.baseline.json, beside the spec. The cache is never used.
    """
    solve = partial(_solve, jobs=jobs, scheduler=scheduler, cache=False)
    _for_each(specs or (), every, allow or (), _update if update else _check, solve)


def refresh(
    specs: _Specs = None,
    every: _Every = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    allow: Allow = None,
) -> None:
    """Fill the marked places in each spec's Markdown documents."""
    solve = partial(_solve, jobs=jobs, scheduler=scheduler, cache=True)
    _for_each(specs or (), every, allow or (), _refresh, solve)


def _chosen(specs: Sequence[Path], every: bool) -> tuple[list[Path], list[Path]]:
    """The specs to take, and the Markdown files to search for markers that those leave out."""
    if not (specs or every):
        raise typer.BadParameter("name at least one spec, or give --all", param_hint="SPEC")
    if not every:
        return list(dict.fromkeys(specs)), []
    from imagewg_report.compare.discovery import studies_and_documents

    found, documents = studies_and_documents()
    return list(dict.fromkeys([*specs, *found])), documents


def _for_each(
    specs: Sequence[Path],
    every: bool,
    allow: Sequence[Path],
    job: Callable[[Spec, _Solve], Status],
    solve: _Solve,
) -> None:
    """Do a job for every spec, whatever becomes of the others, and exit with the highest status."""
    from imagewg_report.documents.audit import Audit
    from imagewg_report.spec import load_spec

    paths, documents = _chosen(specs, every)
    statuses: list[Status] = []
    loaded: dict[Path, Spec] = {}
    reported: set[Problem] = set()
    for path in paths:
        try:
            loaded[path] = load_spec(path, allow=allow)
            statuses.append(job(loaded[path], solve))
        except (SpecError, RunError) as error:
            statuses.append(report_error(error))
            reported.update(error.problems if isinstance(error, SpecError) else ())
    if len(paths) > 1 and (bad := [p for p, status in zip(paths, statuses, strict=True) if status]):
        print_messages(
            "failed", [f"{len(bad)} of {len(paths)} studies: {', '.join(map(shown, bad))}"]
        )

    audit = Audit(list(loaded.values()), set(paths) - loaded.keys(), everything=every)
    audit.listed_documents()
    for document in documents:
        audit.document(document, Boundary.around(Path(), allow))
    print_messages("note", audit.notes)
    problems = [problem for problem in audit.problems if problem not in reported]
    if not paths:
        remedy = "Write one: check --update SPEC."
        problems.append(Problem(f"there is no baseline under this folder\n{remedy}"))
    if problems:
        statuses.append(report_error(SpecError(problems)))
    raise typer.Exit(max(statuses))


def _solve(spec: Spec, jobs: int | None, scheduler: str | None, cache: bool) -> "Results":
    """A study's results, provided that all of it could be solved."""
    from imagewg_report.study.execution.runner import Runner
    from imagewg_report.study.solve import solve_study

    print_messages("warning", spec.warnings)
    if spec.documents:
        print_messages("warning", _doubts_about_documents(spec))
    with progress_display() as progress:
        results = solve_study(spec, Runner.of(jobs, scheduler, cache, progress))
    if results.failures:
        print_messages("error", results.failures)
        raise RunError(f"{shown(spec.path)} was not solved, so nothing was compared or written")
    return results


def _doubts_about_documents(spec: Spec) -> Iterator[str]:
    from imagewg_report.documents.refresh import read_documents
    from imagewg_report.documents.table_names import by_position

    for document in read_documents(spec):
        if not document.places:
            yield f"{shown(document.path)} has no marker for {shown(spec.path)}"
        for place in document.places:
            if doubt := by_position(place.settings, spec):
                yield f"{shown(document.path)}:{place.opening.line}: {doubt}"


def _check(spec: Spec, solve: _Solve) -> Status:
    from imagewg_report.compare.baseline import read_baseline
    from imagewg_report.compare.results import compare
    from imagewg_report.compare.sentences import cause, to_text

    name, baseline = shown(spec.path), read_baseline(spec)
    results = solve(spec)
    difference = compare(baseline, results.to_dict(), spec.check, fresh=True)
    if difference.subjects:
        print_line(f"{name} differs from its baseline.")
        for line in to_text(difference):
            print_line(line)
        print_line()
        print_line(f"If that is intended, run: imagewg-report check --update {name}")
    else:
        print_line(f"{name} matches its baseline. {cause(difference)}")
    if difference.unchecked:
        keys = ", ".join(difference.unchecked)
        print_messages("note", [f"the baseline of {name} lacks {keys}; check --update adds them"])
    if not results.requirements_met:
        print_messages(
            "warning", [f"a requirement of {name} is not met; build fails for that, check does not"]
        )

    stale = [(each.document.path, place) for each in _stale(results) for place, _ in each.stale]
    for path, place in stale:
        what = "table" if "table" in place.settings else "value"
        print_line(
            f"{shown(path)}:{place.opening.line}: the {what} {place.settings[what]} is stale."
        )
    if stale and not difference.subjects:
        print_line(f"To fill it in, run: imagewg-report refresh {name}")
    return Status.FAILED if difference.subjects or stale else Status.DONE


def _update(spec: Spec, solve: _Solve) -> Status:
    from imagewg_report.compare.baseline import baseline_to_replace, write_baseline
    from imagewg_report.compare.results import compare
    from imagewg_report.compare.sentences import headlines

    last = baseline_to_replace(spec)
    results = solve(spec)
    stale = _stale(results)  # a bad marker stops the update before anything is written
    if last:
        for line in headlines(compare(last, results.to_dict(), spec.check, fresh=True)):
            print_line(line)
    print_line(f"Wrote {shown(write_baseline(results))}")
    _fill(stale)
    return Status.DONE


def _refresh(spec: Spec, solve: _Solve) -> Status:
    if not spec.documents:
        print_line(f"{shown(spec.path)} lists no documents.")
    elif stale := _stale(solve(spec)):
        _fill(stale)
    else:
        print_line(f"The documents of {shown(spec.path)} are up to date.")
    return Status.DONE


def _stale(results: "Results") -> list["Refill"]:
    if not results.spec.documents:
        return []
    from imagewg_report.documents.refresh import refills

    return [each for each in refills(results) if each.stale]


def _fill(stale: Sequence["Refill"]) -> None:
    for each in stale:
        each.write()
        print_line(f"Refreshed {shown(each.document.path)}")
