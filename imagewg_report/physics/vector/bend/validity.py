"""The bends that the solver takes."""

from ....locale import N_, deferred_
from ..errors import SolverError
from ..guide import Guide
from ..validity import require_solvable


def half_width_of(guide: Guide) -> tuple[str, float]:
    """The widest part that turns with the guide, and its half width."""
    if guide.housing_half_width is not None:
        return N_("housing"), guide.housing_half_width
    if guide.trough_half_width is None:
        return N_("rod"), guide.aspect_ratio
    return N_("trough"), max(guide.trough_half_width, guide.aspect_ratio)


def require_clear(guide: Guide, radius: float) -> None:
    """Raise SolverError unless the bend's axis lies outside all that turns with the guide."""
    require_solvable(guide)
    part, half_width = half_width_of(guide)
    if not radius > half_width * (1 + 1e-9):
        raise SolverError(
            deferred_(
                "A bend with a radius of {radius:.6g}·b does not clear the {part}, which has "
                "a half width of {half_width:.6g}·b.",
                radius=radius,
                part=deferred_(part),
                half_width=half_width,
            )
        )
