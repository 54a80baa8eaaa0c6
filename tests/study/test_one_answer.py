"""One guide gets one answer, wherever it is asked."""

import csv
import json
import math
import random
from dataclasses import replace
from itertools import product

import pytest
import yaml
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.parameters import Tolerances
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.evaluate import Effort, _crossing, evaluate

PTFE = {"material": "PTFE", "width": "3 mm", "height": "1.5 mm", "band": "60 GHz"}
ALUMINA = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "76-81 GHz"}
COUNT = 14


def bend(radius, degrees=90):
    return {"bend": f"{degrees} deg", "radius": f"{radius:.4g} mm"}


def solved(design, **sweep):
    study = {"designs": [design], **({"sweeps": [sweep]} if sweep else {})}
    return iw.solve(study, jobs=1).to_dict()


def only(design):
    return solved(design)["designs"][0]


def generated(seed):
    """A design near the edges of what passes. The seeds take turns at each kind of part."""
    draw = random.Random(seed)
    permittivity = draw.uniform(2.1, 10)
    height = draw.uniform(1.1, 1.4) * 1.249 / math.sqrt(permittivity - 1)  # B at 60 GHz
    height *= {3: 1.2, 8: 0.75}.get(seed, 1)  # one rod is too large, and one too small
    design = {
        "name": f"Guide {seed}",
        "material": {"permittivity": round(permittivity, 3), "loss_tangent": 3e-4},
        "width": f"{height * draw.uniform(1.7, 2.1):.4g} mm",
        "height": f"{height:.4g} mm",
        "band": "60 GHz",
        "tolerances": {draw.choice(["width", "height"]): f"{draw.uniform(1, 6):.2g} %"},
        "length": "150 mm",
        "requirements": {"single_mode": True},
    }
    if seed % 2:
        design |= {
            "length": None,
            "route": [{"straight": "9 mm"}, bend(height * 6 * 5 ** draw.random())],
        }
    if seed >= 10:
        damped = seed >= 12
        width, lid = (draw.uniform(*ends) * (1 + damped) for ends in ((2.8, 3.8), (1.2, 1.7)))
        design["housing"] = {
            "width": f"{width:.3g} mm",
            "height": f"{lid:.3g} mm",
            "damped": damped,
        }
        design["tolerances"][draw.choice(["housing_width", "housing_height"])] = "3 %"
    elif seed % 5 == 2:
        design["sheet"] = {"thickness": f"{height / 20:.3g} mm", "material": "PTFE"}
        design["tolerances"]["sheet_thickness"] = "20 %"
    elif seed % 5 == 4:
        design["cover"] = {"height": f"{draw.uniform(2, 4):.3g} mm"}
    if seed % 3 == 0:
        design["tolerances"]["loss_tangent"] = "30 %"
        design["requirements"]["max_worst_case_loss"] = f"{2.2 * permittivity:.3g} dB/m"
    return design


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    designs = [generated(seed) for seed in range(COUNT)]
    study = {"designs": designs, "report": {"omit": ["ranking", "method", "provenance"]}}
    return iw.build(study, tmp_path_factory.mktemp("answers"), formats="html,csv,json", jobs=1)


def test_the_designs_have_every_answer(built):
    assert {each.answer for each in built.results.designs} == {"pass", "fail", "no-verdict"}
    assert any(each.offer for each in built.results.designs)


def test_the_page_the_json_and_the_csv_agree(built):
    written = json.loads((built.folder / "results.json").read_bytes())["designs"]
    answers = [each["answer"] for each in written]
    with (built.folder / "tables/designs.csv").open(encoding="utf-8-sig") as file:
        assert [row["answer"] for row in csv.DictReader(file)] == answers
    page = BeautifulSoup((built.folder / "report.html").read_bytes(), "html.parser")
    words = {"Pass": "pass", "Fail": "fail", "No verdict": "no-verdict"}
    flags = (flag.get_text() for flag in page.select("#summary .design .flag"))
    assert [words[flag] for flag in flags if flag in words] == answers
    for design in written:
        statuses = {check["status"] for check in design["checks"]}
        assert (statuses == {"pass"}) is (design["answer"] == "pass")
        if design["answer"] == "no-verdict":
            assert not any(each["passed"] for each in design["requirements"].values())


