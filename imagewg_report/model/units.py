"""The units in which results are given, against the SI units in which they are computed."""

import math

IN_SI = {
    **dict.fromkeys(("", "B", "dB", "dB/m", "S/m", "°C"), 1),
    **{"GHz": 1e9, "mm": 1e-3, "µm": 1e-6, "Ω·cm": 1e-2, "%": 1e-2, "ppm/K": 1e-6},
    **{"deg": math.pi / 180, "ps": 1e-12, "ns/m": 1e-9, "ps/(GHz·m)": 1e-21},
}
"""The size of each unit. Decibels count as an SI unit here."""


def in_key(unit: str) -> str:
    """A unit as the end of a key or of a CSV column's name, such as `db_per_m`."""
    return unit.lower().replace("/", "_per_").replace("%", "percent")
