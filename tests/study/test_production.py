"""Temperature, phase and yield, against plain designs and the distributions' own formulas."""

import runpy
from dataclasses import replace
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from scipy.optimize import brentq

import imagewg_report as iw
from imagewg_report.model.assessment import Value
from imagewg_report.model.cross_section import Size
from imagewg_report.model.quantities import USABLE_FROM, YIELD
from imagewg_report.physics import vector
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.study.design import units
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.evaluate import Effort, check, evaluate, limits

ALUMINA = {"permittivity": 9.8, "loss_tangent": 2e-4}
THERMAL = ALUMINA | {"permittivity_tempco": "120 ppm/K", "expansion": "7 ppm/K"}
WARM = {"material": THERMAL, "temperature": "-40 to 105 °C"}
GLUE = {"thickness": "5 um", "permittivity": 3, "loss_tangent": 0.02}
NARROW = {"width": "0.66 mm", "height": "0.33 mm", "tolerances": {"height": "10 um"}}


def plain(celsius):
    """The keys of a design that stands for the glued, covered one at a temperature."""

    def at(value, ppm):
        return value * (1 + ppm * 1e-6 * (celsius - 25))

    return {
        "material": ALUMINA | {"permittivity": at(9.8, 120)},
        "width": f"{at(0.7, 7)} mm",
        "height": f"{at(0.35, 7)} mm",
        "length": f"{at(120, 7)} mm",
        "layer": GLUE | {"thickness": f"{at(5, 60)} um", "permittivity": at(3, -300)},
        "cover": {"height": f"{at(1, 17)} mm"},
        "ground": {"conductivity": 5.813e7 / at(1, 3900)},
    }


def phases(design, metres):
    points = design["vector"]["points"]
    return np.array([360e3 * metres / point["guide_wavelength_mm"] for point in points])


def test_a_range_agrees_with_plain_designs_for_its_ends(analyse):
    glue = GLUE | {"permittivity_tempco": "-300 ppm/K", "expansion": "60 ppm/K"}
    found = analyse(**plain(25) | WARM | {"layer": glue, "ground": "copper"})["vector"]
    ends = [analyse(**plain(celsius)) for celsius in (-40, 105)]
    for key, worst, worse in (
        ("single_mode_limit_ghz", "worst_case_limit_ghz", min),
        ("usable_from_ghz", "worst_case_usable_from_ghz", max),
        ("worst_loss_db_per_m", "worst_case_loss_db_per_m", max),
        ("worst_insertion_loss_db", "worst_case_insertion_loss_db", max),
    ):
        expected = [end["vector"][key] for end in ends]
        assert found[worst] == pytest.approx(worse(expected), rel=1e-4)
        assert [row[key] for row in found["temperatures"][::2]] == pytest.approx(expected, rel=1e-4)
    drift = phases(ends[1], 0.12 * (1 + 80 * 7e-6)) - phases(ends[0], 0.12 * (1 - 65 * 7e-6))
    assert found["phase_drift_deg"] == pytest.approx(drift.max(), rel=1e-3)


def test_one_temperature_leaves_out_25_degrees_and_holds_max_loss_too(analyse):
    at_room = analyse()["vector"]
    limit = {"max_loss": f"{1.01 * at_room['worst_loss_db_per_m']} dB/m"}
    hot = analyse(material=THERMAL, temperature="105 C", requirements=limit)
    assert hot["vector"]["usable_from_ghz"] == at_room["usable_from_ghz"]
    assert hot["vector"]["worst_case_usable_from_ghz"] < at_room["usable_from_ghz"] - 0.2
    assert hot["requirements"] == {"max_loss": {"passed": False}}


def test_the_phase_spread_is_that_of_the_two_extreme_rods(analyse):
    keys = {"length": "120 mm", "tolerances": {"height": "5 um"}}
    found = analyse(**keys, requirements={"max_phase_spread": "100 deg"})
    low, high = (phases(analyse(height=height), 0.12) for height in ("345 um", "355 um"))
    assert found["vector"]["phase_spread_deg"] == pytest.approx((high - low).max(), rel=1e-3)
    assert found["answer"] == "fail"


@pytest.fixture(scope="module")
def least_height():
    """In µm, of the narrow rod that is just usable from 76 GHz."""

    def excess(height):
        B = 76e9 / hz_per_B(9.8, height * 1e-6)
        return vector.effective_index(vector.Guide(9.8, 330 / height), "even1", B) - 1.05

    return brentq(excess, 320, 340, xtol=1e-4)


def assessed(load, effort=Effort.FULL, **keys):
    (design,) = load(**keys).designs
    return evaluate(design, Size(design.width, design.height), 1.05, effort)


@pytest.mark.parametrize(
    ("distribution", "tolerance", "failing"),
    [
        ("normal", "10 um", NormalDist(330, 10 / 3).cdf),
        ("normal", "+12/-2 um", NormalDist(335, 7 / 3).cdf),
        ("uniform", "10 um", lambda height: (height - 320) / 20),
    ],
)
def test_one_tolerance_gives_the_formulas_yield(
    load, least_height, distribution, tolerance, failing
):
    keys = NARROW | {"tolerances": {"height": tolerance}, "distribution": distribution}
    found = assessed(load, **keys)
    value, expected = found.overall(YIELD), 1 - failing(least_height)
    assert 0.1 < expected < 0.999
    assert value.number == pytest.approx(expected, abs=2e-4)
    assert value.extreme(-1) < expected < value.extreme(1)
    assert sum(found.production.lost.values()) == pytest.approx(1 - value.number)
    assert found.answer == "fail", "without min_yield, the worst case decides"


