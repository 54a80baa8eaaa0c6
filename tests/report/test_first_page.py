"""What a report of designs says on its first page, and what it leaves out."""

import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

import imagewg_report as iw
from imagewg_report.report.sections import all_context, all_tables

CONFIGS = Path(__file__).parents[2] / "configs"
FEED = """
  - name: Feed  # a private remark
    notes: "Glued by <b>hand</b>, lot #7.\\n\\n| Second | paragraph |"
    material: Alumina
    width: 0.8 mm
    height: 0.4 mm
    band: 76-81 GHz
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %}
    requirements: {single_mode: true, max_loss: 45 dB/m, max_worst_case_loss: 40 dB/m}
"""
STUDY = f"extends: base.yaml\ndesigns:{FEED}"


def build(folder, text=STUDY, formats="html,md,csv,json"):
    (folder / "base.yaml").write_text("title: A feed  # a private price\n")
    (folder / "study.yaml").write_text(text, encoding="utf-8")
    return iw.build(folder / "study.yaml", folder / "out", formats=formats, jobs=1)


def read(built, name):
    return (built.folder / name).read_text(encoding="utf-8")


def page_of(built):
    return BeautifulSoup(read(built, "report.html"), "html.parser")


def words(element):
    return " ".join(element.get_text().split())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build(tmp_path_factory.mktemp("first-page"))


@pytest.fixture(scope="module")
def page(built):
    return page_of(built)


def test_each_requirement_stands_beside_its_values(built, page):
    analysis = built.results.designs[0].analysis
    nominal, worst = (
        f"{each.low / 1e9:.2f}–{each.high / 1e9:.2f} GHz"
        for each in (analysis.nominal, analysis.worst_case)
    )
    losses = [f"{each:.1f} dB/m" for each in (analysis.worst_loss, analysis.worst_case_loss)]
    assert [[*map(words, row.select("th, td"))] for row in page.select(".card tr")] == [
        ["Quantity", "Nominal", "Worst case", "Requirement", "Result"],
        ["Usable band", nominal, worst, "single-mode across 76–81 GHz, worst case", "Pass"],
        ["Loss", *losses, "at most 45 dB/m, nominal", "Pass"],
        ["Loss", *losses, "at most 40 dB/m, worst case", "Fail"],
    ]
    assert words(page.select_one(".card h3")) == "Fail Feed"
    assert "| at most 40\xa0dB/m, worst case | `Fail` |" in read(built, "report.md")


def test_the_card_flags_the_bandwidth_and_the_first_higher_mode(built, page):
    analysis = built.results.designs[0].analysis
    (_, high), (_, worst_high) = edges = [
        (each.low / 1e9, each.high / 1e9) for each in (analysis.nominal, analysis.worst_case)
    ]
    nominal, worst = (f"{b - a:.2f} GHz ({200 * (b - a) / (b + a):.1f} %)" for a, b in edges)
    assert [*map(words, page.select(".card .headlines li"))] == [
        f"Single-mode bandwidth {nominal} worst case: {worst}",
        f"First higher mode odd1 ≈ Ex11 + Ey21, cut-off {high:.2f} GHz "
        f"worst case: cut-off {worst_high:.2f} GHz",
    ]
    assert f"Single-mode bandwidth: **{nominal}**" in " ".join(read(built, "report.md").split())


def test_the_card_has_the_materials_data_and_each_tolerance(page):
    facts = [*map(words, page.select(".card .facts li"))]
    assert "Rod: Alumina (εr = 9.7), tan δ 0.00074" in facts
    assert "Tolerances: width ±10 µm, height ±10 µm, permittivity ±2 %" in facts


def test_the_designs_come_first_and_the_drawing_once(page):
    assert [each["id"] for each in page.select("section")][:2] == ["summary", "designs"]
    assert page.select("#figure-drawing-feed") == page.select(".card figure") != []


