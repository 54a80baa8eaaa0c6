"""The docs against the program: their links, their examples and their one drawn result."""

import doctest
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

import imagewg_report as iw
from imagewg_report.model.sections import SECTIONS
from imagewg_report.report.sections.key_to_terms import _TERMS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BENCHMARKS = ROOT / "benchmarks/README.md"


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", [*PAGES, BENCHMARKS], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert all(f"(docs/{page.name})" in text_of("README.md") for page in PAGES[1:])


def test_the_table_of_sections_is_the_programs():
    table = text_of("docs/reports.md").partition("| section | is there |")[2].partition("\n\n")[0]
    listed = re.findall(r"^\| `(\w+)` \| (\w+)", table, re.MULTILINE)
    assert listed == [
        (name, section.presence.replace("partial", "usual")) for name, section in SECTIONS.items()
    ]


def test_every_table_and_figure_is_listed():
    names = " ".join(f"{each.tables} {each.figures}" for each in SECTIONS.values()).split()
    page = text_of("docs/reports.md")
    assert [name for name in names if f"`{name}`".replace("*`", "") not in page] == []


def test_the_glossary_has_every_term_of_the_reports_key():
    entries = re.findall(r"^\| (.+?) \|", text_of("docs/glossary.md"), re.MULTILINE)
    defined = " ".join(entries).replace("n_eff", "neff").lower()
    headings = ", ".join(re.sub(r"<.+?>", "", term) for topic in _TERMS.values() for term in topic)
    assert [term for term in headings.lower().split(", ") if term not in defined] == []


def test_the_readmes_table_is_of_the_design_that_it_shows(write_spec):
    (spec,) = blocks("README.md", "yaml")
    assert (
        iw.load_spec(write_spec(spec)).designs == iw.load_spec(ROOT / "docs/figures.yaml").designs
    )


@pytest.mark.parametrize("example", sorted(ROOT.glob("configs/*.yaml")), ids=lambda path: path.stem)
def test_an_example_can_be_copied_anywhere(write_spec, example, tmp_path):
    shutil.copytree(ROOT / "configs/simulated", tmp_path / "simulated")
    assert iw.load_spec(write_spec(text_of(example))).sha256 == iw.load_spec(example).sha256


@pytest.mark.filterwarnings("ignore::imagewg_report.GuideWarning")
def test_the_python_examples_give_what_they_show(write_spec, tmp_path, monkeypatch):
    write_spec("materials: PTFE\naspect_ratios: 1\nreport: {omit: [dispersion, patterns]}")
    monkeypatch.chdir(tmp_path)
    session = "\n".join(blocks("docs/python.md", "pycon"))
    examples = doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted > 0
    assert outcome.failed == 0
    assert (tmp_path / "out/report.html").exists()


def test_the_tutorial_gives_what_it_shows(cli, write_spec, tmp_path):
    shutil.copytree(ROOT / "configs/simulated", tmp_path / "simulated")
    page, spec = "docs/tutorial.md", ""
    for added, printed in zip(blocks(page, "yaml"), blocks(page, "text"), strict=True):
        spec += added
        done = cli("build", write_spec(spec, "line.yaml"), "--format", "json", "--jobs", 1)
        assert done.returncode == 0, done.stderr
        assert printed in done.stdout

    assert (tmp_path / "output/line/touchstone/line.s2p").exists()
    (wafer,) = json.loads(text_of(tmp_path / "output/line/results.json"))["measurements"]
    permittivity, loss = (wafer["fit"][f"material.{k}"] for k in ("permittivity", "loss_tangent"))
    assert (
        f"εr is {permittivity['value']:.2f} ± {permittivity['uncertainty']:.2f}, "
        f"and tan δ is {1e4 * loss['value']:.1f}e-4"
    ) in text_of(page)


def test_the_template_examples_render(write_spec, tmp_path):
    frame, section = blocks("docs/reports.md", "jinja")
    write_spec(frame, "house/report.html")
    write_spec(section, "house/sections/sign-off.html")
    design = "{name: Feed, material: 9.8, width: 0.7 mm, height: 0.35 mm, band: 76-81 GHz}"
    spec = write_spec(f"templates: house\ndesigns: [{design}]")
    page = text_of(iw.build(spec, tmp_path / "out", formats="html").folder / "report.html")
    assert "Send questions on study to the RF group." in page
    assert "<p>Feed is single-mode.</p>" in page


def test_the_map_of_edcs_error_is_that_of_its_baseline():
    cases = json.loads(text_of("docs/figures.baseline.json"))["cases"]
    expected = [
        100 * (case["edc"][key] / case["vector"][key] - 1)
        for key in ("single_mode_limit", "usable_from")
        for case in cases
    ]
    texts = ElementTree.parse(ROOT / "docs/edc-error-map.svg").getroot().itertext()
    drawn = [float(text.replace("−", "-")) for text in texts if re.fullmatch(r"[−+]\d+\.\d", text)]
    assert drawn == pytest.approx(expected, abs=0.051)
