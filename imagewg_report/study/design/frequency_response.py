"""The dominant mode across a band: from the solver's normalised factors to metres and dB/m."""

from dataclasses import fields
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band
from imagewg_report.model.results import FrequencyResponse
from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design.band_edges import guide_of

MAX_B = 20.0
"""Beyond this a rod carries dozens of modes, and its dominant one is not followed."""

_BAND_POINTS = 65

_propagation = lru_cache(maxsize=1024)(vector.propagation)


class Peak(NamedTuple):
    """The greatest total loss across a band in dB/m, and its frequency."""

    loss: float
    hertz: float


def response(section: CrossSection, frequencies_hz: ArrayLike) -> FrequencyResponse:
    """The dominant mode at some frequencies."""
    hertz = np.asarray(frequencies_hz, dtype=float)
    followed = hertz <= MAX_B * section.hz_per_B
    columns = {each.name: np.full(hertz.shape, np.nan) for each in fields(FrequencyResponse)}
    if followed.any():
        for name, values in _quantities(section, hertz[followed]).items():
            columns[name][followed] = values
    return FrequencyResponse(**columns | {"frequency": hertz})


def across_band(section: CrossSection, band: Band) -> FrequencyResponse:
    """The dominant mode at even steps from the band's bottom to its top."""
    return response(section, np.unique(np.linspace(band.low, band.high, _BAND_POINTS)))


def peak_loss(samples: FrequencyResponse) -> Peak | None:
    """The greatest loss, even between two samples; None if the loss is unknown at any."""
    hertz, losses = samples.frequency, samples.total_loss
    if np.isnan(losses).any():
        return None
    top = int(losses.argmax())
    if 0 < top < len(hertz) - 1:
        spline, hertz = CubicSpline(hertz, losses), np.linspace(hertz[top - 1], hertz[top + 1], 101)
        losses = spline(hertz)
    return Peak(float(losses.max()), float(hertz[losses.argmax()]))


def loss_tangents(section: CrossSection, hertz: FloatArray) -> dict[str, FloatArray]:
    """Each dielectric's tan δ, with its conduction; 0 where it is not given."""
    tangents = {}
    for name, part in section.dielectrics.items():
        tangents[name] = np.full(hertz.shape, part.loss_tangent or 0.0)
        if part.resistivity:
            tangents[name] += loss.conduction_loss_tangent(
                hertz, part.permittivity, part.resistivity
            )
    return tangents


def propagation(section: CrossSection, hertz: FloatArray) -> vector.Propagation:
    """The solver's normalised factors."""
    return _propagation(guide_of(section), tuple((hertz / section.hz_per_B).tolist()))


def _quantities(section: CrossSection, hertz: FloatArray) -> dict[str, FloatArray]:
    mode, ground = propagation(section, hertz), section.ground
    dielectric_loss = np.full(hertz.shape, 0.0 if section.loss_is_known else np.nan)
    for part, tangent in loss_tangents(section, hertz).items():
        dielectric_loss += loss.dielectric_loss(hertz, tangent, getattr(mode, f"{part}_factor"))
    return {
        "n_eff": mode.n_eff,
        "group_index": mode.group_index,
        "guide_wavelength": LIGHT_SPEED / (hertz * mode.n_eff),
        "group_delay": mode.group_index / LIGHT_SPEED,
        "dispersion": mode.group_index_slope / (hertz * LIGHT_SPEED),
        "power_in_rod": mode.power_in_rod,
        "clearance_side": mode.reach_side * section.height,
        "clearance_top": mode.reach_top * section.height,
        "dielectric_loss": dielectric_loss,
        "conductor_loss": loss.conductor_loss(
            hertz, ground.conductivity, ground.roughness, mode.conductor_factor, section.height
        ),
    }
