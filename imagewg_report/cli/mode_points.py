"""`modes --frequency`: the dominant mode's index, guide wavelength and loss."""

import math
import warnings

import numpy as np

from imagewg_report.api.guides import effective_index
from imagewg_report.api.image_guide import ImageGuide
from imagewg_report.cli.terminal import print_columns, print_line
from imagewg_report.errors import RunError
from imagewg_report.model.inputs import Material
from imagewg_report.physics.scaling import LIGHT_SPEED, hz_per_B
from imagewg_report.physics.vector import SolverError
from imagewg_report.report.toolkit.typeset import significant


def print_points(
    rod: Material, width: float, height: float, hertz: list[float], by_edc: bool
) -> list[str]:
    """Print a row for each frequency, and return the warnings. Lengths are in metres."""
    frequencies = np.array(hertz)
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        try:
            guide = ImageGuide(
                material=rod.name if rod.from_catalogue else rod.permittivity,
                width=f"{width:.15g} m",
                height=f"{height:.15g} m",
            )
            indices, losses = guide.n_eff(frequencies / 1e9), guide.loss_db_per_m(frequencies / 1e9)
        except SolverError as error:
            raise RunError(str(error)) from None
    if by_edc:
        B = frequencies / hz_per_B(rod.permittivity, height)
        indices = effective_index("Ey11", rod.permittivity, width / 2 / height, B)

    rows = [["GHz", "Effective index", "Guide wavelength, mm", "Loss, dB/m"]]
    for f, index, loss in zip(hertz, indices, losses, strict=True):
        wavelength = 1e3 * LIGHT_SPEED / (f * index)
        rows.append([f"{f / 1e9:.9g}", _cell(index, 5), _cell(wavelength, 4), _cell(loss, 3)])
    print_line()
    print_columns(rows, numeric=range(4))
    method = ", and is the vector solver's" if by_edc else ""
    print_line(f"The loss is on a smooth copper plane{method}.")
    return [str(each.message) for each in caught or ()]


def _cell(value: float, digits: int) -> str:
    return "unknown" if math.isnan(value) else significant(value, digits)
