"""The dominant mode across a band: from the solver's normalised factors to metres and dB/m."""

from dataclasses import fields

import numpy as np
from numpy.typing import ArrayLike

from imagewg_report.physics import loss, vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.spec import Design, Material
from imagewg_report.study.limits import known
from imagewg_report.study.results import Size, Sweep
from imagewg_report.study.rod import Rod

MAX_FREQUENCY = 20.0
"""The B beyond which a rod carries dozens of modes, and its dominant one is not followed."""

BAND_POINTS = 65


def sweep(design: Design, size: Size, frequencies: ArrayLike) -> Sweep:
    """The nominal rod's dominant mode at frequencies in hertz."""
    rod, hertz = Rod.of(design, size), np.asarray(frequencies, dtype=float)
    followed = hertz <= MAX_FREQUENCY * rod.unit
    columns = {each.name: np.full(hertz.shape, np.nan) for each in fields(Sweep)}
    if followed.any():
        for name, values in _quantities(design, rod, hertz[followed]).items():
            columns[name][followed] = values
    return Sweep(**columns | {"frequency": hertz})


def sweep_band(design: Design, size: Size) -> Sweep:
    """The dominant mode at even steps from the band's bottom to its top."""
    return sweep(design, size, np.linspace(design.band.low, design.band.high, BAND_POINTS))


def worst_loss(across_band: Sweep) -> float | None:
    """The total loss in dB/m at the worst frequency; None if it is unknown at any."""
    return known(across_band.total_loss.max())


def loss_is_known(design: Design) -> bool:
    """Whether every dielectric in the design has a loss figure."""
    rod = design.material.loss_tangent is not None or design.material.resistivity is not None
    return rod and (design.layer is None or design.layer.loss_tangent is not None)


def _quantities(design: Design, rod: Rod, hertz: FloatArray) -> dict[str, FloatArray]:
    mode = vector.propagation(rod.guide, hertz / rod.unit)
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
        "dielectric_loss": _dielectric_loss(design, hertz, mode),
        "conductor_loss": loss.conductor_loss(
            hertz, ground.conductivity, ground.roughness, mode.conductor_factor, rod.height
        ),
    }


def _dielectric_loss(design: Design, hertz: FloatArray, mode: vector.Propagation) -> FloatArray:
    if not loss_is_known(design):
        return np.full(hertz.shape, np.nan)
    in_rod = loss.dielectric_loss(hertz, _loss_tangent(design.material, hertz), mode.rod_factor)
    layer_tangent = design.layer.loss_tangent if design.layer else None
    return in_rod + loss.dielectric_loss(hertz, layer_tangent or 0.0, mode.layer_factor)


def _loss_tangent(material: Material, hertz: FloatArray) -> FloatArray:
    tangent = np.full(hertz.shape, material.loss_tangent or 0.0)
    if material.resistivity is not None:
        tangent += loss.conduction_loss_tangent(hertz, material.permittivity, material.resistivity)
    return tangent