@pytest.mark.parametrize("seed", range(COUNT))
def test_a_sweeps_effort_and_the_guide_object_give_the_designs_answer(built, seed):
    result = built.results.designs[seed]
    coarse = evaluate(result.design, result.size, 1.05, Effort.COARSE)
    assert [(c.name, c.status) for c in coarse.checks] == [
        (c.name, c.status) for c in result.checks
    ]
    assert iw.ImageGuide(**generated(seed)).result.answer == result.answer


@pytest.mark.parametrize("seed", [0, 1, 4, 10])
def test_a_sweep_agrees_at_the_designs_own_value(built, seed):
    design = generated(seed)
    width = float(design["width"].split()[0])
    (sweep,) = solved(design, vary="width", values=[design["width"], f"{1.0001 * width} mm"])[
        "sweeps"
    ]
    assert sweep["points"][0]["answer"] == built.results.designs[seed].answer


@pytest.mark.parametrize("seed", range(COUNT))
def test_a_design_never_does_better_than_a_guide_within_its_tolerances(built, seed):
    result, draw = built.results.designs[seed], random.Random(seed)
    given = dict(result.design.tolerances.given())
    met = {check.name for check in result.checks if check.is_met}
    for place in [*product((0, 1), repeat=len(given)), [draw.random() for _ in given]]:
        section = result.cross_section
        for (name, tolerance), position in zip(given.items(), place, strict=True):
            low, high = tolerance.limits(section.parameter(name))
            section = section.with_parameter(name, low + position * (high - low))
        guide = replace(result.design, **vars(section), tolerances=Tolerances())
        assert CrossSection.of(guide, section) == section
        found = evaluate(guide, section, 1.05, Effort.COARSE)
        assert met.isdisjoint(check.name for check in found.unmet), place


def test_an_offered_size_passes_when_it_is_built(built):
    for seed, result in enumerate(built.results.designs):
        if size := result.nearest_size:
            again = only(
                generated(seed) | {"width": f"{size.width} m", "height": f"{size.height} m"}
            )
            assert again["answer"] == result.offer.answer
            assert again["answer"] == "pass" or result.obstacle


def test_a_bend_with_no_loss_value_has_no_verdict_anywhere(cli, write_spec):
    design = PTFE | {"route": [bend(3)], "requirements": {"single_mode": True}}
    found = solved(design, vary="route.radius", values=["3 mm", "60 mm"])
    (result,), (sweep,) = found["designs"], found["sweeps"]
    assert (result["answer"], result["verdict"]) == ("no-verdict", None)
    assert result["requirements"] == {"single_mode": {"passed": False}}
    assert [(p["answer"], p["passed"]) for p in sweep["points"]] == [
        ("no-verdict", False),
        ("pass", True),
    ]
    done = cli("build", write_spec(yaml.safe_dump({"designs": [design]})), "--format", "json")
    assert (done.returncode, done.stdout.splitlines()[0]) == (
        1,
        "Design 1: no verdict, bend too tight",
    )


def test_a_bend_that_is_too_tight_only_at_a_corner_has_no_verdict():
    design = PTFE | {"route": [bend(30)]}
    assert only(design)["answer"] == "pass"
    found = only(design | {"tolerances": {"width": "0.15 mm", "height": "0.15 mm"}})
    assert found["answer"] == "no-verdict"
    assert any("Within the tolerances" in text for text in found["warnings"])


def test_a_sweep_does_not_miss_a_touchstone_file_that_no_point_gets():
    design = PTFE | {"material": 2.07, "length": "10 mm"}
    found = solved(design, vary="length", values=["10 mm", "20 mm"])
    assert "no Touchstone file" in str(found["designs"][0]["warnings"])
    (warning,) = found["sweeps"][0]["warnings"]
    assert "no loss_tangent" in warning


def test_a_route_that_crosses_itself_fails_and_meets_no_requirement():
    route = [{"straight": "100 mm"}, bend(50, 270), {"straight": "100 mm"}]
    found = only(PTFE | {"route": route, "requirements": {"max_insertion_loss": "5 dB"}})
    assert found["answer"] == "fail"
    assert found["requirements"] == {"max_insertion_loss": {"passed": False}}
    assert [check["name"] for check in found["checks"] if check["status"] == "fail"] == ["crossing"]


