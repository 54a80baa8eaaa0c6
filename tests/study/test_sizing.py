"""Sizes that the program chooses, judged by entering them again as dimensions."""

import math

import pytest
import yaml

import imagewg_report as iw

ALUMINA = {"name": "A", "permittivity": 9.8, "loss_tangent": 2e-4}
AS_BUILT = {
    "layer": {"thickness": "5 um", "permittivity": 3, "loss_tangent": 0.02},
    "tolerances": {"width": "20 um", "height": "20 um", "layer_thickness": "2 um"},
}


@pytest.fixture
def solve(write_spec):
    def run(size=None, **design):
        design = {"material": ALUMINA, "band": "76-81 GHz"} | design
        if size:
            design |= {"width": f"{size[0]:.9g} mm", "height": f"{size[1]:.9g} mm"}
        spec = iw.load_spec(write_spec(yaml.safe_dump({"designs": [design]})))
        return iw.solve(spec, jobs=1).to_dict()["designs"][0]

    return run


def size_of(result):
    return result["width_mm"], result["height_mm"]


def index_at_bottom(result):
    return result["vector"]["points"][0]["n_eff"]


@pytest.mark.parametrize("given", [{}, {"aspect_ratio": 1}, {"height": "0.381 mm"}], ids=str)
@pytest.mark.parametrize("built", [{}, AS_BUILT], ids=["ideal", "as built"])
def test_a_sized_design_is_single_mode_and_one_step_larger_is_not_allowed(solve, given, built):
    sized = solve(**given, **built, step="10 um", margin="3 %")
    width, height = size_of(sized)
    assert width * 100 == pytest.approx(round(width * 100))
    assert (
        height == 0.381 if "height" in given else height * 100 == pytest.approx(round(height * 100))
    )

    again = solve((width, height), **built)
    assert again["verdict"] == sized["verdict"] == "single-mode"
    assert again["vector"] == sized["vector"]
    assert again["vector"]["upper_margin"] >= 0.03

    step = (width + 0.02, height + 0.01) if "aspect_ratio" in given else (width + 0.01, height)
    larger = solve(step, **built)["vector"]
    assert larger["upper_margin"] < 0.03 or larger["worst_case_limit_ghz"] < 81


def test_a_shape_is_scaled_as_the_reference_limit_says(solve):
    height = 1.4064 * 299.792458 / (4 * 81 * 1.05 * math.sqrt(8.8))
    assert size_of(solve(aspect_ratio=1)) == pytest.approx((2 * height, height), rel=3e-3)


def test_the_free_choice_binds_at_least_as_well_as_any_fixed_shape(solve):
    best = index_at_bottom(solve())
    assert all(best >= index_at_bottom(solve(aspect_ratio=r)) for r in (0.15, 0.3, 0.45, 1, 3))


def test_a_band_that_no_rod_covers_gets_the_widest_that_one_does(solve):
    result = solve(material="PTFE", band="20-60 GHz")
    widest = result["vector"]["widest_band"]
    assert result["verdict"] == "weakly-guided"
    # At a/b = 1, the reference's limit is 1.686 times the lower edge; the margin takes 5 %.
    assert 1.686 / 1.05 <= widest["to_ghz"] / widest["from_ghz"] < 1.75 / 1.05
    band = {"from": f"{widest['from_ghz']} GHz", "to": f"{widest['to_ghz']} GHz"}
    assert solve(size_of(result), material="PTFE", band=band)["verdict"] == "single-mode"


def test_a_material_that_never_binds_has_no_band_at_all(solve):
    result = solve(material=1.08, aspect_ratio=1)
    assert result["verdict"] == "weakly-guided"
    assert result["vector"]["widest_band"]["from_ghz"] is None


def test_a_stock_height_that_is_far_too_large_is_said_to_be(solve):
    result = solve(height="5 mm")
    assert result["verdict"] == "multimode"
    assert result["vector"]["widest_band"]["to_ghz"] < 76


@pytest.mark.parametrize("size", [(0.66, 0.33), (1.2, 0.4), (0.3, 0.3)], ids=str)
def test_a_failing_design_gets_a_size_that_passes_and_is_hardly_further_than_needed(solve, size):
    failing = solve(size, **AS_BUILT)
    assert failing["verdict"] != "single-mode"
    nearest = size_of(failing["nearest_size"])
    assert solve(nearest, **AS_BUILT)["verdict"] == "single-mode"
    most_of_the_way = [old * (new / old) ** 0.75 for old, new in zip(size, nearest, strict=True)]
    assert solve(most_of_the_way, **AS_BUILT)["verdict"] != "single-mode"


def test_a_lossy_design_gets_a_size_that_meets_its_requirement(solve):
    wanted = {"requirements": {"single_mode": True, "max_loss": "20 dB/m"}}
    failing = solve((0.8, 0.4), **wanted)
    assert failing["requirements"]["max_loss"] == {"passed": False}
    cured = solve(size_of(failing["nearest_size"]), **wanted)
    assert all(each["passed"] for each in cured["requirements"].values())


def test_no_size_is_offered_where_none_passes(solve):
    assert solve((4, 2), material="PTFE", band="20-60 GHz")["nearest_size"] is None


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"step": "0.5 mm", "aspect_ratio": 2}, "with a finer step one does"),
        ({"height": "0.635 mm", "aspect_ratio": 1}, "No rod of this material, height and shape"),
        ({"material": 1.08, "size": (6, 3)}, "permittivity is too low"),
    ],
)
def test_the_obstacle_is_named(solve, design, words):
    assert words in solve(**design)["warnings"][0]


def test_a_limit_on_loss_that_no_size_meets_still_leaves_a_single_mode_size(solve):
    failing = solve((1.2, 0.6), requirements={"max_loss": "0.1 dB/m"})
    assert "limit on loss" in failing["warnings"][0]
    assert solve(size_of(failing["nearest_size"]))["verdict"] == "single-mode"
