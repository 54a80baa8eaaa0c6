"""The bent mode in metres and hertz: at one frequency, across a band, and as a right angle."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics import vector
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.frequency_response import MAX_B, losses_per_metre, straight_factors


class BentLosses(NamedTuple):
    """A bend at one frequency; all NaN if it has no mode."""

    n_eff: float = math.nan
    dielectric: float = math.nan
    conductor: float = math.nan
    """Both in dB per metre of the centre line."""
    radiation: float = math.nan
    """In dB for a right angle."""
    is_upper_limit: float = math.nan
    """1 where the radiation is too small to resolve, and the value is an upper limit."""


@lru_cache(maxsize=256)
def bent_mode(
    section: CrossSection, radius: float, hertz: float, draft: bool
) -> vector.BentMode | None:
    """None where no mode is found in the bend, or the straight guide has none.

    A damped housing's absorber takes all that the bend would radiate with no side walls.
    """
    B = hertz / section.hz_per_B
    if B > MAX_B or np.isnan(straight_factors(section, hertz, draft).rod_factor[0]):
        return None
    guide, over_b = guide_of(section), radius / section.height
    try:
        mode = vector.bent_mode(guide, over_b, B, draft=draft)
        if not guide.damped:
            return mode
        free = vector.bent_mode(guide.without_walls(), over_b, B, draft=draft)
        return replace(
            mode, radiation_db_per_90=free.radiation_db_per_90, is_upper_limit=free.is_upper_limit
        )
    except vector.SolverError:
        return None


def bent_losses(section: CrossSection, radius: float, hertz: float, draft: bool) -> BentLosses:
    if not (mode := bent_mode(section, radius, hertz, draft)):
        return BentLosses()
    dielectric, conductor = losses_per_metre(section, hertz, mode)
    return BentLosses(
        mode.n_eff, dielectric, conductor, mode.radiation_db_per_90, mode.is_upper_limit
    )


def junction(
    section: CrossSection, curvatures: tuple[float, float], hertz: float, draft: bool
) -> float:
    """The loss in dB where one curvature meets another; NaN where a bend radiates too much."""
    if curvatures[0] == curvatures[1]:
        return 0.0
    bent = [bent_mode(section, radius_of(each), hertz, draft) for each in curvatures if each]
    match bent:
        case [vector.BentMode() as mode]:
            return mode.junction_db
        case [vector.BentMode() as first, vector.BentMode() as second]:
            return vector.junction_db(first, second, opposite=curvatures[0] * curvatures[1] < 0)
    return math.nan


def radius_of(curvature: float) -> float:
    return float(f"{1 / abs(curvature):.14g}")


class RightAngle(NamedTuple):
    """The loss in dB of a right angle between two straights, by cause."""

    absorption: float
    radiation: float
    junctions: float


def right_angle(section: CrossSection, radius: float, hertz: float, draft: bool) -> RightAngle:
    bend = bent_losses(section, radius, hertz, draft)
    absorption = (bend.dielectric + bend.conductor) * radius * math.pi / 2
    return RightAngle(
        absorption, bend.radiation, 2 * junction(section, (0, 1 / radius), hertz, draft)
    )
