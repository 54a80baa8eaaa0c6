"""The frame of a printed report, by both engines: footer, logo, tags and tables that run on."""

import json
import re

import pytest
from bs4 import BeautifulSoup
from PIL import Image
from pypdf import PdfReader

import imagewg_report as iw
from imagewg_report.report.formats import pdf as pdf_format
from imagewg_report.report.templating import font_coverage
from imagewg_report.report.templating.page_margins import direction

FOOTER = '"Ours" \\41 </style><b>only</b> url(a.png) {{ 7*7 }}'
GRID = {"materials": [2, 3, 4, 9], "aspect_ratios": {"from": 0.2, "to": 5, "count": 15}}
OMITTED = ["mode_charts", "dispersion", "patterns", "permittivity", "method", "provenance"]
SVG_LOGO = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 30">
<rect width="90" height="30" fill="teal"/><text y="20">ACME</text></svg>"""
MILLIMETRE = 72 / 25.4


@pytest.fixture(scope="module", params=["WeasyPrint", "Chromium"])
def engine(request):
    request.getfixturevalue("pango" if request.param == "WeasyPrint" else "chromium")
    return request.param


def build(folder, engine, **options):
    """A report with one figure, and one table that is longer than a page."""
    spec = folder / "study.yaml"
    spec.write_text(json.dumps(GRID | {"title": "Rods", "report": {"omit": OMITTED, **options}}))
    with pytest.MonkeyPatch.context() as patch:
        if engine == "Chromium":
            patch.setattr(pdf_format, "_load_weasyprint", lambda: None)
        done = iw.build(spec, folder / "out", formats="html,md,pdf", jobs=1)
    assert (done.pdf_engine, done.warnings) == (engine, ())
    return done.folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory, engine):
    folder = tmp_path_factory.mktemp("frame")
    Image.new("RGB", (900, 90), "navy").save(folder / "wide.png")
    return build(folder, engine, footer=FOOTER.replace(" url", "\nurl"), logo="wide.png")


@pytest.fixture(scope="module")
def pdf(folder):
    reader = PdfReader(folder / "report.pdf")
    assert len(reader.pages) > 1
    return reader


def text_of(page):
    return " ".join(page.extract_text().split())


def tagged(node, kind):
    """The elements of one kind in a structure tree."""
    node = node.get_object()
    if isinstance(node, list):
        return [each for child in node for each in tagged(child, kind)]
    if not isinstance(node, dict):
        return []
    return [node] * (node.get("/S") == kind) + (tagged(node["/K"], kind) if "/K" in node else [])


def test_the_footer_is_once_on_every_page_as_it_was_typed(pdf):
    squeezed = [re.sub(r"\s", "", page.extract_text()) for page in pdf.pages]
    assert {text.count(FOOTER.replace(" ", "")) for text in squeezed} == {1}


def test_the_footer_ends_the_page_and_the_markdown(folder):
    page = BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")
    assert page.main.find_all(recursive=False)[-1].get_text() == FOOTER
    assert page.select_one("style").get_text().count("@keyframes cue") == 1  # it was not cut short
    markdown = (folder / "report.md").read_text(encoding="utf-8")
    assert markdown.count("Ours") == 1
    assert markdown.splitlines()[-1].startswith('"Ours" \\\\41 &lt;/style&gt;&lt;b&gt;only')


def test_the_logo_is_on_every_page_and_stored_once(pdf):
    stored = [{image.indirect_reference.idnum for image in page.images} for page in pdf.pages]
    assert len(stored[0]) == 1
    assert stored == [stored[0]] * len(stored)


def test_the_longest_footer_stays_in_its_margin_beside_an_svg_logo(tmp_path, engine):
    (tmp_path / "logo.svg").write_text(SVG_LOGO)
    folder = build(tmp_path, engine, footer="W" * 300, logo="logo.svg")
    for page in PdfReader(folder / "report.pdf").pages:
        lines = re.findall("W{5,}", page.extract_text())
        assert sum(map(len, lines)) == 300
        assert max(map(len, lines)) <= 60  # as many as fit to the left of the page number
        assert "ACME" in text_of(page)
        footer, body = heights(page)
        assert 3 * MILLIMETRE < min(footer) < max(footer) < min(body) - 3 * MILLIMETRE


def heights(page):
    """How far above the page's edge each line of the footer stands, and each number of a table."""
    footer, body = [], []

    def visit(text, frame, place, *_):
        height = place[4] * frame[1] + place[5] * frame[3] + frame[5]
        if "WWWWW" in text:
            footer.append(height)
        elif re.search(r"\d\.\d{3}", text):
            body.append(height)

    page.extract_text(visitor_text=visit)
    return footer, body


def test_the_pdf_is_tagged(pdf, folder):
    root = pdf.root_object
    assert root["/MarkInfo"]["/Marked"].value is True
    assert (root["/Lang"], pdf.metadata.title) == ("en-GB", "Rods")
    page = BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")
    tree = root["/StructTreeRoot"]
    assert len(tagged(tree, "/H1")) == 1
    assert len(tagged(tree, "/H2")) == len(page.select("h2")) == 4
    assert len(tagged(tree, "/TH")) >= len(page.select("th")) > 10
    assert all(tagged(table, "/TH") for table in tagged(tree, "/Table"))
    alts = ["Logo", *(svg["aria-label"] for svg in page.select("figure svg"))]
    assert [figure.get("/Alt") for figure in tagged(tree, "/Figure")] == alts
    assert len(alts) == 2


def test_a_table_that_runs_on_says_so_there_and_repeats_its_headings(pdf):
    pages = [text_of(page) for page in pdf.pages]
    with_table = [text for text in pages if re.search(r"0\.000 \d\.\d{3}", text)]
    assert len(with_table) > 1
    assert [text for text in pages if "continued" in text] == with_table[1:]
    assert all("Table 2, continued" in text for text in with_table[1:])
    assert all("First higher mode" in text for text in with_table)


def test_a_footer_is_inherited_and_enters_the_hash_only_when_given(write_spec):
    grid = "materials: 9\naspect_ratios: 1\n"
    house = iw.load_spec(write_spec(grid + "report: {footer: Ours}", "house.yaml"))
    child = iw.load_spec(write_spec("extends: house.yaml\ntitle: Child"))
    assert child.report.footer == "Ours"
    assert house.sha256 != iw.load_spec(write_spec(grid)).sha256


def test_too_long_a_footer_is_refused_where_it_stands(write_spec):
    spec = write_spec(f"materials: 9\naspect_ratios: 1\nreport:\n  footer: {'x' * 301}")
    with pytest.raises(iw.SpecError, match="limit of 300 characters") as raised:
        iw.load_spec(spec)
    assert raised.value.problems[0].line == 4


def test_a_footer_that_no_font_can_show_gets_the_warning(write_spec, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    spec = write_spec('materials: 9\naspect_ratios: 1\nreport: {footer: "\\u673a"}')
    (warning,) = font_coverage.font_warnings(iw.load_spec(spec))
    assert "机" in warning


@pytest.mark.parametrize(
    ("text", "expected"), [("© 1986 סודי ACME", "rtl"), ("سري", "rtl"), ("ACME סודי", "ltr")]
)
def test_a_footer_runs_the_way_of_its_first_letter(text, expected):
    assert direction(text) == expected
