"""Routes, through the spec in millimetres: bends, junctions, the loss budget and the advice."""

import csv
import math
from pathlib import Path

import pytest
from scipy import constants

from imagewg_report.model.route import Bend, Straight, centre_line
from imagewg_report.study.design.route_spacing import closest_approach

REFERENCE = Path(__file__).parents[1] / "data" / "bends.csv"
BENDS = [
    {key: float(value) if value else None for key, value in row.items()}
    for row in csv.DictReader(REFERENCE.read_text(encoding="utf-8").splitlines())
]
# εr 9.8 at a/b = 1 and B = 1.3. With R = 8b and 14b, the reference's junctions are 0.125 and
# 0.0395 dB, and its right angles radiate 0.05206 and 0.00102 dB.
ROD = {"width": "2 mm", "height": "1 mm", "band": f"{1.3 * 74.9481145 / math.sqrt(8.8)!r} GHz"}


def bend(degrees, radius):
    return {"bend": f"{degrees} deg", "radius": f"{radius} mm"}


def straight(length):
    return {"straight": f"{length} mm"}


@pytest.mark.parametrize("row", [BENDS[k] for k in (0, 3, 4, 7, 8, 11, 12)], ids=str)
def test_the_reference_bends(analyse, row):
    ghz = row["B"] * constants.c / (4e6 * math.sqrt(row["permittivity"] - 1))
    design = {"material": row["permittivity"], "width": f"{2 * row['aspect_ratio']} mm"}
    if row["sheet_over_b"]:
        thickness = f"{row['sheet_over_b']} mm"
        design["sheet"] = {"thickness": thickness, "permittivity": row["sheet_permittivity"]}
    if half_width := row["trough_half_width_over_b"]:
        design["trough"] = {
            "width": f"{2 * half_width} mm",
            "depth": f"{row['trough_depth_over_b']} mm",
        }
    route = [bend(90, row["radius_over_b"])]
    result = analyse(**design, height="1 mm", band=f"{ghz!r} GHz", route=route)
    (found,) = result["vector"]["points"][0]["bends"]
    assert found["n_eff"] == pytest.approx(row["n_bend"], abs=2e-4)
    assert found["radiation_db_per_90"] == pytest.approx(row["radiation_db_per_90"], rel=0.02)
    assert found["junction_db"] == (row["junction_db"] and pytest.approx(row["junction_db"], 0.05))


def test_the_budget_adds_up_by_cause(analyse):
    route = [straight(20), bend(45, 8), bend(-45, 8), straight(10), bend(90, 14), bend(90, 14)]
    (point,) = analyse(**ROD, route=route)["vector"]["points"]
    assert [each["radius_mm"] for each in point["bends"]] == [8, 14]
    assert point["route_radiation_db"] == pytest.approx(0.05206 + 2 * 0.00102, rel=0.02)
    # The S-bend's ends and its middle, which loses about four times as much; the U-turn's ends.
    assert point["route_junction_db"] == pytest.approx((2 + 4) * 0.125 + 2 * 0.0395, rel=0.05)
    metres = 0.03 + 0.004 * math.pi + 0.014 * math.pi
    absorbed = point["route_dielectric_db"] + point["route_conductor_db"]
    assert absorbed == pytest.approx(point["total_loss_db_per_m"] * metres, rel=0.02)
    causes = absorbed + point["route_radiation_db"] + point["route_junction_db"]
    assert point["insertion_loss_db"] == pytest.approx(causes)


def test_a_route_of_straights_is_a_length(analyse):
    route, length = (
        analyse(**keys)["vector"]
        for keys in ({"route": [straight(20), straight(30)]}, {"length": "5 cm"})
    )
    for key in ("insertion_loss_db", "delay_ps"):
        assert route["points"][0][key] == pytest.approx(length["points"][0][key])
    assert route["worst_insertion_loss_db"] == pytest.approx(0.05 * route["worst_loss_db_per_m"])
    assert "min_bend_radius_mm" not in route


def test_the_delay_round_a_bend_is_the_slope_of_its_phase(analyse):
    spots = ["32.7 GHz", "32.8 GHz", "32.9 GHz"]
    points = analyse(**ROD, frequencies=spots, route=[bend(90, 8)])["vector"]["points"]
    low, _, high = (each["frequency_ghz"] * each["bends"][0]["n_eff"] for each in points)
    delay = (high - low) / 0.2 * 0.004 * math.pi / constants.c
    assert points[1]["delay_ps"] == pytest.approx(1e12 * delay, rel=1e-3)
    assert abs(delay / (0.004 * math.pi) * constants.c / points[1]["group_index"] - 1) > 5e-3


