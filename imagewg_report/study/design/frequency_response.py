"""The dominant mode across a band: from the solver's normalised factors to metres and dB/m."""

from dataclasses import fields
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import FrequencyResponse
from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design import coupling
from imagewg_report.study.design.band_edges import guide_of

MAX_B = 20.0
"""Beyond this a rod carries dozens of modes, and its dominant one is not followed."""

_propagation = lru_cache(maxsize=1024)(vector.propagation)
_loss_factors = lru_cache(maxsize=4096)(vector.loss_factors)


def straight_response(section: CrossSection, frequencies_hz: ArrayLike) -> FrequencyResponse:
    """The dominant mode at some frequencies."""
    hertz = np.asarray(frequencies_hz, dtype=float)
    followed = hertz <= MAX_B * section.hz_per_B
    columns = {each.name: np.full(hertz.shape, np.nan) for each in fields(FrequencyResponse)}
    del columns["network"], columns["feed"]
    if followed.any():
        for name, values in _quantities(section, hertz[followed]).items():
            columns[name][followed] = values
    return FrequencyResponse(**columns | {"frequency": hertz}, network=None, feed=None)


def straight_factors(section: CrossSection, hertz: float, draft: bool) -> vector.LossFactors:
    return _loss_factors(guide_of(section), (hertz / section.hz_per_B,), draft=draft)


def index_and_loss(section: CrossSection, hertz: FloatArray) -> FloatArray:
    """Three rows: n_eff, the total loss in dB/m, and the metal's part of that."""
    rows = np.full((3, len(hertz)), np.nan)
    if (followed := hertz <= MAX_B * section.hz_per_B).any():
        hertz = hertz[followed]
        mode = _loss_factors(guide_of(section), tuple((hertz / section.hz_per_B).tolist()))
        metal = _metal_loss(section, hertz, mode.conductor_factor)
        total = sum(dielectric_losses(section, hertz, mode).values(), metal)
        rows[:, followed] = mode.n_eff, total, metal
    return rows


def losses_per_metre(
    section: CrossSection, hertz: float, mode: vector.LossFactors | vector.BentMode
) -> tuple[float, float]:
    """A mode's dielectric and conductor loss in dB/m."""
    at = np.array([hertz])
    dielectric = np.sum([*dielectric_losses(section, at, mode).values()])
    return float(dielectric), float(_metal_loss(section, at, np.asarray(mode.conductor_factor))[0])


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


def _quantities(section: CrossSection, hertz: FloatArray) -> dict[str, FloatArray]:
    mode = _propagation(guide_of(section), tuple((hertz / section.hz_per_B).tolist()))
    dielectrics = dielectric_losses(section, hertz, mode)
    return {
        "n_eff": mode.n_eff,
        "group_index": mode.group_index,
        "guide_wavelength": LIGHT_SPEED / (hertz * mode.n_eff),
        "group_delay": mode.group_index / LIGHT_SPEED,
        "dispersion": mode.group_index_slope / (hertz * LIGHT_SPEED),
        "power_in_rod": mode.power_in_rod,
        "clearance_side": mode.reach_side * section.height,
        "clearance_top": mode.reach_top * section.height,
        "surface_index": mode.surface_index,
        "dielectric_loss": np.sum([*dielectrics.values()], axis=0),
        "conductor_loss": _metal_loss(section, hertz, mode.conductor_factor),
        **{f"{part}_loss": values for part, values in dielectrics.items()},
        "ground_loss": _metal_loss(section, hertz, mode.ground_factor),
        "cover_loss": _metal_loss(section, hertz, mode.cover_factor),
        "wall_loss": _metal_loss(section, hertz, mode.wall_factor),
        **(coupling.pair(section, hertz)._asdict() if section.neighbour else {}),
    }


def dielectric_losses(
    section: CrossSection,
    hertz: FloatArray,
    factors: vector.Propagation | vector.LossFactors | vector.BentMode,
) -> dict[str, FloatArray]:
    """The loss in each dielectric; NaN for one that has no loss tangent or resistivity."""
    losses = {}
    for name, tangent in loss_tangents(section, hertz).items():
        if section.lacks_loss(name):
            tangent = np.full(hertz.shape, np.nan)
        losses[name] = loss.dielectric_loss(hertz, tangent, getattr(factors, f"{name}_factor"))
    return losses


def _metal_loss(section: CrossSection, hertz: FloatArray, factor: FloatArray) -> FloatArray:
    metal = section.ground
    return loss.conductor_loss(hertz, metal.conductivity, metal.roughness, factor, section.height)
