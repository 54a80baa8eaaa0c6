"""A cross-section's usable band in hertz. Solves are cached, as searches repeat shapes."""

import math
from functools import lru_cache

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.quantities import BACKWARD_ONSET, SINGLE_MODE_LIMIT, USABLE_FROM, Quantity
from imagewg_report.physics import vector

normalised_limit = lru_cache(maxsize=1024)(vector.single_mode_limit)
_backward_onset = lru_cache(maxsize=1024)(vector.backward_onset)
_usable_range = lru_cache(maxsize=1024)(vector.usable_range)


def guide_of(section: CrossSection) -> vector.Guide:
    """A cross-section as the solver takes it."""
    return vector.Guide(**section.normalised())


def edge(which: Quantity, section: CrossSection, min_index: float, draft: bool) -> float:
    """A quantity that `is_onset`, such as a band's edge; infinite if it is never reached."""
    guide = guide_of(section)
    if which in (SINGLE_MODE_LIMIT, BACKWARD_ONSET):
        B = normalised_limit(guide, draft=draft)
        B = _backward_onset(guide, B, draft=draft) if which == BACKWARD_ONSET else B
        return B * section.hz_per_B
    start, stop = _usable_range(guide, min_index, draft=draft)
    B = start if which == USABLE_FROM else stop
    return math.inf if math.isnan(B) else B * section.hz_per_B
