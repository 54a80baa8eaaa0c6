"""What the method assumes is checked on each design: first-order loss, and the solver's range."""

import csv
import math
import re
from pathlib import Path

import pytest
from scipy import constants

REFERENCE = Path(__file__).parents[1] / "data" / "lossy.csv"
LOSSY = list(csv.DictReader(REFERENCE.read_text(encoding="utf-8").splitlines()))
EVERYTHING = {"single_mode": True, "max_loss": "1e9 dB/m", "max_worst_case_loss": "1e9 dB/m"}


def first_order_warning(result):
    return next((text for text in result["warnings"] if "may be off by" in text), None)


def passes(result):
    return [name for name, outcome in result["requirements"].items() if outcome["passed"]]


@pytest.mark.parametrize("row", LOSSY, ids=lambda row: f"{row['B']}-{row['loss_tangent']}")
def test_the_warning_comes_exactly_where_a_lossy_rods_values_are_off(solve, row):
    row = {key: float(value) for key, value in row.items()}
    hertz = row["B"] * constants.c / (4e-3 * math.sqrt(row["permittivity"] - 1))
    result = solve(
        material={key: row[key] for key in ("permittivity", "loss_tangent")},
        width="2 mm",
        height="1 mm",
        band=f"{hertz!r} Hz",
        ground={"conductivity": 1e20},
    )
    (point,) = result["vector"]["points"]
    true_loss = 8.685889638 * 2 * math.pi * hertz / constants.c * row["n_imaginary"]
    index_error = abs(point["n_eff"] - row["n_real"])
    loss_error = abs(point["total_loss_db_per_m"] / true_loss - 1)
    warning = first_order_warning(result)
    assert bool(warning) is (index_error > 2e-3 or loss_error > 0.02)
    if warning:
        index, percent = map(float, re.findall(r"by ([\d.]*\d)", warning))
        assert (index, percent / 100) == pytest.approx((index_error, loss_error), rel=0.3)


def test_an_ordinary_wafer_gets_no_verdict_and_no_pass(solve):
    wafer = {"name": "Silicon", "resistivity": "10 ohm cm"}
    result = solve(material=wafer, requirements=EVERYTHING, length="1 mm")
    assert (result["verdict"], passes(result), len(result["requirements"])) == (None, [], 3)
    assert "in the rod" in first_order_warning(result)
    assert any("no Touchstone file" in text for text in result["warnings"])


@pytest.mark.parametrize(
    "design",
    [
        {"material": {"name": "Silicon", "resistivity": "0.01 ohm cm"}},
        {"material": {"name": "Silicon", "resistivity": "0.01 ohm cm"}, "width": None},
        {"material": {"permittivity": 1.2, "loss_tangent": 0.2}},
        {"layer": {"thickness": "50 um", "permittivity": 5, "loss_tangent": 1}},
    ],
)
def test_a_conductor_or_an_absorber_has_no_results_at_all(solve, design):
    result = solve(**design, requirements=EVERYTHING)
    assert (result["verdict"], passes(result), result["edc"]) == (None, [], None)
    assert "absorbs too strongly" in result["vector"]["reason"]


def test_a_lossy_layer_is_checked_too(solve):
    layer = {"thickness": "0.1 mm", "permittivity": 9.8, "loss_tangent": 0.2}
    assert "in the layer" in first_order_warning(solve(height="0.25 mm", layer=layer))


def test_lossy_air_can_be_checked(solve):
    result = solve(layer={"thickness": "5 um", "permittivity": 1, "loss_tangent": 0.02})
    assert (result["verdict"], first_order_warning(result)) == ("single-mode", None)


def test_a_poor_conductor_moves_the_index_by_its_loss(solve):
    result = solve(ground="stainless steel", band="81 GHz")
    nepers = result["vector"]["points"][0]["conductor_loss_db_per_m"] / 8.686
    shift = nepers * constants.c / (2 * math.pi * 81e9)
    assert "in the metal" in first_order_warning(result)
    assert f"off by {shift:.2g}" in first_order_warning(result)
    assert result["verdict"] == "single-mode"
    assert solve(ground={"conductivity": 1e3}, requirements=EVERYTHING)["verdict"] is None


def test_a_pass_that_the_error_could_overturn_is_withheld(solve):
    design = {"material": {"permittivity": 9.8, "loss_tangent": 0.03}}
    found = solve(**design)
    assert first_order_warning(found)
    assert found["verdict"] == "single-mode"
    limit = found["vector"]["worst_loss_db_per_m"] * 1.00001
    assert passes(solve(**design, requirements={"max_loss": f"{limit} dB/m"})) == []
    top = found["vector"]["single_mode_limit_ghz"] * 0.99999
    assert solve(**design, band=f"76-{top} GHz")["verdict"] is None


def test_a_low_loss_design_gets_no_warning(solve):
    glue = {"thickness": "5 um", "permittivity": 3, "loss_tangent": 0.02}
    assert solve(layer=glue, ground={"metal": "gold", "roughness": "0.4 um"})["warnings"] == []


def test_the_solvers_range_is_checked_at_the_corners(solve):
    result = solve(width="0.21 mm", height="1 mm", tolerances={"width": "20 um"})
    assert "At a corner of the tolerances" in result["warnings"][0]
    assert "a/b is 0.095" in result["warnings"][0]


def test_roughness_beyond_hammerstads_model_gets_a_warning(solve):
    # Copper's skin depth at 81 GHz is 0.232 µm.
    assert "8.6 skin depths" in solve(ground={"roughness": "2 um"})["warnings"][0]


def test_the_worst_rods_within_the_tolerances_are_checked_too(solve):
    layer = {"thickness": "0.1 um", "permittivity": 3, "loss_tangent": 0.35}
    design = {"band": "99 GHz", "layer": layer, "requirements": {"single_mode": True}}
    nominal = solve(**design)
    assert (nominal["verdict"], "in the layer" in first_order_warning(nominal)) == (
        "single-mode",
        True,
    )
    assert solve(**design, tolerances={"layer_thickness": "+25/-0 um"})["verdict"] is None


def test_sizing_looks_for_a_lossy_rod_that_has_a_verdict(solve):
    wafer = {"name": "Silicon", "resistivity": "11 ohm cm"}
    design = {"material": wafer, "height": "0.5 mm", "step": "10 um"}
    assert solve(**design, width="0.62 mm")["verdict"] is None
    assert solve(**design, width=None)["verdict"] == "single-mode"
