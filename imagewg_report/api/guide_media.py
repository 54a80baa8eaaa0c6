"""A guide as a scikit-rf medium. scikit-rf is optional, and is imported only here."""

import math
from typing import Any

import numpy as np

from imagewg_report.model.network import Network
from imagewg_report.physics.loss import DECIBELS_PER_NEPER

_REFERENCE_OHMS = 50.0


def frequency_hz(frequency: object) -> Any:
    """The points of a `skrf.Frequency`."""
    if not isinstance(frequency, _skrf().Frequency):
        raise TypeError("this takes a skrf.Frequency, such as skrf.Frequency(76, 81, 201, 'GHz')")
    return frequency.f


def as_media(frequency: Any, metre: Network) -> Any:
    """A medium whose lines are matched, from the network of one metre.

    With no `z0_port`, scikit-rf refers a line's ports to the medium's own `z0`.
    """
    _require_loss(metre)
    gamma = metre.insertion_loss / DECIBELS_PER_NEPER + 2j * math.pi * metre.wavelengths
    return _skrf().media.DefinedGammaZ0(frequency, z0=_REFERENCE_OHMS, gamma=gamma)


def as_network(frequency: Any, line: Network, name: str) -> Any:
    """A line as a `skrf.Network`."""
    _require_loss(line)
    return _skrf().Network(frequency=frequency, s=line.s, z0=_REFERENCE_OHMS, name=name)


def _require_loss(line: Network) -> None:
    if (unknown := np.isnan(line.loss("conductor")) | line.lacks_a_junction).any():
        ghz = line.frequency[unknown][0] / 1e9
        remedy = "Keep to its usable band" + (", and widen its bends" if line.bends else "")
        raise ValueError(f"the guide has no loss value at {ghz:g} GHz. {remedy}")
    if (unknown := np.isnan(line.loss("feed")) & np.isfinite(line.loss("dielectric"))).any():
        raise ValueError(f"the feed has no value at {line.frequency[unknown][0] / 1e9:g} GHz")
    if not line.is_complete:
        raise ValueError(
            "the guide's loss is unknown. Give each dielectric a loss_tangent; 0 makes it lossless"
        )


def _skrf() -> Any:
    try:
        import skrf
    except ModuleNotFoundError as error:
        if error.name != "skrf":
            raise
        message = 'media needs scikit-rf. Install the `rf` extra: pip install "imagewg-report[rf]"'
        raise ModuleNotFoundError(message, name="skrf") from None
    return skrf
