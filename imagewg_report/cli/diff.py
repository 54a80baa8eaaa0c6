"""`diff`: what changed between two specs, results files or revisions."""

import sys
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from imagewg_report.cli.options import Allow, Jobs, NoCache, Scheduler
from imagewg_report.cli.terminal import Status, print_line, print_messages, progress_display
from imagewg_report.errors import OutputError
from imagewg_report.support.file_access import resolved
from imagewg_report.support.problems import shown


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
    from imagewg_report.api import comparison

    if (new is None) == (revision is None):
        raise typer.BadParameter("give either OLD NEW, or one file and --git REVISION")
    with progress_display() as progress:
        compare = partial(comparison.diff, jobs=jobs, scheduler=scheduler, progress=progress)
        result = compare(old, new, revision, cache=not no_cache, allow=allow or ())
    if output and resolved(output) in map(resolved, result.files):
        raise typer.BadParameter("that is one of the files to compare", param_hint="--output")
    print_messages("warning", result.warnings)
    form = form or _BY_SUFFIX.get(output.suffix.lower() if output else "", _Format.TEXT)
    render = {_Format.MD: result.markdown, _Format.HTML: result.html}.get(form)
    text = render() if render else f"{result}\n"
    if output:
        _save(text, output)
    elif render:  # for a file or a pipe, so UTF-8 whatever the console's code page
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    else:
        print(text, end="", flush=True)
    if keys := result.difference.unchecked:
        print_messages("note", [f"only one side has {', '.join(keys)}: not compared"])
    print_messages("error", result.failures)
    status = Status.FAILED if result.changed else Status.DONE
    raise typer.Exit(Status.NOT_DONE if result.failures else status)


def _save(text: str, output: Path) -> None:
    try:
        if output.is_symlink():  # which a pull request could have put there
            raise OSError("it is a link")
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(text.encode())
    except OSError as error:
        raise OutputError(f"cannot write {shown(output)}: {error.strerror or error}") from None
    print_line(f"Wrote {shown(output)}")
