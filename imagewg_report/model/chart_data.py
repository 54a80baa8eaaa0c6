"""The curves and field maps behind a report's charts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from imagewg_report.model.assessment import Answer
from imagewg_report.model.inputs import Material, Method
from imagewg_report.model.notices import Failure, Message
from imagewg_report.model.quantities import Quantity, Rule
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import Mode

MAX_CHARTED_MODES = 12

FAINTEST_FIELD, FAINTEST_PATTERN = 0.1, 0.08
"""The lowest level in the key of a design's fields, and of the gallery, as a share of the peak."""

LeftOut = tuple[str, ...] | None
"""The vector modes that fall inside a chart and are not drawn; None if they were not counted."""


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
    usable_to: Curve | None = None
    """Where the dominant mode stops being well bound, as it can on a sheet."""
    later_edges: Mapping[str, tuple[Curve, ...]] = field(default_factory=dict)
    """Where a mode on a sheet is cut off again, where it then returns, and so on."""
    left_out: LeftOut = ()

    def round_top(self, *others: float) -> float:
        """A round B for the top of a material's chart, above the limit and any other values."""
        highest = float(np.nanmax([*self.limit.y, *others]))
        return max(4.0, math.ceil(2 * highest + 0.6) / 2)


@dataclass(frozen=True)
class ModeChart:
    """A mode chart from B = `bottom` to `top`.

    The EDC part holds every low mode, listed in the spec or not. Only an image guide has one.
    """

    material: Material
    edc: Boundaries | None
    vector: Boundaries | None
    bottom: float
    top: float

    @property
    def headline(self) -> Boundaries:
        boundaries = self.vector or self.edc
        assert boundaries is not None
        return boundaries


@dataclass(frozen=True)
class ModeCurves:
    """n_eff against B for the vector modes of one guide, and n_s if it has a sheet."""

    modes: Mapping[str, Curve]
    surface_index: Curve | None = None
    left_out: LeftOut = ()


@dataclass(frozen=True)
class Dispersion:
    """n_eff against B for the modes of one guide, and for Ey11 in other shapes of that material."""

    material: Material
    aspect_ratio: float
    top: float
    edc: Mapping[str, Curve]
    vector: ModeCurves | None
    dominant_by_ratio: Mapping[float, Curve]
    dominant_method: Method
    beyond: tuple[str, ...]
    """The listed EDC modes that start above `top`."""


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

    @property
    def magnitude(self) -> FloatArray:
        return np.sqrt(self.ex**2 + self.ey**2 + self.ez**2)


@dataclass(frozen=True)
class GapCurves:
    """A pair at one frequency, against its gap; in hertz, metres and dB."""

    frequency: float
    coupling_length: Curve
    crosstalk: Curve


@dataclass(frozen=True)
class RadiusCurves:
    """A right angle's loss in dB at one frequency in hertz, against its radius in metres."""

    frequency: float
    radius: FloatArray
    absorption: FloatArray
    radiation: FloatArray
    """NaN also where it is too small to resolve."""
    junctions: FloatArray

    @property
    def total(self) -> FloatArray:
        return self.absorption + np.nan_to_num(self.radiation) + self.junctions


@dataclass(frozen=True)
class BentField:
    """|E| in a bend of a radius in metres, at a frequency in hertz. x points outwards."""

    radius: float
    frequency: float
    x: FloatArray
    y: FloatArray
    """Both in units of b."""
    magnitude: FloatArray


@dataclass(frozen=True)
class BendCurves:
    """What the charts of a route with bends show."""

    edges: tuple[RadiusCurves, ...]
    field: BentField | None


class FeedField(NamedTuple):
    """|E| along a feed over its peak in the waveguide; in hertz and metres."""

    frequency: float
    x: FloatArray
    y: FloatArray
    z: FloatArray
    side: FloatArray
    top: FloatArray


@dataclass(frozen=True)
class DesignCurves:
    """What a design's charts show beyond its band, against B."""

    chart: ModeChart
    edc_dominant: Curve | None
    dispersion: ModeCurves
    fields: tuple[FieldMap, ...]
    later_edges: Mapping[str, tuple[float, ...]]
    """For each higher mode: where it is cut off again, where it then returns, and so on."""
    left_off_ruler: LeftOut
    gaps: tuple[GapCurves, ...]
    """A pair's curves at each edge of the band."""


@dataclass(frozen=True)
class DesignMap:
    """A design at other sizes, in metres: a row for each height, a column for each width."""

    width: FloatArray
    height: FloatArray
    margins: Mapping[Rule, FloatArray]
    """Of each check; negative where it is not met, and NaN near a size that was not solved."""
    regions: Mapping[Answer, FloatArray]
    """For each answer that the map has: a smooth field that is positive where it holds."""
    quantity: Quantity
    loss: FloatArray
    """The nominal rod's greatest `quantity` in the band: a route's insertion loss, or the loss."""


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
    bends: Mapping[str, BendCurves]
    feeds: Mapping[str, FeedField]
    ruler_spans: Mapping[str, tuple[float, float]]
    """The ends of each design's frequency ruler, in hertz."""
    failures: tuple[tuple[Message, Failure], ...]
    design_maps: Mapping[str, DesignMap]
