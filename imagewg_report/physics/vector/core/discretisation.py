"""A cross-section on its grid, and the slab modes of all its columns at one frequency.

n_eff and n_s come from the one grid, as a mismatch of 1e-5 between two grids makes false modes.
"""

import math
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

from .cross_section import Stack
from .grid import Grid
from .harmonics import Harmonics, Wall
from .slab import SIDESTEP, AirSlab, LayeredSlab, Medium, Slab, Wavenumbers

_KEPT_GRIDS = 8
_KEPT_ENTRIES = 150_000
"""The last few frequencies' slabs are kept, up to this sum of the harmonics' count squared."""


class SurfaceWave(NamedTuple):
    """The effective index n_s and the group index of the surroundings' own wave."""

    n_eff: float
    group_index: float


@dataclass(frozen=True)
class Slabs:
    """The slab modes of each stack at one frequency."""

    k0: float
    of: dict[Stack, Slab]

    surface: float
    """β² of the surface wave: the highest mode of the last column, which is always TM.

    It is 0 where modes are followed down to β = 0.
    """

    highest: float
    """The greatest β² of any slab mode, which no guided mode can pass."""

    @property
    def highest_excess(self) -> float:
        """The bound on n_eff² − n_s²."""
        return (self.highest - self.surface) / self.k0**2

    def wave(self, excess: complex) -> Wavenumbers:
        """The wave with this n_eff² − n_s²."""
        return Wavenumbers(self.k0, self.surface, excess)

    def index(self, excess: float) -> float:
        """n_eff of the wave with this n_eff² − n_s²."""
        return math.sqrt(self.surface / self.k0**2 + excess)


class Discretisation:
    """What depends only on a row of stacks and the grid, and so serves any widths and symmetry."""

    def __init__(
        self, stacks: tuple[Stack, ...], grid: Grid, top: Wall = "electric", from_zero: bool = False
    ) -> None:
        self.from_zero = from_zero
        """Whether n_s is taken as 0, so that the excess is n_eff² and a cut-off is at β = 0."""
        self.harmonics = {
            floor: _harmonics(tuple(element for element in grid if element.bottom >= floor), top)
            for floor in {stack.floor for stack in stacks}
        }
        """The harmonics above each floor."""
        air = {stack: AirSlab(self.harmonics[stack.floor]) for stack in stacks if stack.is_air}
        media = {stack: self._medium(stack) for stack in dict.fromkeys(stacks) if stack not in air}
        self._outside = media.get(stacks[-1])
        kept = 2 + _KEPT_ENTRIES // len(self.harmonics[0].ky) ** 2
        self.slabs = lru_cache(kept)(partial(_slabs, air, media, None if from_zero else stacks[-1]))
        """The slab modes at a free-space wavenumber k0."""

    def _medium(self, stack: Stack) -> Medium:
        harmonics = self.harmonics[stack.floor]
        return Medium(harmonics, stack.permittivities(harmonics.heights))

    def surface_wave(self, k0: float) -> SurfaceWave:
        """The surroundings' own wave at a free-space wavenumber."""
        if self._outside is None:
            return SurfaceWave(1.0, 1.0)
        values, shapes = self._outside.tm_modes(k0)
        index = math.sqrt(max(values[-1], k0**2)) / k0
        return SurfaceWave(index, float(shapes[:, -1] @ shapes[:, -1]) / index)


def _slabs(
    air: dict[Stack, AirSlab], media: dict[Stack, Medium], surroundings: Stack | None, k0: float
) -> Slabs:
    layered = {stack: LayeredSlab(medium, k0) for stack, medium in media.items()}
    if any(slab.is_singular for slab in layered.values()):
        return _slabs(air, media, surroundings, k0 * (1 + SIDESTEP))
    surface = 0.0 if surroundings is None else k0**2
    if surroundings in layered:
        surface = max(float(layered[surroundings].tm_values[-1]), surface)
    highest = max(float(slab.values.max()) for slab in layered.values())
    return Slabs(k0, {**air, **layered}, surface, highest)


_harmonics = lru_cache(_KEPT_GRIDS)(Harmonics)

discretise = lru_cache(_KEPT_GRIDS)(Discretisation)
"""A `Discretisation` that rods of other widths share, with the slab modes that it has solved."""


def forget_grids() -> None:
    """Drop the grids and slab modes that are kept between calls."""
    _harmonics.cache_clear()
    discretise.cache_clear()
