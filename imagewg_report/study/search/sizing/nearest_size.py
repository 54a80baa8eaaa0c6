"""For a rod that fails: the nearest size that passes."""

import math
from contextlib import suppress
from itertools import product

import numpy as np
from scipy.optimize import minimize

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.quantities import SINGLE_MODE_LIMIT
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.search.sizing.best_size import CLOSE, largest_of_shape
from imagewg_report.study.search.sizing.constraints import HOPELESS, Constraints
from imagewg_report.study.search.sizing.scan import NARROWEST, WIDEST, scan
from imagewg_report.study.search.sizing.steps import neighbours

_SCALE_STEP = 0.02
_SLIP = 5.0  # a rod this many times too large or too small was never meant to be that size


def nearest_size(constraints: Constraints, size: Size) -> Size:
    """The passing size that changes width and height least, in per cent.

    That search is local. If it finds nothing, the answer is the best of all sizes, passing or not.

    Args:
        constraints: What the size must meet.
        size: The failing rod's, in metres.
    """
    limit = constraints.box(size).nominal(SINGLE_MODE_LIMIT).value.number
    if (
        constraints.design.kind == "image"
        and not 1 / _SLIP < limit / constraints.design.band.high < _SLIP
    ):
        size = largest_of_shape(constraints, size.aspect_ratio)
    step = constraints.step(size.height)
    with suppress(SolverError):  # the search left the solver's range
        if ideal := _project(constraints, size, slack=0.7 * step / min(size.width, size.height)):
            sides = product(neighbours(ideal.width, step), neighbours(ideal.height, step))
            candidates = sorted((Size(*each) for each in sides), key=lambda s: _distance(s, size))
            if found := next(filter(constraints.passes, candidates), None):
                return found
            if constraints.design.radii and (found := _scaled_up(constraints, size)):
                return found
    return scan(constraints) or size


def _scaled_up(constraints: Constraints, size: Size) -> Size | None:
    """A larger rod of the same shape, for bends whose loss is unknown and so has no gradient."""
    step, greatest = constraints.step(size.height), largest_rod(constraints.design)
    most = min(
        constraints.upper_margin(size), greatest.width / size.width, greatest.height / size.height
    )
    for scale in np.arange(1.0, most, _SCALE_STEP)[1:]:
        larger = Size(*(neighbours(scale * side, step)[0] for side in (size.width, size.height)))
        if constraints.drafts.passes(larger) and constraints.passes(larger):
            return larger
    return None


def _project(constraints: Constraints, start: Size, slack: float) -> Size | None:
    """The size nearest to `start` that passes with some slack, before rounding to steps.

    A search with drafts comes first, and shows at little cost where there is none.
    """
    greatest = largest_rod(constraints.design)

    def size(x: FloatArray) -> Size:
        """x scales the rod and changes its shape, so that |x| is the relative change."""
        scale, shape = x / math.sqrt(2)
        return Size(
            min(start.width * math.exp(scale + shape), greatest.width),
            min(start.height * math.exp(scale - shape), greatest.height),
        )

    def log_margins(x: FloatArray, asked: Constraints) -> FloatArray:
        found = [asked.upper_margin(size(x)), asked.lower_margin(size(x))]
        if asked.limit_probes:  # a rod too small to have a loss is held by its lower margin
            found.append(min(asked.limit_margin(size(x)) or 10, 10))
        return np.asarray(np.log(np.clip(found, 1e-3, 1e3)) - slack)

    shapes = [math.log(r / start.aspect_ratio) / math.sqrt(2) for r in (NARROWEST, WIDEST)]
    x = np.zeros(2)
    for asked in (constraints.drafts, constraints):
        x = minimize(
            lambda x: x @ x / 2,
            x,
            jac=lambda x: x,
            method="SLSQP",
            bounds=[(-3, 3), shapes],
            constraints={"type": "ineq", "fun": log_margins, "args": (asked,)},
            options={"eps": 5 * CLOSE, "ftol": CLOSE / 10, "maxiter": 8},
        ).x
        if log_margins(x, asked).min() + slack < math.log(HOPELESS):
            return None
    return size(x)


def _distance(one: Size, other: Size) -> float:
    return math.hypot(math.log(one.width / other.width), math.log(one.height / other.height))
