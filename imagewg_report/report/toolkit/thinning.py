"""Fewer points along an SVG path, with no change that shows.

Matplotlib simplifies only long lines, and no filled shape.
"""

import re

import numpy as np

_POLYLINE = re.compile(r"M(?: \S+ \S+ L){8,} \S+ \S+")
_TOLERANCE = 0.04
"""How far a pass may move the line, in points."""
_PASSES = 4


def thinned(path: str) -> str:
    """A path's `d`, without the points that lie on the line between their neighbours.

    >>> thinned("M " + " L ".join(f"{x} {abs(x)}" for x in range(-8, 9)) + " z")
    'M -8 8 L 0 0 L 8 8 z'
    """
    return _POLYLINE.sub(lambda polyline: _thinned_polyline(polyline[0]), path)


def _thinned_polyline(polyline: str) -> str:
    texts = polyline.removeprefix("M ").split(" L ")
    points = np.array(" ".join(texts).split(), dtype=float).view(complex)
    kept = np.arange(len(points))
    for _ in range(_PASSES):  # each tries every other point, so that its neighbours stay
        before, middle, after = points[kept[:-2:2]], points[kept[1:-1:2]], points[kept[2::2]]
        chord = after - before
        along = ((middle - before) * chord.conj()).real / np.fmax(np.abs(chord) ** 2, 1e-12)
        distance = np.abs(before + np.clip(along, 0, 1) * chord - middle)
        kept = np.delete(kept, 1 + 2 * np.flatnonzero(distance < _TOLERANCE))
    return "M " + " L ".join(texts[place] for place in kept)
