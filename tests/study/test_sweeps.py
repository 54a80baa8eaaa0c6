"""Sweeps: their points against whole designs, their ends, and the search between points."""

import math
from itertools import pairwise

import pytest
import yaml

import imagewg_report as iw
from imagewg_report.model.assessment import Assessment, Value
from imagewg_report.model.quantities import REQUIREMENTS
from imagewg_report.model.sweep_results import SweepPoint
from imagewg_report.model.sweeps import Sweep
from imagewg_report.study.evaluate import Effort, check
from imagewg_report.study.search import sweep_ends
from imagewg_report.study.search.sizing.choice import assess

RIBBON = {"material": "PTFE", "band": "60 GHz", "aspect_ratio": {"from": 3.5, "to": 4}}
X_BAND_DATA = {"permittivity": 9.8, "loss_tangent": 2e-4, "measured_at": "10 GHz"}
GLUE = {"thickness": "5 um", "permittivity": 3, "loss_tangent": 0.02}


@pytest.fixture
def sweep(load, write_spec):
    def run(vary, values, **design):
        study = yaml.safe_load(load(**design).path.read_text(encoding="utf-8"))
        text = yaml.safe_dump(study | {"sweeps": [{"vary": vary, "values": values}]})
        return iw.solve(iw.load_spec(write_spec(text)), jobs=1).to_dict()["sweeps"][0]

    return run


def as_a_point(spec):
    return assess(spec.designs[0], spec.min_effective_index, Effort.COARSE).assessment


def test_a_design_at_each_end_has_no_margin_left(sweep, analyse):
    design = {"tolerances": {"width": "10 um", "height": "1 %"}}
    found = sweep("width", ["0.4 mm", "1.4 mm"], **design)
    assert [point["verdict"] for point in found["points"]] == ["weakly-guided", "multimode"]
    ((low, high, *reasons),) = map(dict.values, found["passing"])
    assert reasons == [["start"], ["limit"]]
    verdicts = [
        analyse(**design, width=f"{width} mm")["verdict"]
        for width in (low - 1e-3, low, high, high + 1e-3)
    ]
    assert verdicts == ["marginal", "single-mode", "single-mode", "marginal"]


def test_the_points_and_the_end_are_those_of_whole_designs(sweep, analyse):
    design = {"tolerances": {"height": "5 um"}, "requirements": {"max_worst_case_loss": "30 dB/m"}}
    found = sweep("layer.thickness", [0, "40 um"], **design, layer=GLUE)
    bare, whole = found["points"][0], analyse(**design)["vector"]
    for key in ("single_mode_limit_ghz", "usable_from_ghz", "worst_loss_db_per_m"):
        assert bare[key] == pytest.approx(whole[key], rel=1e-4)
    for key in ("worst_case_limit_ghz", "worst_case_usable_from_ghz"):
        assert bare[key] == pytest.approx(whole[key], rel=1e-3)
    (passing,) = found["passing"]
    assert (found["unit"], passing["from"]) == ("mm", 0)
    at_end = analyse(**design, layer=GLUE | {"thickness": f"{passing['to']} mm"})
    assert 29.9 < at_end["vector"]["worst_case_loss_db_per_m"] <= 30


def test_a_swept_radius_ends_at_the_limit_on_insertion_loss(sweep, analyse):
    design = {"band": "94 GHz", "requirements": {"max_insertion_loss": "0.6 dB"}}
    bend = {"bend": "90 deg", "radius": "5 mm"}
    found = sweep("route.1.radius", ["1 mm", "5 mm"], **design, route=[bend])
    (passing,) = found["passing"]
    assert passing["reasons_below"] == ["max_insertion_loss"]
    at_end = analyse(**design, route=[bend | {"radius": f"{passing['from']} mm"}])
    assert 0.595 < at_end["vector"]["worst_insertion_loss_db"] <= 0.6


