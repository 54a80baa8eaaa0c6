"""The bends for which the solver's accuracy is verified."""

import math
from collections.abc import Iterator

from ....locale import N_, deferred_
from ..core.branch import CUT_OFF, branch
from ..core.grid import DRAFT
from ..errors import SolverError
from ..guide import Guide
from .mode import bent_mode
from .validity import half_width_of

LEAST_ORDER = 3.0
"""The least β·R, the number of guided wavelengths in a full circle. A smaller ring radiates
straight up, where the grid is coarse."""

_SLIGHT_RADIATION = 0.01
"""The dB in a right angle under which what a bend radiates into a housing does not matter."""


def bend_accuracy_warning(guide: Guide, radius: float, B: float | None = None) -> str | None:
    """A sentence if a bend is outside the range in which the accuracy is verified.

    Args:
        guide: The cross-section. `accuracy_warning` holds for its bends too.
        radius: To the rod's centre, in units of b.
        B: The lowest frequency of interest. With it, the bend's length is checked as well, and
            whether it would radiate into a housing.

    >>> bend_accuracy_warning(Guide(9.8, 1), 8, B=1.3) is None
    True
    """
    if outside := tuple(_outside_range(guide, radius, B)):
        text = N_("The bend's figures may be less accurate than stated: {reasons}.")
        return deferred_(text, reasons=outside)
    if guide.is_housed and B is not None and _feeds_housing_modes(guide, radius, B):
        return deferred_(
            "The bend would radiate if the housing had no side walls. It feeds the housing's own "
            "modes, so its figures are less accurate, and depend on any absorber."
        )
    return None


def _outside_range(guide: Guide, radius: float, B: float | None) -> Iterator[str]:
    part, half_width = half_width_of(guide)
    gap = half_width - guide.aspect_ratio
    ranges = [(N_("sheet's thickness over b"), guide.sheet_thickness, 1)]
    if guide.trough_depth is not None:
        ranges.append((N_("gap between the rod and the trough's wall over b"), gap, 3))
        ranges.append((N_("trough's depth over b"), guide.trough_depth, 3))
    if guide.housing_height is not None and B is not None:
        wavelength = 2 * math.pi / guide.wavenumber(B) if B else math.inf
        ranges.append((N_("housing's half width in wavelengths"), half_width / wavelength, 6))
        ranges.append((N_("housing's height in wavelengths"), guide.housing_height / wavelength, 6))
    for name, value, most in ranges:
        if value > most * (1 + 1e-12):
            text = N_("the {quantity} is {value:.6g} (verified up to {most:g})")
            yield deferred_(text, quantity=deferred_(name), value=value, most=most)
    if guide.is_housed and guide.base and gap < 0.01:  # even1 can then be a resonance of the rod.
        yield deferred_("the rod is lifted off the floor, and within 0.01·b of the housing's walls")
    least = max(1.2 * half_width, 1)
    if radius < least:
        text = N_("the radius is {radius:.4g}·b (verified from {least:.4g}·b for this {part})")
        yield deferred_(text, radius=radius, least=least, part=deferred_(part))
    elif B is not None and (order := _order(guide, radius, B)) < LEAST_ORDER:
        text = N_("a full circle is {order:.2f} guided wavelengths long (verified from {least:g})")
        yield deferred_(text, order=order, least=LEAST_ORDER)


def _feeds_housing_modes(guide: Guide, radius: float, B: float) -> bool:
    """Whether other modes propagate, and power tunnels to a caustic inside the outer wall."""
    others = [branch(guide, mode, DRAFT, B, from_zero=True) for mode in ("odd1", "even2")]
    if not any(curve.exceeds(CUT_OFF, B) for curve in others):
        return False
    n_s = others[0].surface_wave(B).n_eff
    outer_wall = radius + half_width_of(guide)[1]
    no_walls = guide.without_walls()
    try:
        if bent_mode(guide, radius, B, draft=True).n_eff * radius > n_s * outer_wall:
            return False
        return bent_mode(no_walls, radius, B, draft=True).radiation_db_per_90 > _SLIGHT_RADIATION
    except SolverError:
        return True


def _order(guide: Guide, radius: float, B: float) -> float:
    """β·R. A bend that cannot be solved has no figures to warn about."""
    try:
        return bent_mode(guide, radius, B, draft=True).n_eff * guide.wavenumber(B) * radius
    except SolverError:
        return LEAST_ORDER
