"""All that one design's charts show, and how far each chart extends."""

from collections.abc import Sequence

import numpy as np

from imagewg_report.model.chart_data import DesignCurves, ModeChart
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.physics import vector
from imagewg_report.physics.modes import EY11
from imagewg_report.study.chart_data import edc_curves, mode_boundaries, vector_curves
from imagewg_report.study.chart_data.edge_tracing import Edges
from imagewg_report.study.chart_data.field_maps import field_maps
from imagewg_report.study.chart_data.gap_curves import gap_curves
from imagewg_report.study.design.band_edges import guide_of

_SPREAD = 2.0  # a design's mode chart spans this factor of a/b either way
_IN_SIGHT = 4.0  # the charts reach an edge or a listed mode within this factor of the band's top


def design_curves(
    section: CrossSection,
    band: Band,
    limits: ModeLimits,
    min_index: float,
    listed: Sequence[str],
    ruler_span: tuple[float, float],
    least_gap: float | None,
    with_edc: bool,
) -> DesignCurves:
    """A design's mode chart, dispersion, fields and coupling. The ruler's span is in hertz.

    EDC's curves are there for the CSV files in any case. The chart holds them if `with_edc`.
    """
    guide = guide_of(section)
    low, high = band.low / section.hz_per_B, band.high / section.hz_per_B
    marks = [limits.single_mode_limit, limits.usable_to]
    marks += [limits.cutoffs[mode] for mode in listed if mode in limits.cutoffs]
    highest = max([high, *(B for B in marks if _IN_SIGHT * high > B)])
    bottom, top = 0.75 * min(low, limits.usable_from or low), 1.2 * highest
    ruler_bottom, ruler_top = (hertz / section.hz_per_B for hertz in ruler_span)

    edges: dict[str, Edges] = {mode: (B,) for mode, B in limits.cutoffs.items() if mode != "even1"}
    if guide.sheet_thickness:
        for mode, (onset,) in edges.items():
            later = vector_curves.guided_edges(guide, mode, max(top, ruler_top))[1:]
            edges[mode] = (onset, *later)
    drawn = {mode: edges[mode] for mode in vector_curves.drawn_modes(listed) if mode in edges}
    edc = None
    if section.kind == "image":
        edc = edc_curves.dispersion(EY11, guide.permittivity, guide.aspect_ratio, top)
    return DesignCurves(
        chart=_mode_chart(section, min_index, listed, low, highest, with_edc),
        edc_dominant=edc,
        dispersion=vector_curves.dispersion(guide, drawn, bottom, top),
        fields=field_maps(guide, limits, low, high),
        later_edges={mode: each[1:] for mode, each in edges.items()},
        left_off_ruler=vector_curves.left_out(guide, edges, ruler_bottom, ruler_top),
        gaps=gap_curves(section, band, least_gap) if section.neighbour else (),
    )


def _mode_chart(
    section: CrossSection,
    min_index: float,
    listed: Sequence[str],
    low: float,
    high: float,
    with_edc: bool,
) -> ModeChart:
    """The chart around a guide's own shape. It holds a range of B, and the usable band's edges."""
    guide = guide_of(section)
    narrowest, widest = vector.SOLVABLE_RATIOS
    widest = min(widest, guide.wall or widest)
    span = max(guide.aspect_ratio / _SPREAD, narrowest), min(guide.aspect_ratio * _SPREAD, widest)
    ceiling = 1.15 * _SPREAD * high
    found = mode_boundaries.boundaries(guide, span, min_index, listed, ceiling)
    edc = None
    if section.kind == "image":
        edc = edc_curves.boundaries(guide.permittivity, span, (), min_index)

    lower = edc if edc and with_edc else found
    bottom = 0.6 * float(np.nanmin([low, *lower.usable_from.y, *lower.limit.y]))
    upper = np.fmin(found.limit.y, found.usable_to.y) if found.usable_to else found.limit.y
    top = min(1.1 * float(np.nanmax([high, *upper])), ceiling)
    found = mode_boundaries.counted(found, guide, bottom, top)
    return ModeChart(section.material, edc, found, bottom, top)
