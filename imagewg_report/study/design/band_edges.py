"""A cross-section's usable band in hertz. Solves are cached, as searches repeat shapes."""

import math
from functools import lru_cache

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics import vector

normalised_limit = lru_cache(maxsize=1024)(vector.single_mode_limit)
_usable_range = lru_cache(maxsize=1024)(vector.usable_range)


def guide_of(section: CrossSection) -> vector.Guide:
    """A cross-section as the solver takes it."""
    return vector.Guide(**section.normalised())


def single_mode_limit(section: CrossSection, draft: bool) -> float:
    """Infinite if no higher mode is guided."""
    return normalised_limit(guide_of(section), draft=draft) * section.hz_per_B


def usable_range(section: CrossSection, min_index: float, draft: bool) -> tuple[float, float]:
    """Where the dominant mode starts and stops being well bound; infinite for never."""
    start, stop = _usable_range(guide_of(section), min_index, draft=draft)
    return (math.inf if math.isnan(start) else start * section.hz_per_B), stop * section.hz_per_B
