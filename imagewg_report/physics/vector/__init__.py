"""The full-vector solver for the open image guide: finite elements in y, exact in x.

Lengths are in units of the rod's height b, and frequencies are the normalised B.
docs/vector-solver.md gives the formulation and the measured accuracy.
"""

from .cutoff import Cutoff, cutoffs, frequency_at_index, single_mode_limit
from .dispersion import effective_index
from .errors import SolverError
from .field_pattern import Fields, fields
from .guide import SOLVABLE_RATIOS, VERIFIED_RATIOS, Guide, accuracy_warning
from .properties import Propagation, propagation

__all__ = [
    "SOLVABLE_RATIOS",
    "VERIFIED_RATIOS",
    "Cutoff",
    "Fields",
    "Guide",
    "Propagation",
    "SolverError",
    "accuracy_warning",
    "cutoffs",
    "effective_index",
    "fields",
    "frequency_at_index",
    "propagation",
    "single_mode_limit",
]
