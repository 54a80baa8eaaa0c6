"""The full-vector modes of one guide against B, at the lower accuracy that a drawing needs."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from imagewg_report.model.chart_data import MAX_CHARTED_MODES, Curve, LeftOut, ModeCurves
from imagewg_report.physics import vector
from imagewg_report.physics.modes import VECTOR_MODES
from imagewg_report.study.chart_data.edge_tracing import Edges

_POINTS = 97


def drawn_modes(listed: Sequence[str]) -> tuple[str, ...]:
    """The modes that a chart draws if they fall inside it, with the dominant one first."""
    return tuple(dict.fromkeys([*VECTOR_MODES, *listed[:MAX_CHARTED_MODES]]))


def guided_edges(guide: vector.Guide, mode: str, top: float) -> Edges:
    """Each B under `top` at which a mode starts or stops being guided."""
    ranges = vector.guided_ranges(guide, mode, top, draft=True)
    return tuple(edge for each in ranges for edge in each if edge < top)


def left_out(guide: vector.Guide, drawn: Collection[str], bottom: float, top: float) -> LeftOut:
    """The higher modes that are guided somewhere in a range of B, except those that are drawn."""

    def is_guided(mode: str) -> bool:
        return any(stop > bottom for _, stop in vector.guided_ranges(guide, mode, top, draft=True))

    try:
        counts = vector.count_modes(guide, top)
        if guide.sheet_thickness:  # a mode may have come and gone under the top
            for symmetry in counts:
                while is_guided(f"{symmetry}{counts[symmetry] + 1}"):
                    counts[symmetry] += 1
    except vector.SolverError:
        return None
    names = (f"{each}{rank}" for each in ("odd", "even") for rank in range(1, counts[each] + 1))
    return tuple(name for name in names if name != "even1" and name not in drawn)


def dominant(guide: vector.Guide, bottom: float, top: float) -> Curve:
    """The index of even1 against B."""
    frequencies = np.linspace(bottom, top, _POINTS)
    return Curve(frequencies, vector.effective_index(guide, "even1", frequencies, draft=True))


def rod_dispersion(guide: vector.Guide, listed: Sequence[str], top: float) -> ModeCurves:
    """The modes of a guide from B = 0 up to `top`."""
    edges = {mode: guided_edges(guide, mode, top) for mode in drawn_modes(listed)[1:]}
    return dispersion(guide, edges, 0.0, top)


def dispersion(
    guide: vector.Guide, edges: Mapping[str, Edges], bottom: float, top: float
) -> ModeCurves:
    """The index against B of even1, and of the higher modes whose guided ranges are given."""
    curves = {"even1": dominant(guide, bottom, top)}
    for mode, each in edges.items():
        ends = np.clip([*each, top], bottom, top).tolist()
        ranges = zip(ends[::2], ends[1::2], strict=False)
        if pieces := [_piece(guide, mode, start, stop) for start, stop in ranges if start < stop]:
            parted = [np.append(piece, [[piece.x[-1]], [np.nan]], axis=1) for piece in pieces]
            curves[mode] = Curve(*np.hstack(parted)[:, :-1])
    surface = None
    if guide.sheet_thickness:
        frequencies = curves["even1"].x
        surface = Curve(frequencies, vector.surface_index(guide, frequencies, draft=True))
    return ModeCurves(curves, surface, left_out(guide, edges, bottom, top))


def _piece(guide: vector.Guide, mode: str, start: float, stop: float) -> Curve:
    """A mode over one range in which it is guided. At a cut-off itself, its index is n_s or 0."""
    frequencies = np.linspace(start, stop, _POINTS)
    indices = vector.effective_index(guide, mode, frequencies, draft=True)
    if (cut_off := np.isnan(indices)).any():
        surface = vector.surface_index(guide, frequencies[cut_off], draft=True)
        indices[cut_off] = 0 if guide.is_housed and not guide.damped else surface
    return Curve(frequencies, indices)
