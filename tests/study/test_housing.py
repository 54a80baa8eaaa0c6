"""A guide in a closed housing, from the spec to the report."""

import csv
import json
import math
from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup

import imagewg_report as iw

ROWS = (Path(__file__).parents[1] / "data/housing.csv").read_text().splitlines()
ALUMINA = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "76-81 GHz"}
LIGHT, MU0 = 299792458, 4e-7 * math.pi


def housing(width, height, damped=False):
    return {"housing": {"width": f"{width} mm", "height": f"{height} mm", "damped": damped}}


def turn(radius, degrees=90):
    return {"route": [{"bend": f"{degrees} deg", "radius": f"{radius} mm"}]}


def solved(design):
    return iw.solve({"designs": [design]}, jobs=1).designs[0]


def notices(result):
    return {notice.code: notice.values for notice in result.notices}


@pytest.mark.parametrize("row", list(csv.DictReader(ROWS)))
def test_the_reference_housings_in_real_units(row):
    """Damped, so that no advice is sought. The cut-offs at β = 0 are the same."""
    row = {key: float(value or 0) for key, value in row.items()}
    b, tangent, conductivity = 0.5, 2e-4, 4e7
    ghz_per_B = LIGHT / (4e6 * b * math.sqrt(row["permittivity"] - 1))
    hertz = 1e9 * row["B"] * ghz_per_B
    design = {
        "material": {"permittivity": row["permittivity"], "loss_tangent": tangent},
        "width": f"{2 * b * row['aspect_ratio']} mm",
        "height": f"{b} mm",
        "band": f"{hertz} Hz",
        "ground": conductivity,
    } | housing(2 * b * row["housing_half_width_over_b"], b * row["housing_height_over_b"], True)
    if row["sheet_over_b"]:
        sheet = {"permittivity": row["sheet_permittivity"], "loss_tangent": 0}
        design["sheet"] = {"thickness": f"{b * row['sheet_over_b']} mm", **sheet}
    found = iw.solve({"designs": [design]}, jobs=1).to_dict()["designs"][0]["vector"]
    (point,) = found["points"]
    cutoffs = {m: row[f"{m}_cutoff"] * ghz_per_B for m in ("even1", "even2", "odd1", "odd2")}
    assert point["n_eff"] == pytest.approx(row["n_eff"], abs=1e-5)
    assert found["housing_cutoffs_ghz"] == pytest.approx(cutoffs, rel=1e-3)
    assert found["cutoffs_ghz"]["even1"] == found["housing_cutoffs_ghz"]["even1"]

    dielectric = 8.686 * 2 * math.pi * hertz / LIGHT * tangent * row["dielectric_factor"]
    resistance = math.sqrt(math.pi * hertz * MU0 / conductivity)
    metal = 8.686 * row["conductor_factor"] * resistance / (1e-3 * b * MU0 * LIGHT)
    surfaces = [point[f"{part}_loss_db_per_m"] for part in ("ground", "cover", "wall")]
    assert point["dielectric_loss_db_per_m"] == pytest.approx(dielectric, rel=0.01)
    assert point["conductor_loss_db_per_m"] == pytest.approx(metal, rel=0.01)
    assert min(surfaces) > 0
    assert sum(surfaces) == pytest.approx(metal, rel=0.01)


def test_the_limit_is_the_second_cutoff_at_rest_unless_the_housing_is_damped():
    rod = {"material": 9.8, "width": "0.8 mm", "height": "0.4 mm"}
    ghz_per_B = LIGHT / (4e6 * 0.4 * math.sqrt(8.8))
    bare, damped = (iw.ImageGuide(**rod, **housing(3.0988, 1.5494, d)) for d in (False, True))
    assert bare.single_mode_limit_ghz == pytest.approx(1.2021 * ghz_per_B, rel=1e-3)
    assert damped.single_mode_limit_ghz > 1.4 * ghz_per_B
    assert damped.housing_cutoffs_ghz == pytest.approx(bare.cutoffs_ghz)
    assert bare.fields(72).x[-1] == pytest.approx(3.0988 / 2)


def test_a_damped_design_counts_the_modes_that_it_assumes_away():
    result = solved(ALUMINA | housing(3.0988, 1.5494, True))
    assert (result.answer, notices(result)["damped"]["count"]) == ("pass", 2)


def test_a_damped_design_that_its_walls_keep_single_mode_is_warned_of():
    tall = ALUMINA | {"width": "0.58 mm", "height": "0.95 mm"}
    assert 76e9 < notices(solved(tall | housing(4, 2, True)))["walls_hold_limit"]["hertz"] < 81e9
    assert "walls_hold_limit" not in notices(solved(ALUMINA | housing(4, 2, True)))


