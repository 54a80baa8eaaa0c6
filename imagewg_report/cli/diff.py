"""`diff`: what changed between two specs, results files or revisions."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from imagewg_report.cli.options import Allow, Jobs, NoCache, Scheduler
from imagewg_report.cli.terminal import Status, print_line, print_messages, progress_display
from imagewg_report.errors import OutputError
from imagewg_report.model.inputs import CheckOptions, Spec
from imagewg_report.support.file_access import resolved
from imagewg_report.support.problems import shown
from imagewg_report.support.text import printable

if TYPE_CHECKING:
    from imagewg_report.compare.changes import Difference
    from imagewg_report.compare.versions import Version
    from imagewg_report.model.results_file import Json
    from imagewg_report.study.execution.runner import Runner


class _Format(StrEnum):
    TEXT = "text"
    MD = "md"
    HTML = "html"


_BY_SUFFIX = {".md": _Format.MD, ".html": _Format.HTML, ".htm": _Format.HTML}


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A spec, or a .json file of results.")],
    new: Annotated[
        Path | None, typer.Argument(metavar="NEW", help="Likewise. Leave it out with --git.")
    ] = None,
    revision: Annotated[
        str | None,
        typer.Option("--git", metavar="REVISION", help="Compare one file with itself back then."),
    ] = None,
    form: Annotated[
        _Format | None,
        typer.Option(
            "--format", case_sensitive=False, help="[default: by the output's suffix, or else text]"
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="[default: standard output]"),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    allow: Allow = None,
) -> None:
    """Show what changed between two specs, results or revisions."""
    from imagewg_report.compare.results import compare
    from imagewg_report.compare.versions import in_revision, on_disk
    from imagewg_report.study.execution.runner import Runner

    if new is not None and revision is None:
        names = shown(old), shown(new)
        before, after = on_disk(old, allow or ()), on_disk(new, allow or ())
    elif new is None and revision is not None:
        names = f"{shown(old)} at {printable(revision)}", shown(old)
        after, before = on_disk(old, allow or ()), in_revision(old, revision, allow or ())
    else:
        raise typer.BadParameter("give either OLD NEW, or one file and --git REVISION")
    specs = [side for side in (before, after) if isinstance(side, Spec)]
    inputs = [old, new or old, *(source.path for spec in specs for source in spec.sources)]
    if output and resolved(output) in map(resolved, inputs):
        raise typer.BadParameter("that is one of the files to compare", param_hint="--output")

    with progress_display() as progress:
        runner = Runner.of(jobs, scheduler, not no_cache, progress)
        first, failed_before = _results(before, names[0], runner)
        second, failed_after = _results(after, names[1], runner)
    difference = compare(first, second, CheckOptions(), fresh=isinstance(after, Spec))
    form = form or _BY_SUFFIX.get(output.suffix.lower() if output else "", _Format.TEXT)
    if output:
        _save(_render(difference, form, *names), output)
    else:
        _print(_render(difference, form, *names), form)
    if difference.unchecked:
        print_messages(
            "note", [f"only one side has {', '.join(difference.unchecked)}: not compared"]
        )
    failures = failed_before + failed_after
    print_messages("error", failures)
    raise typer.Exit(
        Status.NOT_DONE if failures else Status.FAILED if difference.subjects else Status.DONE
    )


def _results(version: "Version", name: str, runner: "Runner") -> tuple["Json", list[str]]:
    """One side's results, and whatever could not be solved just now."""
    from imagewg_report.study.solve import solve_study

    if not isinstance(version, Spec):
        return version, []
    print_messages("warning", version.warnings)
    results = solve_study(version, runner)
    return results.to_dict(), [f"{name}: {failure}" for failure in results.failures]


def _render(difference: "Difference", form: _Format, old_name: str, new_name: str) -> str:
    from imagewg_report.compare.sentences import to_markdown, to_text

    if form is _Format.HTML:
        from imagewg_report.compare.html import to_html

        return to_html(difference, old_name, new_name)
    lines = (
        to_markdown(difference, old_name, new_name) if form is _Format.MD else to_text(difference)
    )
    return "".join(f"{line}\n" for line in lines)


def _print(text: str, form: _Format) -> None:
    if form is _Format.TEXT:
        print(text, end="", flush=True)
    else:  # bound for a file or a pipe, so UTF-8 whatever the console's code page
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()


def _save(text: str, output: Path) -> None:
    try:
        if output.is_symlink():  # which a pull request could have put there
            raise OSError("it is a link")
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(text.encode())
    except OSError as error:
        raise OutputError(f"cannot write {shown(output)}: {error.strerror or error}") from None
    print_line(f"Wrote {shown(output)}")
