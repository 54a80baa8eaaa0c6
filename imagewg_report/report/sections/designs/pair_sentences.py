"""What the report says about a rod and its neighbour."""

import math
from collections.abc import Iterator

import numpy as np

from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_for

_GAP_DIGITS = range(3, 9)


def coupling(result: DesignResult) -> Iterator[str]:
    """A pair's coupling length, its crosstalk, and the least gap that meets a limit on that."""
    neighbour, analysis = result.design.neighbour, result.analysis
    if not (neighbour and analysis and result.verdict):
        return
    if not (extremes := coupling_lengths(analysis)):
        yield "The pair’s coupling length is not known across the whole band."
    else:
        shortest, longest = (typeset.significant(1e3 * each, 4) for each in extremes)
        lengths = shortest if shortest == longest else f"{shortest} to {longest}"
        yield f"The pair’s coupling length is {lengths}\N{NO-BREAK SPACE}mm."
    if neighbour.length:
        yield from _crosstalk(result, analysis, typeset.length(neighbour.length))
    if result.design.requirements.max_crosstalk:
        yield _on_the_least_gap(result)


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
    if nominal == 0:
        yield f"The rods share {length}, which is more, so the crosstalk counts as 0 dB."
    elif not analysis.sensitivities:
        yield f"Over {length}, the crosstalk reaches {decibels(nominal)}."
    else:
        toleranced = "is unknown" if worst is None else f"reaches {decibels(worst)}"
        yield (
            f"Over {length}, the nominal pair’s crosstalk reaches {decibels(nominal)}; "
            f"within the tolerances it {toleranced}."
        )


def _on_the_least_gap(result: DesignResult) -> str:
    gap = least_gap(result)
    if gap is None:
        return "No gap was found that meets the limit on crosstalk."
    if gap == 0:
        return "Any gap meets the limit on crosstalk."
    return (
        f"With this rod, the least gap that meets the limit on crosstalk is {typeset.length(gap)}."
    )
