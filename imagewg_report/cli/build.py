"""`build`: solve a study and write its report."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from imagewg_report.cli.options import Allow, Jobs, NoCache, Scheduler, Strict, parsed
from imagewg_report.cli.terminal import Status, print_line, print_messages, progress_display
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.formats.selection import DEFAULT_FORMATS, FORMATS, parse_formats

if TYPE_CHECKING:
    from imagewg_report.model.results import Results
    from imagewg_report.pipeline import Build

_FORMAT_HELP = f"Any of {','.join(FORMATS)}. [default: {','.join(DEFAULT_FORMATS)}]"


def build(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The study's YAML file.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="Where to write. [default: output/NAME]"
        ),
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="LIST", help=_FORMAT_HELP),
    ] = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Build again at every change, until Ctrl-C.")
    ] = False,
    strict: Strict = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    allow: Allow = None,
) -> None:
    """Solve a study and write its report."""
    from imagewg_report.cli.watch import build_on_change
    from imagewg_report.pipeline import build_report
    from imagewg_report.spec import load_spec
    from imagewg_report.study.execution.runner import Runner

    chosen = parsed("--format", parse_formats, ",".join(formats or DEFAULT_FORMATS))

    def build_once(study: Spec) -> Status:
        with progress_display() as progress:
            runner = Runner.of(jobs, scheduler, not no_cache, progress)
            built = build_report(study, output, chosen, runner)
        return _print_outcome(built, strict)

    if not watch:
        raise typer.Exit(build_once(load_spec(spec, allow=allow or ())))
    build_on_change(spec, allow or (), build_once)


def _print_outcome(built: "Build", strict: bool) -> Status:
    """Print the answers, files and messages of a build, and return its exit status."""
    results = built.results
    for result in results.designs:
        print_line(f"{result.design.name}: {result.assessment.brief}")
    for each in results.sweeps:
        print_line(f"{each.sweep.name}: {each.brief}")
    for measured in results.measurements:
        print_line(f"{measured.measurement.name}: {measured.brief}")
    for name in built.files:
        if "/" not in name:
            print_line(f"Wrote {built.folder / name}")
    if folders := sorted({Path(name).parent.name for name in built.files} - {""}):
        print_line(f"Wrote {', '.join(folders)} in {built.folder}")

    unmet = [
        f"{result.design.name}: the requirement {name} is not met ({result.assessment.brief})"
        for result in results.designs
        for name, passed in result.requirements.items()
        if not passed
    ]
    errors = [*([built.pdf_problem] if built.pdf_problem else []), *results.failures]
    if built.pdf_engine not in (None, "WeasyPrint"):
        print_messages(
            "note", [f"WeasyPrint could not load, so {built.pdf_engine} printed the PDF"]
        )
    if strict:
        unmet += not_passing(results)
    else:
        print_messages("note", _unenforced(results))
    print_messages("warning", built.warnings)
    print_messages("failed", unmet)
    print_messages("error", errors)
    if errors:
        return Status.NOT_DONE
    return Status.FAILED if unmet else Status.DONE


def not_passing(results: "Results") -> list[str]:
    """What `--strict` fails on."""
    found = (result.assessment for result in results.designs)
    return [f"{each.design.name}: {each.brief}" for each in found if not each.passed]


def _unenforced(results: "Results") -> Iterator[str]:
    """A note for each design that does not pass, although the exit status does not say so."""
    for result in results.designs:
        if result.analysis and not result.assessment.passed and all(result.requirements.values()):
            cause = "does not pass"
            if result.verdict not in (None, "single-mode"):
                cause = f"is {result.verdict}, so the report shows Fail"
            yield (
                f"{result.design.name} {cause}. For exit status 1 as well, use --strict, "
                "or give it requirements: {single_mode: true}"
            )
