"""Where a field is sampled, and how much of that a plot needs. Lengths are in units of b."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from imagewg_report.physics.arrays import FloatArray

_INSET = 1e-4  # a sample stands just either side of a face, to show a jump
_POINTS, _POINTS_IF_THIN, _POINTS_OUTSIDE = 12, 3, 24


def samples(faces: Iterable[float], end: float) -> FloatArray:
    """From 0 to the end: evenly between faces, and ever further apart beyond the last one."""
    edges = np.unique([0, *(face for face in faces if face < end)])
    shares = [
        np.linspace(0, 1, _POINTS if high - low > 0.25 else _POINTS_IF_THIN)
        for low, high in pairwise(edges)
    ]
    shares.append(np.linspace(0, 1, _POINTS_OUTSIDE) ** 1.6)
    return np.concatenate(
        [
            low + (high - low) * np.clip(each, _INSET, 1 - _INSET)
            for (low, high), each in zip(pairwise([*edges, end]), shares, strict=True)
            if high - low > 1e-9
        ]
    )


def window(
    x: FloatArray, y: FloatArray, strong: np.typing.NDArray[np.bool_], right: float, top: float
) -> tuple[slice, slice]:
    """The rows and columns that hold the strong samples and a corner, and one more of each.

    x is symmetric about 0, and so is the window.
    """
    across = abs(x[strong.any(axis=0)]).max(initial=right)
    up = y[strong.any(axis=1)].max(initial=top)
    spare = max(len(x) - int(np.searchsorted(x, across)) - 2, 0)
    return slice(0, int(np.searchsorted(y, up)) + 2), slice(spare, len(x) - spare)
