"""The PDF and the other files of one full report, against its `results.json`."""

import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import imagewg_report as iw
from imagewg_report.report.toolkit.resources import TEMPLATES

STUDY = """
title: A full study
materials: [PTFE, {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}]
aspect_ratios: [0.25, 1]
methods: [edc, vector]
report:
  add: [edc_comparison, conclusions, error_map, closed_forms, cutoff_curves, graphical_solution]
  dispersion: [{material: PTFE, aspect_ratio: 1}]
comparisons:
  - title: Printed elsewhere
    rows: [{mode: Ey21, permittivity: 3.8, aspect_ratio: 3, cubic: 0.76115, exact: 0.776141}]
designs:
  - name: Feed
    material: Alumina 99.5 %
    width: 0.7 mm
    height: 0.35 mm
    band: 76-81 GHz
    layer: {thickness: 5 um, permittivity: 3, loss_tangent: 0.02}
    tolerances: {height: 10 um}
    length: 50 mm
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, pango):
    spec = tmp_path_factory.mktemp("full") / "study.yaml"
    spec.write_text(STUDY, encoding="utf-8")
    return iw.build(spec, spec.parent / "out", formats="html,pdf,md,csv,json", jobs=1).folder


@pytest.fixture(scope="module")
def results(folder):
    return json.loads((folder / "results.json").read_bytes())


@pytest.fixture(scope="module")
def pdf(folder):
    return PdfReader(folder / "report.pdf")


@pytest.fixture(scope="module")
def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def read_csv(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def test_the_first_page_holds_each_cases_figures(pages, results):
    for case in results["cases"]:
        rigorous, limit = case["vector"], case["edc"]["single_mode_limit"]
        error = f"{100 * (limit / rigorous['single_mode_limit'] - 1):.1f}".replace("-", "−")
        row = (
            f"{rigorous['usable_from']:.3f} {rigorous['single_mode_limit']:.3f} "
            f"{100 * rigorous['fractional_bandwidth']:.1f} {rigorous['cutoffs']['even2']:.3f} "
            f"{limit:.3f} {error}"
        )
        assert row in pages[0]


def test_the_pdf_holds_every_cutoff(pages, results):
    for case in results["cases"]:
        assert " ".join(f"{b:.3f}" for b in case["edc"]["cutoffs"].values()) in " ".join(pages)


def test_the_pdf_holds_the_designs_figures(pages, results):
    (design,) = results["designs"]
    rigorous, text = design["vector"], " ".join(pages)
    assert f"{rigorous['usable_from_ghz']:.2f}–{rigorous['single_mode_limit_ghz']:.1f}" in pages[0]
    assert "Pass Feed It is single-mode across its band" in pages[0]
    for point in rigorous["points"]:
        assert f"{point['n_eff']:.4f} {point['guide_wavelength_mm']:.3f}" in text
        assert f"{point['total_loss_db_per_m']:.1f} {point['insertion_loss_db']:.2f}" in text
    assert "EDC, ignoring the layer" in text
    assert "differs 0.776141 0.7614091" in text


def test_the_contents_and_bookmarks_lead_to_their_sections(pdf, pages):
    (title, sections) = pdf.outline
    assert title.title == "A full study"
    marks = [mark for mark in sections if not isinstance(mark, list)]
    assert len(marks) == 17
    for mark in marks:
        page = pdf.get_destination_page_number(mark)
        name = re.escape(mark.title.split(" ", 1)[1])
        assert re.search(rf"{name} ?[. ]+{page + 1}\b", " ".join(pages[:2]))


def test_the_charts_are_vectors_and_captions_are_numbered_in_order(pdf, pages, folder):
    assert not any(page.images for page in pdf.pages)
    numbers = [int(n) for n in re.findall(r"Figure (\d+)\.", " ".join(pages))]
    assert numbers == list(range(1, len(list(folder.glob("figures/*.svg"))) + 1))


def test_the_csv_holds_the_figures_in_full(folder, results):
    for row, case in zip(read_csv(folder / "tables/summary.csv"), results["cases"], strict=True):
        assert row["material"] == case["material"]
        assert float(row["single_mode_limit"]) == case["vector"]["single_mode_limit"]
        assert float(row["edc_limit"]) == case["edc"]["single_mode_limit"]


def test_a_mode_charts_curve_passes_through_its_cases(folder, results):
    rows = read_csv(folder / "tables/chart-mode-chart-ptfe.csv")
    at_one = {row["series"]: float(row["B"]) for row in rows if row["aspect_ratio"] == "1"}
    case = results["cases"][1]
    assert at_one["EDC Ey21"] == pytest.approx(case["edc"]["single_mode_limit"], rel=1e-5)
    assert at_one["vector limit"] == pytest.approx(1.3828, rel=3e-3)
    assert at_one["vector usable from"] == pytest.approx(case["vector"]["usable_from"], rel=3e-3)


def test_the_markdown_links_every_figure_and_each_is_well_formed(folder):
    text = (folder / "report.md").read_text(encoding="utf-8")
    linked = set(re.findall(r"!\[.+\]\((.+)\)", text))
    assert linked == {f"figures/{path.name}" for path in folder.glob("figures/*")}
    assert all(ElementTree.parse(folder / name).getroot().get("aria-label") for name in linked)
    assert "### `Pass` Feed" in text


def test_no_local_path_gets_in(folder):
    for path in filter(Path.is_file, folder.rglob("*")):
        content = path.read_bytes()
        assert folder.parent.name.encode() not in content
        assert str(TEMPLATES.parent).encode() not in content


def test_the_methods_examples_of_edcs_error_are_right(pages):
    text = " ".join(pages)
    edc, vector = (
        [
            f"{value:.4g}"
            for value in (
                iw.cutoff(odd, 2.25, 1, method),
                iw.cutoff(even, 9.8, 0.25, method),
                iw.effective_index("Ey11", 9.8, 1, 1.2, method),
            )
        ]
        for method, odd, even in (("edc", "Ey21", "Ey12"), ("vector", "odd1", "even2"))
    )
    assert f"single-mode limit at {edc[0]} for" in text
    assert f"the full-vector value is {vector[0]}." in text
    assert re.search(rf"it gives {edc[1]} at a ?/ ?b = 0.25, against {vector[1]}\.", text)
    assert f"is {edc[2]} against {vector[2]}." in text
