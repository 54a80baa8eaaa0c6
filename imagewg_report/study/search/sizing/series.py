"""Series of ever larger rods.

More dielectric raises every mode's index. So the rods of a series that cover a band lie between
two sizes.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.physics import vector
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.study.design.band_edges import normalised_limit
from imagewg_report.study.search.sizing.constraints import Constraints
from imagewg_report.study.search.sizing.steps import furthest, last_near, multiple


class Series(NamedTuple):
    """The rod for each whole number of steps, from the fewest to the most."""

    size: Callable[[int], Size]
    fewest: int
    most: int

    def margins(self, of: Callable[[Size], float], too_small: float) -> Callable[[int], float]:
        """A margin by the number of steps, with a value for a rod thinner than its tolerance."""

        def of_steps(steps: int) -> float:
            with suppress(vector.SolverError):
                return of(self.size(steps))
            return too_small

        return cache(of_steps)

    def largest(self, constraints: Constraints, within: float) -> int | None:
        """The largest rod that keeps the margin, or else the smallest; None if no rod fits.

        Drafts search the series. Full solves, if the constraints ask for them, settle the step.
        The search may stop where the margin is `within` this share of 1.
        """
        if self.most < self.fewest or not constraints.fits(self.size(self.most)):
            return None
        upper = self.margins(constraints.drafts.upper_margin, math.inf)
        top = furthest(upper, self.fewest, self.most, within) or self.fewest
        if not constraints.draft:
            upper = self.margins(constraints.upper_margin, math.inf)
            top = last_near(lambda n: n <= self.most and upper(n) >= 1, top, self.fewest)
        return top if upper(top) < math.inf else None

    def smallest(self, constraints: Constraints, top: int, within: float) -> int:
        """The smallest rod that is bound well enough, or else `top`; both in steps."""
        lower = self.margins(constraints.lower_margin, 0)
        return furthest(lower, top, self.fewest, within) or top


def of_shape(ratio: float, step: float) -> Callable[[int], Size]:
    """The rods of one shape, by their height in steps."""
    return lambda steps: Size(multiple(round(2 * ratio * steps), step), multiple(steps, step))


def shape_series(
    constraints: Constraints, ratio: float, step: float, lowest: float, highest: float
) -> Series:
    """The rods of one shape a/b that fit, between two heights. All lengths are in metres."""
    greatest = largest_rod(constraints.design)
    most = math.floor(min(highest, greatest.height, greatest.width / (2 * ratio)) / step)
    if not constraints.fits(of_shape(ratio, step)(most)):  # its width was rounded up
        most -= 1
    return Series(of_shape(ratio, step), max(min(math.ceil(lowest / step), most), 1), most)


def side_series(
    constraints: Constraints, side: str, length: float, step: float, least: float, most: float
) -> Series:
    """The rods that fit, whose `width` or `height` is a length, between two of the other side.

    All lengths are in metres.
    """
    other = "width" if side == "height" else "height"
    most = min(most, getattr(largest_rod(constraints.design), other))
    ends = max(math.ceil(round(least / step, 9)), 1), math.floor(round(most / step, 9))
    return Series(lambda n: Size(**{side: length, other: multiple(n, step)}), *ends)


def bare_height(constraints: Constraints, ratio: float) -> float:
    """The height in metres at which a bare rod of a shape a/b has its limit at the band's top."""
    permittivity = constraints.design.material.permittivity
    limit = normalised_limit(vector.Guide(permittivity, ratio), draft=True)
    return limit * hz_per_B(permittivity, 1) / constraints.design.band.high
