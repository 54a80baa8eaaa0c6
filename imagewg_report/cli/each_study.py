"""What `check` and `refresh` share: they take several specs, or all that have a baseline."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from imagewg_report.cli.terminal import Status, print_messages, report_error
from imagewg_report.errors import RunError
from imagewg_report.model.study_spec import Spec
from imagewg_report.support.file_access import Boundary
from imagewg_report.support.problems import Problem, SpecError, shown

Specs = Annotated[
    list[Path] | None, typer.Argument(metavar="SPEC", help="The studies' YAML files.")
]
All = Annotated[
    bool, typer.Option("--all", help="Take every spec with a baseline under this folder.")
]


def for_each_study(
    job: Callable[[Spec], Status], specs: list[Path], every: bool, allow: list[Path]
) -> None:
    """Do a job for every spec, even if some fail, audit the markers, and exit."""
    from imagewg_report.compare.discovery import studies_and_documents
    from imagewg_report.documents.audit import Audit
    from imagewg_report.spec import load_spec

    if not (specs or every):
        raise typer.BadParameter("name at least one spec, or give --all", param_hint="SPEC")
    found, documents = studies_and_documents() if every else ([], [])
    statuses = dict.fromkeys([*specs, *found], Status.DONE)
    if not statuses:
        remedy = "Write one: check --update SPEC."
        raise SpecError(f"there is no baseline under this folder\n{remedy}")
    loaded: dict[Path, Spec] = {}
    reported: set[Problem] = set()
    for path in statuses:
        try:
            loaded[path] = load_spec(path, allow=allow)
            print_messages("warning", loaded[path].warnings)
            statuses[path] = job(loaded[path])
        except (SpecError, RunError) as error:
            statuses[path] = report_error(error)
            reported.update(error.problems if isinstance(error, SpecError) else ())
    failed = [shown(path) for path, status in statuses.items() if status]
    if failed and len(statuses) > 1:
        print_messages("failed", [f"{len(failed)} of {len(statuses)} studies: {', '.join(failed)}"])

    audit = Audit(list(loaded.values()), statuses.keys() - loaded.keys(), everything=every)
    audit.listed_documents()
    for document in documents:
        audit.document(document, Boundary.around(Path(), allow))
    print_messages("note", audit.notes)
    problems = [problem for problem in audit.problems if problem not in reported]
    status = report_error(SpecError(problems)) if problems else Status.DONE
    raise typer.Exit(max(status, *statuses.values()))
