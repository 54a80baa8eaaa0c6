"""A size for a yield. Sizing knows only worst cases, so it gets tolerances that stand for it."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.parameters import Tolerance, Tolerances
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.evaluate import Effort, evaluate
from imagewg_report.study.search.sizing.constraints import (
    Constraints,
    limits_on_loss,
    other_limits,
    verified,
)

_TRIES = 3


def size_for_yield(
    design: Design, min_index: float, margin: float, search: Callable[[Constraints], Size]
) -> Assessment | None:
    """The first size that passes, as the tolerances grow from the least that could be enough.

    Args:
        design: Its own width and height are not read. Without `min_yield`, there is no such size.
        min_index: The effective index from which the dominant mode counts as well bound.
        margin: The share by which the nominal single-mode limit must exceed the band's top.
        search: Finds a size within some constraints.
    """
    wanted, given = design.requirements, dict(design.tolerances.given())
    if not (wanted.min_yield and given):
        return None
    # Within `reach` of each tolerance, so few units fail that four limits can share the loss.
    passing = 1 - (1 - wanted.min_yield) / 4
    reach = 2 * passing - 1 if design.distribution == "uniform" else float(ndtri(passing)) / 3
    every_unit = min(filter(None, (wanted.max_loss, wanted.max_worst_case_loss)), default=None)
    worst_case = replace(wanted, min_yield=None, max_loss=None, max_worst_case_loss=every_unit)
    for factor in np.unique(np.geomspace(reach / math.sqrt(len(given)), reach, _TRIES)).tolist():
        tolerances = Tolerances(**{name: _scaled(each, factor) for name, each in given.items()})
        stand_in = replace(design, tolerances=tolerances, requirements=worst_case)
        rules = (*limits_on_loss(stand_in), *other_limits(stand_in))
        with suppress(SolverError):
            size, _ = verified(search, Constraints.of(stand_in, min_index, margin, rules))
            if (found := evaluate(design, size, min_index, Effort.FULL)).passed:
                return found
    return None


def _scaled(tolerance: Tolerance, factor: float) -> Tolerance:
    """About the middle of its range. It still holds the nominal value."""
    down, up = tolerance.deviations(1.0)
    more = (factor - 1) * (down + up) / 2
    return Tolerance.between(max(down + more, 0), max(up + more, 0), tolerance.relative)
