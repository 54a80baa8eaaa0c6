"""The array type of the physics code."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]


def broadcast_floats(*values: ArrayLike) -> tuple[FloatArray, ...]:
    """The values as arrays of doubles, all of one shape."""
    return tuple(np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))
