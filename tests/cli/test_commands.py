"""The commands, run as users run them."""

import json
import os
import re
import subprocess
import sys

import pytest

GRID = "title: Ω guides\nmaterials: [PTFE, {name: 氧化铝, permittivity: 9.8}]\naspect_ratios: 1\n"
FAILING = """
    designs:
      - {name: Feed, material: 9.8, width: 0.7 mm, height: 0.35 mm, band: 30-110 GHz,
         requirements: {single_mode: true}}
"""


def files_in(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path.as_posix() for path in paths if path.parts[0] != ".imagewg-report"}


def test_the_starter_builds_and_passes(cli, tmp_path, pango):
    assert cli("init").returncode == 0
    done = cli("build", "study.yaml")
    assert done.returncode == 0, done.stderr
    assert "Radar feed: single-mode" in done.stdout
    written = files_in(tmp_path / "output" / "study")
    assert {"report.html", "report.pdf", "results.json", "tables/summary.csv"} <= written
    assert "report.md" not in written
    for figure in filter(re.compile("figures/(?!geometry|drawing)").match, written):
        assert f"tables/chart-{figure[8:-4]}.csv" in written
    schema = json.loads((tmp_path / "imagewg-report.schema.json").read_bytes())
    assert schema == json.loads(cli("schema").stdout)


def test_init_never_overwrites(cli, write_spec):
    spec = write_spec("mine")
    done = cli("init", spec)
    assert (done.returncode, spec.read_text()) == (2, "mine")
    assert "already exists" in done.stderr


def test_a_bad_spec_gives_file_line_cause_and_remedy(cli, write_spec, tmp_path):
    write_spec("aspect_ratios: 1\nmaterials:\n  - {name: A, permitivity: 9.8}\n")
    done = cli("build", "study.yaml")
    assert (done.returncode, done.stdout) == (2, "")
    assert "study.yaml:3:" in done.stderr
    assert "Did you mean 'permittivity'" in done.stderr
    assert not (tmp_path / "output").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["build", "missing.yaml"], "missing.yaml"),
        (["build", "study.yaml", "--format", "htm"], "Did you mean 'html'"),
        (["build", "study.yaml", "--jobs", "0"], "--jobs"),
        (["modes", "--material", "Alumnia", "--aspect-ratio", "1"], "Alumina"),
        (["modes", "--material", "9.8", "--aspect-ratio", "2:1"], "width"),
        (["modes", "--material", "9.8", "--aspect-ratio", "1", "--height", "0.35"], "unit"),
    ],
)
def test_a_bad_call_exits_with_2(cli, write_spec, arguments, words):
    write_spec(GRID)
    done = cli(*arguments)
    assert done.returncode == 2
    assert words in done.stderr


def test_a_failed_requirement_writes_the_whole_report_and_exits_with_1(cli, write_spec, tmp_path):
    done = cli("build", write_spec(FAILING), "-o", "out", "--format=html", "--format=json")
    assert done.returncode == 1
    assert "Feed: the requirement single_mode is not met (multimode, fails)" in done.stderr
    assert {"report.html", "results.json", "figures/ruler-feed.svg"} <= files_in(tmp_path / "out")


def test_a_failed_solve_outranks_a_failed_requirement(cli, write_spec, tmp_path):
    spec = write_spec(FAILING.replace("band:", "layer: {thickness: 5 mm}, band:"))
    done = cli("build", spec, "-o", "out", "--format", "html,json")
    assert done.returncode == 3
    (design,) = json.loads((tmp_path / "out" / "results.json").read_bytes())["designs"]
    assert design["vector"]["status"] == "failed"
    assert design["vector"]["reason"] in done.stderr


