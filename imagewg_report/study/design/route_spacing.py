"""Where a route comes closest to itself."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from imagewg_report.model.route import Route, centre_line
from imagewg_report.physics.arrays import FloatArray

Positions = NDArray[np.complex128]

_TURNED_BACK = 1.55
"""Two points face each other if the way between them is this many times their distance apart.
It is π/2 across a U-turn, and at most √2 round a right angle."""


class Approach(NamedTuple):
    """The least distance between the centre lines of two segments, which are counted from 1."""

    distance: float
    first: int
    second: int


@lru_cache(maxsize=16)
def closest_approach(route: Route) -> Approach | None:
    """Where a route comes nearest to itself after it has turned back; the first crossing, if any.

    Each chord is compared only with those that are near enough to beat the least distance so far.
    """
    stations = centre_line(route)
    positions = np.array([each.position for each in stations])
    along = np.array([each.distance for each in stations])
    starts, chords, lengths = positions[:-1], np.diff(positions), np.diff(along)
    middles = starts + chords / 2
    best = Approach(np.inf, 0, 0)
    for i in range(len(chords) - 2):
        later = np.arange(i + 2, len(chords))
        reach = abs(middles[later] - middles[i]) - (lengths[later] + lengths[i]) / 2
        later = later[
            (reach < best.distance) & (_TURNED_BACK * reach < along[later + 1] - along[i])
        ]
        if not len(later):
            continue
        distances, here, there = _between(starts[i], chords[i], starts[later], chords[later])
        ways = along[later] + there * lengths[later] - along[i] - here * lengths[i]
        distances = np.where(ways > _TURNED_BACK * distances, distances, np.inf)
        touching = np.flatnonzero(distances < 1e-9 * lengths[i])
        j = touching[0] if len(touching) else distances.argmin()
        numbers = stations[i + 1].segment + 1, stations[later[j] + 1].segment + 1
        best = min(best, Approach(float(distances[j]), *numbers))
        if len(touching):
            break
    return best if best.first else None


def _between(
    start: complex, chord: complex, starts: Positions, chords: Positions
) -> tuple[FloatArray, ...]:
    """The distance from a chord to each of some others, and how far along both it is least."""
    zeros, ones = np.zeros(len(chords)), np.ones(len(chords))
    with np.errstate(divide="ignore", invalid="ignore"):  # parallel chords do not cross
        crossing = np.nan_to_num(((starts - start) / chords).imag / (chord / chords).imag)
    ends = _foot(starts, start, chord), _foot(starts + chords, start, chord)
    here = np.array([zeros, ones, *ends, np.clip(crossing, 0, 1)])
    there = _foot(start + here * chord, starts, chords)
    distances = abs(start + here * chord - starts - there * chords)
    least = distances.argmin(axis=0), np.arange(len(chords))
    return distances[least], here[least], there[least]


def _foot(point: ArrayLike, start: ArrayLike, chord: ArrayLike) -> FloatArray:
    """How far along a chord, from 0 to 1, it is nearest to a point."""
    return np.asarray(np.clip(np.real(np.subtract(point, start) / np.asarray(chord)), 0, 1))
