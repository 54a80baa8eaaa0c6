"""What the dielectrics and the walls absorb between the tip's end and the mouth, to first order.

By reciprocity, a small loss changes S21 by an integral over the product of the two lossless fields
that come from the two ports. The flange or end wall, which the guided field barely touches, is
left out.
"""

import numpy as np

from ..loss import DECIBELS_PER_NEPER
from ..scaling import VACUUM_IMPEDANCE
from .axis import Array
from .model import Model
from .section import curl, electric


def integrals(model: Model) -> Array:
    """∫ ε E·E in the rod, the same in the layer, and ∫ curl E·curl E on the walls.

    Each is a matrix over the model's basis.
    """
    size = model.fields.shape[1]
    forms = np.zeros((3, size, size), complex)
    for at in model.slices:
        section, unknowns = at.section, at.unknowns(model.fields)
        x, y = section.x.quadrature(), section.y.quadrature()
        side, planes = section.x.at(section.x.edges[-1:]), section.y.at(section.y.edges[[0, -1]])
        parts = [
            (2, curl(side, y), np.hypot(1, side.drift) * y.weights),
            (2, curl(x, planes), (np.hypot(1, planes.drift) * x.weights).T),
        ]
        for index, (zone, permittivity) in enumerate(section.dielectrics.items()):
            across, up = x.within("rod"), y.within(zone)
            weights = permittivity * np.outer(across.weights, up.weights)
            parts.append((index, electric(across, up), weights))
        for index, vector, weights in parts:
            values = section.sample(vector, unknowns) * np.sqrt(at.weight * weights)
            rows = values.swapaxes(0, 1).reshape(size, -1)
            forms[index] += rows @ rows.T
    return forms


def factors(forms: Array, k: Array, s: Array, states: Array) -> Array:
    """For each frequency, the dB of S21 per tan δ of the rod and of the layer, and per ohm."""
    products = ((states[..., 0] @ forms) * states[..., 1]).sum(axis=-1)
    scales = np.array([k**2, k**2, 1 / (k * VACUUM_IMPEDANCE)])
    return np.asarray(DECIBELS_PER_NEPER * (0.5j * scales * products / s[:, 1, 0]).real.T)
