"""The full-vector curves of a mode chart: cut-offs and the usable range, against a/b."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from imagewg_report.model.chart_data import Boundaries, Curve, Stretch
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import VECTOR_MODES
from imagewg_report.study.chart_data.edge_tracing import Edges, Trace
from imagewg_report.study.chart_data.vector_curves import drawn_modes, guided_edges, left_out

_SOLVES_PER_OCTAVE = 3
_POINTS = 97
_BEYOND = 1.4  # edges are solved this far above the ceiling, so that they leave the chart unbroken
_NEAR_WALL = (0.92, 0.97, 0.99)  # cut-offs change fast as the air beside a wall closes
_CONTENDERS = ("odd1", "even2")
_HIGHEST_B = 20.0


def material_boundaries(
    guide: vector.Guide, span: tuple[float, float], min_index: float, listed: Sequence[str]
) -> tuple[Boundaries, float]:
    """A bare rod's cut-offs, and the B at which their chart ends."""
    found = boundaries(guide, span, min_index, listed, _HIGHEST_B)
    starts = [found.cutoffs[mode].y for mode in listed if mode in found.cutoffs]
    top = found.round_top(*(np.nanmin(each) for each in starts if np.isfinite(each).any()))
    return counted(found, guide, 0.0, top), top


def counted(found: Boundaries, guide: vector.Guide, bottom: float, top: float) -> Boundaries:
    """The same, with the modes that a chart of this extent leaves out. The widest rod has most."""
    widest = replace(guide, aspect_ratio=min(found.limit.x[-1].item(), vector.SOLVABLE_RATIOS[1]))
    return replace(found, left_out=left_out(widest, found.cutoffs, bottom, top))


def boundaries(
    guide: vector.Guide,
    span: tuple[float, float],
    min_index: float,
    listed: Sequence[str],
    ceiling: float,
) -> Boundaries:
    """Cut-offs up to B = `ceiling` over a span of a/b, with all else as in the guide given."""
    shapes, nodes = _Shapes(guide, min_index, _BEYOND * ceiling), _nodes(guide, span)
    modes = {
        mode: Trace(partial(shapes.guided, mode), nodes, ceiling)
        for mode in drawn_modes(listed)[1:]
    }
    usable = Trace(shapes.usable, nodes, ceiling)

    traces = (usable, *modes.values())
    breaks = np.array([at for each in traces for at in each.breaks if span[0] < at < span[1]])
    beside = np.outer(breaks, [1 - 1e-6, 1, 1 + 1e-6]).ravel()
    ratios = np.union1d(np.geomspace(*span, _POINTS), [np.clip(1, *span), *beside])
    edges = {mode: trace.curves(ratios) for mode, trace in modes.items()}
    odd, even = (edges[mode][0].y for mode in _CONTENDERS)
    limit = Curve(ratios, np.where(np.isin(ratios, breaks), np.nan, np.fmin(odd, even)))
    first = np.where(odd == limit.y, *_CONTENDERS)
    known = np.isfinite(limit.y)
    start, stop = usable.curves(ratios, at_least=2)
    return Boundaries(
        cutoffs={mode: curves[0] for mode, curves in edges.items()},
        limit=limit,
        usable_from=start,
        stretches=_stretches(ratios[known], first[known].tolist(), modes, shapes),
        usable_to=stop if np.isfinite(stop.y).any() else None,
        later_edges={mode: tuple(curves[1:]) for mode, curves in edges.items() if curves[1:]},
    )


class _Shapes:
    """Draft solves of one guide at other aspect ratios. Each starts from the nearest ones."""

    def __init__(self, guide: vector.Guide, min_index: float, top: float) -> None:
        self._guide, self._min_index, self._top = guide, min_index, top
        self._onsets: dict[str, dict[float, vector.Onset]] = {mode: {} for mode in VECTOR_MODES}
        self._starts: dict[float, float] = {}
        self._resembles: dict[tuple[str, float], tuple[str, ...]] = {}

    def guided(self, mode: str, ratio: float) -> Edges:
        if self._guide.sheet_thickness or mode not in VECTOR_MODES:
            return guided_edges(self._at(ratio), mode, self._top)
        return (self._onset(mode, ratio).frequency,)

    def usable(self, ratio: float) -> Edges:
        near = _guess(self._starts, ratio)
        ends = vector.usable_range(self._at(ratio), self._min_index, draft=True, near=near)
        self._starts[ratio] = ends[0]
        return tuple(end for end in ends if math.isfinite(end))

    def resembles(self, mode: str, ratio: float) -> tuple[str, ...]:
        if (mode, ratio) not in self._resembles:
            onset = self._onset(mode, ratio)
            is_guided = math.isfinite(onset.frequency)
            self._resembles[mode, ratio] = onset.described().resembles if is_guided else (mode,)
        return self._resembles[mode, ratio]

    def _onset(self, mode: str, ratio: float) -> vector.Onset:
        onsets = self._onsets[mode]
        if ratio not in onsets:
            near = _guess({node: onset.frequency for node, onset in onsets.items()}, ratio)
            onsets[ratio] = vector.onset(self._at(ratio), mode, draft=True, near=near)
        return onsets[ratio]

    def _at(self, ratio: float) -> vector.Guide:
        return replace(self._guide, aspect_ratio=ratio)


def _guess(solved: Mapping[float, float], ratio: float) -> float | None:
    """B at a ratio, by the power law through the two nearest ratios that have a B."""
    known = (node for node, B in solved.items() if 0 < B < math.inf)
    match sorted(known, key=lambda node: abs(math.log(node / ratio))):
        case [first, second, *_]:
            power = math.log(solved[second] / solved[first]) / math.log(second / first)
            return solved[first] * math.pow(ratio / first, np.clip(power, -3, 3))
    return None


def _nodes(guide: vector.Guide, span: tuple[float, float]) -> list[float]:
    """The ratios that are solved first."""
    octaves = np.log2(span) * _SOLVES_PER_OCTAVE
    steps = np.arange(math.floor(octaves[0]), math.ceil(octaves[1]) + 1)
    nodes = 2 ** (steps / _SOLVES_PER_OCTAVE)
    if (wall := guide.wall) and nodes[-1] > _NEAR_WALL[0] * wall:
        nodes = np.append(nodes[nodes < 0.9 * wall], wall * np.array([*_NEAR_WALL, 1]))
    return [float(ratio) for ratio in np.unique(np.clip(nodes, *vector.SOLVABLE_RATIOS))]


def _stretches(
    ratios: FloatArray, first: list[str], modes: Mapping[str, Trace], shapes: _Shapes
) -> tuple[Stretch, ...]:
    """The runs of a/b over which the first higher mode keeps its name and its character."""

    def kind(mode: str, ratio: float) -> tuple[str, tuple[str, ...]]:
        guided = (node for node, edges in modes[mode].solved.items() if edges)
        nearest = min(guided, key=lambda node: abs(math.log(node / ratio)))
        return mode, shapes.resembles(mode, nearest)

    if not first:
        return ()
    runs = [(key, len(list(run))) for key, run in groupby(map(kind, first, ratios.tolist()))]
    ends = np.minimum(np.cumsum([0, *(length for _, length in runs)]), len(ratios) - 1)
    return tuple(
        Stretch(low, high, *key)
        for (key, _), (low, high) in zip(runs, pairwise(ratios[ends].tolist()), strict=True)
    )
