"""Between hertz and the normalised frequency B. Everything here is in SI units."""

import math

# CODATA 2022. They stand here because scipy.constants is slow to import.
LIGHT_SPEED = 299_792_458.0
VACUUM_PERMEABILITY = 1.25663706127e-6
VACUUM_IMPEDANCE = VACUUM_PERMEABILITY * LIGHT_SPEED


def frequency_unit(permittivity: float, height: float) -> float:
    """The frequency at which B = 4b·√(εr − 1)/λ0 is 1 (Zhou 1986, eq. 12)."""
    return LIGHT_SPEED / (4 * height * math.sqrt(permittivity - 1))


def fractional_bandwidth(low: float | None, high: float) -> float | None:
    """A band's width over its centre; None where the band is empty or has no lower edge."""
    return 2 * (high - low) / (high + low) if low is not None and low < high else None