def test_values_between_the_solved_frequencies_are_those_of_a_direct_solve(analyse):
    design = ROD | {"band": "32-35 GHz", "route": [bend(180, 12)]}
    many = analyse(**design, frequencies=[f"{32 + k / 10} GHz" for k in range(31)])["vector"]
    (one,) = analyse(**design, frequencies=["32.3 GHz"])["vector"]["points"]
    for key in ("insertion_loss_db", "delay_ps", "route_junction_db"):
        assert many["points"][3][key] == pytest.approx(one[key], rel=2e-3)
    assert many["points"][3]["route_radiation_db"] == pytest.approx(one["route_radiation_db"], 0.02)


def test_the_least_and_the_best_radius(analyse):
    def right_angle(radius):
        return analyse(**ROD | {"band": "32-35 GHz"}, route=[bend(90, radius)])["vector"]

    advice = right_angle(10)
    at_least = right_angle(advice["min_bend_radius_mm"])["points"][0]["bends"][0]
    assert at_least["radiation_db_per_90"] == pytest.approx(0.1, rel=2e-3)
    tighter, best, gentler = (
        right_angle(k * advice["best_bend_radius_mm"])["worst_insertion_loss_db"]
        for k in (0.95, 1, 1.05)
    )
    assert best < min(tighter, gentler)


def test_the_limit_on_insertion_loss_holds_for_the_worst_rod(analyse):
    design = ROD | {"route": [bend(180, 8)]}
    nominal, narrowest = (
        analyse(**design | {"width": width})["vector"]["worst_insertion_loss_db"]
        for width in ("2 mm", "1.9 mm")
    )
    between = {"max_insertion_loss": f"{(nominal + narrowest) / 2} dB"}
    assert analyse(**design, requirements=between)["requirements"]["max_insertion_loss"]["passed"]
    result = analyse(**design, requirements=between, tolerances={"width": "0.1 mm"})
    assert not result["requirements"]["max_insertion_loss"]["passed"]
    assert result["vector"]["worst_case_insertion_loss_db"] == pytest.approx(narrowest, rel=1e-3)


@pytest.mark.parametrize(
    ("radius", "words"), [(3, "loses more than is shown"), (1.01, "too tight")]
)
def test_a_bend_that_radiates_too_much_never_passes(analyse, radius, words):
    weak = {"band": "30 GHz"} if radius < 2 else {}
    wanted = {"max_insertion_loss": "1000 dB"}
    result = analyse(**ROD | weak, route=[bend(90, radius)], requirements=wanted)
    assert not result["requirements"]["max_insertion_loss"]["passed"]
    assert any(words in text for text in result["warnings"])
    assert any("no Touchstone" in text for text in result["warnings"])


def test_advice_finds_a_rod_that_gets_round_the_bends(solve, analyse):
    design = {
        "band": "80 GHz",
        "route": [bend(180, 6)],
        "requirements": {"max_insertion_loss": "1 dB"},
    }
    failing = solve(**design)
    assert failing["verdict"] == "single-mode"
    assert not failing["requirements"]["max_insertion_loss"]["passed"]
    size = {side: f"{failing['nearest_size'][f'{side}_mm']} mm" for side in ("width", "height")}
    assert analyse(**design, **size)["requirements"]["max_insertion_loss"]["passed"]


def test_advice_keeps_the_shape_where_only_a_junction_is_unknown(solve):
    design = {"width": "0.8 mm", "height": "0.4 mm", "band": "76 GHz", "route": [bend(90, 2.5)]}
    failing = solve(**design, requirements={"max_insertion_loss": "3 dB"})
    assert failing["vector"]["worst_insertion_loss_db"] is None
    assert 0.8 < failing["nearest_size"]["width_mm"] < 0.9
    assert 0.4 < failing["nearest_size"]["height_mm"] < 0.45


@pytest.mark.parametrize(
    ("route", "words"),
    [
        (
            [straight(90), bend(270, 14), straight(90)],
            "crosses or touches itself, at segments 1 and 3",
        ),
        ([straight(90), bend(210, 14), bend(-30, 14), straight(1), bend(-180, 14)], None),
        (
            [straight(150), bend(190, 14), straight(145)],
            "within its own clearance: segments 1 and 3",
        ),
    ],
)
def test_a_route_that_comes_back_to_itself_gets_a_warning(analyse, route, words):
    found = [text for text in analyse(**ROD, route=route)["warnings"] if "The route" in text]
    assert [words in text for text in found] == ([True] if words else [])


def test_the_plan_of_a_route():
    s_bend = (Straight(3), Bend(math.pi / 2, 2), Bend(-math.pi / 2, 1))
    assert centre_line(s_bend)[-1].position == pytest.approx(6 + 3j)
    assert closest_approach(s_bend) is None
    u_turn = (Straight(10), Bend(math.pi, 2), Straight(5))
    assert closest_approach(u_turn).distance == pytest.approx(4, rel=2e-3)
    assert closest_approach((Bend(2 * math.pi, 1),)).distance == pytest.approx(0, abs=1e-9)
