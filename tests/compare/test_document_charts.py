"""Charts in users' own Markdown: the markers, and the files that they write."""

import re
import shutil
from base64 import b64decode
from io import BytesIO
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from fontTools.ttLib import TTFont
from markdown_it import MarkdownIt
from matplotlib.ticker import MaxNLocator

import imagewg_report as iw
from imagewg_report.documents.chart_file import record_in
from imagewg_report.model.notices import Failure
from imagewg_report.report.toolkit import axis, style
from imagewg_report.study.execution.runner import Runner

STUDY = "materials: [{name: Ceramic, permittivity: 9.8}]\naspect_ratios: [1]\ndocuments: a.md\n"
NAME = "mode-chart-ceramic"
END = "<!-- /imagewg -->"


def marker(words=f"figure={NAME}", study="study.yaml"):
    return f'<!-- imagewg study="{study}" {words} -->{END}\n'


def images(document):
    html = MarkdownIt().enable("table").render(document.read_text(encoding="utf-8"))
    return BeautifulSoup(html, "html.parser").select("img")


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def document(write_spec):
    write_spec(STUDY)
    return write_spec(marker(), "a.md")


@pytest.fixture
def chart(run, document):
    """The chart's file, in a study that is up to date."""
    done = run("check", "--update", "study.yaml")
    assert done.returncode == 0, done.stderr
    return document.with_name(f"study.{NAME}.svg")


def test_a_marker_places_the_reports_own_figure(run, document, chart, tmp_path):
    folder = iw.build("study.yaml", tmp_path / "out", formats="md").folder
    reports, ours = (
        ElementTree.parse(path).getroot() for path in (folder / f"figures/{NAME}.svg", chart)
    )
    (image,) = images(document)
    assert (image["src"], image["alt"]) == (chart.name, reports.get("aria-label"))
    assert [*map(ElementTree.tostring, ours[3:])] == [*map(ElementTree.tostring, reports)]
    assert len(ours[0].text) < 8000
    assert run("check", "--all").returncode == 0


def test_the_file_has_a_font_for_each_of_its_letters(chart):
    root = ElementTree.parse(chart).getroot()
    faces = re.findall(r"base64,([^)]+)", root.findtext("{*}style"))
    known = {code for each in faces for code in TTFont(BytesIO(b64decode(each))).getBestCmap()}
    text = "".join(word for each in root.iterfind(".//{*}text") for word in each.itertext())
    assert {*map(ord, "critical")} <= {*map(ord, text.replace("\n", ""))} <= known


def test_moved_data_fails_the_check_until_it_is_refreshed(run, chart, write_spec):
    write_spec(STUDY.replace("9.8", "9.81"))
    before = chart.read_bytes()
    (stale,) = iw.check("study.yaml").stale
    assert f"a.md:1: the figure {NAME} is stale. {chart.name} is out of date: " in str(stale)
    assert "'EDC Ey21' has moved in " in str(stale)
    assert chart.read_bytes() == before
    assert f"Refreshed {chart.name}" in run("refresh", "study.yaml").stdout
    assert not iw.check("study.yaml").stale


@pytest.mark.parametrize(
    "study",
    [STUDY.replace("9.8", "9.800000001"), STUDY.replace("9.8", "9.81") + "check: {edc: 1e-2}"],
)
def test_a_change_within_the_tolerance_leaves_every_byte(run, chart, write_spec, tmp_path, study):
    write_spec(study)
    before = files(tmp_path)
    assert run("check", "study.yaml").returncode == 0
    assert "up to date" in run("refresh", "study.yaml").stdout
    assert files(tmp_path) == before


def test_other_bytes_from_matplotlib_do_not_count(run, chart, monkeypatch, tmp_path_factory):
    before = chart.read_bytes()
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE", str(tmp_path_factory.mktemp("cache")))
    monkeypatch.setitem(style._SETTINGS, "svg.hashsalt", "another")
    monkeypatch.setattr(axis, "MaxNLocator", lambda *_, **__: MaxNLocator(20))
    assert run("check", "study.yaml").returncode == 0
    assert run("refresh", "study.yaml").returncode == 0
    assert chart.read_bytes() == before
    chart.unlink()
    assert run("refresh", "study.yaml").returncode == 0
    assert chart.read_bytes() != before


