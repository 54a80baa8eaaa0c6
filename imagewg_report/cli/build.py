"""`build`: solve a study and write its report."""

from collections.abc import Collection
from pathlib import Path
from typing import Annotated

import typer

from imagewg_report.cli.options import Allow, Jobs, NoCache, Scheduler, parsed
from imagewg_report.cli.terminal import Status, print_line, print_messages, progress_display
from imagewg_report.model.inputs import Spec
from imagewg_report.report.formats.selection import DEFAULT_FORMATS, parse_formats


def build(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The study's YAML file.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="Where to write. [default: output/NAME]"
        ),
    ] = None,
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help="Any of html,pdf,md,csv,json.")
    ] = ",".join(DEFAULT_FORMATS),
    watch: Annotated[
        bool, typer.Option("--watch", help="Build again at every change, until Ctrl-C.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    allow: Allow = None,
) -> None:
    """Solve a study and write its report."""
    from imagewg_report.spec import load_spec

    chosen = parsed("--format", parse_formats, formats)

    def build_once(study: Spec) -> Status:
        return _build(study, output, chosen, jobs, scheduler, cache=not no_cache)

    if not watch:
        raise typer.Exit(build_once(load_spec(spec, allow=allow or ())))
    from imagewg_report.cli.watch import keep_building

    keep_building(spec, allow or (), output, build_once)


def _build(
    spec: Spec,
    output: Path | None,
    formats: Collection[str],
    jobs: int | None,
    scheduler: str | None,
    cache: bool,
) -> Status:
    from imagewg_report.pipeline import build_report
    from imagewg_report.study.execution.runner import Runner

    with progress_display() as progress:
        done = build_report(spec, output, formats, Runner.of(jobs, scheduler, cache, progress))
    results = done.results

    for result in results.designs:
        print_line(f"{result.design.name}: {result.verdict or 'no verdict'}")
    for name in done.files:
        if "/" not in name:
            print_line(f"Wrote {done.folder / name}")
    if folders := sorted({Path(name).parent.name for name in done.files} - {""}):
        print_line(f"Wrote {', '.join(folders)} in {done.folder}")

    unmet = [
        f"{result.design.name}: the requirement {name} is not met"
        for result in results.designs
        for name, passed in result.requirements.items()
        if not passed
    ]
    errors = [*([done.pdf_problem] if done.pdf_problem else []), *results.failures]
    if done.pdf_engine not in (None, "WeasyPrint"):
        print_messages("note", [f"WeasyPrint could not load, so {done.pdf_engine} printed the PDF"])
    print_messages("warning", done.warnings)
    print_messages("failed", unmet)
    print_messages("error", errors)
    return Status.NOT_DONE if errors else Status.FAILED if unmet else Status.DONE
