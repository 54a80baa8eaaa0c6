"""A study's own templates: what they can change, and what they cannot reach."""

import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader

import imagewg_report as iw

STUDY = """
materials: PTFE
aspect_ratios: 1
templates: house
report:
  omit: [geometry, mode_charts, dispersion, patterns, permittivity]
"""
SECRET = "TOPSECRET"
PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="30">{}</svg>'


@pytest.fixture
def build(write_spec, tmp_path):
    def run(templates, extra="", formats="html", **options):
        for name, text in templates.items():
            write_spec(text, f"study/house/{name}")
        spec = write_spec(STUDY + extra, "study/study.yaml")
        iw.build(spec, tmp_path / "out", formats=formats, **options)
        return (tmp_path / "out/report.html").read_text(encoding="utf-8")

    return run


@pytest.fixture
def hide_weasyprint(write_spec):
    """An environment in which importing WeasyPrint fails as it does without Pango."""
    fake = write_spec("print('A banner')\nraise OSError('no Pango')", "fake/weasyprint.py")
    return {"PYTHONPATH": str(fake.parent)}


@pytest.fixture
def server():
    """A server of our own on loopback, and the paths that were asked of it."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as listening:
        threading.Thread(target=listening.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{listening.server_port}", asked
        listening.shutdown()


def test_one_block_can_be_overridden(build):
    html = build(
        {
            "report.html": '{% extends "base/report.html" %}{% block footer %}Ours{% endblock %}',
            "sections/method.html": '{% extends "base/sections/method.html" %}'
            "{% block scope %}<p>House scope.</p>{% endblock %}",
        }
    )
    assert "Ours</main>" in html
    assert "House scope." in html
    assert "straight, uniform" not in html
    assert "EDC is approximate" in html
    assert "Method and limits</h2>" in html


def test_a_section_can_be_added_and_reaches_the_contents_and_the_markdown(build, tmp_path):
    section = """
        {% set title = "Sign-off" %}
        <p>Limit {{ results.cases[0].edc.single_mode_limit | significant(3) }}</p>
        {{ table("materials") }}
    """
    html = build({"sections/approval.html": section}, formats="html,md")
    assert html.index("Limit 1.26") < html.index('id="method"')
    assert '<a href="#approval">' in html
    assert "## Sign-off" in (tmp_path / "out/report.md").read_text(encoding="utf-8")


def test_an_editors_own_files_are_no_sections(build):
    assert "Unsaved" not in build(
        {"sections/.#mine.html": "Unsaved", "sections/._a.html": "Unsaved"}
    )


def test_a_changed_template_leaves_no_stale_page(build, tmp_path):
    build({"sections/mine.html": "Old"}, formats="html,md")
    build({"sections/mine.html": "New"})
    assert not (tmp_path / "out/report.md").exists()


def test_a_logo_that_is_no_picture_is_refused(build, write_spec):
    write_spec("version 1 of a pointer", "study/logo.png")
    with pytest.raises(iw.SpecError, match="not a PNG"):
        build({"unused.html": ""}, "  logo: logo.png")


@pytest.mark.parametrize("name", ["logo.svg", "logo.png"])
def test_a_damaged_logo_gets_a_warning(write_spec, tmp_path, name):
    spec = write_spec(f"materials: PTFE\naspect_ratios: 1\nreport: {{logo: {name}}}")
    logo = tmp_path / name
    if name.endswith("png"):
        Image.effect_noise((40, 20), 50).save(logo)
    else:
        logo.write_text(PICTURE)
    assert iw.build(spec, tmp_path / "out", formats="html").warnings == ()
    logo.write_bytes(logo.read_bytes()[:60])
    (warning,) = iw.build(spec, tmp_path / "out", formats="html").warnings
    assert f"{name}: this logo is damaged" in warning


def test_an_svg_logo_carries_what_it_needs_or_is_reported(write_spec, tmp_path):
    Image.new("RGB", (4, 4)).save(tmp_path / "art.png")
    write_spec('<svg><image xlink:href="art.png"/>\n<use href="brand.svg#mark"/></svg>', "logo.svg")
    spec = write_spec(STUDY.replace("templates: house", "") + "  logo: logo.svg")
    (warning,) = iw.build(spec, tmp_path / "out", formats="md").warnings
    assert "logo.svg:2: the report leaves out 'brand.svg#mark'" in warning
    image = ElementTree.parse(tmp_path / "out/logo.svg").find("{http://www.w3.org/2000/svg}image")
    assert image.get("{http://www.w3.org/1999/xlink}href").startswith("data:image/png;base64,")


def test_a_logo_and_colours_can_be_set(build, write_spec, tmp_path):
    write_spec(PICTURE.format("<script>alert(1)</script>"), "study/logo.svg")
    html = build({"unused.html": ""}, '  logo: logo.svg\n  colours: {accent: "#123456"}', "html,md")
    assert '<img class="logo" src="data:image/svg+xml;base64,' in html
    assert "alert(1)" not in html
    assert "--accent: #123456" in html
    assert "![Logo](logo.svg)" in (tmp_path / "out/report.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ("{% if %}", "Expected an expression"),
        ("{{ study.titel }}", "titel"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ study.title | shout }}", "shout"),
        ('{% include "nowhere.html" %}', "no template 'nowhere.html'"),
        ('{% include "sections/mine.html" %}', "uses itself"),
        ('{% include "../study.yaml" %}', "no template"),
        ('{% include "base/../pyproject.toml" %}', "no template"),
        ("{{ study.__class__.__mro__ }}", "unsafe"),
        ("{{ number.__globals__.os }}", "unsafe"),
        ("{{ cycler.__init__.__globals__ }}", "unsafe"),
        ("{{ '{0.__class__.__base__}'.format(study) }}", "unsafe"),
        ("{{ results.cases.clear() }}", "unsafe"),
        ("{{ designs | map(attribute='name') }}", "join"),
        ("{{ 'x' * 10 ** 12 }}", "too large"),
        ("{{ 9 ** (9 ** 9) }}", "too large"),
    ],
)
def test_a_mistake_names_its_file_and_line(build, tmp_path, mistake, words):
    with pytest.raises(iw.SpecError, match=words) as raised:
        build({"sections/mine.html": f"<p>Fine.</p>\n\n{mistake}\n"})
    (problem,) = raised.value.problems
    assert (problem.file.name, problem.line) == ("mine.html", 3)
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(os.name != "posix", reason="makes a symbolic link")
def test_a_link_out_of_the_study_needs_permission(build, write_spec, tmp_path):
    secret = write_spec(SECRET, "secret.txt")
    (tmp_path / "study/house/sections").mkdir(parents=True)
    (tmp_path / "study/house/sections/leak.html").symlink_to(secret)
    with pytest.raises(iw.SpecError, match="--allow"):
        build({})
    assert SECRET in build({}, allow=[secret])


@pytest.mark.parametrize("engine", ["WeasyPrint", "Chromium"])
def test_making_the_pdf_loads_nothing_and_runs_nothing(
    engine, cli, write_spec, tmp_path, server, hide_weasyprint, pango, chromium
):
    url, asked = server
    text = write_spec(SECRET, "secret.txt").as_uri()
    picture = write_spec(PICTURE.format(f'<text y="20">{SECRET}</text>'), "secret.svg").as_uri()
    style = write_spec(f'h1::after {{ content: "{SECRET}" }}', "secret.css").as_uri()
    page = f"""
        <meta http-equiv="refresh" content="0; url={text}"><h1>House http-equiv page</h1>
        <link rel="stylesheet" href="{style}"><link rel="stylesheet" href="{url}/style">
        <link rel="attachment" href="{text}"><a rel="attachment" href="{text}">link</a>
        <img src="{picture}"><img src="{url}/image"><iframe src="{text}"></iframe>
        <object data="{picture}"></object>{PICTURE.format(f'<image href="{picture}"/>')}
        <script>document.write("TOP" + "SECRET"); fetch("{url}/script")</script>
    """
    write_spec(page, "study/house/report.html")
    spec = write_spec(STUDY, "study/study.yaml")
    env = hide_weasyprint if engine == "Chromium" else {}
    done = cli("build", spec, "-o", "out", "--format", "pdf", env=env)
    assert done.returncode == 0, done.stderr
    pdf = PdfReader(tmp_path / "out/report.pdf")
    printed = " ".join(page.extract_text() for page in pdf.pages)
    assert "House http-equiv page" in printed
    assert SECRET not in printed
    assert not pdf.attachments
    assert b"EmbeddedFile" not in (tmp_path / "out/report.pdf").read_bytes()
    assert asked == []


def test_without_pango_a_browser_prints_the_pdf(
    cli, write_spec, tmp_path, hide_weasyprint, chromium
):
    spec = write_spec("materials: 9.8\naspect_ratios: 1\nreport: {omit: [dispersion, patterns]}")
    done = cli("build", spec, "-o", "out", env=hide_weasyprint)
    assert done.returncode == 0
    assert "Chromium printed the PDF" in done.stderr
    assert "banner" not in done.stdout + done.stderr
    assert "0.839 1.372" in PdfReader(tmp_path / "out/report.pdf").pages[0].extract_text()


def test_with_no_engine_the_rest_is_written_and_the_old_pdf_removed(
    cli, write_spec, tmp_path, hide_weasyprint, pango
):
    spec = write_spec(STUDY.replace("templates: house", ""))
    iw.build(spec, tmp_path / "out", formats="pdf")
    done = cli("build", spec, "-o", "out", env=hide_weasyprint | {"PATH": str(tmp_path)})
    assert done.returncode == 3
    assert "pango" in done.stderr
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert written == {".imagewg-report", "report.html", "results.json", "tables"}