def test_a_checkout_with_crlf_is_up_to_date(run, chart, document, tmp_path):
    for path in (chart, document):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    before = files(tmp_path)
    assert run("check", "study.yaml").returncode == run("refresh", "study.yaml").returncode == 0
    assert files(tmp_path) == before


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda svg: None, "is missing"),
        (lambda svg: b"", "is damaged"),
        (lambda svg: svg[:-200], "is damaged"),
        (lambda svg: svg.replace(b"critical ratio", b"critical shape"), "is damaged"),
        (lambda svg: b"<<<<<<< HEAD\n" + svg + b"=======\n" + svg, "is damaged"),
    ],
)
def test_a_lost_or_spoilt_file_fails_and_is_written_again(run, chart, spoil, said):
    good = chart.read_bytes()
    chart.unlink()
    if (content := spoil(good)) is not None:
        chart.write_bytes(content)
    done = run("check", "study.yaml")
    assert done.returncode == 1
    assert f"{chart.name} {said}" in done.stdout
    assert run("refresh", "study.yaml").returncode == 0
    assert chart.read_bytes() == good


def test_another_chart_under_the_name_fails(run, chart, document):
    document.write_text(marker() + marker("chart=geometry"))
    assert iw.check("study.yaml", update=True).written[1].name == "study.geometry.svg"
    shutil.copy(chart.with_name("study.geometry.svg"), chart)
    done = run("check", "study.yaml")
    assert done.returncode == 1
    assert "is another chart, 'geometry' of 'study.yaml'" in done.stdout


def test_an_edited_link_is_stale_and_the_chart_is_not_written_again(run, chart, document):
    good = document.read_text()
    document.write_text(good.replace("](study.", "](other."))
    assert run("check", "study.yaml").returncode == 1
    assert run("refresh", "study.yaml").stdout == "Refreshed a.md\n"
    assert document.read_text() == good


@pytest.mark.parametrize(
    ("text", "parent"),
    [
        ("See {}", "p"),
        ("- {}", "li"),
        ("1. a\n\n   {}", "li"),
        ("> {}", "blockquote"),
        ("| a |\n| - |\n| {} |", "td"),
    ],
)
def test_the_image_shows_where_its_marker_is(run, document, text, parent):
    document.write_text(text.format(marker("figure=geometry").strip()))
    assert run("refresh", "study.yaml").returncode == 0
    (image,) = images(document)
    assert image.find_parent(parent)
    assert "up to date" in run("refresh", "study.yaml").stdout


def test_odd_names_and_other_folders(run, write_spec, git, tmp_path):
    study = STUDY.replace("Ceramic", "'a](b) <i> & \"c\"'").replace("a.md", "../docs/a.md")
    spec = write_spec(study, "specs/Ввод #1.yaml")
    words = "figure=mode-chart-a-b-i-c", 'figure=geometry file="my art\\rod (é).svg"'
    text = "".join(marker(each, "../specs/Ввод #1.yaml") for each in words)
    document = write_spec(text, "docs/a.md")
    assert iw.check(spec, update=True).passed
    names = [unquote(image["src"]) for image in images(document)]
    assert names == ["Ввод #1.mode-chart-a-b-i-c.svg", "my art/rod (é).svg"]
    first, _ = (ElementTree.parse(document.parent / name).getroot() for name in names)
    assert 'a](b) <i> & "c"' in first.get("aria-label")
    shutil.copytree(tmp_path, moved := tmp_path.with_name(f"{tmp_path.name}-clone"))
    assert iw.check(moved / spec.relative_to(tmp_path)).passed


def test_markers_share_a_file_only_for_the_same_chart(run, write_spec, tmp_path):
    write_spec(STUDY.replace("a.md", "[a.md, b.md]"))
    write_spec(STUDY.replace("9.8", "4"), "other.yaml")
    write_spec(marker() + marker() + marker(study="other.yaml"), "a.md")
    write_spec(marker(), "b.md")
    assert run("check", "--update", "study.yaml", "other.yaml").returncode == 0
    assert {path.name for path in tmp_path.glob("*.svg")} == {
        f"study.{NAME}.svg",
        f"other.{NAME}.svg",
    }
    assert run("check", "--all").returncode == 0
    write_spec(marker(f"figure=geometry file=STUDY.{NAME}.svg"), "b.md")
    done = run("refresh", "study.yaml")
    assert done.returncode == 2
    assert "b.md:1:1: the marker at a.md:1 already has" in done.stderr


