"""The array type that the physics speaks in."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
