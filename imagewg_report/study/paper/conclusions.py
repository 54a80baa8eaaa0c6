"""The paper's conclusions, each put to the test on a study's own cases."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from imagewg_report.model.case_results import Case, Conclusion, Score
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.physics import edc
from imagewg_report.physics.modes import EX11, EY11

_SAME = 0.01  # cut-offs within one per cent count as equal


class _Solved(NamedTuple):
    permittivity: float
    ratio: float
    limits: ModeLimits


def score_conclusions(cases: Sequence[Case]) -> tuple[Conclusion, ...]:
    """Every conclusion's score; one that no case bears on has no trials."""
    rows = [(case.material.permittivity, case.aspect_ratio, case) for case in cases]
    approximate = [_Solved(eps, ratio, case.edc) for eps, ratio, case in rows]
    rigorous = [_Solved(eps, ratio, case.rigorous) for eps, ratio, case in rows if case.rigorous]

    def score(trials: Iterator[bool]) -> Score:
        outcomes = list(trials)
        return Score(sum(outcomes), len(outcomes))

    return tuple(
        Conclusion(code, score(test(approximate)), score(test(rigorous)))
        for code, test in _TESTS.items()
    )


def _ey11_leads(cases: list[_Solved]) -> Iterator[bool]:
    for permittivity, ratio, limits in cases:
        if limits.method == "edc":
            yield bool(edc.effective_index(EY11, permittivity, ratio, limits.single_mode_limit) > 1)
        elif limits.usable_from:  # the one point of its curve that a case holds
            yield limits.usable_from < limits.single_mode_limit


def _ey21_first(cases: list[_Solved]) -> Iterator[bool]:
    return (case.limits.resembles == ("Ey21",) for case in cases if case.ratio > 1)


def _ex11_first(cases: list[_Solved]) -> Iterator[bool]:
    for case in cases:
        if edc.tall_rod_ratio(case.permittivity) < case.ratio < 1:
            yield case.limits.resembles == ("Ex11",)


def _tie_at_one(cases: list[_Solved]) -> Iterator[bool]:
    for _, ratio, limits in cases:
        if ratio == 1 and limits.method == "edc":
            yield limits.first_higher_modes == ("Ex11", "Ey21")
        elif ratio == 1:
            yield math.isclose(limits.cutoffs["odd1"], limits.cutoffs["odd2"], rel_tol=_SAME)


def _tall(cases: list[_Solved]) -> list[ModeLimits]:
    return [case.limits for case in cases if case.ratio < edc.tall_rod_ratio(case.permittivity)]


def _ey12_first(cases: list[_Solved]) -> Iterator[bool]:
    return (limits.resembles == ("Ey12",) for limits in _tall(cases))


def _limit_is_two(cases: list[_Solved]) -> Iterator[bool]:
    return (math.isclose(limits.single_mode_limit, 2, rel_tol=_SAME) for limits in _tall(cases))


def _wider_is_lower(cases: list[_Solved]) -> Iterator[bool]:
    for group in _groups(cases, lambda case: (case.permittivity, case.ratio)):
        for one, wider in pairwise(case.limits for case in group):
            yield wider.single_mode_limit <= one.single_mode_limit


def _denser_is_lower(cases: list[_Solved]) -> Iterator[bool]:
    for group in _groups(cases, lambda case: (case.ratio, case.permittivity)):
        hertz = [c.limits.single_mode_limit / math.sqrt(c.permittivity - 1) for c in group]
        yield from (denser <= one for one, denser in pairwise(hertz))


def _ex11_is_steady(cases: list[_Solved]) -> Iterator[bool]:
    wide = [case for case in cases if case.ratio > 2.5]
    for group in _groups(wide, lambda case: (case.ratio, case.permittivity)):
        cutoffs = [cutoff for case in group for cutoff in _ex11_cutoffs(case)]
        if len(cutoffs) > 1:
            yield max(cutoffs) / min(cutoffs) < 1.026


def _ex11_cutoffs(case: _Solved) -> list[float]:
    """Ex11's cut-off, if the method found a mode that is plainly Ex11."""
    limits = case.limits
    if limits.method == "edc":
        return [float(edc.cutoff(EX11, case.permittivity, case.ratio))]
    return [
        limits.cutoffs[m] for m, kind in limits.character.items() if kind.resembles == ("Ex11",)
    ]


def _groups(
    cases: list[_Solved], key: Callable[[_Solved], tuple[float, float]]
) -> Iterator[list[_Solved]]:
    """The cases that share the key's first part, in order of its second."""
    return (list(run) for _, run in groupby(sorted(cases, key=key), lambda case: key(case)[0]))


_TESTS = {
    "ey11_leads": _ey11_leads,
    "ey21_first": _ey21_first,
    "ex11_first": _ex11_first,
    "tie_at_one": _tie_at_one,
    "ey12_first": _ey12_first,
    "limit_is_two": _limit_is_two,
    "wider_is_lower": _wider_is_lower,
    "denser_is_lower": _denser_is_lower,
    "ex11_is_steady": _ex11_is_steady,
}
