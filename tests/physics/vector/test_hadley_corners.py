"""Hadley's dielectric corners in a closed box, solved with the parts that solve the open guide."""

import math

import numpy as np
import pytest

from imagewg_report.physics.vector.core.admittance import Admittance
from imagewg_report.physics.vector.core.cross_section import Column, Dielectric, HalfSection, Stack
from imagewg_report.physics.vector.core.discretisation import Discretisation
from imagewg_report.physics.vector.core.grid import STANDARD, graded
from imagewg_report.physics.vector.core.profile import WalledProfile
from imagewg_report.physics.vector.core.root_finding import rising_zero

# His x and y are swapped, so that his electric wall at x = 0 is our metal plane.
CORNERS = pytest.mark.parametrize(
    ("box", "published"),
    [
        ((2.25, 1, "magnetic", "electric"), 1.27627404),
        ((8, 1, "magnetic", "electric"), 2.65679692),
        ((1, 2.25, "electric", "magnetic"), 1.387926425),
        ((1, 8, "electric", "magnetic"), 2.761465320),
    ],
)


def highest_index(inner, outer, side, top, order):
    corner = Stack((Dielectric("rod", 0, 0.5, inner / outer),))
    box = HalfSection((Column(0.5, corner), Column(0.5, Stack())), cover=1)
    grid = (*graded(0.5, 0, order), *graded(0.5, 1, order))
    discretisation = Discretisation(box.stacks, grid, top)
    admittance = Admittance(discretisation, box.columns, "magnetic")
    admittance.profiles[-1] = WalledProfile(0.5, side)
    slabs = discretisation.slabs(2 * math.pi / 1.5 * math.sqrt(outer))
    return rising_zero(
        lambda n: admittance.mismatch(slabs, n**2 / outer - 1, 1), 1.1, 0.1, (1, 3)
    ).x


@CORNERS
def test_the_standard_order_gives_the_published_index(box, published):
    assert highest_index(*box, STANDARD) == pytest.approx(published, abs=1e-7, rel=0)


@CORNERS
def test_the_error_falls_exponentially_with_the_order(box, published):
    indices = np.array([highest_index(*box, order) for order in range(3, 9)])
    steps = abs(np.diff(indices))
    assert all(steps[:-1] / steps[1:] > 7)
    assert indices[-1] == pytest.approx(published, abs=1e-8, rel=0)
