"""A mode's energy and power over the cross-section, and the values that follow from them."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...arrays import FloatArray
from ..core.cross_section import HAIRLINE, Column
from ..core.grid import USUAL_RANK
from ..core.quadrature import gauss, graded_rule
from .mode_field import ModeField

_NODES = 8
_RATIO = 4.0
_FINEST = 1e-5

_RESOLVED = 4e-4
"""The distance from a metal edge down to which the grid gives the current accurately."""


class Integrals(NamedTuple):
    """The values that need no further solve, as `Propagation` defines them."""

    group_index: float
    rod_factor: float
    layer_factor: float
    sheet_factor: float
    ground_factor: float
    cover_factor: float
    wall_factor: float
    power_in_rod: float
    ex_share: float


def integrate(mode: ModeField) -> Integrals:
    """First-order perturbation theory: each value is an energy or a loss over the power."""
    total: dict[str, float] = defaultdict(float)
    for column in range(len(mode.columns)):
        for name, value in _over_column(mode, column).items():
            total[name] += value
    power = total["power"]
    return Integrals(
        group_index=total["energy"] / power,
        rod_factor=total["rod"] / (2 * power),
        layer_factor=total["layer"] / (2 * power),
        sheet_factor=total["sheet"] / (2 * power),
        ground_factor=total["ground"] / (2 * power),
        cover_factor=total["cover"] / (2 * power),
        wall_factor=total["wall"] / (2 * power),
        power_in_rod=min(max(total["power in rod"] / power, 0), 1),
        ex_share=_ex_share(total),
    )


def ex_share_in_rod(mode: ModeField) -> float:
    """The same `ex_share` alone, for a single rod, which is the first column."""
    return _ex_share(_over_column(mode, 0))


def _ex_share(total: dict[str, float]) -> float:
    return float(total["ex in rod"] / (total["ex in rod"] + total["ey in rod"]))


def _over_column(mode: ModeField, column: int) -> dict[str, float]:
    """The power, ∫ε·|E|² in each part, and ∫|H|² along each metal surface."""
    stack = mode.columns[column].stack
    harmonics = mode.slabs.of[stack].harmonics
    x, weights = _column_rule(mode, column)
    field = mode.in_column(column, x)

    # The Legendre polynomials are orthonormal, so a sum over rows is an integral over y.
    energy = stack.permittivities(harmonics.heights) * (field.intensity @ weights)
    flow = (field.ex * field.hy - field.ey * field.hx) @ weights
    total = {"energy": energy.sum(), "power": flow.sum()}
    for layer in stack.layers:
        rows = (layer.bottom < harmonics.heights) & (harmonics.heights < layer.top)
        total[layer.part] = energy[rows].sum()
        if layer.part == "rod":
            total["power in rod"] = flow[rows].sum()
            total["ex in rod"] = (field.ex[rows] ** 2 @ weights).sum()
            total["ey in rod"] = (field.ey[rows] ** 2 @ weights).sum()

    on_metal = harmonics.on_walls
    total["ground"], on_lid = ((on_metal @ field.hx) ** 2 + (on_metal @ field.hz) ** 2) @ weights
    if mode.guide.ceiling is not None:
        total["cover"] = on_lid
    if column and stack.floor > mode.columns[column - 1].stack.floor:
        total["wall"] = _down_wall(mode, column - 1)
        total["ground"] = _along_rim(mode, column)
    elif column and mode.guide.is_housed:
        _, hy, hz = _on_wall(mode, column)
        total["wall"] = hy @ hy + hz @ hz
    return total


def _on_wall(mode: ModeField, column: int) -> tuple[Column, FloatArray, FloatArray]:
    """The column that gives H on the wall to the right of this one, and Hy and Hz there."""
    if mode.columns[column].width <= HAIRLINE:  # H is the same on the rod's face, and surer.
        column -= 1
    inner = mode.columns[column]
    field = mode.in_column(column, np.array([inner.width]))
    return inner, field.hy[:, 0], field.hz[:, 0]


def _down_wall(mode: ModeField, column: int) -> float:
    """∫|H|² over the wall on the right of a column, under the next column's floor."""
    rim = mode.columns[column + 1].stack.floor
    inner, hy, hz = _on_wall(mode, column)
    harmonics = mode.slabs.of[inner.stack].harmonics

    depths = rim - harmonics.tops
    nearest = depths[depths <= min(_RESOLVED, (rim - inner.stack.floor) / _RATIO)].max()
    points, weights = gauss(_NODES)
    half = (_RATIO - 1) * nearest / 2
    panel = harmonics.sampler(rim - nearest - half * (1 + points))
    resolved = (hy**2 + hz**2)[harmonics.heights < rim - nearest].sum()
    return float(resolved + _at_edge(panel @ hy, panel @ hz, half * weights))


def _along_rim(mode: ModeField, column: int) -> float:
    """∫|H|² over the floor of the last column, which starts at the top of a wall."""
    stack = mode.columns[column].stack
    nearest = min(_RESOLVED, (stack.floor - mode.columns[column - 1].stack.floor) / _RATIO)
    x, weights = (rule[_NODES:] for rule in graded_rule(mode.extent, nearest, _NODES, _RATIO))
    field = mode.in_column(column, x)
    on_floor = mode.slabs.of[stack].harmonics.on_walls[0]
    hx, hz = on_floor @ field.hx, on_floor @ field.hz
    return float((hx**2 + hz**2) @ weights + _at_edge(hx[:_NODES], hz[:_NODES], weights[:_NODES]))


def _at_edge(transverse: FloatArray, hz: FloatArray, weights: FloatArray) -> float:
    """∫|H|² from a right-angled metal edge out to r, from H on the next panel, r to 4r.

    The transverse H goes as r^(−1/3) there, which no grid resolves, and Hz is constant.
    """
    return float((transverse**2 / (_RATIO ** (1 / 3) - 1) + hz**2 / (_RATIO - 1)) @ weights)


def _nodes(mode: ModeField) -> int:
    """The number of Gauss nodes in a panel: more for a mode with more lobes."""
    return _NODES + 3 * min(max(mode.branch.rank - USUAL_RANK, 0), 100)


def _column_rule(mode: ModeField, column: int) -> tuple[FloatArray, FloatArray]:
    """Nodes and weights across a column, graded towards each of its faces."""
    width, nodes = mode.columns[column].width, _nodes(mode)
    if column == 0:
        depths, weights = graded_rule(width, _FINEST, nodes, _RATIO)
        return width - depths, weights
    if math.isinf(width):
        return graded_rule(mode.extent, _FINEST, nodes, _RATIO)
    depths, weights = graded_rule(width / 2, _FINEST, nodes, _RATIO)
    return np.append(depths, width - depths), np.tile(weights, 2)
