"""Solving a study's sweeps: first their points, then the probes between those, then the ends."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from operator import attrgetter

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.sweep_results import SweepPoint, SweepResult
from imagewg_report.model.sweeps import Sweep
from imagewg_report.study.evaluate import Effort
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.search import sweep_ends
from imagewg_report.study.search.sizing.choice import assess
from imagewg_report.support.text import some_of

Points = dict[Sweep, list[SweepPoint]]


def solve_sweeps(
    sweeps: Sequence[Sweep], known: Mapping[Design, Assessment], min_index: float, runner: Runner
) -> tuple[SweepResult, ...]:
    """Each stage solves all the sweeps together, so that every core has work.

    Args:
        sweeps: The study's sweeps.
        known: Designs that are solved. A value that gives one takes its assessment.
        min_index: The effective index from which the dominant mode counts as well bound.
        runner: How the solves are run.
    """

    def solved(action: str, values: dict[Sweep, Sequence[float]]) -> Points:
        label = f"{action} {_names(sweep for sweep in sweeps if values[sweep])}"
        designs = {(s, value): s.design_at(value) for s in sweeps for value in values[s]}
        new = [design for design in dict.fromkeys(designs.values()) if design not in known]
        outcomes = runner.run(label, [partial(_assess, design, min_index) for design in new])
        found = {**known, **dict(zip(new, outcomes, strict=True))}
        points: Points = {sweep: [] for sweep in sweeps}
        for (sweep, value), design in designs.items():
            outcome = found[design]
            assert isinstance(outcome, Assessment), "it holds its own failure"
            points[sweep].append(SweepPoint(value, outcome))
        return points

    own = solved("Sweeping", {sweep: sweep.values for sweep in sweeps})
    probes = {sweep: sweep_ends.probes(sweep, own[sweep]) for sweep in sweeps}
    probed = solved("Looking between the points of", {**probes})
    every = {sweep: _in_order(own[sweep] + probed[sweep]) for sweep in sweeps}
    steps = [
        (sweep, step)
        for sweep in sweeps
        for step in pairwise(every[sweep])
        if sweep_ends.may_hold_an_end(*step)
    ]
    searches = [partial(_search, replace(s, name=""), *step, min_index) for s, step in steps]
    label = f"Seeking the passing range of {_names(sweep for sweep, _ in steps)}"
    outcomes = runner.run(label, searches)
    for (sweep, _), found in zip(steps, outcomes, strict=True):
        every[sweep] = _in_order(every[sweep] + ([] if isinstance(found, Failure) else found))
    return tuple(
        SweepResult(sweep, tuple(own[sweep]), sweep_ends.passing_ranges(samples), tuple(samples))
        for sweep, samples in every.items()
    )


def _names(sweeps: Iterable[Sweep]) -> str:
    names = [f"{sweep.design.name} ({sweep.vary})" for sweep in sweeps]
    return some_of([*dict.fromkeys(names)], most=2) if names else ""


def _assess(design: Design, min_index: float) -> Assessment:
    return assess(design, min_index, Effort.COARSE).assessment


def _search(
    sweep: Sweep, left: SweepPoint, right: SweepPoint, min_index: float
) -> list[SweepPoint]:
    def solve(value: float) -> SweepPoint:
        return SweepPoint(value, _assess(sweep.design_at(value), min_index))

    return sweep_ends.bracket_ends(solve, sweep, left, right)


def _in_order(points: list[SweepPoint]) -> list[SweepPoint]:
    return sorted(points, key=attrgetter("value"))
