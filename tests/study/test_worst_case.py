"""The worst case, against rods within the tolerances that are solved as designs of their own."""

import random
from itertools import product

import pytest

from imagewg_report.study.design.maximum import maximum

GOLD = {"metal": "gold", "roughness": "0.4 um"}
TOLERANCES = {"width": "10 um", "height": "10 um", "permittivity": "2 %", "layer_thickness": "2 um"}


def rod(width, height, permittivity, layer, glue=3.0):
    """A design's keys, from sizes in millimetres."""
    return {
        "material": {"permittivity": permittivity, "loss_tangent": 2e-4},
        "width": f"{width:.9g} mm",
        "height": f"{height:.9g} mm",
        "layer": {"thickness": f"{layer:.9f} mm", "permittivity": glue, "loss_tangent": 0.02},
        "ground": GOLD,
    }


def test_only_the_nominal_rod_meets_the_limit_on_loss(solve):
    design = rod(0.7, 0.35, 9.8, 0.005) | {"tolerances": TOLERANCES}
    result = solve(**design, requirements={"max_loss": "45 dB/m"})
    corner = solve(**rod(0.71, 0.36, 9.996, 0.007))["vector"]["worst_loss_db_per_m"]
    assert corner == pytest.approx(53.2, abs=0.05)
    assert result["vector"]["worst_case_loss_db_per_m"] == pytest.approx(corner, rel=1e-4)
    assert result["requirements"]["max_loss"]["passed"]
    assert "reaches 53.2 dB/m, over the limit of 45 dB/m" in result["warnings"][0]


@pytest.mark.parametrize(("limit", "passed"), [(40, False), (46, True)])
def test_a_limit_on_the_worst_case(solve, limit, passed):
    design = rod(0.7, 0.35, 9.8, 0.005) | {"tolerances": {"width": "10 um"}}
    wanted = {"max_loss": "40 dB/m", "max_worst_case_loss": f"{limit} dB/m"}
    assert solve(**design, requirements=wanted)["requirements"] == {
        "max_loss": {"passed": True},
        "max_worst_case_loss": {"passed": passed},
    }


def test_without_tolerances_the_worst_case_is_the_nominal_rod(solve):
    result = solve()["vector"]
    assert result["worst_case_loss_db_per_m"] == result["worst_loss_db_per_m"]


def test_a_peak_inside_the_layers_range_is_found(solve):
    band = {"band": "60-81 GHz"}
    result = solve(**rod(0.42, 0.6, 9.8, 0.048), **band, tolerances={"layer_thickness": "48 um"})
    starts = [
        solve(**rod(0.42, 0.6, 9.8, layer), band="70 GHz")["vector"]["usable_from_ghz"]
        for layer in (0, 0.02, 0.03, 0.04, 0.048, 0.096)
    ]
    assert max(starts) > max(starts[0], starts[-1]) + 0.04
    worst = result["vector"]["worst_case_usable_from_ghz"]
    assert max(starts) - 1e-5 <= worst < max(starts) + 0.005
    assert result["vector"]["tolerances"]["layer_thickness"]["usable_from_shift_ghz"] >= 0


def test_a_one_sided_tolerance_moves_one_edge(solve):
    result = solve(tolerances={"width": "+10/-0 um"})["vector"]
    assert result["worst_case_usable_from_ghz"] == result["usable_from_ghz"]
    wider = solve(width="0.71 mm")["vector"]
    assert result["worst_case_limit_ghz"] == wider["single_mode_limit_ghz"]


@pytest.mark.parametrize("seed", range(3))
def test_no_rod_within_the_tolerances_is_worse_than_the_worst_case(solve, seed):
    draw = random.Random(seed)
    permittivity, glue = draw.uniform(3, 12), draw.uniform(1, 6)
    height = 1.35 / (permittivity - 1) ** 0.5
    nominal = (height * draw.uniform(1.2, 2), height, permittivity, height * draw.uniform(0, 0.2))
    shares = (draw.uniform(0.01, 0.1), draw.uniform(0.01, 0.1), 0.03, draw.uniform(0.3, 1))
    tolerances = {
        name: f"{100 * share!r} %" for name, share in zip(TOLERANCES, shares, strict=True)
    }
    worst = solve(**rod(*nominal, glue), tolerances=tolerances)["vector"]

    corners = draw.sample(list(product((-1, 1), repeat=4)), 3)
    inside = [[draw.choice([draw.uniform(-1, 1), 1]) for _ in shares] for _ in range(4)]
    for place in corners + inside:
        values = (v * (1 + u * s) for v, u, s in zip(nominal, place, shares, strict=True))
        built = solve(**rod(*values, glue))["vector"]
        assert built["single_mode_limit_ghz"] >= worst["worst_case_limit_ghz"] * (1 - 1e-6)
        assert built["usable_from_ghz"] <= worst["worst_case_usable_from_ghz"] * (1 + 1e-6)
        assert built["worst_loss_db_per_m"] <= worst["worst_case_loss_db_per_m"] * (1 + 2e-4)


def test_the_search_leaves_a_corner_that_was_wrongly_taken_for_the_worst():
    def height(point):
        x, y, z = (position for _, position in point)
        return 5 - x - (y - 0.3) ** 2 - (z - y - 0.4) ** 2

    start = (("x", 1.0), ("y", 1.0), ("z", 0.0))
    value, point = maximum(height, {"x": 2, "y": 3, "z": 3}, [start])
    assert value == pytest.approx(5, abs=2e-5)
    assert dict(point) == pytest.approx({"x": 0, "y": 0.3, "z": 0.7}, abs=5e-3)