def test_a_sized_sweep_says_when_a_size_lies_on_a_bound(sweep):
    found = sweep("height", ["0.7 mm", "0.71 mm"], **RIBBON, width=None, optimise="loss")
    assert [point["height_mm"] for point in found["points"]] == [0.7, 0.71]
    assert "bound of the shapes" in found["warnings"][0]


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"ground": {"metal": "copper", "roughness": "5 um"}}, "very_rough"),
        ({"material": X_BAND_DATA}, "measured_far_away"),
        ({"ground": {"conductivity": 2e6}}, "index_error"),
    ],
)
def test_a_point_far_from_any_limit_gets_its_designs_warning(load, analyse, keys, code):
    spec = load(**keys, band="85 GHz")
    outcome = as_a_point(spec)
    assert outcome.passed
    assert [notice.code for notice in outcome.notices] == [code]
    assert str(outcome.notices[0]) in analyse(**keys, band="85 GHz")["warnings"]


@pytest.mark.parametrize(("tolerance", "warns"), [("0.1 um", False), ("4 um", True)])
def test_a_point_warns_where_only_its_nominal_rod_meets_max_loss(load, analyse, tolerance, warns):
    keys = {"band": "80 GHz", "layer": GLUE}
    limit = 1.15 * analyse(**keys)["vector"]["worst_loss_db_per_m"]
    keys["tolerances"] = {"layer_thickness": tolerance}
    keys["requirements"] = {"max_loss": f"{limit} dB/m"}
    point, whole = as_a_point(load(**keys)), analyse(**keys)
    assert [notice.code for notice in point.notices] == ["loss_passes_only_as_drawn"] * warns
    assert [str(notice) for notice in point.notices] == whole["warnings"]
    if warns:
        worst = whole["vector"]["worst_case_loss_db_per_m"]
        assert point.worst_case_loss == pytest.approx(worst, rel=1e-4)


def test_a_point_with_many_tolerances_finds_the_worst_case_of_all_corners(load, analyse):
    tolerances = dict.fromkeys(("width", "height", "permittivity", "layer_thickness"), "2 %")
    wanted = {"max_worst_case_loss": "300 dB/m"}
    keys = {"layer": GLUE, "tolerances": tolerances, "requirements": wanted}
    worst = analyse(**keys)["vector"]["worst_case_loss_db_per_m"]
    assert as_a_point(load(**keys)).worst_case_loss == pytest.approx(worst, rel=1e-4)


def test_a_rod_too_lossy_for_a_verdict_never_passes(load, analyse):
    for keys in (
        {"material": {"permittivity": 9.8, "loss_tangent": 0.3}},
        {"ground": {"conductivity": 1e3}},
    ):
        spec = load(**keys, band="80 GHz")
        assert analyse(**keys, band="80 GHz")["verdict"] is None
        assert as_a_point(spec).reasons == ("no_verdict",)


@pytest.mark.parametrize(
    ("loss", "values", "expected"),
    [
        (lambda x: x**3, (0, 10), [(0, 1)]),
        (lambda x: 2 - math.exp(-((x - 5.4) ** 2)) * 1.1, range(11), [(5.0913, 5.7087)]),
        (lambda x: math.exp(-((x - 5.4) ** 2)) * 1.1, range(11), [(0, 5.0913), (5.7087, 10)]),
        (lambda x: 0.5 if x < math.pi else math.nan, (0, 10), [(0, math.pi)]),
        (lambda _: 2, (0, 10), []),
    ],
    ids=["curved", "a dip between points", "a peak between points", "a jump", "none"],
)
def test_the_search_finds_known_ranges(load, loss, values, expected):
    (design,) = load().designs
    sweep, calls = Sweep("", design, "width", tuple(values)), []

    def solve(x):
        calls.append(x)
        found = check(REQUIREMENTS["max_loss"].rule, 1, Value(loss(x)))
        return SweepPoint(x, Assessment(design, answer=found.status, checks=(found,)))

    points = [*map(solve, values)]
    points += map(solve, sweep_ends.probes(sweep, points))
    points.sort(key=lambda point: point.value)
    for step in list(pairwise(points)):
        points += sweep_ends.bracket_ends(solve, sweep, *step)
    found = sweep_ends.passing_ranges(sorted(points, key=lambda point: point.value))
    assert [(each.low, each.high) for each in found] == [
        pytest.approx(each, abs=0.01) for each in expected
    ]
    assert len(calls) < 30
