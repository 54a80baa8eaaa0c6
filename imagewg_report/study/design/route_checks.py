"""What to watch out for on a route: its bends, and where it comes close to itself."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.notices import Notice
from imagewg_report.model.route import LEAST_RADIATION, Route, centre_line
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


def route_notices(section: CrossSection, route: Route, analysis: Analysis) -> Iterator[Notice]:
    in_band = analysis.across_band
    for bend in in_band.route.bends if in_band.route else ():
        bound = np.isfinite(in_band.conductor_loss)
        if np.isnan(bend.n_eff[bound]).any():
            yield Notice.of("bend_too_tight", radius=bend.radius)
        elif np.isnan(bend.junction[bound]).any():
            radiation = float(bend.radiation[bound].max())
            yield Notice.of("junction_unknown", radius=bend.radius, radiation=radiation)
        elif bound.any() and (radiation := float(bend.radiation[bound].max())) > LEAST_RADIATION:
            yield Notice.of("bend_radiates", radius=bend.radius, radiation=radiation)

    if approach := closest_approach(route):
        segments = {"first": approach.first, "second": approach.second}
        gap, clearance = (
            approach.distance - section.width,
            np.nan_to_num(in_band.clearance_side).max(),
        )
        if gap <= 0:
            closes = approach.first == approach.second
            yield Notice.of("route_closes" if closes else "route_crosses", **segments)
        elif gap < clearance:
            yield Notice.of("route_too_close", gap=gap, clearance=float(clearance), **segments)


def closest_approach(route: Route) -> Approach | None:
    """Where a route comes nearest to itself after it has turned back, if it does."""
    stations = centre_line(route)
    positions = np.array([each.position for each in stations])
    along = np.array([each.distance for each in stations])
    found = []
    for i in range(len(stations) - 3):
        later = np.s_[i + 2 :]
        distances, here, there = _between(positions[i], positions[i + 1], positions[later])
        ways = along[later][:-1] + there * np.diff(along[later])
        ways -= along[i] + here * (along[i + 1] - along[i])
        distances = np.where(ways > _TURNED_BACK * distances, distances, np.inf)
        if np.isfinite(distances[j := int(distances.argmin())]):
            numbers = stations[i + 1].segment + 1, stations[i + 3 + j].segment + 1
            found.append(Approach(float(distances[j]), *numbers))
    return min(found, default=None)


def _between(start: complex, end: complex, line: Positions) -> tuple[FloatArray, ...]:
    """The distance from a chord to each chord of a polyline, and how far along both it is least."""
    chord, starts, chords = end - start, line[:-1], np.diff(line)
    zeros, ones = np.zeros(len(chords)), np.ones(len(chords))

    with np.errstate(divide="ignore", invalid="ignore"):  # parallel chords do not cross
        crossing = np.clip(
            np.nan_to_num(((starts - start) / chords).imag / (chord / chords).imag), 0, 1
        )
    here = np.array(
        [zeros, ones, _foot(starts, start, chord), _foot(line[1:], start, chord), crossing]
    )
    there = _foot(start + here * chord, starts, chords)
    distances = abs(start + here * chord - starts - there * chords)
    least = distances.argmin(axis=0), np.arange(len(chords))
    return distances[least], here[least], there[least]


def _foot(point: ArrayLike, start: ArrayLike, chord: ArrayLike) -> FloatArray:
    """How far along a chord, from 0 to 1, it is nearest to a point."""
    return np.asarray(np.clip(np.real(np.subtract(point, start) / np.asarray(chord)), 0, 1))
