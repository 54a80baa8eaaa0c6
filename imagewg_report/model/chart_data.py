"""The curves and field maps behind a report's charts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from imagewg_report.model.inputs import Material, Method
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import Mode

MAX_CHARTED_MODES = 12


class Curve(NamedTuple):
    """y against x, with NaN where y does not exist."""

    x: FloatArray
    y: FloatArray


@dataclass(frozen=True)
class Stretch:
    """A range of a/b over which one mode comes first, with the paper's modes that it resembles."""

    low: float
    high: float
    mode: str
    resembles: tuple[str, ...]


@dataclass(frozen=True)
class Boundaries:
    """One method's cut-offs B against a/b."""

    cutoffs: Mapping[str, Curve]
    limit: Curve
    usable_from: Curve
    stretches: tuple[Stretch, ...]


@dataclass(frozen=True)
class ModeChart:
    """A material's mode chart. The EDC part holds every low mode, listed in the spec or not."""

    material: Material
    edc: Boundaries
    vector: Boundaries | None

    @property
    def headline(self) -> Boundaries:
        return self.vector or self.edc


@dataclass(frozen=True)
class Dispersion:
    """n_eff against B for the modes of one guide, and for Ey11 in other shapes of that material."""

    material: Material
    aspect_ratio: float
    top: float
    edc: Mapping[str, Curve]
    vector: Mapping[str, Curve]
    dominant_by_ratio: Mapping[float, Curve]
    dominant_method: Method
    beyond: tuple[str, ...]
    """The listed modes that start above `top`."""


@dataclass(frozen=True)
class Gallery:
    """The main field of several EDC modes in one guide at one B, on axes in units of b."""

    material: Material
    aspect_ratio: float
    frequency: float
    x: FloatArray
    y: FloatArray
    patterns: Mapping[Mode, FloatArray]


@dataclass(frozen=True)
class FieldMap:
    """A vector mode's electric field at one B, on axes in units of b; about 1 at its peak."""

    mode: str
    frequency: float
    x: FloatArray
    y: FloatArray
    ex: FloatArray
    ey: FloatArray
    ez: FloatArray


@dataclass(frozen=True)
class DesignCurves:
    """What a design's charts show beyond its band, against B."""

    chart: ModeChart
    edc_dominant: Curve
    modes: Mapping[str, Curve]
    fields: tuple[FieldMap, ...]


@dataclass(frozen=True)
class Curves:
    """Everything that a report draws. A part that the spec omits is empty."""

    materials: tuple[Material, ...]
    """The materials that get charts: all of them, or a spread where there are many."""
    mode_charts: tuple[ModeChart, ...]
    dispersions: tuple[Dispersion, ...]
    gallery: Gallery | None
    limit_by_permittivity: Mapping[float, Curve]
    ex11_by_material: Mapping[str, Curve]
    closed_form_errors: Mapping[str, Mapping[str, Curve]]
    designs: Mapping[str, DesignCurves]
    failures: tuple[tuple[Notice, Failure], ...]
