"""Users' names are shown as typed in every file, and never act as anything but text."""

import csv
from xml.etree import ElementTree

import pytest
import skrf
import yaml
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

import imagewg_report as iw
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.toolkit.csv_file import to_csv

NAMES = ["<b>x</b></script>", "{{ 7*7 }}", "$5 $$ \\frac{", "_base a|b *c*", "=1+1", "../x Ey21"]
DESIGN = "Port impedance 氧 </svg> $x$"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    materials = [{"name": name, "permittivity": 2 + place} for place, name in enumerate(NAMES)]
    materials[2]["loss_tangent"] = 0
    size = {"width": "2 mm", "height": "1 mm", "band": "50-55 GHz", "length": "5 mm"}
    study = {
        "title": "</title><script>alert(1)</script>",
        "notes": "# Not a heading\n\n1. Not a list\n```",
        "materials": materials,
        "aspect_ratios": 1,
        "designs": [{"name": DESIGN, "material": NAMES[2], **size}],
        "report": {"add": ["cutoff_curves"], "omit": ["geometry", "dispersion", "patterns"]},
    }
    spec = tmp_path_factory.mktemp("names") / "study.yaml"
    spec.write_text(yaml.safe_dump(study, allow_unicode=True), encoding="utf-8")
    return iw.build(spec, spec.parent / "out", formats="html,md,csv", jobs=1).folder


def parsed(folder, name):
    text = (folder / name).read_text(encoding="utf-8")
    html = MarkdownIt("commonmark").enable("table").render(text) if name.endswith("md") else text
    return BeautifulSoup(html, "html.parser")


@pytest.mark.parametrize("name", ["report.html", "report.md"])
def test_the_pages_show_names_as_typed(folder, name):
    page = parsed(folder, name)
    cells = {cell.get_text() for cell in page.find_all("td")}
    assert set(NAMES) <= cells
    headings = [each.get_text() for each in page.find_all("h3")]
    assert DESIGN in headings
    assert headings[0].endswith(f" {DESIGN}")
    assert [each.get_text() for each in page.find_all("h1")] == [
        "</title><script>alert(1)</script>"
    ]
    assert len(page.find_all("script")) == (name == "report.html")
    assert any("1. Not a list" in each.get_text() for each in page.find_all("p"))


def test_a_chart_shows_names_as_typed(folder):
    texts = set(ElementTree.parse(folder / "figures/ex11-cutoff.svg").getroot().itertext())
    assert set(NAMES) <= texts


def test_a_spreadsheet_sees_no_formula(folder):
    with (folder / "tables/summary.csv").open(encoding="utf-8-sig") as file:
        assert [row["material"] for row in csv.DictReader(file)] == [
            f"'{name}" if name == "=1+1" else name for name in NAMES
        ]


def test_negative_numbers_stay_numbers_while_text_like_them_is_guarded():
    row = [-1.5, "-x", "@a", " +b", "c;=d", None, float("nan")]
    assert to_csv(["h"], [row], [8] * 7) == "h\n-1.5,'-x,'@a,' +b,c;'=d,,\n"


def test_a_name_does_not_confuse_a_touchstone_reader(folder):
    (path,) = folder.glob("touchstone/*")
    assert path.read_bytes().isascii()
    assert skrf.Network(path).z0[0, 0] == 50


def test_file_names_are_safe_and_never_collide(folder):
    names = ["A/B", "A_B", "a b 2", "CON", "nul", "../x", "氧", "铝", "x" * 300]
    found = slugs(names, "design")
    assert found[2:] == ["a-b-2", "design-con", "design-nul", "x", "氧", "铝", "x" * 40]
    assert found[0] != found[1]
    assert found[0].startswith("a-b--")
    assert {path.name for path in folder.parent.iterdir()} == {"study.yaml", "out"}
