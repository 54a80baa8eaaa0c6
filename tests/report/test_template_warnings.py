"""Nothing in a study's own templates is dropped in silence: it is shown, or it is reported."""

import base64
import io
import os
import re

import pytest
from PIL import Image
from pypdf import PdfReader

import imagewg_report as iw

STUDY = """
title: 'Text: <img src="stamp.png"> url(stamp.png)'
materials: PTFE
aspect_ratios: 1
templates: house
report:
  omit: [geometry, mode_charts, dispersion, patterns, permittivity]
"""
EXTENDS = '{% extends "base/report.html" %}\n'


def png(width):
    file = io.BytesIO()
    Image.new("RGB", (width, 7), "teal").save(file, "PNG")
    return file.getvalue()


def embedded(content):
    return "data:image/png;base64," + base64.b64encode(content).decode()


@pytest.fixture
def build(write_spec, tmp_path, monkeypatch):
    """Build with some files in the folder of templates, and give the warnings by their places."""

    def run(files, formats="html", **options):
        for name, content in files.items():
            path = write_spec("", os.path.normpath(f"study/house/{name}"))
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        spec = write_spec(STUDY, "study/study.yaml")
        monkeypatch.chdir(tmp_path / "study/house")
        done = iw.build(spec, tmp_path / "out", formats=formats, **options)
        warnings = dict(each.replace("\\", "/").split(": ", 1) for each in done.warnings)
        assert len(warnings) == len(done.warnings)
        return warnings

    return run


@pytest.fixture
def read(tmp_path):
    return lambda name: (tmp_path / "out" / name).read_text(encoding="utf-8")


def assert_warnings(warnings, expected):
    assert set(warnings) == set(expected)
    for place, words in expected.items():
        assert words in warnings[place]


def test_blocks_text_and_files_that_nothing_uses_are_reported(build):
    warnings = build(
        {
            "report.html": EXTENDS + "{% block foot %}A{% endblock %}\n\n<p>Loose</p>",
            "markdown.html": '{% extends "base/markdown.html" %}{% block footer %}{% endblock %}',
            "sections/method.html": '{% extends "base/sections/method.html" %}\n'
            '{% set title = "Ours" %}\n{{ study.title }}',
            "sections/R&D.html": "A",
            "sections/_draft.html": "A",
            "sections/notes.md": "A",
            "section/extra.html": "A",
            "styles/comon.css": "",
            "report.js": "",
        }
    )
    expected = {
        "report.html:2": "the block 'foot' is left out",
        "report.html:4": "outside every block",
        "markdown.html:1": "It has no blocks",
        "sections/method.html:2": "this title is not used",
        "sections/method.html:3": "outside every block",
        "sections/R&D.html:1": "nothing uses this file",
        "sections/_draft.html:1": "nothing uses this file",
        "sections/notes.md:1": "sections/NAME.html",
        "section/extra.html:1": "sections/NAME.html",
        "styles/comon.css:1": "name it styles/common.css",
        "report.js:1": "cannot be replaced",
    }
    assert_warnings(warnings, expected)
    assert "footer" in warnings["report.html:2"]


def test_what_is_used_or_could_be_gets_no_warning(build):
    files = {
        "frame.html": EXTENDS + "{% block footer %}{% block legal %}{% endblock %}{% endblock %}",
        "report.html": '{% extends "frame.html" %}\n<!-- ours -->\n{% set x %}A{% endset %}\n'
        "{% block legal %}{{ self.own() }}{% endblock %}{% block own %}A{% endblock %}",
        "markdown.html": '{% include "base/markdown.html" %}',
        "sections/geometry.html": "Omitted by the spec",
        "sections/mine.html": '{% include "sections/_part" ~ ".html" %}'
        '{% if designs %}{% include "rare.html" %}<img src="none.png">{% endif %}'
        '<!-- <img src="none.png"> --><a href="notes.pdf">url(none.png)</a>',
        "sections/_part.html": "A",
        "sections/.#mine.html": "A",
        "rare.html": "A",
        "README.md": "A",
    }
    assert build(files) == {}