@pytest.mark.parametrize(
    "design",
    [
        ALUMINA | {"tolerances": {"housing_width": "50 um"}},
        {"material": "Alumina", "band": "76-81 GHz", "aspect_ratio": 1},
    ],
    ids=["given", "sized"],
)
def test_a_housing_that_is_too_large_gets_remedies_that_pass_when_built(design):
    result = solved(design | housing(4, 2))
    advice = notices(result)
    assert (result.verdict, "damp_housing" in advice) == ("multimode", True)
    assert advice["housing_too_large"]["hertz"] == pytest.approx(LIGHT / 4e-3)
    width, height = (1e3 * advice["smaller_housing"][side] for side in ("width", "height"))
    assert solved(design | housing(width, height)).answer == "pass"
    assert solved(design | housing(4, 2, True)).answer == "pass"
    larger = design | housing(1.02 * width, 1.02 * height)
    assert solved(larger).answer == "fail"


def test_a_remedy_that_is_not_enough_says_what_still_fails():
    advice = notices(solved(ALUMINA | housing(4, 2) | {"requirements": {"max_loss": "9 dB/m"}}))
    for code in ("smaller_housing_not_enough", "damp_housing_not_enough"):
        assert [str(cause) for cause in advice[code]["causes"]] == ["loss"]


def test_a_band_that_reaches_a_backward_wave_has_no_verdict():
    rod = {"material": {"permittivity": 25, "loss_tangent": 1e-5}, "height": "5 mm"}
    rod |= {"width": "8 mm", "layer": {"thickness": "0.4 mm"}} | housing(11, 8)
    with pytest.warns(iw.GuideWarning, match="backward wave"):
        limit = iw.ImageGuide(**rod).single_mode_limit_ghz
    result = solved(rod | {"band": f"{0.97 * limit} GHz"})
    assert [check.name for check in result.assessment.unmet] == ["backward_wave"]
    assert result.answer == "no-verdict"
    assert "smaller_housing" in notices(result) or result.offer.passed
    onset = notices(result)["backward_wave"]["hertz"]
    assert solved(rod | {"band": f"{0.999 * onset} Hz"}).answer == "pass"


def test_a_damped_bend_loses_what_it_would_radiate_with_no_walls():
    rod = ALUMINA | {"band": "76 GHz"}
    damped, covered, bare = (
        solved(rod | turn(5) | part).analysis.points.network.loss("radiation")[0]
        for part in (housing(4, 2, True), {"cover": {"height": "2 mm"}}, housing(2.4, 1))
    )
    assert damped == pytest.approx(covered)
    assert (covered > 0.3, bare) == (True, 0)
    assert solved(rod | turn(2.5) | housing(4, 2, True)).answer == "no-verdict"


def test_junctions_just_above_the_odd_modes_cutoff_are_warned_of():
    route = ALUMINA | turn(8) | {"band": "79 GHz"}
    assert "junctions_reflect" in notices(solved(route | housing(3.1, 1.55, True)))
    assert "junctions_reflect" not in notices(solved(route | housing(2.4, 1)))


@pytest.mark.parametrize(("width", "answer"), [(2.2, "pass"), (2.4, "fail")])
def test_a_route_must_clear_its_housing_and_nothing_couples_through_it(width, answer):
    """The legs of this U-turn close in to about 2.3 mm."""
    legs = [{"straight": "20 mm"}, {"bend": "185 deg", "radius": "2 mm"}, {"straight": "19.3 mm"}]
    result = solved(ALUMINA | {"band": "79 GHz", "route": legs} | housing(width, 1))
    assert result.answer == answer
    assert [c.name for c in result.assessment.unmet] == ["crossing"] * (answer == "fail")
    assert "route_too_close" not in notices(result)


def test_a_band_under_the_housings_cutoff_fails():
    result = solved(ALUMINA | housing(1.6, 0.8) | {"band": "30 GHz"})
    assert (result.answer, "cut_off_in_housing" in notices(result)) == ("fail", True)


def test_the_report_draws_the_housing_and_marks_its_modes(tmp_path):
    design = ALUMINA | {"name": "Box"} | turn(8) | housing(4, 2, True)
    built = iw.build({"designs": [design]}, tmp_path, formats="html,csv,json", jobs=1)
    text = BeautifulSoup((built.folder / "report.html").read_bytes(), "html.parser").get_text()
    for words in ("housed image guide", "lid at", "No absorber", "propagate at 81 GHz: 3"):
        assert words in text
    (written,) = json.loads((built.folder / "results.json").read_bytes())["designs"]
    assert written["inputs"]["housing"] == {"width_mm": 4, "height_mm": 2, "damped": True}
    (ruler,) = built.folder.glob("tables/chart-ruler-box.csv")
    rows = csv.DictReader(ruler.read_text(encoding="utf-8-sig").splitlines())
    marks = {r["mark"]: float(r["frequency_ghz"]) for r in rows if r["series"] == "No absorber"}
    for mode, ghz in written["vector"]["housing_cutoffs_ghz"].items():
        assert marks[mode] == pytest.approx(ghz, rel=1e-5)


def test_diff_names_a_change_of_the_housing(cli, write_spec):
    old, new = (
        write_spec(yaml.safe_dump({"designs": [ALUMINA | housing(width, 1)]}), f"{width}.yaml")
        for width in (2.2, 2.4)
    )
    assert "housing width" in cli("diff", old, new).stdout
