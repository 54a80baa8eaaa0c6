"""A study's figures: drawn on all cores, and only if the cache does not have them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from imagewg_report.model.study_spec import CheckOptions, ReportOptions, Spec
from imagewg_report.report.files import Content
from imagewg_report.report.sections import figure_tasks
from imagewg_report.report.toolkit.figure import (
    DRAWING,
    Figure,
    FigureTask,
    draw,
    drawing_fingerprint,
)
from imagewg_report.study.execution.cores import start_workers
from imagewg_report.study.execution.runner import SOLVER, Runner
from imagewg_report.study.execution.task_key import task_key
from imagewg_report.study.solve import solve_study
from imagewg_report.support.file_access import Boundary


def solve_and_draw(spec: Spec, runner: Runner) -> Content:
    """A study's results with their curves, its figures and its Touchstone files.

    The cache holds the whole as well as each part. So an edit to the wording or the templates
    does not even cost the imports of SciPy and Matplotlib.
    """
    task, cache = partial(_solve_and_draw, _without_wording(spec)), runner.cache
    key = drawing_fingerprint() + task_key(task)
    if not isinstance(content := cache and cache.get(key), Content):
        content = task(runner)
        if cache and not content.results.failures:
            cache.put(key, content, cache.max_bytes / 4)  # a larger one could push out its parts
            cache.prune()
    return content._replace(results=replace(content.results, spec=spec))


def draw_figures(tasks: Mapping[str, FigureTask], runner: Runner) -> dict[str, Figure]:
    """Each task's figure, under the same name."""
    calls = [partial(draw, task) for task in tasks.values()]
    return dict(zip(tasks, runner.run_here(calls, DRAWING, drawing_fingerprint()), strict=True))


def _solve_and_draw(spec: Spec, runner: Runner) -> Content:
    """Imports take much of a small build, so a worker makes its own while this process does."""
    solves_here = spec.uses_vector and not runner.scheduler
    start_workers(runner.jobs, 2, SOLVER if solves_here else DRAWING)
    results = solve_study(spec, runner, curves=True)
    start_workers(runner.jobs, 2, DRAWING)
    return Content.of(results, draw_figures(figure_tasks(results), runner))


def _without_wording(spec: Spec) -> Spec:
    """The spec with only what a result or a figure can depend on."""
    shown = spec.report
    return replace(
        spec,
        name="",
        path=Path(),
        title="",
        author=None,
        date=None,
        revision=None,
        notes=None,
        report=ReportOptions(shown.add, shown.omit, shown.dispersion, language=shown.language),
        check=CheckOptions(),
        documents=(),
        templates=None,
        boundary=Boundary(Path()),
        sources=(),
        sha256="",
        own_sha256="",
        warnings=(),
        design_warnings=(),
        design_notes=(),
    )