def test_a_leaky_mode_withholds_the_verdict_and_each_remedy_works():
    design = ALUMINA | {"cover": {"height": "3 mm"}, "length": "120 mm"}
    (result,) = iw.solve({"designs": [design]}, jobs=1).designs
    assert (result.answer, [check.name for check in result.assessment.unmet]) == (
        "no-verdict",
        ["leaky_mode"],
    )
    advice = {notice.code: notice.values for notice in result.notices}
    height, length = advice["lower_cover"]["height"], advice["longer_line"]["length"]
    assert height < 299.792458e-3 / 81 / 2
    assert only(design | {"cover": {"height": f"{height} m"}})["answer"] == "pass"
    assert only(design | {"length": f"{length} m"})["answer"] == "pass"
    assert only(design | {"length": f"{0.99 * length} m"})["answer"] == "no-verdict"


def test_a_mode_that_leaks_slowly_only_between_the_corners_withholds_the_verdict():
    sheet = {"thickness": "0.9 mm", "material": "PTFE"}
    rib = {"material": "PTFE", "height": "1.5 mm", "band": "52 GHz", "sheet": sheet}

    def answer(width):
        (design,) = iw.load_spec({"designs": [rib | {"width": width, "length": "0.12 m"}]}).designs
        return evaluate(design, Size(design.width, design.height), 1.05, Effort.COARSE).answer

    assert [answer(f"{width} mm") for width in (2.4, 2.7, 3)] == ["pass", "no-verdict", "pass"]
    assert answer("3 +0/-0.6 mm") == "no-verdict"


def test_a_route_fails_where_only_its_troughs_run_into_each_other():
    route = [{"straight": "20 mm"}, {"bend": "200 deg", "radius": "2 mm"}, {"straight": "8 mm"}]

    def crosses(**parts):
        (design,) = iw.load_spec({"designs": [ALUMINA | {"route": route} | parts]}).designs
        (found,) = _crossing(ToleranceBox(design, Size(design.width, design.height), 1.05))
        return not found.is_met

    assert not crosses()
    assert crosses(trough={"width": "2 mm", "depth": "0.4 mm"})


def test_a_loss_that_is_only_a_bound_is_the_greatest_in_the_band():
    glue = {"thickness": "10 um", "material": "Epoxy"}
    design = {"material": "HR Si", "width": "0.68 mm", "height": "0.35 mm", "band": "76-81 GHz"}
    found = only(design | {"layer": glue, "route": [{"straight": "300 mm"}, bend(7)]})["vector"]
    assert found["worst_insertion_loss_db"] is None
    greatest = max(point["insertion_loss_db"] for point in found["points"])
    assert found["insertion_loss_lower_bound_db"] == pytest.approx(greatest, rel=1e-4)


def test_no_size_is_offered_that_cannot_get_round_the_bend():
    found = only(PTFE | {"width": "3.6 mm", "height": "1.8 mm", "route": [bend(18)]})
    assert (found["answer"], found["nearest_size"]) == ("fail", None)
    assert "holds its mode in the bends" in found["warnings"][0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"layer": {"thickness": "25 um"}, "band": "64 GHz"}, "The layer of 0.025 mm is at fault"),
        (
            {"tolerances": {"width": "1 um", "height": "80 um"}, "band": "85 GHz"},
            "tolerance on the height",
        ),
        (
            {
                "layer": {"thickness": "5 um", "permittivity": 3.5, "loss_tangent": 0.08},
                "requirements": {"max_loss": "60 dB/m"},
            },
            "is in the layer",
        ),
    ],
    ids=["gap", "tolerance", "glue"],
)
def test_advice_names_the_cause_that_weighs_most(keys, words):
    (result,) = iw.solve({"designs": [ALUMINA | keys]}, jobs=1).designs
    assert words in result.sentences("advice")[0]


def test_every_effort_finds_the_worst_case_from_inside_a_tolerance():
    sheet = {"sheet": {"thickness": "0.1 mm", "material": "PTFE"}, "band": "58.5 GHz"}
    design = PTFE | sheet | {"length": "10 mm", "tolerances": {"sheet_thickness": "+0.9/-0.1 mm"}}
    (read,) = iw.load_spec({"designs": [design]}).designs
    found = [evaluate(read, Size(read.width, read.height), 1.05, effort) for effort in Effort]
    assert [each.verdict for each in found] == ["marginal"] * 3


def test_no_passing_range_covers_a_design_that_fails():
    design = PTFE | {"sheet": {"thickness": "0.5 mm", "material": "PTFE"}}
    values = [f"{0.1 * k:.1f} mm" for k in (0, 8, 9, 10, 11, 12, 13, 14, 15)]
    found = solved(design, vary="sheet.thickness", values=values)
    assert found["designs"][0]["answer"] == "fail"
    first, second = found["sweeps"][0]["passing"]
    assert first["to"] < 0.5 < second["from"]


