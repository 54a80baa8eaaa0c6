"""How the waves that a route's junctions scatter add up.

A junction scatters in proportion to its change of curvature, into waves that fall out of step with
the guided mode. Junctions within a quarter of that beat length add as fields, with their phase, so
that the two ends of a very short bend all but cancel. Those further apart add as powers.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from imagewg_report.model.network import BendResponse
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.loss import DECIBELS_PER_NEPER
from imagewg_report.physics.scaling import LIGHT_SPEED

_COHERENT = math.pi / 2  # where two fields add to the sum of their powers


@dataclass(frozen=True)
class Junctions:
    """A row for each junction, and a column for each frequency."""

    alone: FloatArray
    """The loss in dB that each would have by itself; NaN if it is unknown."""
    amplitudes: FloatArray
    phases: FloatArray
    """By which the scattered waves lag the guided mode, from the route's start."""

    @classmethod
    def of(
        cls,
        alone: FloatArray,
        signs: FloatArray,
        positions: FloatArray,
        straight: Any,
        bend: BendResponse,
    ) -> "Junctions":
        """Junctions with the signs of their changes of curvature, at positions in metres.

        By perturbation theory, a bend raises the index by the sum of each scattered wave's share of
        the power times its lack of index. That gives their mean lack, which is at least n − n_s.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            mean = (bend.n_eff - straight.n_eff) * DECIBELS_PER_NEPER / (2 * bend.junction)
        least = straight.n_eff - straight.surface_index
        lack = np.fmax(np.minimum(mean, straight.n_eff), least)
        phases = np.outer(positions, 2 * math.pi * straight.frequency * lack / LIGHT_SPEED)
        return cls(alone, signs[:, None] * np.sqrt(alone), phases)

    def losses(self) -> FloatArray:
        """Each junction's loss in dB. Those of a group share its loss in proportion."""
        losses = self.alone.copy()
        for column in range(losses.shape[1]):
            for rows in self._groups(column):
                fields = self.amplitudes[rows, column] * np.exp(1j * self.phases[rows, column])
                losses[rows, column] *= abs(fields.sum()) ** 2 / self.alone[rows, column].sum()
        return losses

    def interference(self) -> FloatArray:
        """In dB: the most that junctions add by interfering, where they are taken as powers.

        The scattered waves stay in step with each other for about one beat length.
        """
        rows = np.flatnonzero(np.nan_to_num(self.alone).any(axis=1))
        amplitudes, apart = np.nan_to_num(self.amplitudes[rows]), np.diff(self.phases[rows], axis=0)
        cross = 2 * amplitudes[1:] * amplitudes[:-1] * np.cos(apart)
        in_reach = (apart > _COHERENT) & (apart < 2 * math.pi) & (cross > 0)
        return np.asarray(np.where(in_reach, cross, 0).sum(axis=0))

    def _groups(self, column: int) -> Iterator[list[int]]:
        """The runs of two or more known junctions that add as fields."""
        rows = np.flatnonzero(self.alone[:, column] > 0)
        phases, first = self.phases[rows, column], 0
        while first < len(rows):
            stop = max(int(np.searchsorted(phases, phases[first] + _COHERENT)), first + 1)
            if stop > first + 1:
                yield rows[first:stop].tolist()
            first = stop
