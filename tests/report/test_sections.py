"""Each section is declared once, and a wrong name of a table or figure is never a silent blank."""

import shutil
import subprocess
import sys
from importlib import import_module

import pytest

import imagewg_report as iw
from imagewg_report.model.sections import SECTIONS
from imagewg_report.report.templating import sandbox
from imagewg_report.report.toolkit.resources import TEMPLATES

STUDY = """
materials: PTFE
aspect_ratios: 1
report: {omit: [mode_charts, dispersion, patterns, permittivity]}
"""


def test_each_section_has_one_module_and_one_template():
    assert {path.stem for path in (TEMPLATES / "sections").iterdir()} == set(SECTIONS)
    for name, section in SECTIONS.items():
        module = import_module(f"imagewg_report.report.sections.{name}")
        assert hasattr(module, "make_tables") == bool(section.tables), name
        assert hasattr(module, "make_figures") == bool(section.figures), name
        assert hasattr(module, "make_context") == section.context, name


def test_the_modules_with_tables_do_not_import_matplotlib():
    names = [name for name, section in SECTIONS.items() if section.tables]
    imports = "".join(f"import imagewg_report.report.sections.{name}\n" for name in names)
    code = f"{imports}import sys\nprint('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_an_omitted_section_keeps_its_tables(write_spec, tmp_path):
    spec = write_spec(STUDY.replace("[mode_charts", "[cutoffs, mode_charts"))
    done = iw.build(spec, tmp_path / "out", formats="html,csv")
    assert "tables/cutoffs-edc.csv" in done.files
    assert "table-cutoffs-edc" not in (done.folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("section", "text", "fault"),
    [
        ("cutoffs", '{{ table("cutoffs-edc") }}{{ table("cutofs-vector") }}', "'cutofs-vector'"),
        ("geometry", '{{ figure("geometry") }}{{ figure("geomtry") }}', "'geomtry'"),
        ("cutoffs", "", "no template shows the table 'cutoffs-edc'"),
        ("patterns", '{{ figures_named("mode-paterns") }}', "shows the figure 'mode-patterns'"),
    ],
)
def test_a_slip_in_our_templates_stops_the_build(
    write_spec, tmp_path, monkeypatch, section, text, fault
):
    ours = shutil.copytree(TEMPLATES, tmp_path / "ours")
    (ours / f"sections/{section}.html").write_text(text)
    monkeypatch.setattr(sandbox, "TEMPLATES", ours)
    with pytest.raises(LookupError, match=fault):
        iw.build(write_spec(STUDY.replace("patterns, ", "")), tmp_path / "out", formats="html")


@pytest.mark.parametrize("own_macros", [False, True])
def test_a_users_misspelt_name_gets_a_warning(write_spec, tmp_path, own_macros):
    lines = [
        '{{ table("cutoffs-vector") }}{{ table("band-feed") }}{{ figure("mode-patterns") }}',
        '{{ table("sumary") }}',
        '{{ figure(name="geomtry") }}',
    ]
    write_spec("\n".join(lines), "house/sections/extra.html")
    if own_macros:
        shutil.copy(TEMPLATES / "macros.html", tmp_path / "house")
    done = iw.build(write_spec(STUDY + "templates: house"), tmp_path / "out", formats="html,md")
    table, figure = done.warnings
    assert "extra.html:2" in table
    assert table.endswith("nearest name is 'summary'")
    assert "extra.html:3" in figure
    assert figure.endswith("nearest name is 'geometry'")
