"""A cross-section's usable band in hertz. Solves are cached, as searches repeat shapes."""

import math
from functools import lru_cache

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.quantities import SINGLE_MODE_LIMIT, USABLE_FROM, Quantity
from imagewg_report.physics import vector

normalised_limit = lru_cache(maxsize=1024)(vector.single_mode_limit)
_usable_range = lru_cache(maxsize=1024)(vector.usable_range)


def guide_of(section: CrossSection) -> vector.Guide:
    """A cross-section as the solver takes it."""
    return vector.Guide(**section.normalised())


def edge(which: Quantity, section: CrossSection, min_index: float, draft: bool) -> float:
    """One of the usable band's `EDGES`; infinite if it is never reached."""
    if which == SINGLE_MODE_LIMIT:
        return normalised_limit(guide_of(section), draft=draft) * section.hz_per_B
    start, stop = _usable_range(guide_of(section), min_index, draft=draft)
    B = start if which == USABLE_FROM else stop
    return math.inf if math.isnan(B) else B * section.hz_per_B
