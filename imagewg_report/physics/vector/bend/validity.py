"""The bends that the solver takes, and those for which it is verified."""

from ..errors import SolverError
from ..guide import Guide
from ..validity import require_solvable


def _half_width(guide: Guide) -> tuple[str, float]:
    """The widest part that turns with the guide, and its half width."""
    if guide.trough_half_width is None:
        return "rod", guide.aspect_ratio
    return "trough", max(guide.trough_half_width, guide.aspect_ratio)


def require_clear(guide: Guide, radius: float) -> None:
    """Raise SolverError unless the bend's axis lies outside the rod and the trough."""
    require_solvable(guide)
    part, half_width = _half_width(guide)
    if not radius > half_width * (1 + 1e-9):
        raise SolverError(
            f"A bend with a radius of {radius:.6g}·b does not clear the {part}, which has a half "
            f"width of {half_width:.6g}·b."
        )


def bend_accuracy_warning(guide: Guide, radius: float) -> str | None:
    """A sentence if a bend is outside the range in which the accuracy is verified.

    >>> bend_accuracy_warning(Guide(9.8, 1), 8) is None
    True
    """
    part, half_width = _half_width(guide)
    ranges = [
        ("permittivity", guide.permittivity, 1.05, 100),
        ("aspect ratio a/b", guide.aspect_ratio, 0.1, 10),
        ("layer's thickness over b", guide.layer_thickness, 0, 1),
        ("sheet's thickness over b", guide.sheet_thickness, 0, 1),
        ("gap between the rod and the trough's wall over b", half_width - guide.aspect_ratio, 0, 3),
        ("trough's depth over b", guide.trough_depth or 0, 0, 3),
    ]
    outside = [
        f"the {name} is {value:.6g} (verified from {low:g} to {high:g})"
        for name, value, low, high in ranges
        if not low * (1 - 1e-12) <= value <= high * (1 + 1e-12)
    ]
    if radius < 1.2 * half_width:
        ratio = radius / half_width
        outside.append(
            f"the radius is {ratio:.3g} times the {part}'s half width (verified from 1.2)"
        )
    if not outside:
        return None
    return f"The bend's figures may be less accurate than stated: {' and '.join(outside)}."