def test_values_that_span_decades_are_bisected_on_a_log_scale():
    design = PTFE | {"requirements": {"max_loss": "5 dB/m"}}
    (sweep,) = solved(design, vary="material.loss_tangent", values=[1e-6, 0.1])["sweeps"]
    (passing,) = sweep["passing"]
    at_end = only(design | {"material": {"name": "PTFE", "loss_tangent": passing["to"]}})
    assert 4.95 < at_end["vector"]["worst_loss_db_per_m"] <= 5


@pytest.mark.parametrize(("given", "follows"), [({}, True), ({"length": "20 mm"}, False)])
def test_only_a_neighbours_default_length_follows_a_swept_one(given, follows):
    design = PTFE | {"length": "20 mm", "neighbour": {"gap": "6 mm", **given}}
    study = {"designs": [design], "sweeps": [{"vary": "length", "values": ["20 mm", "200 mm"]}]}
    (sweep,) = iw.load_spec(study).sweeps
    assert sweep.moves_neighbour is follows
    assert sweep.design_at(0.2).neighbour.length == (0.2 if follows else 0.02)


def test_a_coarse_step_finds_the_rod_whose_width_rounds_down():
    found = only(
        {"material": "Alumina", "band": "76-81 GHz", "step": "0.25 mm", "aspect_ratio": 0.7}
    )
    assert (found["width_mm"], found["height_mm"], found["answer"]) == (0.5, 0.5, "pass")


TROUGH = {"width": "1.6 mm", "depth": "0.3 mm"}


@pytest.mark.parametrize(
    ("nominal", "tolerance", "ends"),
    [
        (
            {"material": {"permittivity": 9.8, "loss_tangent": 1e-3}},
            {"loss_tangent": "30 %"},
            [{"material": {"permittivity": 9.8, "loss_tangent": 1.3e-3}}],
        ),
        ({}, {"roughness": "0.1 um"}, [{"ground": {"roughness": "0.1 um"}}]),
        (
            {"trough": TROUGH},
            {"trough_width": "0.1 mm"},
            [{"trough": TROUGH | {"width": width}} for width in ("1.5 mm", "1.7 mm")],
        ),
        (
            {"trough": TROUGH},
            {"trough_depth": "10 %"},
            [{"trough": TROUGH | {"depth": depth}} for depth in ("0.27 mm", "0.33 mm")],
        ),
        (
            {"layer": {"thickness": 0}},
            {"layer_thickness": "+5/-0 um"},
            [{}, {"layer": {"thickness": "5 um"}}],
        ),
    ],
    ids=["loss tangent", "roughness", "trough's width", "trough's depth", "an air gap"],
)
def test_a_tolerances_worst_case_is_that_of_its_ends(nominal, tolerance, ends):
    rod = ALUMINA | {"band": "79 GHz"}
    worst = only(rod | nominal | {"tolerances": tolerance})["vector"]
    plain = [only(rod | end)["vector"] for end in ends]
    for key, name, pick in (
        ("worst_case_limit_ghz", "single_mode_limit_ghz", min),
        ("worst_case_usable_from_ghz", "usable_from_ghz", max),
        ("worst_case_loss_db_per_m", "worst_loss_db_per_m", max),
    ):
        assert worst[key] == pytest.approx(pick(end[name] for end in plain), rel=1e-4)


def test_strict_fails_on_a_design_that_its_baseline_records_as_failing(cli, write_spec):
    spec = write_spec(yaml.safe_dump({"designs": [PTFE | {"band": "70 GHz"}]}))
    assert cli("check", spec, "--update").returncode == 0
    assert cli("check", "--all").returncode == 0
    strict = cli("check", "--all", "--strict")
    assert (strict.returncode, "Design 1: multimode, fails" in strict.stderr) == (1, True)
    assert [
        cli("build", spec, "--format=json", *flag).returncode for flag in ([], ["--strict"])
    ] == [0, 1]


def test_a_layer_that_is_none_as_drawn_hides_only_the_worst_case_of_the_loss():
    layer = {"thickness": "0 +3/-0 um", "permittivity": 3}
    found, bare = (only(PTFE | keys)["vector"] for keys in ({"layer": layer}, {}))
    assert found["worst_loss_db_per_m"] == bare["worst_loss_db_per_m"]
    assert found["worst_case_loss_db_per_m"] is None