def test_five_tolerances_agree_with_true_solves():
    script = Path(__file__).parents[2] / "benchmarks/yield_by_true_solves.py"
    assert runpy.run_path(str(script))["main"](100)


def test_a_yield_passes_only_clear_of_its_uncertainty(load):
    keys = NARROW | {"height": "0.335 mm"}
    value = assessed(load, **keys, distribution="normal").overall(YIELD)
    for wanted, answer, verdict in (
        (value.extreme(-1) - 1e-5, "pass", "marginal"),
        (value.number - 1e-5, "no-verdict", None),
        (value.extreme(1) + 1e-5, "fail", "marginal"),
    ):
        for effort in (Effort.FULL, Effort.COARSE):
            found = assessed(load, effort, **keys, requirements={"min_yield": wanted})
            assert (found.answer, found.verdict, found.overall(YIELD)) == (answer, verdict, value)


def test_the_nominal_unit_must_pass_too(load):
    keys = NARROW | {"height": "0.32 mm", "tolerances": {"height": "+30/-0 um"}}
    found = assessed(load, **keys, requirements={"min_yield": "50 %"})
    assert [each.name for each in found.unmet] == ["usable_from"]


@pytest.mark.parametrize(("wanted", "answer"), [("99.9 %", "pass"), ("99.9999 %", "no-verdict")])
def test_a_yield_that_cannot_be_resolved_is_a_bound(analyse, wanted, answer):
    found = analyse(tolerances={"height": "1 um"}, requirements={"min_yield": wanted})
    assert (found["answer"], found["vector"]["yield_bound"]) == (answer, ">")
    assert 0.9999 < found["vector"]["yield"] < 0.999999


def test_a_units_phase_must_lie_within_the_allowed_spread(analyse):
    keys = {"length": "120 mm", "tolerances": {"height": "1 um"}}
    spread = analyse(**keys)["vector"]["phase_spread_deg"]
    wanted = {"max_phase_spread": f"{spread * 2 / 3} deg", "min_yield": "95 %"}
    found = analyse(**keys, requirements=wanted)
    assert found["vector"]["yield"] == pytest.approx(0.9545, abs=1e-3)  # within 2σ
    assert found["answer"] == "pass"


def test_a_rod_that_does_not_fit_is_lost(load):
    keys = {"cover": {"height": "0.36 mm"}, "tolerances": {"height": "10 um"}}
    lost = assessed(load, Effort.DRAFT, **keys, requirements={"min_yield": 0.9}).production.lost
    by_name = {rule.name: share for rule, share in lost.items()}
    assert by_name["fits"] == pytest.approx(1 - NormalDist().cdf(3), rel=0.05)


def test_a_value_that_is_unknown_in_some_units_counts_against_them(load, monkeypatch):
    """No quadratic follows such a step, so the units are solved one by one."""
    (design,) = load(tolerances={"height": "10 um"}, distribution="uniform").designs

    def stepped(box, quantity, point):
        is_known = box.values_at(point)["height"] > 345e-6
        return box._found(quantity, 70e9 if is_known else np.nan, False, point)

    monkeypatch.setattr(ToleranceBox, "at", stepped)
    box = ToleranceBox(design, Size(design.width, design.height), 1.05)
    rules = {rule: limit for rule, limit in limits(design).items() if rule.quantity == USABLE_FROM}
    value, production, _ = units.estimate(box, rules, check, {}, {})
    assert (production.units, replace(value, uncertainty=(0, 0))) == (128, Value(0.75))
    assert value.extreme(-1) < 0.7


def test_the_tolerances_are_ranked_by_the_check_with_the_least_margin(analyse):
    keys = {"layer": GLUE, "tolerances": {"layer_thickness": "4 um", "width": "10 um"}}
    by_band = analyse(**keys)["vector"]
    by_loss = analyse(**keys, requirements={"max_worst_case_loss": "25 dB/m"})["vector"]
    assert [each["name"] for each in by_band["effects"]] == ["width", "layer_thickness"]
    assert [each["name"] for each in by_loss["effects"]] == ["layer_thickness", "width"]
    thick = analyse(layer=GLUE | {"thickness": "9 um"})["vector"]["worst_loss_db_per_m"]
    rise = thick - by_loss["worst_loss_db_per_m"]
    assert by_loss["effects"][0]["loss_shift_db_per_m"] == pytest.approx(rise, rel=1e-3)


def test_a_design_that_misses_its_yield_is_offered_a_size_that_meets_it(solve):
    keys = NARROW | {"height": "0.335 mm", "requirements": {"min_yield": "99.99 %"}}
    found = solve(**keys)
    assert (found["answer"], found["nearest_size"]["answer"]) == ("fail", "pass")


def test_a_sweep_of_the_temperature_finds_where_a_guide_stops_passing():
    design = {"material": THERMAL, "width": "0.7 mm", "height": "0.35 mm"}
    cold = iw.ImageGuide(**design, temperature="-10 °C").worst_case_band_ghz[0]
    sweep = {"vary": "temperature", "values": [-40, 0, "40 °C"]}
    study = {"designs": [design | {"band": f"{cold}-81 GHz"}], "sweeps": [sweep]}
    (passing,) = iw.solve(study, jobs=1).to_dict()["sweeps"][0]["passing"]
    assert (passing["from"], passing["to"]) == pytest.approx((-10, 40), abs=0.2)


def test_a_semiconductor_gets_a_warning(load):
    found = assessed(load, **WARM | {"material": THERMAL | {"resistivity": "10 kohm cm"}})
    assert "resistivity_at_25" in [notice.code for notice in found.notices]
