"""Which of the paper's modes a solved field resembles."""

import numpy as np

from ...arrays import FloatArray
from ...modes import Family, Mode
from .mode_field import ModeField

PURE = 0.75
"""A mode is a hybrid unless one polarisation holds this share of the rod's transverse energy."""

_FAINT = 0.2


def resemblances(mode: ModeField, ex_share: float) -> tuple[str, ...]:
    """The paper's name for each polarisation that holds a fair share, in alphabetical order."""
    guide = mode.guide
    count = max(24, 6 * mode.branch.rank)
    midpoints = (np.arange(count) + 0.5) / count
    field = mode.sample(guide.aspect_ratio * midpoints, guide.base + midpoints)
    even = mode.branch.admittance.wall == "magnetic"
    names = []
    if ex_share > 1 - PURE:
        names.append(_name("Ex", field.ex, symmetric=not even))
    if ex_share < PURE:
        names.append(_name("Ey", field.ey, symmetric=even))
    return tuple(names)


def _name(family: Family, half: FloatArray, symmetric: bool) -> str:
    """Count the peaks of the product X(x)·Y(y) nearest to a component over half the rod."""
    up, _, across = np.linalg.svd(half)
    return str(Mode(family, p=2 * _lobes(across[0]) - symmetric, q=_lobes(up[:, 0])))


def _lobes(profile: FloatArray) -> int:
    """The number of stretches of one sign, leaving out the faint ones."""
    signs = np.sign(profile[abs(profile) > _FAINT * abs(profile).max()])
    return 1 + int(np.count_nonzero(np.diff(signs)))