def test_the_key_comes_last_with_the_terms_of_this_report(page):
    (key,) = page.select(".key")
    assert key.parent == page.select("section")[-1]
    terms = {words(each) for each in key.select("li > b")}
    assert terms >= {"Image guide", "Usable band", "Loss", "Nominal, worst case"}
    assert terms.isdisjoint({"Crosstalk", "EDC, the paper"})
    assert "Key to the terms" not in words(page.select_one("#summary"))


def test_the_key_can_be_omitted(tmp_path):
    omit = "[key_to_terms, mode_charts, dispersion, patterns, permittivity]"
    text = f"materials: 2.25\naspect_ratios: 1\nreport: {{omit: {omit}}}"
    assert page_of(build(tmp_path, text, "html")).select(".key") == []


def test_edc_is_in_the_files_but_not_on_the_page(built, page):
    for text in (words(page.main), read(built, "report.md")):
        assert not re.search("EDC|Zhou|the paper", text)
    assert "EDC" in read(built, "tables/band-feed.csv")
    assert "EDC" in read(built, "tables/modes-feed.csv")
    assert all_tables(built.results)["band-feed"].rows[-1][0].html == "EDC"  # for markers
    assert {"figures/geometry.svg", "tables/designs.csv"} <= set(built.files)


def test_edc_comparison_brings_it_back_with_an_explanation(tmp_path):
    page = page_of(build(tmp_path, STUDY + "report: {add: [edc_comparison]}"))
    assert "EDC" in words(page.select_one("#table-band-feed"))
    assert "No verdict and no requirement rests on them" in words(page.select_one("#designs"))
    assert "Zhou" in words(page.select_one(".sources"))
    assert "EDC" not in words(page.select_one("#summary"))


def test_a_template_can_replace_the_cards_and_write_on_edc(tmp_path):
    (tmp_path / "house/sections").mkdir(parents=True)
    for name, block, text in (
        ("summary", "findings", '{{ table("designs") }}'),
        ("method", "edc", "<p>Our own words.</p>"),
    ):
        (tmp_path / f"house/sections/{name}.html").write_text(
            f'{{% extends "base/sections/{name}.html" %}}'
            f"{{% block {block} %}}{text}{{% endblock %}}"
        )
    page = page_of(build(tmp_path, STUDY + "templates: house"))
    assert page.select("#summary #table-designs")
    assert page.select("#designs #figure-drawing-feed")
    assert "Our own words." in words(page.select_one("#method"))


def test_notes_are_shown_as_text(built, page):
    notes = [words(each) for each in page.select("#design-feed .notes")]
    assert notes == ["Glued by <b>hand</b>, lot #7.", "| Second | paragraph |"]
    assert "Glued by &lt;b&gt;hand" in read(built, "report.md")


def test_notes_change_the_hash_but_not_the_design_or_the_check(write_spec):
    text = f"designs:{FEED}sweeps: [{{design: Feed, vary: width, values: [0.8 mm, 0.81 mm]}}]"
    text = text.replace("40 dB/m", "50 dB/m")
    old = iw.load_spec(path := write_spec(text))
    iw.check(path, update=True, jobs=1)
    new = iw.load_spec(write_spec(text.replace("Glued", "Fixed")))
    assert (new.designs, new.sweeps) == (old.designs, old.sweeps)
    assert new.sha256 != old.sha256
    assert iw.check(path, jobs=1).passed


def test_bad_notes_get_a_located_error(write_spec):
    with pytest.raises(iw.SpecError, match=r"(?s)study\.yaml:3:.*control character"):
        iw.load_spec(write_spec(f"designs:{FEED}".replace("Glued", "\\a")))


def test_no_file_has_the_specs_comments(built):
    assert [name for name in built.files if "a private" in read(built, name)] == []
    assert "lot #7" in words(page_of(built).select_one("#provenance pre"))


def test_a_missing_frequency_is_a_note_and_no_warning(built, page):
    assert "not say at what frequency Alumina was measured" in words(page.select_one("#designs"))
    assert built.warnings == ()


