"""Choosing a rod for a band: by default the most tightly bound one that meets every requirement.

A larger rod binds its mode better and reaches its single-mode limit sooner. So the best rod of
any one shape is the largest that keeps the margin, and the quick search is over shapes. If its
answer fails, as it may on loss or with coarse steps, all sizes are scanned. So are those of a guide
with a sheet or with metal around it. Any other goal, and a range of shapes, go to `optimum`.
"""

import math

from scipy.optimize import brentq, minimize_scalar

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Notice
from imagewg_report.physics import vector
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.study.design.band_edges import normalised_limit
from imagewg_report.study.search.sizing.constraints import Constraints
from imagewg_report.study.search.sizing.optimum import optimum
from imagewg_report.study.search.sizing.ranking import index_at_bottom, rank
from imagewg_report.study.search.sizing.scan import NARROWEST, WIDEST, scan
from imagewg_report.study.search.sizing.series import of_shape
from imagewg_report.study.search.sizing.steps import last_near, multiple, neighbours

CLOSE = 2e-3
"""How near a continuous search gets, relatively, before the steps take over."""

_MAX_RESCALES = 8


def best_size(constraints: Constraints) -> Size:
    """The best size; failing that the least lossy single-mode one, or the widest-band one."""
    design, found = constraints.design, _search(constraints)
    if not (design.aspect_ratio and design.step) or constraints.covers_band(found):
        return found
    # In coarse steps the shape is only near the design's, so the width may round either way.
    steps = round(found.height / design.step)
    heights = [multiple(steps + more, design.step) for more in (-1, 0, 1, 2)]
    others = (
        Size(width, height)
        for height in ([design.height] if design.height else heights)
        for width in neighbours(2 * design.aspect_ratio * height, design.step)
    )
    covering = (size for size in others if rank(constraints, size)[0] >= 2)
    return max(covering, key=lambda size: rank(constraints, size), default=found)


def _search(constraints: Constraints) -> Size:
    design = constraints.design
    if design.height and design.aspect_ratio:
        return _most_confined(constraints)
    if design.optimise != "confinement" or design.aspect_range:
        return _or_none_fits(optimum(constraints), design)
    if design.kind != "image":  # the rod's surroundings do not scale with it
        return _or_none_fits(scan(constraints), design)
    quick = _most_confined(constraints)
    if not constraints.fits(quick):  # round the bends
        return scan(constraints) or quick
    if constraints.passes(quick) or constraints.lower_margin(quick) == 0:  # 0: it never binds
        return quick
    found = scan(constraints)
    if found and constraints.covers_band(found):
        return max([quick, found], key=lambda size: rank(constraints, size))
    return quick


def _or_none_fits(found: Size | None, design: Design) -> Size:
    if found:
        return found
    if shapes := design.searched_shapes:
        raise vector.SolverError(Notice.of("no_room_in_range", low=shapes[0], high=shapes[1]))
    raise vector.SolverError(Notice.of("no_room"))


def _most_confined(constraints: Constraints) -> Size:
    """The most tightly bound rod that keeps the margin, whatever its loss."""
    height, ratio = constraints.design.height, constraints.design.aspect_ratio
    if height and ratio:
        step = constraints.step(height)
        return Size(multiple(round(2 * ratio * height / step), step), height)
    if height:
        return _widest(constraints, height, _width_near_limit(constraints, height))
    if ratio:
        ideal = largest_of_shape(constraints, ratio)
        step = constraints.step(ideal.height)
        size = of_shape(ratio, step)
        guess = int(ideal.height / step)
        return size(last_near(lambda n: constraints.upper_margin(size(n)) >= 1, guess, 1))
    ideal = _best_shape(constraints)
    heights = neighbours(ideal.height, constraints.step(ideal.height))
    sizes = [_widest(constraints, each, ideal.width) for each in heights]
    return max(sizes, key=lambda s: (constraints.upper_margin(s) >= 1, _merit(constraints, s)))


def largest_of_shape(constraints: Constraints, ratio: float) -> Size:
    """The largest rod of a shape a/b that keeps the margin, before rounding to steps."""
    design = constraints.design
    permittivity = design.material.permittivity
    limit = normalised_limit(vector.Guide(permittivity, ratio), draft=False)
    height = limit * hz_per_B(permittivity, 1) / design.band.high
    height /= 1 + constraints.margin
    for _ in range(_MAX_RESCALES):
        margin = constraints.upper_margin(Size(2 * ratio * height, height))
        if abs(margin - 1) < CLOSE / 100:
            break
        height *= margin
        if abs(margin - 1) < 10 * CLOSE:
            break
    return Size(2 * ratio * height, height)


def _merit(constraints: Constraints, size: Size) -> float:
    """The index at the band's bottom for a rod that covers it; under 1 for one that doesn't."""
    if (margin := constraints.lower_margin(size)) < 1:
        return margin
    return index_at_bottom(constraints, size)


def _best_shape(constraints: Constraints) -> Size:
    def demerit(log_ratio: float) -> float:
        try:
            return -_merit(constraints, largest_of_shape(constraints, math.exp(log_ratio)))
        except vector.SolverError:  # as for a rod thinner than its tolerance: try other shapes
            return 1.0

    search = minimize_scalar(
        demerit,
        bounds=(math.log(NARROWEST), math.log(WIDEST)),
        method="bounded",
        options={"xatol": 10 * CLOSE},
    )
    return largest_of_shape(constraints, math.exp(search.x))


def _width_near_limit(constraints: Constraints, height: float) -> float:
    """The width, before rounding, at which a rod of a given height just keeps the margin."""

    def excess(log_width: float) -> float:
        return math.log(constraints.upper_margin(Size(math.exp(log_width), height)))

    square, narrowest, widest = (math.log(2 * r * height) for r in (1, NARROWEST, WIDEST))
    end = widest if excess(square) > 0 else narrowest
    if excess(end) * excess(square) > 0:
        return math.exp(end)
    return math.exp(brentq(excess, square, end, xtol=CLOSE))


def _widest(constraints: Constraints, height: float, near: float) -> Size:
    """The widest rod of a given height, in whole steps, that keeps the margin."""
    step = constraints.step(height)
    fewest = math.ceil(2 * NARROWEST * height / step)

    def fits(steps: int) -> bool:
        size = Size(multiple(steps, step), height)
        return size.aspect_ratio <= WIDEST and constraints.upper_margin(size) >= 1

    return Size(multiple(last_near(fits, int(near / step), fewest), step), height)
