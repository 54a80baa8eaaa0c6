"""What a report holds: omitted sections, large studies, fonts and repeatability."""

import csv
import hashlib
import re
import time

import pytest
from pypdf import PdfReader

import imagewg_report as iw
from imagewg_report.report.templating import font_coverage

FEW_FIGURES = "report: {omit: [geometry, dispersion, patterns, permittivity]}\n"


@pytest.fixture
def page(write_spec, tmp_path):
    def build(text, formats="html"):
        folder = iw.build(write_spec(text), tmp_path / "out", formats=formats).folder
        return " ".join((folder / "report.html").read_text(encoding="utf-8").split())

    return build


def test_sections_with_nothing_to_say_are_left_out(page):
    html = page("materials: PTFE\naspect_ratios: 1\n" + FEW_FIGURES)
    assert 'id="mode-charts"' in html
    for section in ("designs", "geometry", "dispersion", "comparisons", "conclusions"):
        assert f'id="{section}"' not in html
    assert "EDC is approximate" in html
    assert "Its values are for straight runs" in html


def test_a_large_study_is_summarised_and_its_detail_left_to_the_csv(page, tmp_path):
    materials = [round(2 + step / 10, 1) for step in range(50)]
    ratios = "{from: 0.2, to: 5, count: 40}"
    html = page(f"materials: {materials}\naspect_ratios: {ratios}\n{FEW_FIGURES}")
    assert html.count("<tr>") < 120
    assert "of 2,000 rows; see tables/cutoffs-edc.csv" in re.sub("</?a\\b[^>]*>", "", html)
    assert "Materials drawn: 6 of the study’s 50." in html
    with (tmp_path / "out/tables/summary.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 2000


@pytest.mark.parametrize(("permittivity", "ratio"), [(1.001, 0.01), (1000, 100)])
def test_the_ends_of_the_range_draw_without_a_warning(page, permittivity, ratio):
    extras = "report: {add: [closed_forms, cutoff_curves, graphical_solution]}"
    html = page(f"materials: {permittivity}\naspect_ratios: {ratio}\nmodes: [Ex99]\n{extras}")
    assert html.count("<figure") == 8
    assert " nan" not in html


def test_the_date_comes_from_the_spec_or_else_the_environment(page, monkeypatch):
    study = "materials: PTFE\naspect_ratios: 1\nreport: {omit: [mode_charts, dispersion]}\n"
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    assert "2023-11-14" in page(study)
    assert "2023-11-14" not in page(study + "date: Spring 2024")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    with pytest.raises(iw.SpecError, match="SOURCE_DATE_EPOCH"):
        page(study)


def test_other_scripts_reach_the_pdf(write_spec, tmp_path, pango, chinese_font):
    spec = write_spec(
        f"title: 镜象波导 Волновод Οδηγός\nmaterials: 9\naspect_ratios: 1\n{FEW_FIGURES}"
    )
    done = iw.build(spec, tmp_path / "out", formats="pdf")
    assert done.warnings == ()
    text = PdfReader(done.folder / "report.pdf").pages[0].extract_text()
    assert all(word in text for word in ("镜象波导", "Волновод", "Οδηγός"))


def test_a_missing_font_gets_one_warning_that_says_what_to_install(write_spec, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    grid = "materials: 9\naspect_ratios: 1\n"
    assert (
        font_coverage.font_warnings(iw.load_spec(write_spec(grid + "title: Волновод Οδηγός"))) == []
    )
    (warning,) = font_coverage.font_warnings(
        iw.load_spec(write_spec(grid + "title: 镜象\nauthor: 波导"))
    )
    assert "fonts-noto-cjk" in warning


def test_two_builds_give_the_same_bytes_whatever_their_surroundings(
    cli, write_spec, tmp_path, pango
):
    study = """
        materials: [PTFE]
        aspect_ratios: [1]
        methods: [edc, vector]
        designs: [{name: D, material: PTFE, width: 4.7 mm, height: 2.35 mm, band: Ka, length: 1 m}]
    """
    write_spec("text.usetex: True\nlines.linewidth: 9\nsvg.fonttype: path", "b/c/matplotlibrc")
    surroundings = {
        "a": (["--jobs", "2"], {"PYTHONHASHSEED": "1", "TZ": "Asia/Tokyo"}),
        "b/c": (["--jobs", "1", "--no-cache"], {"PYTHONHASHSEED": "2", "LC_ALL": "C", "LANG": "C"}),
    }
    hashes = []
    for place, (options, env) in surroundings.items():
        folder = write_spec(study, f"{place}/study.yaml").parent
        done = cli(
            "build", "study.yaml", "--format", "html,pdf,md,csv,json", *options, cwd=folder, env=env
        )
        assert done.returncode == 0, done.stderr
        files = [path for path in (folder / "output").rglob("*") if path.is_file()]
        hashes.append(
            {p.relative_to(folder): hashlib.sha256(p.read_bytes()).digest() for p in files}
        )
        time.sleep(1)
    assert len(hashes[0]) > 25
    assert hashes[0] == hashes[1]
