"""How much two feeds disturb each other through the power that misses the dominant mode."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..loss import DECIBELS_PER_NEPER
from ..scaling import LIGHT_SPEED, hz_per_B
from ..vector import Guide, count_modes
from .geometry import Transition
from .solution import Deviation, Scattering

_REACH = 1.25
"""The open guide's coupling over that of a plain Rayleigh distance. It is measured, not derived."""

_LEAST_STRAY = 5e-4
"""The least share of stray power that the solver can tell from none."""


def ripple(
    feed: Transition,
    frequency: ArrayLike,
    one: Scattering,
    distance: float,
    loss_db: ArrayLike = 0.0,
) -> Deviation:
    """How far stray power can move a line's S21 and S11 from the cascade of its dominant mode.

    Either feed sheds stray waves when a wave passes it in either direction, and by reciprocity
    picks them up as well as it sheds them. In a damped housing they are taken to cross once, in
    full and in the worst phase. In the open they spread, so their share falls as 1/distance,
    unless the rod guides a second even mode. docs/methods.md has the evidence.

    Args:
        feed: the shape of both.
        frequency: in hertz.
        one: a feed's scattering at those frequencies.
        distance: from mouth to mouth in metres. Under one wavelength there is no bound.
        loss_db: of the line between the mouths, which the stray waves are taken to escape.

    Returns:
        The bounds, which are infinite where there is none. That in dB holds up and down.
    """
    frequency = np.ravel(frequency)
    wavelength = LIGHT_SPEED / frequency
    coupling = np.where(distance < wavelength, math.inf, 1.0)
    if not feed.housing:
        width, height = feed.stations[2].walls
        # The mouth with its image, and the tail of the mode, each set a Rayleigh distance.
        rayleigh = 2 * width * height / wavelength + math.pi / (one.beta - 2 * math.pi / wavelength)
        floor = _guides_another(feed, frequency.max())
        coupling *= np.maximum(_REACH * rayleigh / distance, floor)

    through = np.abs(one.s[:, 1, 0]) * 10 ** (-np.asarray(loss_db) / 20)
    outward, inward = np.maximum(one.stray, _LEAST_STRAY).T
    coupling /= (1 - np.abs(one.s[:, 1, 1]) ** 2) ** 2
    share = coupling * (outward + through**2 * inward) / (through * np.abs(one.s[:, 1, 0]))
    with np.errstate(divide="ignore"):
        decibels = -DECIBELS_PER_NEPER * np.log(np.maximum(1 - share, 0))
    # A stray wave may also return from the far flange to the feed that shed it.
    returned = 0 if feed.housing else outward / 2
    return Deviation(decibels, coupling * (2 * through * np.sqrt(outward * inward) + returned))


@lru_cache(maxsize=32)
def _guides_another(feed: Transition, frequency: float) -> bool:
    """Whether the open rod guides a second mode that the feed can excite."""
    width, height = feed.rod
    layer = (feed.layer.thickness / height, feed.layer.permittivity) if feed.layer else (0, 1)
    guide = Guide(feed.permittivity, width / 2 / height, *layer)
    return count_modes(guide, frequency / hz_per_B(feed.permittivity, height))["even"] > 1
