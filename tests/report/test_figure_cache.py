"""Figures are cached by their data, and drawn on any number of cores, to the same bytes."""

import re

import pytest

import imagewg_report as iw
from imagewg_report import figures
from imagewg_report.report.toolkit import chart
from imagewg_report.report.toolkit import figure as figure_module

STUDY = """
    title: First
    materials: [PTFE, Alumina]
    aspect_ratios: [0.5, 1]
    report: {omit: [patterns, permittivity]}
    designs:
      - {name: A, material: PTFE, width: 4.7 mm, height: 2.35 mm, band: Ka, length: 1 m}
      - {name: B, material: Alumina, width: 0.8 mm, height: 0.4 mm, band: 76-81 GHz}
"""
GRID = "{materials: [PTFE], aspect_ratios: [1], report: {omit: [patterns, permittivity]}}"


def contents(built):
    return {name: (built.folder / name).read_bytes() for name in built.files}


@pytest.fixture
def redrawn(write_spec, tmp_path, monkeypatch):
    """Build a spec's text as HTML, and give the names of the figures that were drawn for it."""
    names, finish = set(), chart.Canvas.finish

    def finish_and_note(canvas, name, *arguments, **options):
        names.add(name)
        return finish(canvas, name, *arguments, **options)

    def build(text, **options):
        names.clear()
        iw.build(write_spec(text), tmp_path / "out", formats="html", jobs=1, **options)
        return set(names)

    monkeypatch.setattr(chart.Canvas, "finish", finish_and_note)
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE", str(tmp_path / "cache"))
    return build


def test_an_edit_redraws_only_what_it_changes(redrawn, tmp_path):
    every = redrawn(STUDY)
    assert redrawn(STUDY.replace("First", "Second")) == set()
    assert "Second" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")

    of_design_b = {name for name in every if name.endswith("-b")}
    assert len(of_design_b) >= 4
    assert redrawn(STUDY.replace("0.8 mm", "0.82 mm")) == of_design_b

    added = redrawn(STUDY.replace("[PTFE, Alumina]", "[PTFE, Alumina, Silicon]"))
    assert added == {"mode-chart-silicon", "dispersion-silicon-1"}


def test_without_the_cache_or_after_an_upgrade_every_figure_is_drawn(redrawn, monkeypatch):
    every = redrawn(GRID)
    assert "mode-chart-ptfe" in every
    assert redrawn(GRID, cache=False) == every
    monkeypatch.setattr(
        figures, "drawing_fingerprint", figure_module.drawing_fingerprint.__wrapped__
    )
    assert redrawn(GRID) == set()
    monkeypatch.setattr(figure_module, "version", lambda library: "99")
    assert redrawn(GRID) == every


def test_cold_or_warm_and_on_one_core_or_two_the_bytes_are_the_same(
    write_spec, tmp_path, monkeypatch, pango
):
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE", str(tmp_path / "cache"))
    spec = write_spec(STUDY)
    alone = contents(iw.build(spec, tmp_path / "alone", jobs=1, cache=False))
    assert contents(iw.build(spec, tmp_path / "cold", jobs=2)) == alone
    assert contents(iw.build(spec, tmp_path / "warm", jobs=2)) == alone


def test_new_wording_imports_no_solver_and_no_plotting_library(cli, write_spec, tmp_path):
    iw.build(write_spec(STUDY), tmp_path / "out", formats="html")
    edited = STUDY.replace("First", "50 µm ± 2 %") + "    notes: A note.\n    author: A team\n"
    done = cli(
        "build", write_spec(edited), "--format", "html", env={"PYTHONPROFILEIMPORTTIME": "1"}
    )
    imported = set(re.findall(r"\| +([\w.]+)$", done.stderr, re.MULTILINE))
    assert "jinja2" in imported
    assert imported.isdisjoint({"scipy.linalg", "matplotlib", "weasyprint", "loky"})


def test_a_study_too_large_to_keep_whole_does_not_push_out_its_parts(
    redrawn, tmp_path, monkeypatch
):
    redrawn(GRID)
    entries = list((tmp_path / "cache").iterdir())
    room = 0.8 * sum(path.stat().st_size for path in entries)
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE", str(tmp_path / "small"))
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE_MB", str(room / 1e6))
    redrawn(GRID)
    edited = GRID.replace("[patterns, ", "[patterns, cutoffs, ")
    assert redrawn(edited) == set()
