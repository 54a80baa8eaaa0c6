"""The bends for which the solver's accuracy is verified."""

from ..errors import SolverError
from ..guide import Guide
from .mode import bent_mode
from .validity import half_width_of

LEAST_ORDER = 3.0
"""The least β·R, the number of guided wavelengths in a full circle. A smaller ring radiates
straight up, where the grid is coarse."""


def bend_accuracy_warning(guide: Guide, radius: float, B: float | None = None) -> str | None:
    """A sentence if a bend is outside the range in which the accuracy is verified.

    Args:
        guide: The cross-section. `accuracy_warning` holds for its bends too.
        radius: To the rod's centre, in units of b.
        B: The lowest frequency of interest. With it, the bend's length is checked as well.

    >>> bend_accuracy_warning(Guide(9.8, 1), 8, B=1.3) is None
    True
    """
    part, half_width = half_width_of(guide)
    ranges = [
        ("sheet's thickness over b", guide.sheet_thickness, 1),
        ("gap between the rod and the trough's wall over b", half_width - guide.aspect_ratio, 3),
        ("trough's depth over b", guide.trough_depth or 0, 3),
    ]
    outside = [
        f"the {name} is {value:.6g} (verified up to {most:g})"
        for name, value, most in ranges
        if value > most * (1 + 1e-12)
    ]
    least = max(1.2 * half_width, 1)
    if radius < least:
        outside.append(
            f"the radius is {radius:.4g}·b (verified from {least:.4g}·b for this {part})"
        )
    elif B is not None and (order := _order(guide, radius, B)) < LEAST_ORDER:
        outside.append(
            f"a full circle is {order:.2f} guided wavelengths long (verified from {LEAST_ORDER:g})"
        )
    if not outside:
        return None
    return f"The bend's figures may be less accurate than stated: {' and '.join(outside)}."


def _order(guide: Guide, radius: float, B: float) -> float:
    """β·R. A bend that cannot be solved has no figures to warn about."""
    try:
        return bent_mode(guide, radius, B, draft=True).n_eff * guide.wavenumber(B) * radius
    except SolverError:
        return LEAST_ORDER
