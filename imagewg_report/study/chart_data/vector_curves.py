"""Curves of the full-vector solver, at the lower accuracy that a drawing needs."""

import math
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from imagewg_report.model.chart_data import (
    Boundaries,
    Curve,
    DesignCurves,
    FieldMap,
    ModeChart,
    Stretch,
)
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import EY11
from imagewg_report.study.chart_data import edc_curves
from imagewg_report.study.design.band_edges import guide_of

_SOLVES_PER_OCTAVE = 3
_POINTS = 97
_SPREAD = 2.0  # a design's mode chart spans this factor of a/b either way


def boundaries(guide: vector.Guide, span: tuple[float, float], min_index: float) -> Boundaries:
    """Cut-offs over a span of a/b, for guides that are otherwise like the one given."""
    octaves = np.log2(span) * _SOLVES_PER_OCTAVE
    nodes = np.arange(math.floor(octaves[0]), math.ceil(octaves[1]) + 1) / _SOLVES_PER_OCTAVE
    solved = np.unique(np.clip(2**nodes, *vector.SOLVABLE_RATIOS))
    guides = [replace(guide, aspect_ratio=ratio) for ratio in solved.tolist()]
    modes = [vector.cutoffs(each, draft=True) for each in guides]
    ratios = np.union1d(np.geomspace(*span, _POINTS), np.clip(1, *span))

    def smooth(values: list[float]) -> Curve:
        if np.isnan(values).any():
            return Curve(ratios, np.full(ratios.shape, np.nan))
        spline = PchipInterpolator(np.log(solved), np.log(values))
        return Curve(ratios, np.exp(spline(np.log(ratios))))

    cutoffs = {name: smooth([each[name].frequency for each in modes]) for name in modes[0]}
    odd, even = cutoffs["odd1"].y, cutoffs["even2"].y
    first = np.where(odd <= even, "odd1", "even2").tolist()
    nearest = np.interp(np.log(ratios), np.log(solved), np.arange(len(solved))).round().astype(int)
    kinds = [(name, modes[node][name].resembles) for name, node in zip(first, nearest, strict=True)]
    return Boundaries(
        cutoffs,
        Curve(ratios, np.minimum(odd, even)),
        smooth([vector.frequency_at_index(each, min_index, draft=True) for each in guides]),
        _stretches(ratios, kinds),
    )


def dispersion(
    guide: vector.Guide, modes: tuple[str, ...], bottom: float, top: float
) -> dict[str, Curve]:
    """Each mode's index against B, from its cut-off or `bottom` up to `top`."""
    starts = {"even1": bottom}
    if modes != ("even1",):
        starts |= {name: cut.frequency for name, cut in vector.cutoffs(guide, draft=True).items()}
    curves = {}
    for mode in modes:
        if starts[mode] < top:
            frequencies = np.linspace(starts[mode], top, _POINTS)
            indices = vector.effective_index(guide, mode, frequencies, draft=True)
            curves[mode] = Curve(frequencies, np.fmax(indices, 1))  # 1 at the cut-off itself
    return curves


def design_curves(
    section: CrossSection, band: Band, limits: ModeLimits, min_index: float
) -> DesignCurves:
    """A design's mode chart, dispersion and fields."""
    guide, limit = guide_of(section), limits.single_mode_limit
    low, high = band.low / section.hz_per_B, band.high / section.hz_per_B
    narrowest, widest = vector.SOLVABLE_RATIOS
    span = max(guide.aspect_ratio / _SPREAD, narrowest), min(guide.aspect_ratio * _SPREAD, widest)
    chart = ModeChart(
        section.material,
        edc_curves.boundaries(guide.permittivity, span, (), min_index),
        boundaries(guide, span, min_index),
    )
    bottom, top = 0.75 * min(low, limits.usable_from or low), 1.3 * max(high, limit)
    centre, first = (low + high) / 2, limits.first_higher_modes[0]
    bound = vector.effective_index(guide, "even1", centre, draft=True) > 1.001
    return DesignCurves(
        chart,
        edc_curves.dispersion(EY11, guide.permittivity, guide.aspect_ratio, top),
        dispersion(guide, ("even1", first), bottom, top),
        (
            _field_map(guide, "even1", centre if bound else max(centre, limit)),
            _field_map(guide, first, max(1.1 * limit, high)),
        ),
    )


def _field_map(guide: vector.Guide, mode: str, frequency: float) -> FieldMap:
    ratio = guide.aspect_ratio
    margin = 0.8 * max(1, ratio / 2)
    side = max(margin, 0.8 * (guide.top + margin) - ratio)
    right = edc_curves.sample_axis([0, ratio, ratio + side], 14)
    x = np.union1d(-right, right)
    y = edc_curves.sample_axis([guide.layer_thickness, guide.top, guide.top + margin], 16)
    if guide.layer_thickness:
        y = np.append(edc_curves.sample_axis([0, guide.layer_thickness], 2), y)
    field = vector.fields(guide, mode, frequency, x, y)
    return FieldMap(mode, frequency, x, y, field.ex, field.ey, field.ez)


def _stretches(ratios: FloatArray, kinds: list[tuple[str, tuple[str, ...]]]) -> tuple[Stretch, ...]:
    """The runs of a/b over which the first higher mode keeps its name and its character."""
    runs = [(kind, len(list(run))) for kind, run in groupby(kinds)]
    ends = np.minimum(np.cumsum([0, *(length for _, length in runs)]), len(ratios) - 1)
    return tuple(
        Stretch(low, high, *kind)
        for (kind, _), (low, high) in zip(runs, pairwise(ratios[ends].tolist()), strict=True)
    )
