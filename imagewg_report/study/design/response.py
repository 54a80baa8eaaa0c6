"""A guide and its line at some frequencies: in full, or only as far as a search reads them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import FrequencyResponse
from imagewg_report.model.inputs import Design
from imagewg_report.model.network import Network
from imagewg_report.model.route import Route
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design import coupling
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.frequency_response import (
    MAX_B,
    losses_per_metre,
    straight_factors,
    straight_response,
)
from imagewg_report.study.design.network import network

_BAND_POINTS = 65

_leaky_modes = lru_cache(maxsize=1024)(vector.leaky_modes)


@lru_cache(maxsize=16)
def full_response(
    section: CrossSection, line: Route, hertz: tuple[float, ...]
) -> FrequencyResponse:
    """Every value of the dominant mode, with the network of the line if there is one."""
    straight = straight_response(section, hertz)
    return replace(straight, network=network(section, line, straight)) if line else straight


def across_band(design: Design, section: CrossSection) -> FrequencyResponse:
    """`full_response` at even steps from the band's bottom to its top."""
    hertz = np.unique(np.linspace(design.band.low, design.band.high, _BAND_POINTS))
    return full_response(section, design.line, tuple(hertz.tolist()))


class Leak(NamedTuple):
    """A slowly leaking mode."""

    db_per_m: float
    n_eff: float
    symmetry: str


@dataclass(frozen=True)
class LazyResponse:
    """Stands for a `FrequencyResponse`, and solves for each value by the cheapest way."""

    section: CrossSection
    line: Route
    hertz: tuple[float, ...]
    draft: bool

    def __getattr__(self, name: str) -> Any:
        return getattr(full_response(self.section, self.line, self.hertz), name)

    @property
    def frequency(self) -> FloatArray:
        return np.array(self.hertz)

    @property
    def n_eff(self) -> FloatArray:
        return np.asarray(self._mode[0])

    @property
    def group_index(self) -> FloatArray:
        """Left unknown, and so is the network's delay."""
        return self.frequency * math.nan

    @property
    def surface_index(self) -> FloatArray:
        B = np.minimum(self.frequency / self.section.hz_per_B, MAX_B)
        return vector.surface_index(guide_of(self.section), B, draft=True)

    @property
    def dielectric_loss(self) -> FloatArray:
        return np.asarray(self._mode[1])

    @property
    def conductor_loss(self) -> FloatArray:
        return np.asarray(self._mode[2])

    @property
    def total_loss(self) -> FloatArray:
        return self.dielectric_loss + self.conductor_loss

    @cached_property
    def network(self) -> Network | None:
        return network(self.section, self.line, self, self.draft) if self.line else None

    @property
    def n_odd(self) -> FloatArray:
        return np.asarray(self._pair.n_odd)

    @property
    def crosstalk(self) -> FloatArray:
        return np.asarray(self._pair.crosstalk)

    @property
    def coupling_is_unresolved(self) -> FloatArray:
        return np.asarray(self._pair.coupling_is_unresolved)

    @cached_property
    def leaks(self) -> list[Leak | None]:
        """At each frequency, the mode that leaks most slowly."""
        guide, found = guide_of(self.section), []
        for hertz in self.hertz:
            B = hertz / self.section.hz_per_B
            modes = _leaky_modes(guide, B) if B <= MAX_B else ()
            leaks = (Leak(m.leakage * hertz / LIGHT_SPEED, m.n_eff, m.symmetry) for m in modes)
            found.append(min(leaks, default=None))
        return found

    @property
    def leakage(self) -> FloatArray:
        """What that mode loses over the line, in dB; infinite where there is none."""
        length = sum(segment.length for segment in self.line) or 1.0  # with no line, a metre
        return np.array([leak.db_per_m * length if leak else math.inf for leak in self.leaks])

    @cached_property
    def _mode(self) -> FloatArray:
        """Three rows: the index, and the dielectric and the conductor loss."""
        rows = np.full((len(self.hertz), 3), math.nan)
        for row, hertz in zip(rows, self.hertz, strict=True):
            if hertz <= MAX_B * self.section.hz_per_B:
                mode = straight_factors(self.section, hertz, self.draft)
                row[:] = mode.n_eff[0], *losses_per_metre(self.section, hertz, mode)
        return rows.T

    @cached_property
    def _pair(self) -> coupling.Pair:
        followed = self.frequency <= MAX_B * self.section.hz_per_B
        columns = np.full((len(coupling.Pair._fields), len(self.hertz)), math.nan)
        if followed.any():
            columns[:, followed] = coupling.pair(self.section, self.frequency[followed], self.draft)
        return coupling.Pair(*columns)


lazy_response = lru_cache(maxsize=256)(LazyResponse)
