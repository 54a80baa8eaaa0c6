"""`refresh`: filling the marked regions of studies' documents."""

from imagewg_report.cli.each_study import All, Specs, for_each_study
from imagewg_report.cli.options import Allow, Jobs, Scheduler
from imagewg_report.cli.terminal import Status, print_line, print_messages, progress_display
from imagewg_report.model.study_spec import Spec
from imagewg_report.support.problems import shown


def refresh(
    specs: Specs = None,
    every: All = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    allow: Allow = None,
) -> None:
    """Fill the markers in each spec's documents, charts included."""
    from imagewg_report.compare.baseline import require_solved
    from imagewg_report.documents.refresh import marker_warnings, stale_markers, write_markers
    from imagewg_report.study.execution.runner import Runner
    from imagewg_report.study.solve import solve_study

    def refresh_one(spec: Spec) -> Status:
        if not spec.documents:
            print_line(f"{shown(spec.path)} lists no documents.")
            return Status.DONE
        print_messages("warning", marker_warnings(spec))
        with progress_display() as progress:
            runner = Runner.of(jobs, scheduler, True, progress)
            stale = stale_markers(require_solved(solve_study(spec, runner)), runner)
        for path in write_markers(stale):
            print_line(f"Refreshed {shown(path)}")
        if not stale:
            print_line(f"The documents of {shown(spec.path)} are up to date.")
        return Status.DONE

    for_each_study(refresh_one, specs or [], every, allow or [])
