"""A cross-section's usable band in hertz. Solves are cached, as searches repeat shapes."""

from functools import lru_cache

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics import vector
from imagewg_report.study.cutoffs import known

_limit = lru_cache(maxsize=1024)(vector.single_mode_limit)
_frequency_at_index = lru_cache(maxsize=1024)(vector.frequency_at_index)


def guide_of(section: CrossSection) -> vector.Guide:
    """A cross-section as the solver takes it."""
    return vector.Guide(**section.normalised())


def single_mode_limit(section: CrossSection) -> float:
    return _limit(guide_of(section)) * section.hz_per_B


def usable_from(section: CrossSection, min_index: float) -> float | None:
    """The frequency at which the dominant mode reaches an index, if it ever does."""
    return known(_frequency_at_index(guide_of(section), min_index) * section.hz_per_B)
