"""What the figures show and say: their lettering, units, windows and omissions."""

import csv
import io
import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import imagewg_report as iw
from imagewg_report.figures import solve_and_draw
from imagewg_report.report.toolkit import style
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.lettering import Label, text_width, write
from imagewg_report.report.toolkit.resources import font_urls
from imagewg_report.study.execution.runner import Runner

DESIGNS = """
designs:
  - {name: feed, material: 3.8, width: 1.1 mm, height: 1 mm, band: 76-81 GHz,
     tolerances: {width: 10 um}}
  - {name: loose, material: 3.8, width: 1.1 mm, height: 1 mm, band: 38-40 GHz}
"""
GRID = """
materials: [2, 3, 4, 5, 6, 7, 8]
aspect_ratios: [0.25, 0.5, 0.75, 1, 2, 3, 5]
report: {omit: [mode_charts], add: [cutoff_curves]}
"""
WITH_EDC = ("ruler-feed", "operating-line-feed", "across-band-feed")


@pytest.fixture(scope="module")
def draw(tmp_path_factory):
    def figures_of(text):
        path = tmp_path_factory.mktemp("figures") / "study.yaml"
        path.write_text(text, encoding="utf-8")
        return solve_and_draw(iw.load_spec(path), Runner(jobs=1))[1]

    return figures_of


@pytest.fixture(scope="module")
def plain(draw):
    return draw(DESIGNS)


@pytest.fixture(scope="module")
def grid(draw):
    return draw(GRID)


def rows(figure):
    return list(csv.DictReader(io.StringIO(figure.csv.lstrip("\ufeff"))))


def texts(figure):
    """Each text in a figure, with its x."""
    found = ElementTree.fromstring(figure.svg).iterfind(".//{*}text")
    return {"".join(each.itertext()): float(each.get("x")) for each in found}


def words(caption):
    return " ".join(caption.striptags().split())


def lettered(text):
    with style.house_style():
        canvas = Canvas(30, 120)
        write(canvas.axes(0, 0, 120, 30), 5, 12, text, "start")
        return canvas.finish("label", "", "")


def test_a_modes_scripts_stand_apart_and_labels_are_as_wide_as_measured(chromium):
    from playwright.sync_api import sync_playwright

    urls = font_urls()
    fonts = "".join(
        f'@font-face {{font-family: "Report Sans"; src: url({urls[face]}); font-style: {slant}}}'
        for face, slant in (("regular", "normal"), ("italic", "italic"))
    )
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(device_scale_factor=10)

        def ink(text):
            page.set_content(f"<style>{fonts}</style>{lettered(text).svg}")
            page.evaluate("document.fonts.ready")
            picture = Image.open(io.BytesIO(page.locator("svg").screenshot())).convert("L")
            return np.array(picture) < 128

        per_point = 10 * 96 / 72
        scripts = ink("Ey21")[:, round(per_point * (5.6 + text_width("$E$"))) :]
        assert np.diff(np.flatnonzero(scripts.any(axis=1))).max() > 0.8 * per_point
        label = "odd1 ≈ Ex11, $n_{eff}$ = 2"
        end = np.flatnonzero(ink(label).any(axis=0))[-1] / per_point
        assert end == pytest.approx(5 + text_width(label), abs=2)


def test_a_users_label_is_not_read_as_a_formula():
    assert list(texts(lettered(Label("Ey21 $x$ <b>", literal=True)))) == ["Ey21 $x$ <b>"]


def test_a_design_shows_edc_only_on_request_and_its_csv_files_keep_it(draw, plain):
    compared = draw(DESIGNS + "report: {add: [edc_comparison]}")
    for name in WITH_EDC:
        assert "EDC" not in plain[name].svg + plain[name].caption + plain[name].alt
        assert any("EDC" in text for text in texts(compared[name]))
        own, other = (
            [row for row in rows(each[name]) if "EDC" in row["series"]]
            for each in (plain, compared)
        )
        assert own
        assert own == other
    assert {"Nominal", "Worst case"} <= texts(plain["ruler-feed"]).keys()
    assert "Full vector" in texts(compared["ruler-feed"])
    bottoms = [each["operating-line-feed"].readout["frequencies"][0] for each in (plain, compared)]
    assert bottoms[0] > bottoms[1]


def test_close_cutoffs_on_the_ruler_have_their_own_names_in_order(plain):
    ghz = {row["mark"]: row["frequency_ghz"] for row in rows(plain["ruler-feed"])}
    places = texts(plain["ruler-feed"])
    for left, right in pairwise(sorted(("odd1", "odd2", "even2"), key=lambda m: float(ghz[m]))):
        assert places[right] - places[left] > (text_width(left) + text_width(right)) / 2


def test_the_rulers_shades_differ_in_grey():
    fills = (style.USABLE, style.MULTIMODE, style.WEAK, "white")
    greys = [Image.new("RGB", (1, 1), fill).convert("L").getpixel((0, 0)) for fill in fills]
    assert min(np.diff(greys)) >= 15


def field_at_the_edge(figure, mode):
    table = rows(figure)
    x, y, *parts = (
        np.array([float(row[key]) for row in table])
        for key in ("x_over_b", "y_over_b", f"{mode}_ex", f"{mode}_ey", f"{mode}_ez")
    )
    return np.linalg.norm(parts, axis=0)[(abs(x) == x.max()) | (y == y.max())].max()


def test_a_field_plot_holds_the_field_or_says_that_it_does_not(plain):
    held, loose = plain["fields-feed"], plain["fields-loose"]
    assert 0.05 < max(field_at_the_edge(held, mode) for mode in ("even1", "odd1")) < 0.1
    assert "edge" not in held.caption
    assert field_at_the_edge(loose, "even1") > 0.1
    assert "differ in scale" in loose.caption
    assert "even1 is weakly bound here: it is still above −20 dB" in words(loose.caption)


@pytest.mark.parametrize("design", ["feed", "loose"])
def test_each_field_plots_scale_is_true(plain, design):
    """The rod is 1.1 mm wide. It and the scale are a plot's only lines of their thickness."""
    svg = ElementTree.fromstring(plain[f"fields-{design}"].svg)
    paths = svg.findall(".//{*}path[@stroke-width='0.8']")
    lengths = [
        np.ptp([*map(float, re.findall(r"[ML] ?([\d.]+)", each.get("d")))]) for each in paths
    ]
    scales = [
        float(each.text[:-3])
        for each in svg.iterfind(".//{*}text")
        if (each.text or "").endswith("mm")
    ]
    rods = np.array(lengths[1::2]) / lengths[::2] * scales
    assert rods == pytest.approx([1.1, 1.1], rel=0.005)


def test_a_chart_counts_the_ratios_and_materials_that_it_shows(grid):
    five = "Aspect ratios drawn: 5 of the study’s 7."
    six = "Materials drawn: 6 of the study’s 7."
    for name, expected in {
        "limit-against-permittivity": five,
        "dispersion-er-2-1": f"{five} {six}",
        "ex11-cutoff": six,
        "mode-patterns": "1 of the study’s 7. Materials drawn: 1 of the study’s 7.",
    }.items():
        assert f"{expected} For every case, see tables/summary.csv." in words(grid[name].caption)


def test_a_chart_of_the_whole_study_says_nothing_of_a_selection(draw):
    figures = draw("{materials: [2], aspect_ratios: [1], report: {omit: [mode_charts]}}")
    assert "mode-patterns" in figures
    assert not any("summary.csv" in each.caption for each in figures.values())
