"""Between hertz and the normalised frequency B. Everything here is in SI units."""

import math

# CODATA 2022. Written out because scipy.constants is slow to import.
LIGHT_SPEED = 299_792_458.0
VACUUM_PERMEABILITY = 1.25663706127e-6
VACUUM_IMPEDANCE = VACUUM_PERMEABILITY * LIGHT_SPEED


def hz_per_B(permittivity: float, height: float) -> float:
    """f / B = c / (4b·√(εr − 1)) in hertz, for a height b in metres (Zhou 1986, eq. 12)."""
    return LIGHT_SPEED / (4 * height * math.sqrt(permittivity - 1))


frequency_unit = hz_per_B  # its name in release 1.0.0


def fractional_bandwidth(low: float | None, high: float) -> float | None:
    """(high − low) / centre; None where the band is empty or has no lower edge."""
    return 2 * (high - low) / (high + low) if low is not None and low < high else None
