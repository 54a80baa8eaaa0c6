"""The discretisation, the admittance matrix, and the searches for its zeros."""

import numpy as np

# A solve makes and frees many arrays of about 200 kB. glibc hands each back to the system, at a
# cost of up to a third of the solve, until it has seen a larger block freed: see mallopt(3).
np.empty(1_000_000)
