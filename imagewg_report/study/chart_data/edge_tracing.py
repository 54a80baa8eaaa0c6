"""Following the edges of a range of B over a/b, where they may start, end or jump."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise, zip_longest

import numpy as np
from scipy.interpolate import PchipInterpolator

from imagewg_report.model.chart_data import Curve
from imagewg_report.physics.arrays import FloatArray

Edges = tuple[float, ...]
"""The rising values of B at which something starts, stops, starts again, and so on."""

_STEEP = 0.27  # in ln B; a little over the change between two nodes where B goes as b/a
_UNBROKEN = 0.03  # in ln B, between two nodes that are as close as they get
_HALVINGS = 5
_TINY = 1e-9


class Trace:
    """Edges solved at some ratios, and at more of them wherever they change abruptly.

    Changes above B = `ceiling` are out of sight, and are not followed.
    """

    def __init__(
        self, solve: Callable[[float], Edges], nodes: Sequence[float], ceiling: float
    ) -> None:
        self._solve, self._ceiling = solve, ceiling
        self.solved: dict[float, Edges] = {}
        edges: Edges | None = None
        for ratio in reversed(nodes):
            # A narrower rod binds less, so what a wider one never reaches, it does not either.
            edges = self.solved[ratio] = () if edges == () else solve(ratio)
        for left, right in pairwise(nodes):
            self._refine(left, right, _HALVINGS)
        self.solved = dict(sorted(self.solved.items()))

    @property
    def breaks(self) -> list[float]:
        """The ratios at which an edge in sight starts, ends or jumps."""
        gaps = pairwise(self.solved)
        return [math.sqrt(left * right) for left, right in gaps if self._is_abrupt(left, right)]

    def curves(self, ratios: FloatArray, at_least: int = 1) -> list[Curve]:
        """Each edge in turn, with NaN where it does not exist and at a break itself."""
        count = max(at_least, *map(len, self.solved.values()))
        return [Curve(ratios, self._sample(place, ratios)) for place in range(count)]

    def _refine(self, left: float, right: float, halvings: int) -> None:
        if halvings and self._is_abrupt(left, right):
            middle = math.sqrt(left * right)
            self.solved[middle] = self._solve(middle)
            self._refine(left, middle, halvings - 1)
            self._refine(middle, right, halvings - 1)

    def _is_abrupt(self, left: float, right: float) -> bool:
        pairs = zip_longest(self.solved[left], self.solved[right], fillvalue=math.inf)
        return not all(self._are_close(*pair, _STEEP) for pair in pairs)

    def _are_close(self, one: float, other: float, step: float) -> bool:
        low, high = sorted((one, other))
        return low > self._ceiling or high < low * math.exp(step) + 1e-3 * self._ceiling

    def _runs(self, place: int) -> list[list[float]]:
        """The nodes of each unbroken piece of one edge."""
        runs: list[list[float]] = []
        last = None
        for ratio, edges in self.solved.items():
            if place < len(edges):
                if last is None or not self._continues(place, last, ratio):
                    runs.append([])
                runs[-1].append(ratio)
            last = ratio if place < len(edges) else None
        return runs

    def _continues(self, place: int, left: float, right: float) -> bool:
        step = _UNBROKEN if self._is_abrupt(left, right) else _STEEP
        return self._are_close(self.solved[left][place], self.solved[right][place], step)

    def _sample(self, place: int, ratios: FloatArray) -> FloatArray:
        values, nodes = np.full(ratios.shape, np.nan), list(self.solved)
        middles = [0, *(math.sqrt(left * right) for left, right in pairwise(nodes)), math.inf]
        for run in self._runs(place):
            start, stop = middles[nodes.index(run[0])], middles[nodes.index(run[-1]) + 1]
            within = (ratios > start) & (ratios < stop)
            logs = np.log([max(self.solved[ratio][place], _TINY) for ratio in run])
            if len(run) > 1:
                wanted = np.log(np.clip(ratios[within], run[0], run[-1]))
                logs = PchipInterpolator(np.log(run), logs)(wanted)
            values[within] = np.exp(logs)
        return np.where(values < 2 * _TINY, 0.0, values)
