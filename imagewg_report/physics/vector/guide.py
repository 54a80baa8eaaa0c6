"""The dimensions and materials of a guide."""

import math
from dataclasses import KW_ONLY, dataclass, replace


@dataclass(frozen=True)
class Guide:
    """A rod of width 2a and height b over a metal plane, in air. Lengths are in units of b.

    A sheet, a layer and a cover combine freely. A trough combines only with a layer, and a
    housing with a layer and a sheet.

    Args:
        permittivity: The rod's relative permittivity εr.
        aspect_ratio: a/b.
        layer_thickness: Of a layer directly under the rod, and as wide as the rod.
        layer_permittivity: The layer's relative permittivity.
        sheet_thickness: Of a sheet on the whole plane, under the layer.
        sheet_permittivity: The sheet's relative permittivity.
        cover_height: Of a second metal plane, from the ground plane. It may equal `top`.
        trough_half_width: Of a metal trough with the rod in the middle of its floor. It may
            equal a/b. The ground plane goes on from the trough's rim.
        trough_depth: The height of the rim above the floor.
        housing_half_width: Of a closed metal channel with the rod in the middle of its floor. It
            may equal a/b.
        housing_height: From that floor to the lid. It may equal `top`.
        damped: Whether absorber takes care of the housing's own modes. A higher mode then counts
            only where its index is over that of the surroundings.

    >>> Guide(9.8, 1, sheet_thickness=0.25, sheet_permittivity=2.2).top
    1.25
    """

    permittivity: float
    aspect_ratio: float
    layer_thickness: float = 0.0
    layer_permittivity: float = 1.0
    _: KW_ONLY
    sheet_thickness: float = 0.0
    sheet_permittivity: float = 1.0
    cover_height: float | None = None
    trough_half_width: float | None = None
    trough_depth: float | None = None
    housing_half_width: float | None = None
    housing_height: float | None = None
    damped: bool = False

    @property
    def is_housed(self) -> bool:
        """Whether metal closes it on all sides."""
        return self.housing_half_width is not None

    @property
    def ceiling(self) -> float | None:
        """The height of the cover or of the housing's lid, if there is either."""
        return self.housing_height if self.is_housed else self.cover_height

    @property
    def wall(self) -> float | None:
        """The half width of the trough or of the housing, if there is either."""
        return self.housing_half_width or self.trough_half_width

    def without_walls(self) -> "Guide":
        """A housed guide with open sides, so that its lid is a cover."""
        opened = replace(self, housing_half_width=None, housing_height=None, damped=False)
        return replace(opened, cover_height=self.ceiling)

    @property
    def base(self) -> float:
        """The height of the rod's bottom face above the plane, or above the trough's floor."""
        return self.sheet_thickness + self.layer_thickness

    @property
    def top(self) -> float:
        """The height of the rod's top face."""
        return self.base + 1

    @property
    def highest_permittivity(self) -> float:
        """The square of the index that the modes near at high frequency, and none reaches."""
        return max(
            self.permittivity,
            self.layer_permittivity if self.layer_thickness else 1.0,
            self.sheet_permittivity if self.sheet_thickness else 1.0,
        )

    def wavenumber(self, frequency: float) -> float:
        """k0·b at the normalised frequency B = 4b·√(εr − 1)/λ0."""
        return math.pi * frequency / (2 * math.sqrt(self.permittivity - 1))
