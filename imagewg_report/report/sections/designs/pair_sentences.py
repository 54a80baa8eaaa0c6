"""What the report says about a rod and its neighbour."""

import math
from collections.abc import Iterator

import numpy as np

from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_for

_GAP_DIGITS = range(3, 9)


def coupling(result: DesignResult) -> Iterator[str]:
    """A pair's coupling length and its crosstalk."""
    neighbour, analysis = result.design.neighbour, result.analysis
    if not (neighbour and analysis and result.verdict):
        return
    if not (extremes := coupling_lengths(analysis)):
        yield "The pair’s coupling length is not known across the whole band."
    else:
        shortest, longest = (typeset.significant(1e3 * each, 4) for each in extremes)
        lengths = shortest if shortest == longest else f"{shortest} to {longest}"
        yield f"In the band, the pair’s coupling length is {lengths}\N{NO-BREAK SPACE}mm."
    if neighbour.length:
        yield from _crosstalk(result, analysis, typeset.length(neighbour.length))


def gap_advice(result: DesignResult) -> Iterator[str]:
    """The least gap that meets a limit on crosstalk."""
    if not (result.design.requirements.max_crosstalk and result.verdict):
        return
    if (gap := least_gap(result)) is None:
        yield "No gap was found that meets the limit on crosstalk."
    elif gap == 0:
        yield "Any gap meets the limit on crosstalk."
    else:
        least = typeset.length(gap)
        yield f"With this rod, the least gap that meets the limit on crosstalk is {least}."


def coupling_lengths(analysis: Analysis) -> tuple[float, float] | None:
    """The shortest and the longest in the band; None if it is unknown anywhere."""
    lengths = analysis.across_band.coupling_length
    return (float(lengths.min()), float(lengths.max())) if np.isfinite(lengths).all() else None


def crosstalk_limits(result: DesignResult) -> list[float]:
    limit = result.design.requirements.max_crosstalk
    return [limit] if limit else []


def least_gap(result: DesignResult) -> float | None:
    """The least gap in metres, rounded up so that a pair built to it passes.

    It has the digits that it takes not to exceed a gap that passes.
    """
    neighbour, analysis = result.design.neighbour, result.analysis
    if not (neighbour and analysis and result.verdict) or analysis.min_gap is None:
        return None
    passing = neighbour.gap if result.requirements["max_crosstalk"] else math.inf
    for digits in _GAP_DIGITS:
        steps_per_metre = 10.0 ** decimals_for(analysis.min_gap, digits)
        if (rounded := math.ceil(analysis.min_gap * steps_per_metre) / steps_per_metre) <= passing:
            return rounded
    return passing


def _crosstalk(result: DesignResult, analysis: Analysis, length: str) -> Iterator[str]:
    def decibels(value: float) -> str:
        return f"{typeset.significant(value, 3, crosstalk_limits(result))}\N{NO-BREAK SPACE}dB"

    nominal, worst = analysis.worst_crosstalk, analysis.worst_case_crosstalk
    if nominal is None:
        return
    least = float(analysis.across_band.crosstalk.min())
    if nominal == 0:
        yield f"Over {length}, all the power can cross, so the crosstalk counts as 0 dB."
        return
    pair = "the nominal pair’s" if has_tolerances(result.design) else "the"
    extremes = " to ".join(dict.fromkeys(map(decibels, (least, nominal))))
    yield f"Over {length}, {pair} crosstalk is {extremes}."
    if has_tolerances(result.design):
        toleranced = "is unknown" if worst is None else f"reaches {decibels(worst)}"
        yield f"Within the tolerances it {toleranced}."
