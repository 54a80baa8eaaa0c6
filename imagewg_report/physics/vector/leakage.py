"""The modes that are cut off, but lose their power sideways only slowly.

Without the outgoing slab modes the problem is lossless, and its modes can be counted. Each then
starts Newton's method for a complex β, with those waves put back. That is a search, and no proof
that none is missed. A mode that leaks fast has no solution in the last 1 or 2 % under its cut-off.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..modes import Symmetry
from .core.admittance import Admittance
from .core.branch import CUT_OFF, branch
from .core.discretisation import Slabs
from .core.grid import DRAFT
from .core.root_finding import rising_zero
from .guide import Guide
from .validity import checked, require_solvable

SLOW_LEAKAGE = 3.0
"""The leakage, in dB per free-space wavelength, under which a mode counts as slowly leaking."""

_DB_PER_WAVELENGTH = 40 * math.pi / math.log(10)
"""The attenuation of a wave whose index has an imaginary part of 1."""

_LOWEST_INDEX = 0.05
_ITERATIONS = 25
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class LeakyMode:
    """A mode under the surface wave's index, which feeds a wave that runs off sideways."""

    symmetry: Symmetry

    n_eff: float
    """The real part of its effective index, to about 1e-3."""

    leakage: float
    """Its attenuation by leakage alone, in dB per free-space wavelength."""


def leaky_modes(
    guide: Guide, frequency: float, *, max_leakage: float = SLOW_LEAKAGE
) -> list[LeakyMode]:
    """The slowly leaking modes of a guide with a sheet or a cover, by falling index.

    Those with 1 < n_eff < n_s cannot radiate upwards, and leak only into the sheet. A cover stops
    upward radiation under n_eff = 1 too, so there the search goes on down to the index of the
    second parallel-plate mode. If the cover touches a plain rod, such modes do not leak at all.

    Args:
        guide: The cross-section. In a housing, or with no sheet and no cover, the list is empty.
        frequency: The normalised frequency B.
        max_leakage: The greatest leakage of interest, in dB per free-space wavelength. Above the
            default, 3, some modes may be missed.

    >>> [mode] = leaky_modes(Guide(2.08, 0.3, cover_height=1), 3.0)
    >>> mode.symmetry, round(mode.n_eff, 2), round(mode.leakage, 6)
    ('odd', 0.99, 0.0)
    """
    B = float(checked(frequency))
    require_solvable(guide)
    if guide.is_housed or (not guide.sheet_thickness and guide.cover_height is None):
        return []
    dominant = branch(guide, "even1", DRAFT + 1, B, highest_rank=math.inf)
    slabs = dominant.slabs(max(B, dominant.B_range[0]))
    n_s = slabs.index(0)
    lowest = 1 - n_s**2
    if guide.cover_height is not None:
        outside = slabs.of[dominant.section.surroundings]
        second = -np.sort(outside.kappa2(slabs.wave(0)))[1] / slabs.k0**2
        lowest = max(min(lowest, second), _LOWEST_INDEX**2 - n_s**2)

    modes = []
    classes: tuple[Symmetry, ...] = ("even", "odd")
    for symmetry in classes:
        for excess in _complex_roots(dominant.sibling(symmetry, 1).admittance, slabs, lowest):
            index = cmath.sqrt(n_s**2 + excess)
            leakage = _DB_PER_WAVELENGTH * abs(index.imag)
            if leakage <= max_leakage:
                modes.append(LeakyMode(symmetry, index.real, leakage))
    return sorted(modes, key=lambda mode: -mode.n_eff)


def _complex_roots(admittance: Admittance, slabs: Slabs, lowest: float) -> list[complex]:
    """n_eff² − n_s² of each leaky mode whose real part lies between `lowest` and 0."""
    roots: list[complex] = []
    for rank, start in _lossless_roots(admittance, slabs, lowest):
        root = _refine(admittance, slabs, start, rank)
        is_wanted = root is not None and lowest < root.real < 0 and root.imag < _TOLERANCE
        if root and is_wanted and all(abs(root - other) > 100 * _TOLERANCE for other in roots):
            roots.append(root)
    return roots


def _lossless_roots(
    admittance: Admittance, slabs: Slabs, lowest: float
) -> Iterator[tuple[int, float]]:
    """The rank and excess of each mode with the outgoing waves left out; these can be counted."""
    if lowest > -_TOLERANCE:
        return
    low, high = lowest * (1 - 1e-4), lowest * 1e-9
    for rank in range(admittance.count(slabs, CUT_OFF) + 1, admittance.count(slabs, low) + 1):
        root = rising_zero(
            lambda excess, rank=rank: admittance.mismatch(slabs, excess, rank),  # type: ignore[misc]
            high,
            -lowest / 8,
            limits=(low, high),
        ).x
        high = min(max(root, low), high)
        yield rank, high


def _refine(admittance: Admittance, slabs: Slabs, start: float, rank: int) -> complex | None:
    """Newton's method on the complex excess and the field together; None if it does not settle."""
    scale = admittance.scale(slabs, start)
    weights = np.outer(scale, scale)
    vector = admittance.solution(slabs, start, rank) / scale
    excess = start * (1 + 1e-6j)
    for _ in range(_ITERATIONS):
        matrix = weights * admittance.matrix(slabs, excess)
        shift = 1e-6 * excess
        derivative = (weights * admittance.matrix(slabs, excess + shift) - matrix) / shift
        try:
            image = np.linalg.solve(matrix, derivative @ vector)
        except np.linalg.LinAlgError:  # Singular, so this is the root.
            return excess
        step = complex(np.vdot(vector, vector) / np.vdot(vector, image))
        excess, vector = excess - step, image / np.linalg.norm(image)
        if abs(step) < _TOLERANCE:
            return excess
        if abs(excess - start) > slabs.index(0) ** 2:
            break
    return None
