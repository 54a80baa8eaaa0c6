"""First-order attenuation, from a mode's loss factors. Arguments are in SI units."""

import numpy as np

from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED, VACUUM_IMPEDANCE, VACUUM_PERMEABILITY

DECIBELS_PER_NEPER = 20 / float(np.log(10))


def conduction_loss_tangent(
    frequency_hz: FloatArray, permittivity: float, resistivity: float
) -> FloatArray:
    """The loss tangent 1/(ω·ε·ρ) that free carriers give a semiconductor.

    Args:
        frequency_hz: In hertz.
        permittivity: The relative permittivity εr.
        resistivity: ρ, in Ω·m.
    """
    return VACUUM_IMPEDANCE / (_wavenumber(frequency_hz) * permittivity * resistivity)


def dielectric_loss(
    frequency_hz: FloatArray, loss_tangent: FloatArray | float, factor: FloatArray
) -> FloatArray:
    """One dielectric's loss in dB/m.

    Args:
        frequency_hz: In hertz.
        loss_tangent: Its tan δ.
        factor: Its εr·∂n_eff/∂εr.
    """
    return DECIBELS_PER_NEPER * _wavenumber(frequency_hz) * loss_tangent * factor


def conductor_loss(
    frequency_hz: FloatArray,
    conductivity: float,
    roughness: float,
    factor: FloatArray,
    height: float,
) -> FloatArray:
    """The metal's loss in dB/m.

    Args:
        frequency_hz: In hertz.
        conductivity: In S/m.
        roughness: In metres, r.m.s. It raises Rs by Hammerstad's factor, between 1 and 2.
        factor: The mode's α·b·η0/Rs.
        height: The rod's height b, in metres.
    """
    resistance = surface_resistance(frequency_hz, conductivity, roughness)
    return np.asarray(DECIBELS_PER_NEPER * factor * resistance / (VACUUM_IMPEDANCE * height))


def surface_resistance(
    frequency_hz: FloatArray, conductivity: float, roughness: float
) -> FloatArray:
    """Rs in ohms, for the arguments of `conductor_loss`."""
    depth = skin_depth(frequency_hz, conductivity)
    roughness_factor = 1 + 2 / np.pi * np.arctan(1.4 * (roughness / depth) ** 2)
    return np.asarray(roughness_factor / (conductivity * depth))


def skin_depth(frequency_hz: FloatArray, conductivity: float) -> FloatArray:
    """1/√(π·f·μ0·σ) in metres, for a frequency in hertz and a conductivity σ in S/m."""
    return 1 / np.sqrt(np.pi * frequency_hz * VACUUM_PERMEABILITY * conductivity)


def imaginary_index(frequency_hz: FloatArray, db_per_m: FloatArray) -> FloatArray:
    """n″ = α/k0, the imaginary part of the effective index, for a loss α in dB/m."""
    return db_per_m / (DECIBELS_PER_NEPER * _wavenumber(frequency_hz))


def _wavenumber(frequency_hz: FloatArray) -> FloatArray:
    return 2 * np.pi * frequency_hz / LIGHT_SPEED
