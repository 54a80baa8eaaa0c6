"""`check`: comparing studies with their baselines and their documents."""

from typing import Annotated

import typer

from imagewg_report.cli.build import not_passing
from imagewg_report.cli.each_study import All, Specs, for_each_study
from imagewg_report.cli.options import Allow, Jobs, Scheduler, Strict
from imagewg_report.cli.terminal import Status, print_messages, progress_display
from imagewg_report.model.study_spec import Spec


def check(
    specs: Specs = None,
    update: Annotated[
        bool, typer.Option("--update", help="Accept the results: rewrite baselines and documents.")
    ] = False,
    every: All = False,
    strict: Strict = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    allow: Allow = None,
) -> None:
    """Compare fresh results with each spec's baseline and documents.

    The baseline is NAME.baseline.json, beside the spec. The cache is never used.
    """
    from imagewg_report.api import comparison

    def check_one(spec: Spec) -> Status:
        with progress_display() as progress:
            result = comparison.check(
                spec, update, jobs=jobs, scheduler=scheduler, audit=False, progress=progress
            )
        print(result, flush=True)
        print_messages("warning", (each for each in result.warnings if each not in spec.warnings))
        print_messages("note", result.notes)
        print_messages("failed", failing := not_passing(result.results) if strict else [])
        return Status.DONE if result.passed and not failing else Status.FAILED

    for_each_study(check_one, specs or [], every, allow or [])