def test_pictures_reach_every_format_however_they_are_named(build, read, tmp_path, pango):
    section = """
        <p><img src="stamp.png" alt="stamp"> <img srcset="b.png 1x, b.png 2x">
        <svg width="30" height="9"><image href="c%20d.png?v=2" width="30" height="9"/></svg>
        <img src={{ "../../" ~ "common" }}.png> <img src='nested.svg'></p>
        <p style="background: url(&quot;e.png&quot;)">Approved</p>
    """
    names = ["sections/stamp", "sections/b", "sections/c d", "../common", "sections/inner"]
    pictures = {
        f"{name}.png": png(10 + n) for n, name in enumerate([*names, "sections/e", "stamp"])
    }
    files = {
        "sections/mine.html": section,
        "sections/nested.svg": '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" '
        'width="30" height="9"><image href="inner.png" width="30" height="9"/></svg>',
        "report.html": EXTENDS
        + "{% block style %}h1 { background: url( 'stamp.png' ) }{% endblock %}",
    }
    assert build(files | pictures, "html,pdf,md") == {}

    html = read("report.html")
    assert f'<img src="{embedded(png(10))}" alt="stamp">' in html
    assert f"h1 {{ background: url({embedded(png(16))}) }}" in html
    assert all(embedded(png(width)) in html for width in (11, 12, 13, 15))
    assert "Text: &lt;img src=&#34;stamp.png&#34;&gt; url(stamp.png)" in html

    pdf = PdfReader(tmp_path / "out/report.pdf")
    objects = (pdf.get_object(number) for number in range(1, pdf.trailer["/Size"]))
    widths = {each["/Width"] for each in objects if isinstance(each, dict) and "/Width" in each}
    assert widths == set(range(10, 17))

    links = re.findall(r"!\[\w*\]\((figures/picture-.+?)\)", read("report.md"))
    *copies, nested = ((tmp_path / "out" / link).read_bytes() for link in links)
    assert copies == [png(width) for width in (10, 11, 12, 13)]
    assert embedded(png(14)).encode() in nested

    build({"sections/mine.html": "None"}, "md")
    assert not list(tmp_path.glob("out/figures/picture-*"))


def test_what_cannot_be_embedded_is_reported_once_with_its_line(build, read, tmp_path):
    lines = {
        '<img src="missing.png">': "no such file",
        '<img src="http://127.0.0.1:1/a.png">': "nothing from the network",
        '<img src="\\\\127.0.0.1\\share\\a.png">': "nothing from the network",
        f'<img src="{tmp_path.as_posix()}/secret.png">': "by a full path",
        '<img src="../../../secret.png">': "--allow",
        '<img src="../../study.yaml">': "is not a PNG",
        '<img src="a%00.png">': "not a usable path",
        '<link rel="stylesheet" href="a.less">': "{% include %}",
        '<style>@import "b.less";</style>': "{% include %}",
        "<style>p { background: url(gone.png) }</style>": "no such file",
    }
    files = {"sections/mine.html": "\n".join(lines), "../../secret.png": png(10)}
    expected = {f"sections/mine.html:{n}": words for n, words in enumerate(lines.values(), 1)}
    assert_warnings(build(files, "html,md"), expected)
    assert embedded(png(10)) not in read("report.html")
    assert "sections/mine.html:5" not in build({}, allow=tmp_path / "secret.png")
    assert embedded(png(10)) in read("report.html")


def test_characters_that_no_font_has_are_reported(build, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    files = {
        "sections/a.html": "{# 注 #}<p>Волновод</p>\n<p>机密</p>",
        "sections/b.html": "\n\n<p>&#x10FFFD;</p>",
    }
    expected = {"sections/a.html:2": "has 密 机, so", "sections/b.html:3": "has U+10FFFD, so"}
    assert_warnings(build(files), expected)


def test_a_section_that_hides_a_sweep_is_shown_and_reported(write_spec, tmp_path):
    design = "{name: Feed, material: 9.8, width: 0.8 mm, height: 0.4 mm, band: 77 GHz}"
    sweep = "{name: Wider, design: Feed, vary: width, values: [0.8 mm, 0.81 mm]}"
    spec = write_spec(f"templates: house\ndesigns: [{design}]\nsweeps: [{sweep}]")
    for name in ("sweeps", "ranking", "design_map"):
        write_spec(f"<p>Our own {name}</p>", f"house/sections/{name}.html")

    def built():
        done = iw.build(spec, tmp_path / "out", formats="html")
        page = (done.folder / "report.html").read_text(encoding="utf-8")
        return page, [each for each in done.warnings if "built-in section" in each]

    page, (warning,) = built()
    assert page.count("Our own") == 3
    assert "sweeps.html: this replaces the built-in section sweeps" in warning
    assert "'sweep-wider'" in warning
    write_spec('{% extends "base/sections/sweeps.html" %}', "house/sections/sweeps.html")
    assert not built()[1]


@pytest.mark.parametrize("url", ["file:///no/such.icc", "press.icc"])
def test_a_colour_profile_from_a_file_gets_a_warning(build, pango, url):
    style = f"{{% block style %}}@color-profile --press {{ src: url({url}) }}{{% endblock %}}"
    warnings = build({"report.html": EXTENDS + style}, "pdf")
    assert_warnings(warnings, {"report.html:2": f"leaves out '{url}'"})
