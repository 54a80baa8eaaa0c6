"""How a design's page is laid out, and that the report says each thing once."""

import re
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

import imagewg_report as iw
from imagewg_report.report.toolkit.lettering import text_width

STUDY = """
title: Two rods
x-rod: &rod {material: Alumina, width: 0.8 mm, height: 0.4 mm, band: 76-81 GHz}
designs:
  - <<: *rod
    name: Feed
    band: 76-88 GHz
    tolerances: {height: 2 um}
    ground: {conductivity: 4.1e7, roughness: 0.4 um}
    requirements: {single_mode: true, max_loss: 90 dB/m}
  - {<<: *rod, name: Pair, neighbour: {gap: 0.6 mm}}
"""


def build(folder, text, formats):
    (spec := folder / "study.yaml").write_text(text, encoding="utf-8")
    return iw.build(spec, folder / "out", formats=formats, jobs=1).folder


def page_in(folder):
    return BeautifulSoup((folder / "report.html").read_text(encoding="utf-8"), "html.parser")


def words(element):
    return " ".join(element.get_text().split())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return build(tmp_path_factory.mktemp("page"), STUDY, "html,csv")


@pytest.fixture(scope="module")
def page(folder):
    return page_in(folder)


def test_tables_stand_in_pairs_in_the_order_of_their_numbers(page):
    rows = page.select("#design-feed .columns")
    numbers = [[words(each) for each in row.select(".caption > b")] for row in rows]
    assert numbers == [["Table 2.", "Table 3."]]
    every = [words(each) for each in page.select("#design-feed .caption > b")]
    tables = [each for each in every if each.startswith("Table")]
    assert tables == [f"Table {number}." for number in range(1, len(tables) + 1)]


def test_one_table_has_each_check_with_its_margin_and_worst_point(page):
    headings, *rows = (
        [*map(words, row.select("th, td"))] for row in page.select("#table-checks-feed tr")
    )
    assert headings == ["Check", "Value", "Limit", "Margin", "Worst point", "Result"]
    assert [(row[0], row[2], row[4], row[5]) for row in rows] == [
        ("Single-mode limit", "at least 88 GHz", "height 0.402 mm", "Pass"),
        ("Usable from", "at most 76 GHz", "height 0.398 mm", "Pass"),
        ("Loss", "at most 90 dB/m", "88.00 GHz, nominal", "Pass"),
    ]
    values, margins = ([float(row[n].split()[0]) for row in rows] for n in (1, 3))
    assert margins == pytest.approx([values[0] - 88, 76 - values[1], 90 - values[2]], abs=0.06)


def test_the_page_says_what_the_checks_cover_and_assume(page, folder):
    feed, pair = (words(page.select_one(f"#table-checks-{n} .note")) for n in ("feed", "pair"))
    assert "within the tolerances. The limit on loss applies only to the nominal rod." in feed
    assert "error of the loss (negligible)" in feed
    assert "no tolerances are given. The usable band and the loss are those of one rod" in pair
    assert "It is single-mode" not in words(page.select_one("#design-feed"))  # the card has that
    assert "first_order_loss" in (folder / "tables/checks-feed.csv").read_text(encoding="utf-8")


def test_the_limit_has_the_same_digits_in_every_table(page):
    limit = words(page.select("#table-checks-pair td")[1]).removesuffix(" GHz")
    for table in ("band", "modes"):
        assert limit in map(words, page.select(f"#table-{table}-pair td"))


def test_a_pairs_drawing_is_narrow_enough_for_a_card(page):
    assert "narrow" in page.select_one("#figure-drawing-pair")["class"]


def test_a_cutoff_just_above_the_band_has_its_name_clear_of_it(folder):
    ruler = ElementTree.parse(folder / "figures" / "ruler-feed.svg")
    x = {each.text: float(each.get("x")) for each in ruler.iterfind(".//{*}text")}
    top_of_band = x["80"] + 0.8 * (x["90"] - x["80"])
    assert x["odd1"] - text_width("odd1") / 2 > top_of_band + 2


def test_designs_alone_keep_to_the_solvers_names_for_the_modes(page):
    assert "The dominant mode, even1," in words(page.select_one("#geometry"))
    assert not page.select("#geometry .mode")


def test_the_roughness_factor_cites_its_source(page):
    number = re.search(r"roughness \[(\d)\]", words(page.select_one("#method")))[1]
    assert words(page.select(".sources li")[int(number) - 1]).startswith("Hammerstad")


def test_a_materials_source_is_given_once(page, tmp_path):
    assert words(page.main).count("artools") == 1
    without_table = page_in(build(tmp_path, STUDY + "report: {omit: [provenance]}", "html"))
    assert "For Alumina: artools" in words(without_table.select_one(".sources"))


def test_the_head_of_a_page_names_its_design(tmp_path, pango):
    pages = PdfReader(build(tmp_path, STUDY, "pdf") / "report.pdf").pages
    assert any(re.search(r"Two rods\s+Feed", each.extract_text()) for each in pages[1:])
