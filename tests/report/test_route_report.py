"""What the report says of a route: its budget, its bounds, its charts and its Touchstone file."""

import csv
import io
import json
import math

import numpy as np
import pytest
import skrf
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.model.assessment import Value
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.quantities import INSERTION_LOSS
from imagewg_report.report.toolkit.values import value_text
from imagewg_report.study.chart_data import design_curves
from imagewg_report.study.design.bends import right_angle

MEANDER = ", ".join(f"{{bend: {(-1) ** n * 20} deg, radius: 5 mm}}" for n in range(200))
STUDY = f"""
x-rod: &rod
  material: {{permittivity: 9.8, loss_tangent: 2e-4}}
  width: 0.84 mm
  height: 0.42 mm
  band: 76 GHz
x-turn: &turn [{{straight: 9 mm}}, {{bend: 90 deg, radius: 5 mm}}]
report: {{omit: [geometry]}}
designs:
  - <<: *rod
    name: Good
    band: 76-77 GHz
    route: [{{straight: 9 mm}}, {{bend: 45 deg, radius: 5 mm}}, {{bend: -45 deg, radius: 5 mm}}]
    requirements: {{max_insertion_loss: 2 dB}}
  - {{<<: *rod, name: Radiant, route: [{{bend: 90 deg, radius: 2 mm}}, {{straight: 5 mm}}]}}
  - {{<<: *rod, name: Tight, band: 51 GHz, route: [{{bend: 90 deg, radius: 1 mm}}]}}
  - {{<<: *rod, name: Gentle, route: [{{bend: 10 deg, radius: 40 mm}}]}}
  - {{<<: *rod, name: Straights, route: [{{straight: 20 mm}}, {{straight: 30 mm}}]}}
  - <<: *rod
    name: Plain
    length: 50 mm
    tolerances: {{width: 2 %}}
    requirements: {{max_insertion_loss: 3 dB}}
  - {{<<: *rod, name: Unknown, material: 9.8, route: *turn,
     requirements: {{max_insertion_loss: 9 dB}}}}
  - {{<<: *rod, name: Trapped, trough: {{width: 2 mm, depth: 0.5 mm}}, route: *turn}}
  - {{<<: *rod, name: Long, route: [{MEANDER}]}}
"""


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    spec = tmp_path_factory.mktemp("routes") / "study.yaml"
    spec.write_text(STUDY, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:  # the straight guides' charts are slow
        patch.setattr(design_curves, "design_curves", _no_curves)
        return iw.build(
            spec, spec.parent / "out", jobs=1, cache=False, formats=["html", "csv", "json"]
        )


def _no_curves(*_):
    return None


@pytest.fixture(scope="module")
def page(build):
    return BeautifulSoup((build.folder / "report.html").read_text(encoding="utf-8"), "html.parser")


def said(page, selector):
    return " ".join(page.select_one(selector).get_text(" ").split())


def cells(page, table):
    rows = page.select(f"#table-{table} tbody tr")
    return [[" ".join(cell.get_text().split()) for cell in row] for row in rows]


def records(build, path):
    return list(csv.DictReader(io.StringIO((build.folder / path).read_text(encoding="utf-8-sig"))))


def solved(build, name):
    designs = json.loads((build.folder / "results.json").read_bytes())["designs"]
    return next(each["vector"] for each in designs if each["name"] == name)


def test_the_budget_adds_up_to_the_loss_that_is_judged(build, page):
    *parts, total = records(build, "tables/budget-good.csv")
    assert [part["segment"] for part in parts] == ["1", "2", "3", "End"]
    for key in ("dielectric_db", "conductor_db", "radiation_db", "junction_db", "total_db"):
        assert sum(float(part[key]) for part in parts) == pytest.approx(float(total[key]))
    loss = solved(build, "Good")["worst_case_insertion_loss_db"]
    assert float(total["total_db"]) == pytest.approx(loss)
    assert float(parts[2]["junction_db"]) / float(parts[1]["junction_db"]) == pytest.approx(4, 0.1)
    text = said(page, "#design-good")
    assert cells(page, "budget-good")[-1][-1] == f"{loss:.3f}"
    assert "loss by segment at 76.00 GHz" in text
    assert "close together add as fields" in text


def test_the_table_by_frequency_is_that_of_the_results(build):
    rows, points = records(build, "tables/route-good.csv"), solved(build, "Good")["points"]
    for row, point in zip(rows, points, strict=True):
        for key in set(row) - {"radiation_is_bound", "leaves_out_junctions"}:
            assert float(row[key]) == pytest.approx(point[key])


def test_the_touchstone_file_has_the_routes_loss_and_delay(build):
    line = skrf.Network(build.folder / "touchstone/good.s2p")
    assert line.is_passive()
    assert "Junctions add as fields" in line.comments
    for point in solved(build, "Good")["points"]:
        place = np.abs(line.f - 1e9 * point["frequency_ghz"]).argmin()
        assert -line.s21.s_db[place, 0, 0] == pytest.approx(point["insertion_loss_db"], rel=1e-3)
        delay = line.s21.group_delay[place, 0, 0].real
        assert 1e12 * delay == pytest.approx(point["delay_ps"], rel=0.01)


def test_the_chart_agrees_with_full_solves_and_with_the_advice(build):
    rows = records(build, "tables/chart-radius-good.csv")

    def curve(cause):
        own = [row for row in rows if row["series"] == f"{cause} at 76 GHz"]
        return np.array([[float(row["radius_mm"]), float(row["loss_db"])] for row in own]).T

    def at(cause, radius_mm):
        return math.exp(np.interp(math.log(radius_mm), *np.log(curve(cause))))

    design = iw.load_spec(build.folder.parent / "study.yaml").designs[0]
    section = CrossSection.of(design, Size(design.width, design.height))
    for cause, loss in right_angle(section, 6e-3, 76e9, draft=False)._asdict().items():
        assert at(cause, 6) == pytest.approx(loss, rel=0.05)
    advice, (radii, totals) = solved(build, "Good"), curve("total")
    assert at("radiation", advice["min_bend_radius_mm"]) == pytest.approx(0.1, rel=0.05)
    assert radii[totals.argmin()] == pytest.approx(advice["best_bend_radius_mm"], rel=0.05)


def test_the_field_is_stronger_on_the_side_called_outside(build, page):
    rows = records(build, "tables/chart-bent-field-good.csv")
    x, field = (np.array([float(row[key]) for row in rows]) for key in ("x_over_b", "e_magnitude"))
    assert field[(x > 2) & (x < 4)].mean() > 1.5 * field[(x < -2) & (x > -4)].mean()
    assert "outside →" in said(page, "#figure-bent-field-good")


def test_an_unknown_junction_makes_the_loss_a_lower_bound(build, page):
    assert "the route loses more than is shown" in said(page, "#design-radiant")
    first, _, total = cells(page, "budget-radiant")
    assert first[-2] == "unknown"
    assert total[-1].startswith("> ")
    assert records(build, "tables/route-radiant.csv")[0]["leaves_out_junctions"] == "true"
    assert "touchstone/radiant.s2p" not in build.files


def test_a_bend_with_no_mode_has_no_loss_and_no_field(page):
    text = said(page, "#design-tight")
    assert "is too tight: no guided mode was found in it" in text
    assert "No bend’s field is shown" in text
    assert cells(page, "budget-tight")[-1][-1] == "unknown"
    assert cells(page, "bends-tight")[0][2] == "no mode"


def test_radiation_under_the_floor_is_a_bound(build, page):
    assert cells(page, "bends-gentle")[0][4] == "< 0.000001"
    assert cells(page, "budget-gentle")[-1][5].startswith("< ")
    assert records(build, "tables/bends-gentle.csv")[0]["radiation_is_bound"] == "true"


def test_straights_alone_lose_what_their_length_does(build, page):
    (plain,) = records(build, "tables/loss-plain.csv")
    (route,) = records(build, "tables/route-straights.csv")
    for key in ("insertion_loss_db", "delay_ps"):
        assert float(route[key]) == pytest.approx(float(plain[key]))
    assert page.select("#figure-plan-straights")
    assert not page.select("#table-bends-straights, #figure-radius-straights, #table-budget-plain")


def test_a_plain_length_shows_nominal_and_worst_case(build):
    (row,) = (each for each in records(build, "tables/lines.csv") if each["design"] == "Plain")
    for key in ("worst_insertion_loss_db", "worst_case_insertion_loss_db"):
        assert float(row[key]) == pytest.approx(solved(build, "Plain")[key])
    assert float(row["worst_case_insertion_loss_db"]) > float(row["worst_insertion_loss_db"])
    assert row["max_insertion_loss_db"] == "3"


def test_an_unknown_loss_tangent_leaves_the_other_causes(page):
    assert "has no loss_tangent" in said(page, "#design-unknown")
    dielectric, *others, total = cells(page, "budget-unknown")[-1][3:]
    assert dielectric == total == "unknown"
    assert all(float(each) > 0 for each in others)


def test_a_trough_is_in_the_plan(page):
    assert "trough" in said(page, "#figure-plan-trapped")
    assert "trough" not in said(page, "#figure-plan-good")


def test_a_long_route_is_short_on_the_page_and_whole_in_its_csv(build, page):
    *shown, total = cells(page, "budget-long")
    assert shown[-2][:2] == ["Others", "185 segments"]
    assert sum(float(row[-1]) for row in shown) == pytest.approx(float(total[-1]), abs=0.01)
    assert len(records(build, "tables/budget-long.csv")) == 202


@pytest.mark.parametrize(
    ("loss", "decimals", "text"),
    [
        (Value(2.999, ">"), None, "> 2.99"),
        (Value(1.1e-6, "<"), None, "< 0.000002"),
        (Value(1e-4), 3, "< 0.001"),
    ],
)
def test_a_bound_is_rounded_to_its_safe_side(loss, decimals, text):
    assert (
        value_text(loss, INSERTION_LOSS, unit=False, decimals=decimals).replace(
            "\N{NO-BREAK SPACE}", " "
        )
        == text
    )
