"""Solving a whole study."""

from dataclasses import replace
from functools import partial
from itertools import product

from imagewg_report.model.case_results import Case
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.notices import Failure
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.model.sweep_results import SweepResult
from imagewg_report.study.cutoffs import edc_limits, vector_limits
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.paper.comparisons import recompute
from imagewg_report.study.paper.conclusions import score_conclusions


def solve_study(spec: Spec, runner: Runner, *, curves: bool = False) -> Results:
    """Solve every case and design, and with `curves` whatever the charts need as well."""
    cases = _cases(spec, runner)
    results = Results(
        spec,
        cases,
        _designs(spec, runner),
        tuple(map(recompute, spec.comparisons)),
        conclusions=score_conclusions(cases) if "conclusions" in spec.report.add else (),
        sweeps=_sweeps(spec, runner),
    )
    if not curves:
        return results
    from imagewg_report.study.chart_data.selection import trace

    return replace(results, curves=trace(results, runner))


def _cases(spec: Spec, runner: Runner) -> tuple[Case, ...]:
    grid = list(product(spec.materials, spec.aspect_ratios))
    permittivities = [material.permittivity for material, _ in grid]
    ratios = [ratio for _, ratio in grid]
    answers = edc_limits(permittivities, ratios, spec.modes, spec.min_effective_index)
    cases = [Case(*cell, answer) for cell, answer in zip(grid, answers, strict=True)]
    if "vector" not in spec.methods:
        return tuple(cases)
    from imagewg_report.physics.vector import Guide

    tasks = [
        partial(
            vector_limits,
            Guide(material.permittivity, ratio),
            spec.min_effective_index,
            spec.vector_modes,
        )
        for material, ratio in grid
    ]
    rigorous = runner.run("Cases", tasks)
    return tuple(replace(case, vector=each) for case, each in zip(cases, rigorous, strict=True))


def _designs(spec: Spec, runner: Runner) -> tuple[DesignResult, ...]:
    if not spec.designs:
        return ()
    from imagewg_report.study.design.analysis import Settings
    from imagewg_report.study.solve_design import solve_design

    tasks = [partial(solve_design, design, Settings.of(spec)) for design in spec.designs]
    return tuple(
        DesignResult(design, None, None, outcome, None) if isinstance(outcome, Failure) else outcome
        for design, outcome in zip(spec.designs, runner.run("Designs", tasks), strict=True)
    )


def _sweeps(spec: Spec, runner: Runner) -> tuple[SweepResult, ...]:
    if not spec.sweeps:
        return ()
    from imagewg_report.study.design.analysis import Settings
    from imagewg_report.study.sweeps.solve import solve_sweeps

    return solve_sweeps(spec.sweeps, Settings.of(spec), runner)
