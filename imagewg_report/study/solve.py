"""Solving a whole study."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.case_results import Case
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.model.sweep_results import SweepResult
from imagewg_report.study.cutoffs import edc_limits, vector_limits
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.paper.comparisons import recompute
from imagewg_report.study.paper.conclusions import score_conclusions
from imagewg_report.support.text import some_of

_GOALS = {
    "confinement": "the tightest confinement",
    "loss": "the least loss",
    "bandwidth": "the widest band",
}


def solve_study(spec: Spec, runner: Runner, *, curves: bool = False) -> Results:
    """Solve every case and design, and with `curves` whatever the charts need as well."""
    cases, designs = _cases_and_designs(spec, runner)
    results = Results(
        spec,
        cases,
        designs,
        tuple(map(recompute, spec.comparisons)),
        conclusions=score_conclusions(cases) if "conclusions" in spec.report.add else (),
        sweeps=_sweeps(spec, designs, runner),
    )
    if spec.measurements:
        from imagewg_report.study.measurements import solve_measurements

        measured = solve_measurements(spec.measurements, designs, spec.min_effective_index, runner)
        results = replace(results, measurements=measured)
    if not curves:
        return results
    from imagewg_report.study.chart_data.selection import trace

    return replace(results, curves=trace(results, runner))


def _cases_and_designs(
    spec: Spec, runner: Runner
) -> tuple[tuple[Case, ...], tuple[DesignResult, ...]]:
    """Both in one run, the slow designs first, so that the cases fill the other cores."""
    cases = _by_edc(spec)
    tasks = {"designs": _design_tasks(spec), "cases": _case_tasks(spec, cases)}
    label = _progress(spec) if spec.designs else "Cases"
    outcomes = iter(runner.run(label, [*tasks["designs"], *tasks["cases"]]))
    designs = tuple(_design_result(design, next(outcomes)) for design in spec.designs)
    if tasks["cases"]:
        cases = tuple(replace(case, vector=next(outcomes)) for case in cases)
    if designs:
        from imagewg_report.study.solve_design import with_advice

        designs = with_advice(designs, spec.min_effective_index, runner)
    return cases, designs


def _progress(spec: Spec) -> str:
    """Sizing takes far longer than solving, so it is what is named."""
    if sized := [design for design in spec.designs if not design.width]:
        goals = " or ".join(dict.fromkeys(_GOALS[design.optimise] for design in sized))
        return f"Sizing {some_of([design.name for design in sized])} for {goals}"
    return f"Solving {some_of([design.name for design in spec.designs])}"


def _by_edc(spec: Spec) -> tuple[Case, ...]:
    grid = list(product(spec.materials, spec.aspect_ratios))
    permittivities = [material.permittivity for material, _ in grid]
    ratios = [ratio for _, ratio in grid]
    answers = edc_limits(permittivities, ratios, spec.modes, spec.min_effective_index)
    return tuple(Case(*cell, answer) for cell, answer in zip(grid, answers, strict=True))


def _case_tasks(spec: Spec, cases: Sequence[Case]) -> list[partial[Any]]:
    if "vector" not in spec.methods:
        return []
    from imagewg_report.physics.vector import Guide

    guides = (Guide(case.material.permittivity, case.aspect_ratio) for case in cases)
    options = spec.min_effective_index, spec.vector_modes
    return [partial(vector_limits, guide, *options) for guide in guides]


def _design_tasks(spec: Spec) -> list[partial[Any]]:
    if not spec.designs:
        return []
    from imagewg_report.study.solve_design import StudySettings, solve_design

    return [partial(solve_design, design, StudySettings.of(spec)) for design in spec.designs]


def _design_result(design: Design, outcome: DesignResult | Failure) -> DesignResult:
    if isinstance(outcome, Failure):
        return DesignResult(Assessment(design, failure=outcome))
    return outcome


def _sweeps(spec: Spec, designs: Sequence[DesignResult], runner: Runner) -> tuple[SweepResult, ...]:
    if not spec.sweeps:
        return ()
    from imagewg_report.study.search.sweeps import solve_sweeps

    known = {each.design: each.assessment.alone() for each in designs}
    return solve_sweeps(spec.sweeps, known, spec.min_effective_index, runner)