@pytest.mark.parametrize(
    ("method", "first", "limit"),
    [("edc", "Ex11 = Ey21", "1.3719, 99.03 GHz"), ("vector", "a hybrid", "1.406")],
)
def test_modes_answers_in_gigahertz(cli, method, first, limit):
    arguments = ["--material", "9.8", "--aspect-ratio", "1", "--height", "350um"]
    output = cli("modes", *arguments, "--method", method).stdout
    assert "half the width over the height" in output
    assert re.search(rf"First higher mode .*{first}", output)
    assert re.search(rf"Single-mode limit +B = {limit}", output)


def test_modes_keeps_four_digits_at_a_low_frequency(cli):
    # c / (4 × 0.9 m × √1.07) = 80.506 MHz for each unit of B, and Ey12 has its cut-off at B = 2.
    output = cli("modes", "--material", "2.07", "--aspect-ratio", "1", "--height", "0.9 m").stdout
    assert re.search(r"Ey12 +2.0000 +0.1610\n", output)
    assert "B = 1.2637, 0.1017 GHz" in output


def test_a_crash_shows_its_traceback_and_exits_with_3():
    script = "from imagewg_report import cli; cli.materials.CATALOGUE = None; cli.main()"
    done = subprocess.run([sys.executable, "-c", script, "materials"], capture_output=True)
    assert done.returncode == 3
    assert b"Traceback" in done.stderr
    assert b"TypeError" in done.stderr


def test_the_catalogue_is_listed_with_its_caveat(cli):
    output = cli("materials").stdout
    assert re.search(r"PTFE +2.07 +0.00053 +90–270 GHz +Goldsmith.*Teflon", output)
    assert "from secondary sources" in output


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_console_spells_characters_out(cli, write_spec, encoding):
    env = {"PYTHONIOENCODING": encoding}
    assert "eps_r" in cli("materials", env=env).stdout
    done = cli("build", write_spec(GRID + "modes: [氧]"), env=env)
    assert done.returncode == 2
    assert r"\u6c27" in done.stderr


def test_json_alone_imports_no_heavy_library(cli, write_spec, tmp_path):
    done = cli("build", write_spec(GRID), "--format", "json", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert "numpy" in imported
    assert imported.isdisjoint({"scipy", "matplotlib", "weasyprint", "jinja2", "loky"})
    assert files_in(tmp_path / "output" / "study") == {"results.json"}


def test_check_imports_no_heavy_library(cli, write_spec):
    done = cli("check", "--update", write_spec(GRID), env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert "numpy" in imported
    assert imported.isdisjoint({"scipy", "matplotlib", "weasyprint", "jinja2", "loky"})


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_with_the_time_left(write_spec, tmp_path):
    spec = write_spec(GRID + "methods: [edc, vector]")
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "imagewg_report", "build", spec, "--format", "json"]
    env = os.environ | {"TERM": "xterm"}
    subprocess.run([*command, "--no-cache"], cwd=tmp_path, env=env, stderr=theirs, check=True)
    shown = os.read(ours, 1 << 16).decode(errors="replace")
    assert re.search(r"Cases.*/2.*left", shown)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_progress_bar_shows_a_designs_name_as_it_is_written(write_spec, tmp_path):
    rod = "{name: 'A [/b]', material: 9.8, width: 0.8 mm, height: 0.4 mm, band: 77 GHz}"
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "imagewg_report", "build", write_spec(f"designs: [{rod}]")]
    options = ["--format=json", "--no-cache", "--jobs=1"]
    env = os.environ | {"TERM": "xterm"}
    subprocess.run([*command, *options], cwd=tmp_path, env=env, stderr=theirs, check=True)
    assert "Solving A [/b]" in os.read(ours, 1 << 16).decode(errors="replace")


def test_a_design_that_fails_with_no_requirement_gets_a_note(cli, write_spec):
    rod = "{name: Wide, material: 9.8, width: 0.8 mm, height: 0.4 mm, band: 76-95 GHz}"
    done = cli("build", write_spec(f"designs: [{rod}]"), "--format", "json")
    assert done.returncode == 0
    assert "note: Wide is multimode, so the report shows Fail" in done.stderr
