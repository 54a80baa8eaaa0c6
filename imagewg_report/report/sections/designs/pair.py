"""A pair's coupling length and least gap, as the report gives them."""

import math

import numpy as np

from imagewg_report.locale import N_
from imagewg_report.model.assessment import Answer, Value
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.quantities import CROSSTALK, Quantity
from imagewg_report.support.rounding import decimals_for

COUPLING_LENGTH = Quantity("coupling_length", N_("Coupling length"), "mm")
_GAP_DIGITS = range(3, 9)


def coupling_lengths(result: DesignResult) -> tuple[Value, Value]:
    """The shortest and the longest in the band, in metres; unknown if it is so anywhere."""
    if not (result.analysis and result.analysis.is_reliable):
        return Value(), Value()
    band = result.analysis.across_band
    lengths, unresolved = band.coupling_length, band.coupling_is_unresolved
    if not np.isfinite(lengths).all():
        return Value(), Value()
    shortest = Value(float(lengths.min()), ">" if unresolved.all() else "")
    return shortest, Value(float(lengths.max()), ">" if unresolved.any() else "")


def least_gap(result: DesignResult) -> float | None:
    """The least gap in metres, rounded up so that a pair built to it passes.

    It has the digits that it takes not to exceed a gap that passes.
    """
    neighbour, analysis = result.design.neighbour, result.analysis
    if not (neighbour and analysis and analysis.is_reliable) or analysis.min_gap is None:
        return None
    status = analysis.status_of(*result.design.requirements.limits_on(CROSSTALK))
    passing = neighbour.gap if status is Answer.PASS else math.inf
    for digits in _GAP_DIGITS:
        steps_per_metre = 10.0 ** decimals_for(analysis.min_gap, digits)
        if (rounded := math.ceil(analysis.min_gap * steps_per_metre) / steps_per_metre) <= passing:
            return rounded
    return passing
