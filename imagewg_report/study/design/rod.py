"""A design's rod in metres and hertz."""

from dataclasses import dataclass
from functools import lru_cache

from imagewg_report.model.inputs import Design
from imagewg_report.model.results import Size
from imagewg_report.physics import vector
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.study.cutoffs import known

_limit = lru_cache(maxsize=1024)(vector.single_mode_limit)
_frequency_at_index = lru_cache(maxsize=1024)(vector.frequency_at_index)


@dataclass(frozen=True)
class Rod:
    """One cross-section, with exact dimensions in metres."""

    width: float
    height: float
    permittivity: float
    layer_thickness: float
    layer_permittivity: float

    @classmethod
    def of(cls, design: Design, size: Size) -> "Rod":
        """A design's nominal rod at a given size."""
        layer = (design.layer.thickness, design.layer.permittivity) if design.layer else (0.0, 1.0)
        return cls(size.width, size.height, design.material.permittivity, *layer)

    @property
    def guide(self) -> vector.Guide:
        """The shape alone. Ratios are rounded, so that rods of one shape are one problem."""
        ratio = float(f"{self.width / (2 * self.height):.12g}")
        layer = float(f"{self.layer_thickness / self.height:.12g}")
        return vector.Guide(self.permittivity, ratio, layer, self.layer_permittivity)

    @property
    def unit(self) -> float:
        """The frequency at which B is 1."""
        return hz_per_B(self.permittivity, self.height)

    def limit(self) -> float:
        """The single-mode limit in hertz."""
        return _limit(self.guide) * self.unit

    def usable_from(self, min_index: float) -> float | None:
        """The frequency at which the dominant mode reaches an index, if it ever does."""
        return known(_frequency_at_index(self.guide, min_index) * self.unit)

    @property
    def is_solvable(self) -> bool:
        """Whether the permittivities are within the solver's range."""
        return 1.001 <= self.permittivity <= 1000 and 1 <= self.layer_permittivity <= 1000
