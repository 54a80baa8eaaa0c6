"""The cross-section of an image guide, and the range of guides that the solver holds."""

import math
from dataclasses import dataclass

from .errors import SolverError

Interval = tuple[float, float]

VERIFIED_RATIOS: Interval = (0.1, 10.0)
SOLVABLE_RATIOS: Interval = (0.01, 100.0)


@dataclass(frozen=True)
class Guide:
    """A rod of width 2a and height b over a metal plane, in air; lengths are in units of b.

    The layer lies between the rod and the plane, and is as wide as the rod.
    """

    permittivity: float
    aspect_ratio: float
    layer_thickness: float = 0.0
    layer_permittivity: float = 1.0

    @property
    def top(self) -> float:
        """The height of the rod's top face above the plane."""
        return self.layer_thickness + 1

    @property
    def highest_permittivity(self) -> float:
        """The square of the index that every mode nears at high frequency, and none reaches."""
        return max(self.permittivity, self.layer_permittivity if self.layer_thickness else 1.0)

    def wavenumber(self, frequency: float) -> float:
        """k0·b at the normalised frequency B = 4b·√(εr − 1)/λ0."""
        return math.pi * frequency / (2 * math.sqrt(self.permittivity - 1))


@dataclass(frozen=True)
class _Quantity:
    name: str
    value: float
    verified: Interval
    solvable: Interval


def _quantities(guide: Guide) -> list[_Quantity]:
    rod = [
        _Quantity("permittivity", guide.permittivity, (1.05, 100), (1.001, 1000)),
        _Quantity("aspect ratio a/b", guide.aspect_ratio, VERIFIED_RATIOS, SOLVABLE_RATIOS),
    ]
    layer = [
        _Quantity("layer's thickness over b", guide.layer_thickness, (0, 1), (0, 10)),
        _Quantity("layer's permittivity", guide.layer_permittivity, (1, 100), (1, 1000)),
    ]
    return rod + layer if guide.layer_thickness else rod


def _within(value: float, interval: Interval) -> bool:
    """Whether a value is in an interval, forgiving the rounding of a ratio of two lengths."""
    low, high = interval
    return low * (1 - 1e-12) <= value <= high * (1 + 1e-12)


def require_solvable(guide: Guide) -> None:
    """Raise SolverError for a guide so far out of range that an answer would mean nothing."""
    for quantity in _quantities(guide):
        if not _within(quantity.value, quantity.solvable):
            low, high = quantity.solvable
            raise SolverError(
                f"The {quantity.name} is {quantity.value:.6g}, and the full-vector solver "
                f"takes only {low:g} to {high:g}."
            )


def accuracy_warning(guide: Guide) -> str | None:
    """A sentence if the guide is outside the range in which the accuracy is verified."""
    outside = [
        f"the {quantity.name} is {quantity.value:.6g} "
        f"(verified from {quantity.verified[0]:g} to {quantity.verified[1]:g})"
        for quantity in _quantities(guide)
        if not _within(quantity.value, quantity.verified)
    ]
    if outside:
        return f"The full-vector figures may be less accurate than stated: {' and '.join(outside)}."
    if _may_run_backwards(guide):
        return (
            "A rod this dense, lifted off the plane by a layer, can carry a higher mode as a "
            "backward wave from about 1 % below its stated cut-off."
        )
    return None


def _may_run_backwards(guide: Guide) -> bool:
    """Whether a dispersion curve may fold back, so that its lowest B is not where n_eff = 1."""
    lifted = guide.layer_thickness > 0.01 and guide.layer_permittivity < guide.permittivity
    return lifted and guide.permittivity > 35
