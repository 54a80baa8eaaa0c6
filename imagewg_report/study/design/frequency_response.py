"""The dominant mode across a band: from the solver's normalised factors to metres and dB/m."""

from dataclasses import fields
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from imagewg_report.model.inputs import Design
from imagewg_report.model.results import FrequencyResponse
from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design.rod import Rod

MAX_FREQUENCY = 20.0
"""The B beyond which a rod carries dozens of modes, and its dominant one is not followed."""

BAND_POINTS = 65


class Peak(NamedTuple):
    """The greatest total loss across a band in dB/m, and its frequency."""

    loss: float
    hertz: float


def sweep(design: Design, rod: Rod, frequencies: ArrayLike) -> FrequencyResponse:
    """A rod's dominant mode at frequencies in hertz."""
    hertz = np.asarray(frequencies, dtype=float)
    followed = hertz <= MAX_FREQUENCY * rod.unit
    columns = {each.name: np.full(hertz.shape, np.nan) for each in fields(FrequencyResponse)}
    if followed.any():
        for name, values in _quantities(design, rod, hertz[followed]).items():
            columns[name][followed] = values
    return FrequencyResponse(**columns | {"frequency": hertz})


def sweep_band(design: Design, rod: Rod) -> FrequencyResponse:
    """The dominant mode at even steps from the band's bottom to its top."""
    band = design.band
    return sweep(design, rod, np.unique(np.linspace(band.low, band.high, BAND_POINTS)))


def total_loss(design: Design, rod: Rod, hertz: float) -> float:
    """The total loss in dB/m at one frequency; NaN if it is unknown."""
    return float(sweep(design, rod, [hertz]).total_loss[0])


def peak_loss(across_band: FrequencyResponse) -> Peak | None:
    """The greatest loss, even between two samples; None if the loss is unknown at any."""
    hertz, losses = across_band.frequency, across_band.total_loss
    if np.isnan(losses).any():
        return None
    top = int(losses.argmax())
    if 0 < top < len(hertz) - 1:
        spline, hertz = CubicSpline(hertz, losses), np.linspace(hertz[top - 1], hertz[top + 1], 101)
        losses = spline(hertz)
    return Peak(float(losses.max()), float(hertz[losses.argmax()]))


def loss_is_known(design: Design) -> bool:
    """Whether every dielectric in the design has a loss figure."""
    rod = design.material.loss_tangent is not None or design.material.resistivity is not None
    return rod and (design.layer is None or design.layer.loss_tangent is not None)


def loss_tangents(design: Design, rod: Rod, hertz: FloatArray) -> dict[str, FloatArray]:
    """tan δ of the rod, with its conduction, and of any layer; 0 where it is not given."""
    material = design.material
    tangents = {"rod": np.full(hertz.shape, material.loss_tangent or 0.0)}
    if material.resistivity is not None:
        conduction = loss.conduction_loss_tangent(hertz, rod.permittivity, material.resistivity)
        tangents["rod"] += conduction
    if design.layer:
        tangents["layer"] = np.full(hertz.shape, design.layer.loss_tangent or 0.0)
    return tangents


@lru_cache(maxsize=1024)
def propagation(guide: vector.Guide, frequencies: tuple[float, ...]) -> vector.Propagation:
    """The solver's answer, kept because the searches come back to the same rods."""
    return vector.propagation(guide, frequencies)


def _quantities(design: Design, rod: Rod, hertz: FloatArray) -> dict[str, FloatArray]:
    mode = propagation(rod.guide, tuple((hertz / rod.unit).tolist()))
    ground = design.ground
    return {
        "n_eff": mode.n_eff,
        "group_index": mode.group_index,
        "guide_wavelength": LIGHT_SPEED / (hertz * mode.n_eff),
        "group_delay": mode.group_index / LIGHT_SPEED,
        "dispersion": mode.group_index_slope / (hertz * LIGHT_SPEED),
        "power_in_rod": mode.power_in_rod,
        "clearance_side": mode.reach_side * rod.height,
        "clearance_top": mode.reach_top * rod.height,
        "dielectric_loss": _dielectric_loss(design, rod, hertz, mode),
        "conductor_loss": loss.conductor_loss(
            hertz, ground.conductivity, ground.roughness, mode.conductor_factor, rod.height
        ),
    }


def _dielectric_loss(
    design: Design, rod: Rod, hertz: FloatArray, mode: vector.Propagation
) -> FloatArray:
    total = np.full(hertz.shape, 0.0 if loss_is_known(design) else np.nan)
    for part, tangent in loss_tangents(design, rod, hertz).items():
        total += loss.dielectric_loss(hertz, tangent, getattr(mode, f"{part}_factor"))
    return total
