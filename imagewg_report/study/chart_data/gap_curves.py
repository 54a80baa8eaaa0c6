"""A pair's coupling length and crosstalk against its gap."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from imagewg_report.model.chart_data import Curve, GapCurves
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.design import coupling

_SOLVES, _POINTS = 15, 97


def gap_curves(section: CrossSection, band: Band, least_gap: float | None) -> tuple[GapCurves, ...]:
    """At each edge of the band, from no gap to well past the design's and the least one."""
    assert section.neighbour is not None
    marked = [section.neighbour.gap, least_gap or 0.0]
    widest = max(2 * marked[0], 1.4 * marked[1], section.height)
    nodes = widest * np.linspace(0, 1, _SOLVES) ** 2
    apart = np.abs(nodes[:, None] - marked).min(axis=1) > 1e-3 * widest
    nodes = np.unique([0.0, *nodes[apart], *marked])
    hertz = np.unique([band.low, band.high])
    pairs = [
        coupling.pair(section.with_parameter("gap", gap), hertz, draft=True)
        for gap in nodes.tolist()
    ]
    lengths = np.array(
        [np.where(p.coupling_is_unresolved, np.nan, p.coupling_length) for p in pairs]
    )
    gaps = np.union1d(np.linspace(0, widest, _POINTS), nodes)
    curves = []
    for frequency, solved in zip(hertz.tolist(), lengths.T, strict=True):
        length = _between(nodes, solved, gaps)
        crosstalk = coupling.to_decibels((section.neighbour.length or np.nan) / length)
        curves.append(GapCurves(frequency, Curve(gaps, length), Curve(gaps, crosstalk)))
    return tuple(curves)


def _between(nodes: FloatArray, lengths: FloatArray, gaps: FloatArray) -> FloatArray:
    """The coupling length, which is nearly exponential, between two nodes that have one."""
    known = np.isfinite(lengths)
    if known.sum() < 2:
        return np.full(gaps.shape, np.nan)
    spline = PchipInterpolator(nodes[known], np.log(lengths[known]), extrapolate=False)
    return np.where(np.interp(gaps, nodes, known) == 1, np.exp(spline(gaps)), np.nan)
