"""A guide as a scikit-rf medium. scikit-rf is optional, and is imported only here."""

import math
from typing import Any

import numpy as np

from imagewg_report.model.design_results import FrequencyResponse

_REFERENCE_OHMS = 50.0
_DB_PER_NEPER = 20 / math.log(10)


def frequency_hz(frequency: object) -> Any:
    """The points of a `skrf.Frequency`."""
    if not isinstance(frequency, _skrf().Frequency):
        raise TypeError("media takes a skrf.Frequency, such as skrf.Frequency(76, 81, 201, 'GHz')")
    return frequency.f


def matched_media(frequency: Any, mode: FrequencyResponse) -> Any:
    """A medium whose lines are matched, as the Touchstone file's is.

    With no `z0_port`, scikit-rf refers a line's ports to the medium's own `z0`.
    """
    if np.isnan(mode.conductor_loss).any():
        ghz = mode.frequency[np.isnan(mode.conductor_loss)][0] / 1e9
        raise ValueError(f"the guide has no loss value at {ghz:g} GHz. Keep to its usable band")
    if np.isnan(mode.dielectric_loss).any():
        raise ValueError(
            "the guide's loss is unknown. Give each dielectric a loss_tangent; 0 makes it lossless"
        )
    gamma = mode.total_loss / _DB_PER_NEPER + 2j * math.pi / mode.guide_wavelength
    return _skrf().media.DefinedGammaZ0(frequency, z0=_REFERENCE_OHMS, gamma=gamma)


def _skrf() -> Any:
    try:
        import skrf
    except ModuleNotFoundError as error:
        if error.name != "skrf":
            raise
        message = 'media needs scikit-rf. Install the `rf` extra: pip install "imagewg-report[rf]"'
        raise ModuleNotFoundError(message, name="skrf") from None
    return skrf
