"""Sizes that the program chooses, judged by entering them again as dimensions."""

import math
import random

import pytest
import yaml

import imagewg_report as iw
from imagewg_report.study import solve_design
from imagewg_report.study.search.sizing import choice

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


@pytest.fixture
def judged(solve, monkeypatch):
    """Like `solve`, for a size that fails: it skips the slow search for a better one."""

    def run(size, **design):
        with monkeypatch.context() as patch:
            patch.setattr(solve_design, "with_advice", lambda results, *_: results)
            return solve(size, name="Without advice", **design)

    return run


def size_of(result):
    return result["width_mm"], result["height_mm"]


def index_at_bottom(result):
    return result["vector"]["points"][0]["n_eff"]


@pytest.mark.parametrize("given", [{}, {"aspect_ratio": 1}, {"height": "0.381 mm"}], ids=str)
@pytest.mark.parametrize("built", [{}, AS_BUILT], ids=["ideal", "as built"])
def test_a_sized_design_is_single_mode_and_one_step_larger_is_not_allowed(
    solve, judged, given, built
):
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
    larger = judged(step, **built)["vector"]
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
def test_a_failing_design_gets_a_size_that_passes_and_is_hardly_further_than_needed(
    solve, judged, size
):
    failing = solve(size, **AS_BUILT)
    assert failing["verdict"] != "single-mode"
    nearest = size_of(failing["nearest_size"])
    assert solve(nearest, **AS_BUILT)["verdict"] == "single-mode"
    most_of_the_way = [old * (new / old) ** 0.75 for old, new in zip(size, nearest, strict=True)]
    assert judged(most_of_the_way, **AS_BUILT)["verdict"] != "single-mode"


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


def passes(result):
    met = all(each["passed"] for each in result["requirements"].values())
    return met and result["verdict"] == "single-mode"


def test_sizing_meets_a_limit_on_loss_that_the_most_confined_rod_misses(solve):
    design = {"material": "Fused quartz", "band": "57-66 GHz", "step": "10 um"}
    assert solve(**design)["vector"]["worst_loss_db_per_m"] > 3
    sized = solve(**design, requirements={"max_loss": "2 dB/m"})
    assert passes(sized)
    assert sized["vector"]["upper_margin"] >= 0.05
    # This rod passes too, so the chosen one must bind at least as well.
    assert index_at_bottom(sized) >= index_at_bottom(solve((0.48, 1.46), **design))


def test_a_stock_height_is_kept_and_the_width_meets_the_limit_on_loss(solve, judged):
    wanted = {"requirements": {"max_loss": "20 dB/m"}}
    sized = solve(height="0.381 mm", step="10 um", **wanted)
    assert (size_of(sized), passes(sized), sized["nearest_size"]) == ((0.65, 0.381), True, None)
    assert not passes(judged((0.66, 0.381), **wanted))


@pytest.mark.parametrize("fixed", [{"height": "0.381 mm"}, {"aspect_ratio": 1}], ids=str)
def test_where_nothing_passes_what_was_fixed_stays_and_the_least_loss_is_given(solve, fixed):
    sized = solve(**fixed, requirements={"max_loss": "1 dB/m"})
    assert (sized["verdict"], sized["nearest_size"]) == ("single-mode", None)
    assert sized["height_mm"] == 0.381 if "height" in fixed else sized["aspect_ratio"] == 1
    loss = sized["vector"]["worst_loss_db_per_m"]
    assert f"least loss found is {loss:.3g} dB/m, against a limit of 1 dB/m" in sized["warnings"][0]
    assert sized["vector"]["lower_margin"] < 0.005  # a smaller rod would be weakly guided


@pytest.mark.parametrize("seed", range(4))
def test_a_sized_design_meets_every_requirement_or_says_that_none_can(solve, judged, seed):
    draw = random.Random(seed)
    permittivity = draw.choice([2.1, 3.8, 9.8])
    height = round(1.2 / math.sqrt(permittivity - 1), 2)
    design = {
        "material": {"permittivity": permittivity, "loss_tangent": draw.uniform(1e-4, 1e-3)},
        "tolerances": {"width": f"{draw.uniform(1, 3):.1f} %"},
        "height": f"{height} mm",
        "step": f"{height / 5:g} mm",
    }
    key = ("max_loss", "max_worst_case_loss")[seed % 2]
    name = {"max_loss": "worst_loss_db_per_m"}.get(key, "worst_case_loss_db_per_m")
    allowed = solve(**design)["vector"][name] * (0.9, 0.3)[seed // 2]
    design["requirements"] = {key: f"{allowed} dB/m"}
    sized = solve(**design)
    assert sized["height_mm"] == height
    assert passes(sized) is (seed < 2)
    if not passes(sized):
        assert "meets the limit on loss" in sized["warnings"][0]
        narrower = judged((sized["width_mm"] - height / 5, height), **design)
        assert narrower["verdict"] != "single-mode"


def test_advice_keeps_a_margin_that_the_design_asks_for(solve):
    nearest = size_of(solve((1.2, 0.6), margin="10 %")["nearest_size"])
    assert 0.1 <= solve(nearest)["vector"]["upper_margin"] < 0.12


def test_advice_meets_a_limit_on_the_worst_case_loss(solve):
    wanted = {"tolerances": {"width": "20 um"}, "requirements": {"max_worst_case_loss": "21 dB/m"}}
    failing = solve((0.8, 0.4), **wanted)
    assert not passes(failing)
    assert passes(solve(size_of(failing["nearest_size"]), **wanted))


def test_a_shape_that_the_steps_cannot_keep_gets_a_warning(solve):
    warnings = solve(aspect_ratio=0.8, step="0.2 mm")["warnings"]
    assert any("a/b = 0.75, not the 0.8" in warning for warning in warnings)


def test_a_failure_while_explaining_why_no_size_fits_keeps_the_results(solve, monkeypatch):
    def fail_without_steps(constraints):
        if constraints.design.step is None:
            raise iw.SolverError("out of range")
        return best_size(constraints)

    best_size = choice.best_size
    monkeypatch.setattr(choice, "best_size", fail_without_steps)
    result = solve(name="Not cached", step="0.5 mm", aspect_ratio=2)
    assert (result["vector"]["status"], result["verdict"]) == ("ok", "multimode")
    assert "No rod of this material and shape" in result["warnings"][0]
