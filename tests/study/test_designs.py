"""Designs, through the whole path from millimetres to gigahertz and dB/m."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import constants

from imagewg_report.physics import vector

REFERENCE = Path(__file__).parents[1] / "data" / "vector_dominant.csv"
ROWS = list(csv.DictReader(REFERENCE.read_text(encoding="utf-8").splitlines()))
DB_PER_NEPER = 8.685889638
GLUE = {"thickness": "5 um", "permittivity": 3, "loss_tangent": 0.02}
TOLERANCES = {"width": "10 um", "height": "10 um", "permittivity": "2 %"}


def hertz(normalised, permittivity, height):
    return normalised * constants.c / (4 * height * math.sqrt(permittivity - 1))


def at(frequency):
    """A narrow band that starts at a frequency, which is the only one tabulated."""
    band = {"from": f"{frequency!r} Hz", "to": f"{frequency * 1.001!r} Hz"}
    return {"band": band, "frequencies": [band["from"]]}


def surface_resistance(frequency, conductivity):
    return math.sqrt(math.pi * frequency * constants.mu_0 / conductivity)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:5]))
def test_the_reference_guides_in_real_units(solve, row):
    row = {key: float(value) for key, value in row.items()}
    height, frequency = 1e-3, hertz(row["B"], row["permittivity"], 1e-3)
    layer = {
        "thickness": f"{row['layer_over_b']} mm",
        "permittivity": row["layer_permittivity"],
        "loss_tangent": 0,
    }
    (point,) = solve(
        material={"name": "M", "permittivity": row["permittivity"], "loss_tangent": 1e-3},
        width=f"{2 * row['aspect_ratio']} mm",
        height="1 mm",
        ground={"conductivity": 4e7},
        layer=layer,
        **at(frequency),
    )["vector"]["points"]

    k0 = 2 * math.pi * frequency / constants.c
    dielectric = k0 * 1e-3 * row["dielectric_factor"]
    conductor = row["conductor_factor"] * surface_resistance(frequency, 4e7) / (height * 376.73)
    assert point["n_eff"] == pytest.approx(row["n_eff"], rel=2e-6)
    assert point["guide_wavelength_mm"] == pytest.approx(2e3 * math.pi / k0 / row["n_eff"], 1e-5)
    assert point["group_index"] == pytest.approx(row["group_index"], rel=5e-3)
    assert point["group_delay_ns_per_m"] == pytest.approx(row["group_index"] / 0.29979, rel=5e-3)
    assert point["dielectric_loss_db_per_m"] == pytest.approx(DB_PER_NEPER * dielectric, rel=5e-3)
    assert point["conductor_loss_db_per_m"] == pytest.approx(DB_PER_NEPER * conductor, rel=5e-3)


def test_a_very_wide_rod_loses_what_a_grounded_slab_does(solve):
    frequency = hertz(1, 9.8, 1e-3)
    result = solve(width="120 mm", height="1 mm", ground={"conductivity": 4e7}, **at(frequency))
    (point,) = result["vector"]["points"]
    slab = DB_PER_NEPER * 3.57399 * surface_resistance(frequency, 4e7) / (1e-3 * 376.73)
    assert point["n_eff"] == pytest.approx(1.7248336, rel=1e-3)
    assert point["conductor_loss_db_per_m"] == pytest.approx(slab, rel=5e-3)


def test_roughness_follows_hammerstad(solve):
    skin_depth = 1 / math.sqrt(math.pi * 78e9 * constants.mu_0 * 4e7)
    smooth, rough = (
        solve(ground={"conductivity": 4e7, "roughness": f"{depth} m"}, **at(78e9))["vector"]
        for depth in (0, skin_depth)
    )
    losses = [each["points"][0]["conductor_loss_db_per_m"] for each in (rough, smooth)]
    assert losses[0] / losses[1] == pytest.approx(1 + 2 / math.pi * math.atan(1.4), rel=1e-6)


def test_resistivity_acts_as_its_loss_tangent(solve):
    tangent = 1 / (2 * math.pi * 78e9 * constants.epsilon_0 * 9.8 * 10)
    conducting, lossy = (
        solve(material={"name": "M", "permittivity": 9.8, **loss}, **at(78e9))["vector"]
        for loss in ({"resistivity": "1 kohm cm"}, {"loss_tangent": tangent})
    )
    assert conducting["points"][0] == pytest.approx(lossy["points"][0], rel=1e-6)


def test_a_layer_of_the_rods_own_material_only_makes_it_taller(solve):
    layer = {"thickness": "0.05 mm", "permittivity": 9.8, "loss_tangent": 2e-4}
    split, whole = solve(height="0.3 mm", layer=layer)["vector"], solve()["vector"]
    assert split["single_mode_limit_ghz"] == pytest.approx(whole["single_mode_limit_ghz"], 1e-4)
    for key in ("n_eff", "dielectric_loss_db_per_m", "conductor_loss_db_per_m"):
        assert split["points"][1][key] == pytest.approx(whole["points"][1][key], rel=1e-3)


def test_dispersion_is_the_slope_of_the_delay(solve):
    low, middle, high = solve(frequencies=["77.9 GHz", "78 GHz", "78.1 GHz"])["vector"]["points"]
    slope = 1e3 * (high["group_delay_ns_per_m"] - low["group_delay_ns_per_m"]) / 0.2
    assert middle["dispersion_ps_per_ghz_m"] == pytest.approx(slope, rel=0.01)


def test_the_unit_of_length_does_not_matter(solve):
    sizes = [("0.762 mm", "0.381 mm"), ("762 µm", "381 um"), ("30 mil", "15 mil")]
    first, *others = (solve(width=width, height=height) for width, height in sizes)
    assert others == [first, first]


def test_scaling_lengths_against_frequencies_keeps_the_indices(solve):
    small = solve(layer=GLUE)["vector"]
    large = solve(
        width="4.9 mm",
        height="2.45 mm",
        layer=GLUE | {"thickness": "35 um"},
        band={"from": f"{76 / 7} GHz", "to": f"{81 / 7} GHz"},
    )["vector"]
    assert 7 * large["single_mode_limit_ghz"] == pytest.approx(small["single_mode_limit_ghz"], 1e-7)
    for key in ("n_eff", "group_index"):
        assert [each[key] for each in large["points"]] == pytest.approx(
            [each[key] for each in small["points"]], rel=1e-6
        )


@pytest.mark.parametrize(
    ("band", "verdict"),
    [
        ("76-81 GHz", "single-mode"),
        ("76-100 GHz", "marginal"),
        ("72-81 GHz", "marginal"),
        ("70-81 GHz", "weakly-guided"),
        ("76-103 GHz", "multimode"),
        ("30-103 GHz", "multimode"),
    ],
)
def test_each_verdict(analyse, band, verdict):
    result = analyse(band=band, tolerances=TOLERANCES, requirements={"single_mode": True})
    assert result["verdict"] == verdict
    assert result["requirements"] == {"single_mode": {"passed": verdict == "single-mode"}}
    # The reference's B = 0.9908 and 1.4064, for this height.
    assert result["vector"]["usable_from_ghz"] == pytest.approx(71.52, rel=2e-4)
    assert result["vector"]["single_mode_limit_ghz"] == pytest.approx(101.52, rel=1e-3)


def test_a_band_may_reach_exactly_to_its_limits(solve):
    edges = solve()["vector"]
    low, high = edges["usable_from_ghz"], edges["single_mode_limit_ghz"]
    result = solve(band={"from": f"{low} GHz", "to": f"{high} GHz"})
    assert result["verdict"] == "single-mode"
    assert result["vector"]["upper_margin"] == pytest.approx(0, abs=1e-7)
    assert result["vector"]["points"][0]["n_eff"] == pytest.approx(1.05, abs=2e-6)


def test_the_tolerance_that_matters_most_comes_first(solve):
    tolerances = solve(tolerances={"width": "40 um", "height": "1 um"})["vector"]["tolerances"]
    assert list(tolerances) == ["width", "height"]
    wider, nominal = (solve(width=w)["vector"]["single_mode_limit_ghz"] for w in ("740um", "700um"))
    assert tolerances["width"]["limit_shift_ghz"] == pytest.approx(wider - nominal, rel=1e-5)


@pytest.mark.parametrize(
    "design", [{"material": 9.8}, {"layer": {"thickness": "5 um", "permittivity": 3}}]
)
def test_an_unknown_loss_is_never_zero_and_never_passes(solve, design):
    result = solve(**design, requirements={"max_loss": "1000 dB/m"}, length="1 mm")
    point = result["vector"]["points"][0]
    assert point["dielectric_loss_db_per_m"] is point["insertion_loss_db"] is None
    assert point["conductor_loss_db_per_m"] > 0
    assert result["requirements"] == {"max_loss": {"passed": False}}
    assert any("no loss_tangent" in warning for warning in result["warnings"])


def test_the_loss_requirement_holds_across_the_band_not_only_at_spot_frequencies(solve):
    spots = solve()["vector"]["points"]
    bottom, top = spots[0]["total_loss_db_per_m"], spots[-1]["total_loss_db_per_m"]
    for allowed, passed in (((bottom + top) / 2, False), (1.001 * top, True)):
        result = solve(frequencies=["76 GHz"], requirements={"max_loss": f"{allowed} dB/m"})
        assert result["requirements"]["max_loss"]["passed"] is passed


@pytest.mark.parametrize(("material", "warned"), [("Rexolite", True), ("PTFE", False)])
def test_catalogue_data_from_far_away_is_flagged(solve, material, warned):
    warnings = solve(material=material, width="2.6 mm", height="1.3 mm")["warnings"]
    assert any("far from this band" in warning for warning in warnings) is warned


@pytest.mark.parametrize(
    ("unit", "verdict", "words"),
    [("m", "multimode", "too large"), ("um", "weakly-guided", "small")],
)
def test_a_slip_of_units_gets_a_plain_verdict(solve, unit, verdict, words):
    result = solve(width=f"0.7 {unit}", height=f"0.35 {unit}")
    assert (result["verdict"], result["vector"]["status"]) == (verdict, "ok")
    assert f"{words} for its band" in result["warnings"][0]
    assert result["vector"]["points"][0]["conductor_loss_db_per_m"] is None
    assert 0.3 < result["nearest_size"]["height_mm"] < 0.5


def test_the_top_clearance_of_a_very_wide_rod_is_a_grounded_slabs(solve):
    # Above a slab, |E| falls as exp(−γy) from a value that the fields just inside give.
    n, k0 = 1.7248336, math.pi / (2 * math.sqrt(8.8))
    ky, gamma = k0 * math.sqrt(9.8 - n**2), k0 * math.sqrt(n**2 - 1)
    peak = max(math.hypot(n * k0 * math.cos(ky * y), ky * math.sin(ky * y)) for y in (0.1, 0.9))
    above = 9.8 * math.cos(ky) * math.hypot(n * k0, gamma)
    (point,) = solve(width="120 mm", height="1 mm", **at(hertz(1, 9.8, 1e-3)))["vector"]["points"]
    assert point["clearance_top_mm"] == pytest.approx(math.log(100 * above / peak) / gamma, 0.02)


def test_the_side_clearance_is_where_the_field_has_fallen_to_a_hundredth(solve):
    (point,) = solve(width="2 mm", height="1 mm", **at(hertz(1.3, 9.8, 1e-3)))["vector"]["points"]
    x, y = [1 + point["clearance_side_mm"]], np.linspace(0, 4, 41)
    field = vector.fields(vector.Guide(9.8, 1), "even1", 1.3, x, y)
    assert np.sqrt(field.ex**2 + field.ey**2 + field.ez**2).max() == pytest.approx(0.01, rel=0.05)
