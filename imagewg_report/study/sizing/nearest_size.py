"""For a rod that fails: the nearest size that passes."""

import math
from contextlib import suppress
from itertools import product

import numpy as np
from scipy.optimize import minimize

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.sizing.best_size import CLOSE, best_size, largest
from imagewg_report.study.sizing.constraints import Constraints
from imagewg_report.study.sizing.scan import NARROWEST, WIDEST
from imagewg_report.study.sizing.steps import neighbours

_SLIP = 5.0  # a rod this many times too large or too small was never meant to be that size


def nearest_size(constraints: Constraints, size: Size) -> Size:
    """The passing size that changes width and height least, in per cent.

    That search is local. If it finds nothing, the answer is the best of all sizes, passing or not.
    """
    band, limit = constraints.design.band, constraints.box(size).edge_at("limit", ())
    if constraints.design.kind == "image" and not 1 / _SLIP < limit / band.high < _SLIP:
        size = largest(constraints, size.aspect_ratio)
    step = constraints.step(size.height)
    with suppress(SolverError):  # the search left the solver's range
        ideal = _project(constraints, size, slack=0.7 * step / min(size.width, size.height))
        sides = product(neighbours(ideal.width, step), neighbours(ideal.height, step))
        candidates = sorted((Size(*each) for each in sides), key=lambda s: _distance(s, size))
        if found := next(filter(constraints.passes, candidates), None):
            return found
    return best_size(constraints)


def _project(constraints: Constraints, start: Size, slack: float) -> Size:
    """The size nearest to `start` that passes with some slack, before rounding to steps."""
    room = largest_rod(constraints.design)

    def size(x: FloatArray) -> Size:
        """x scales the rod and changes its shape, so that |x| is the relative change."""
        scale, shape = x / math.sqrt(2)
        return Size(
            min(start.width * math.exp(scale + shape), room.width),
            min(start.height * math.exp(scale - shape), room.height),
        )

    def rooms(x: FloatArray) -> FloatArray:
        found = [constraints.upper_room(size(x)), constraints.lower_room(size(x))]
        if constraints.limit_probes:  # a rod too small to have a loss is held by its lower room
            found.append(min(constraints.limit_room(size(x)) or 10, 10))
        return np.asarray(np.log(np.maximum(found, 1e-3)) - slack)

    shapes = [math.log(r / start.aspect_ratio) / math.sqrt(2) for r in (NARROWEST, WIDEST)]
    search = minimize(
        lambda x: x @ x / 2,
        np.zeros(2),
        jac=lambda x: x,
        method="SLSQP",
        bounds=[(-3, 3), shapes],
        constraints={"type": "ineq", "fun": rooms},
        options={"eps": 5 * CLOSE, "ftol": CLOSE / 10, "maxiter": 8},
    )
    return size(search.x)


def _distance(one: Size, other: Size) -> float:
    return math.hypot(math.log(one.width / other.width), math.log(one.height / other.height))
