"""What the page says where a design has no verdict, fails on its route, or is offered a size."""

import csv
import io
import re

import pytest
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.report.files import Content, render
from imagewg_report.report.sections import all_tables
from imagewg_report.report.sections.designs.drawing import design_drawing
from imagewg_report.report.sections.designs.drawing_scale import rulers
from imagewg_report.report.sections.summary.cards import tally
from imagewg_report.report.toolkit.style import house_style

STUDY = """
x-ptfe: &ptfe {material: PTFE, width: 3 mm, height: 1.5 mm, band: 60 GHz}
x-alumina: &alumina {material: Alumina, width: 0.8 mm, height: 0.4 mm, band: 76-81 GHz}
designs:
  - {<<: *ptfe, name: Tight, band: 59-63 GHz, route: [{bend: 90 deg, radius: 3 mm}]}
  - <<: *ptfe
    name: Corner
    route: [{bend: 90 deg, radius: 30 mm}]
    tolerances: {width: 0.15 mm, height: 0.15 mm}
  - {<<: *alumina, name: Leaky, cover: {height: 3 mm}, length: 120 mm}
  - <<: *ptfe
    name: Crossing
    route: [{straight: 100 mm}, {bend: 270 deg, radius: 50 mm}, {straight: 100 mm}]
    requirements: {max_insertion_loss: 5 dB}
  - {<<: *ptfe, name: Bent, width: 3.6 mm, height: 1.8 mm, route: [{bend: 90 deg, radius: 18 mm}]}
  - {<<: *ptfe, name: Large, width: 3.6 mm, height: 1.8 mm}
  - name: Air gap
    material: HR Si
    width: 0.4 mm
    height: 0.2 mm
    band: 135-150 GHz
    layer: {thickness: 0 um}
    tolerances: {layer_thickness: +5/-0 um}
  - <<: *alumina
    name: Lossy lot
    band: 78 GHz
    ground: {metal: copper, roughness: 0.1 um}
    tolerances: {loss_tangent: 30 %, roughness: 0.2 um}
    requirements: {max_loss: 42 dB/m}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    (spec := tmp_path_factory.mktemp("cards") / "study.yaml").write_text(STUDY, encoding="utf-8")
    return iw.solve(spec, jobs=1)


@pytest.fixture(scope="module")
def said(results):
    """The words of an element of the page, which has no charts."""
    page = BeautifulSoup(
        render(Content.of(results, {}), ["html"]).files["report.html"], "html.parser"
    )
    return lambda selector: " ".join(page.select_one(selector).get_text(" ").split())


@pytest.mark.parametrize(
    ("design", "answer", "words"),
    [
        ("tight", "No verdict", "A bend is too tight for its loss to be calculated."),
        ("tight", "No verdict", "Use a larger radius. With the nominal rod, a right angle"),
        ("corner", "No verdict", "Within the tolerances, a rod can be made that radiates too much"),
        ("leaky", "No verdict", "A second mode leaks away so slowly"),
        ("leaky", "No verdict", "With the cover at 1.81 mm, under half a wavelength"),
        ("crossing", "Fail", "The route crosses or touches itself, at segments 1 and 3."),
        ("crossing", "Fail", "Spacing of the route 0 mm — at least 3 mm Fail"),
        ("bent", "Fail", "No single-mode rod of this material was found that holds its mode"),
        ("air-gap", "Pass", "none as drawn · tolerances: layer thickness +5 µm/−0 µm"),
        ("lossy-lot", "Pass", "loss tangent ±30 %, roughness +0.2 µm/−0.1 µm"),
        ("lossy-lot", "Pass", "Only the nominal rod meets max_loss."),
    ],
)
def test_the_card_gives_the_answer_its_cause_and_the_remedy(said, design, answer, words):
    assert said(f"#summary-{design} .flag") == said(f"#design-{design} .flag") == answer
    assert words in said(f"#summary-{design}")


@pytest.mark.parametrize("design", ["tight", "corner", "leaky", "crossing"])
def test_no_check_passes_where_the_method_or_the_route_does_not_hold(said, design):
    assert "Pass" not in said(f"#summary-{design}") + said(f"#table-checks-{design}")
    assert re.search(r"First higher mode odd1 .* cut-off \d", said(f"#summary-{design}"))


def test_a_broken_assumption_is_a_row_with_its_worst_point(said):
    row = r"angle [\d.]+ dB at most 0.5 dB −[\d.]+ dB 60.00 GHz, width 2.85 mm, height 1.35 mm"
    assert re.search(row, said("#table-checks-corner tbody"))
    assert re.search(r"Insertion loss [\d.]+ dB > [\d.]+ dB", said("#summary-corner"))


def test_only_a_size_that_passes_is_offered_and_with_its_margin(said, results):
    assert "nearest size that passes" not in said("#summary-bent")
    offer = results.designs[5].offer
    assert offer.passed
    margin = re.search(r"narrowest margin is (\S+) GHz, on “Single-mode", said("#summary-large"))[1]
    assert float(margin) == pytest.approx(offer.worst_case.high / 1e9 - 60, rel=0.01)


def test_the_designs_csv_has_the_answer(results):
    rows = csv.DictReader(io.StringIO(all_tables(results)["designs"].csv))
    assert [(row["verdict"], row["answer"]) for row in rows][2:5] == [
        ("", "no-verdict"),
        ("single-mode", "fail"),
        ("multimode", "fail"),
    ]


def test_a_layer_that_is_none_as_drawn_is_named_but_takes_no_room(said, results):
    gap = results.designs[6]
    with house_style():
        figure = design_drawing("drawing", gap.design, gap.size)
    assert "layer, 0 µm +5 µm/−0 µm" in figure.svg.replace("\xa0", " ")
    assert rulers(gap.cross_section, room=240)[1](0) == 0
    assert "layer thickness 5 µm" in said("#table-checks-air-gap")


def test_the_tally_tells_a_failure_from_no_verdict(results):
    some = [each for each in results.designs if each.design.name in ("Leaky", "Large", "Air gap")]
    assert tally(some).striptags() == "1 of the 3 designs passes. Fail: Large. No verdict: Leaky."
