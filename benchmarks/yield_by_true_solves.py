"""Set a yield over five tolerances beside the count of random units that are each solved in full.

    python benchmarks/yield_by_true_solves.py [UNITS]

The units are plain guides at each end of the temperatures, so they share no sampling, surrogate or
thermal code with the yield. It exits 1 if the two differ by over three standard errors.
"""

import math
import sys

import numpy as np

import imagewg_report as iw
from imagewg_report.physics import loss, vector
from imagewg_report.physics.scaling import hz_per_B

BAND, MAX_LOSS, ENDS = np.array([76e9, 81e9]), 21.0, (-40, 105)
NOMINAL = {"width": 0.67e-3, "height": 0.335e-3, "permittivity": 9.8}
NOMINAL |= {"loss_tangent": 2e-4, "roughness": 0.3e-6}
TOLERANCES = np.array([0.015, 0.03, 0.02, 0.3, 0.3])
TEMPCO, EXPANSION, COPPER, COPPER_TEMPCO = 120e-6, 7e-6, 5.813e7, 0.0039


def estimated() -> dict:
    material = {"permittivity_tempco": TEMPCO, "expansion": EXPANSION}
    design = {
        "material": material | {key: NOMINAL[key] for key in ("permittivity", "loss_tangent")},
        **{key: f"{NOMINAL[key]} m" for key in ("width", "height")},
        "ground": {"roughness": f"{NOMINAL['roughness']} m"},
        "band": [f"{edge} Hz" for edge in BAND],
        "temperature": [f"{end} C" for end in ENDS],
        "tolerances": {k: f"{100 * t:g} %" for k, t in zip(NOMINAL, TOLERANCES, strict=True)},
        "requirements": {"max_loss": f"{MAX_LOSS} dB/m", "min_yield": "1 %"},
    }
    return iw.solve({"designs": [design]}, jobs=1).to_dict()["designs"][0]["vector"]


def passes(unit: np.ndarray, celsius: float) -> bool:
    width, height, permittivity, tangent, roughness = unit
    rise = celsius - 25
    guide = vector.Guide(permittivity * (1 + TEMPCO * rise), width / 2 / height)
    height *= 1 + EXPANSION * rise
    B = BAND / hz_per_B(guide.permittivity, height)
    mode = vector.loss_factors(guide, tuple(B))
    conductivity = COPPER / (1 + COPPER_TEMPCO * rise)
    total = loss.dielectric_loss(BAND, tangent, mode.rod_factor)
    total += loss.conductor_loss(BAND, conductivity, roughness, mode.conductor_factor, height)
    if mode.n_eff[0] < 1.05 or total.max() > MAX_LOSS:
        return False
    return sum(vector.count_modes(guide, B[1]).values()) == 1


def counted(count: int) -> float:
    errors = np.random.default_rng(1).normal(size=(count, len(NOMINAL))) * TOLERANCES / 3
    units = np.array([*NOMINAL.values()]) * (1 + errors)
    return sum(all(passes(unit, end) for end in ENDS) for unit in units) / count


def main(count: int) -> bool:
    found, share = estimated(), counted(count)
    error = math.sqrt(found["yield"] * (1 - found["yield"]) / count)
    print(f"the yield: {found['yield']:.2%} ± {found['yield_uncertainty']:.2%}")
    print("lost:", ", ".join(f"{lost:.2%} to {name}" for name, lost in found["yield_lost"].items()))
    print(f"{count:,} true solves: {share:.2%}, with a standard error of {error:.2%}")
    return abs(share - found["yield"]) <= 3 * error


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 2000))
