"""The full-vector solver for the image guide and its family: finite elements in y, exact in x.

Lengths are in units of the rod's height b, and frequencies are the normalised B.

A cross-section is a row of columns (`core/cross_section`). At each frequency, each column has its
slab modes (`core/slab`), whose profiles in x are exact (`core/profile`). They give an admittance
matrix on the faces between the columns (`core/admittance`), whose zeros are the guide's modes
(`core/branch`). `derived` has what follows from a mode's field.

Under the single-mode limit `even1` is the dominant mode, Ey11. Above it, it is only the highest of
its class: in a wide rod on a thick, light sheet or layer, that can be Ex21.

Nothing is random, so results repeat to the bit on one installation with one BLAS thread.
docs/methods.md gives the range and the measured accuracy.
"""

from .bend.accuracy import bend_accuracy_warning
from .bend.following import MOST_RADIATION
from .bend.mode import JUNCTION_RADIATION, LEAST_RADIATION, BentMode, bent_mode, junction_db
from .bend.pattern import BentFields, bent_fields
from .core.discretisation import forget_grids
from .cutoff import (
    Cutoff,
    Onset,
    backward_onset,
    cutoffs,
    frequency_at_index,
    guided_ranges,
    housing_cutoffs,
    onset,
    single_mode_limit,
    usable_range,
)
from .dispersion import count_modes, effective_index, surface_index
from .errors import NoBentMode, SolverError
from .field_pattern import Fields, fields
from .guide import Guide
from .leakage import SLOW_LEAKAGE, LeakyMode, leaky_modes
from .pair import pair_indices
from .properties import LossFactors, Propagation, loss_factors, propagation
from .validity import SOLVABLE_RATIOS, VERIFIED_RATIOS, accuracy_warning, require_solvable

__all__ = [
    "JUNCTION_RADIATION",
    "LEAST_RADIATION",
    "MOST_RADIATION",
    "SLOW_LEAKAGE",
    "SOLVABLE_RATIOS",
    "VERIFIED_RATIOS",
    "BentFields",
    "BentMode",
    "Cutoff",
    "Fields",
    "Guide",
    "LeakyMode",
    "LossFactors",
    "NoBentMode",
    "Onset",
    "Propagation",
    "SolverError",
    "accuracy_warning",
    "backward_onset",
    "bend_accuracy_warning",
    "bent_fields",
    "bent_mode",
    "count_modes",
    "cutoffs",
    "effective_index",
    "fields",
    "forget_grids",
    "frequency_at_index",
    "guided_ranges",
    "housing_cutoffs",
    "junction_db",
    "leaky_modes",
    "loss_factors",
    "onset",
    "pair_indices",
    "propagation",
    "require_solvable",
    "single_mode_limit",
    "surface_index",
    "usable_range",
]
