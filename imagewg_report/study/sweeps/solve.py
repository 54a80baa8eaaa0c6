"""Solving a study's sweeps: first their points, then the probes between those, then the ends."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from operator import attrgetter

from imagewg_report.model.notices import Failure
from imagewg_report.model.sweep_results import Outcome, SweepPoint, SweepResult
from imagewg_report.model.sweeps import Sweep
from imagewg_report.study.design.analysis import Settings
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.sweeps import ends
from imagewg_report.study.sweeps.outcome import outcome_of

Points = dict[Sweep, list[SweepPoint]]


def solve_sweeps(
    sweeps: Sequence[Sweep], settings: Settings, runner: Runner
) -> tuple[SweepResult, ...]:
    """Each stage solves all the sweeps together, so that every core has work."""

    def solved(label: str, values: dict[Sweep, Sequence[float]]) -> Points:
        wanted = [(sweep, value) for sweep in sweeps for value in values[sweep]]
        tasks = [partial(outcome_of, sweep.design_at(value), settings) for sweep, value in wanted]
        points: Points = {sweep: [] for sweep in sweeps}
        for (sweep, value), outcome in zip(wanted, runner.run(label, tasks), strict=True):
            assert isinstance(outcome, Outcome), "an outcome holds its own failure"
            points[sweep].append(SweepPoint(value, outcome))
        return points

    own = solved("Sweeps", {sweep: sweep.values for sweep in sweeps})
    probed = solved("Sweeps, between points", {s: ends.probes(s, own[s]) for s in sweeps})
    every = {sweep: _in_order(own[sweep] + probed[sweep]) for sweep in sweeps}
    steps = [
        (sweep, step)
        for sweep in sweeps
        for step in pairwise(every[sweep])
        if ends.may_hold_an_end(*step)
    ]
    searches = [partial(_search, replace(s, name=""), *step, settings) for s, step in steps]
    for (sweep, _), found in zip(steps, runner.run("Sweeps, ends", searches), strict=True):
        every[sweep] = _in_order(every[sweep] + ([] if isinstance(found, Failure) else found))
    return tuple(
        SweepResult(sweep, tuple(own[sweep]), ends.passing_ranges(samples), tuple(samples))
        for sweep, samples in every.items()
    )


def _search(
    sweep: Sweep, left: SweepPoint, right: SweepPoint, settings: Settings
) -> list[SweepPoint]:
    def solve(value: float) -> SweepPoint:
        return SweepPoint(value, outcome_of(sweep.design_at(value), settings))

    return ends.bracket_ends(solve, left, right, sweep.values[-1] - sweep.values[0])


def _in_order(points: list[SweepPoint]) -> list[SweepPoint]:
    return sorted(points, key=attrgetter("value"))