def test_a_study_does_not_take_the_file_of_another(run, chart, document, write_spec):
    write_spec(STUDY.replace("a.md", "b.md"), "other.yaml")
    write_spec(marker(f"figure={NAME} file={chart.name}", "other.yaml"), "b.md")
    before, done = chart.read_bytes(), run("refresh", "other.yaml")
    assert (done.returncode, chart.read_bytes()) == (2, before)
    assert "is a chart that 'study.yaml' has a marker for" in done.stderr
    document.write_text("")
    assert run("refresh", "other.yaml").returncode == 0
    assert record_in(chart.read_bytes()).study == "other.yaml"


def test_a_chart_that_lost_its_marker_is_reported_and_kept(run, chart, document, write_spec):
    write_spec("<svg/>", "mine.svg")
    assert not run("check", "study.yaml").stderr
    document.write_text(marker("figure=geometry"))
    done = run("refresh", "study.yaml")
    assert (done.returncode, done.stderr.count("no marker has")) == (0, 1)
    assert f"no marker has the chart {chart.name}" in done.stderr
    assert chart.exists()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("figure=mode-chart-ceramc", f"Did you mean '{NAME}'?"),
        ("figure=mode-chrt-ceramic", f"Did you mean '{NAME}'?"),
        ("figure=mode-patterns", "Remove patterns from its report.omit"),
        ("figure=ex11-cutoff", "Put cutoff_curves in its report.add"),
        ("figure=geometry chart=geometry", "gives figure twice"),
        ("figure=geometry table=summary", "Give one of them"),
        ("figure=geometry digits=2", "digits is for a value, not a figure"),
        ("table=summary file=a.svg", "file is for a figure, not a table"),
        ("figure=geometry file=a.md", "is not the name of an SVG file"),
        ("figure=geometry file=/a.svg", "is a full path"),
        ("figure=geometry file=../a.svg", "is outside the study's own"),
        ("figure=geometry file=.git/a.svg", "among git's own files"),
        ("figure=geometry file=a.md/b.svg", "a.md is not a folder"),
        ("figure=geometry file=mine.svg", "mine.svg was not written for a marker"),
        ("figure=geometry file=folder.svg", "it is a folder"),
        ("figure=geometry file=away.svg", "is outside the study's own"),
        ("figure=geometry file=spec.svg", "which is no SVG"),
    ],
)
def test_a_bad_marker_is_located_and_nothing_is_written(run, write_spec, tmp_path, words, said):
    spec = write_spec(STUDY + "report: {omit: [patterns]}", "home/study.yaml")
    write_spec(marker("figure=geometry") + marker(words), "home/a.md")
    write_spec("<svg/>", "home/mine.svg")
    (spec.parent / "folder.svg").mkdir()
    (spec.parent / "away.svg").symlink_to(tmp_path / "outside.svg")
    (spec.parent / "spec.svg").symlink_to(spec)
    before = files(tmp_path)
    done = run("check", "--update", spec)
    assert done.returncode == 2
    assert "a.md:2:1: " in done.stderr
    assert said in done.stderr
    assert files(tmp_path) == before


def test_a_chart_whose_solve_failed_is_not_written(
    run, document, write_spec, monkeypatch, tmp_path
):
    write_spec(STUDY + "methods: [edc, vector]")
    solve = Runner.run

    def fail_charts(self, label, tasks):
        return [Failure("no root")] * len(tasks) if label == "Charts" else solve(self, label, tasks)

    monkeypatch.setattr(Runner, "run", fail_charts)
    before, done = files(tmp_path), run("check", "--update", "study.yaml")
    assert (done.returncode, files(tmp_path)) == (3, before)
    assert "no root" in done.stderr


def test_a_document_with_no_chart_needs_no_matplotlib(cli, document):
    document.write_text(marker("table=summary"))
    done = cli("check", "--update", "study.yaml", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert "imagewg_report.documents.refresh" in done.stderr
    assert "matplotlib" not in done.stderr
    assert "chart_data.selection" not in done.stderr


def test_a_curve_that_is_only_in_the_csv_does_not_make_a_chart_stale(run, write_spec):
    rod = "{name: Feed, material: 9.8, width: 0.8 mm, height: 0.4 mm, band: 78 GHz}"
    study = f"designs: [{rod}]\ndocuments: a.md\n"
    write_spec(study)
    document = write_spec(marker("figure=ruler-feed"), "a.md")
    assert run("check", "--update", "study.yaml").returncode == 0
    before = files(document.parent)
    write_spec(study + "modes: [Ey11, Ey21, Ex11, Ey22]")
    assert run("refresh", "study.yaml").returncode == 0
    chart = document.with_name("study.ruler-feed.svg")
    assert chart.read_bytes() == before[chart]