def test_a_resistivity_is_shown_as_a_loss_tangent():
    """1/(2π · 100 GHz · ε0 · 11.68 · 100 Ω·m) is 1.54e-4."""
    rod = {"material": "HR silicon", "width": "0.5 mm", "height": "0.25 mm", "band": "100 GHz"}
    (design,) = all_context(iw.solve({"designs": [rod]}, jobs=1))["designs"]
    assert "tan\xa0δ\xa00.00015 in the band" in design["facts"]["Material"]


def test_no_size_is_said_to_pass_a_limit_on_an_unknown_loss():
    rod = {"material": "PEEK", "width": "3 mm", "height": "1.5 mm", "band": "60 GHz"}
    results = iw.solve({"designs": [rod | {"requirements": {"max_loss": "5 dB/m"}}]}, jobs=1)
    (card,) = all_context(results)["cards"]
    assert "It misses its limit on loss, as the value is not known." in card["reason"]
    assert "The nearest single-mode size is" in card["remedy"]
    assert "it still misses “Loss: unknown (at most 5\xa0dB/m)”." in card["remedy"]


def test_designs_that_lose_the_same_share_the_first_place():
    rod = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "78 GHz"}
    results = iw.solve({"designs": [rod | {"name": name} for name in "ABC"]}, jobs=1)
    (ranking,) = all_context(results)["rankings"]
    assert "A, B and C share the least loss" in ranking["finding"].striptags()


def test_the_sources_list_every_work_that_a_comparison_names(tmp_path):
    row = "{mode: Ey21, permittivity: 2.25, aspect_ratio: 1, rigorous: 1.3, rigorous_source: %s}"
    rows = ", ".join(row % name for name in ("Solbach and Wolff 1978", "Our <lab>"))
    text = f"materials: [2.25]\naspect_ratios: [1]\ncomparisons: [{{title: T, rows: [{rows}]}}]"
    page = page_of(build(tmp_path, text, "html"))
    assert re.search("Solbach and Wolff, IEEE.*Our <lab>", words(page.select_one(".sources")))
    assert "EDC, the paper" in words(page.select_one(".key"))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize("name", ["d-band-silicon", "ka-band-ptfe"])
def test_one_design_takes_at_most_five_pages(tmp_path, pango, name, paper):
    text = (CONFIGS / f"{name}.yaml").read_text(encoding="utf-8")
    built = build(tmp_path, f"{text}report: {{paper: {paper}, footer: Confidential}}", "pdf")
    assert len(PdfReader(built.folder / "report.pdf").pages) <= 5


def test_on_a_phone_every_value_and_result_is_in_view(built, chromium):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 360, "height": 700})
        page.goto((built.folder / "report.html").as_uri())
        boxes = [each.bounding_box() for each in page.locator(".card td, .card .flag").all()]
    assert len(boxes) > 12
    assert all(0 <= box["x"] <= 360 - box["width"] for box in boxes)


def test_the_summary_says_which_tolerances_a_pass_covers(page, tmp_path):
    assert "Tolerances: width ±10 µm" in words(page.select_one(".card"))
    assert "exact size" not in words(page.select_one(".scope"))
    exact = page_of(build(tmp_path, re.sub(r" +tolerances.*\n", "", STUDY), "html"))
    assert "at the exact size, without tolerances" in words(exact.select_one(".scope"))


def test_a_route_whose_bend_guides_nothing_gets_no_pass_and_no_rank():
    rod = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "78 GHz"}
    bent = rod | {"name": "Tight", "route": [{"bend": "90 deg", "radius": "0.5 mm"}]}
    results = iw.solve({"designs": [bent, rod | {"name": "Straight"}]}, jobs=1)
    context = all_context(results)
    assert [card["answer"] for card in context["cards"]] == ["No verdict", "Pass"]
    assert "only Straight passes" in context["rankings"][0]["finding"].striptags()
    assert "no verdict" in all_tables(results)["ranking-78-ghz"].rows[1][-1].html
