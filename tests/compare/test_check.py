"""`check`: what passes, what fails, and what it refuses."""

import json
import re
from pathlib import Path

import pytest

from imagewg_report.study.execution import runner

STUDY = """\
materials: [PTFE, {name: Ceramic, permittivity: 9.8}]
aspect_ratios: [0.5, 2]
"""
UNSOLVABLE = "designs: [{material: PTFE, band: W, aspect_ratio: 1, tolerances: {height: 50 mm}}]"


@pytest.fixture
def baseline(run, write_spec, tmp_path):
    assert run("check", "--update", write_spec(STUDY)).returncode == 0
    return tmp_path / "study.baseline.json"


def edit(path, change):
    content = json.loads(path.read_bytes())
    change(content)
    path.write_text(json.dumps(content))


def test_a_baseline_is_the_results_file(run, baseline, tmp_path):
    run("build", "study.yaml", "--format", "json")
    assert baseline.read_bytes() == (tmp_path / "output/study/results.json").read_bytes()


def test_a_reordered_and_commented_spec_passes(cli, write_spec, baseline):
    write_spec("""\
        aspect_ratios: [2, 1/2]  # a/b
        materials:
          - {permittivity: 9.80, name: Ceramic}
          - teflon
        """)
    done = cli("check", "study.yaml")
    assert done.returncode == 0
    assert "matches its baseline" in done.stdout


def test_a_permittivity_moved_by_a_thousandth_fails(cli, write_spec, baseline):
    write_spec(STUDY.replace("9.8", "9.8098"))
    done = cli("check", "study.yaml")
    assert done.returncode == 1
    assert "2 cases changed. The spec changed." in done.stdout
    assert re.search(r"permittivity +9\.80000 +9\.80980 +\+0\.1\d? %", done.stdout)
    assert "PTFE" not in done.stdout


def test_one_edited_figure_fails_and_the_spec_is_not_blamed(cli, baseline):
    edit(baseline, lambda results: results["cases"][0]["edc"]["cutoffs"].update(Ey12=2.000001))
    done = cli("check", "study.yaml")
    assert done.returncode == 1
    assert "PTFE, a/b = 0.5: cut-off of Ey12 B = 2.000001 → 2.000000 by EDC" in done.stdout
    assert "The spec is unchanged" in done.stdout


def test_the_spec_sets_the_tolerance(run, write_spec, baseline):
    write_spec(STUDY.replace("9.8", "9.8098") + "check: {edc: 1 %}")
    assert run("check", "study.yaml").returncode == 0


def test_update_says_what_it_accepts(run, write_spec, baseline):
    write_spec(STUDY.replace("0.5, 2", "0.5, 3"))
    done = run("check", "--update", "study.yaml")
    assert {"PTFE, a/b = 3: added", "PTFE, a/b = 2: removed"} <= set(done.stdout.splitlines())
    assert run("check", "study.yaml").returncode == 0


def test_a_key_that_the_baseline_lacks_is_noted(run, baseline):
    edit(baseline, lambda results: results["cases"][0]["edc"].pop("fractional_bandwidth"))
    done = run("check", "study.yaml")
    assert done.returncode == 0
    assert "lacks fractional_bandwidth" in done.stderr


def test_a_missing_baseline_is_an_error(run, write_spec):
    done = run("check", write_spec(STUDY))
    assert done.returncode == 2
    assert "check --update study.yaml" in done.stderr


def test_a_damaged_baseline_is_an_error_until_it_is_updated(run, baseline):
    baseline.write_bytes(baseline.read_bytes()[:300])
    assert run("check", "study.yaml").returncode == 2
    assert run("check", "--update", "study.yaml").returncode == 0
    assert run("check", "study.yaml").returncode == 0


def test_a_newer_baseline_is_not_overwritten(run, baseline):
    baseline.write_text('{"format": 2}')
    done = run("check", "--update", "study.yaml")
    assert (done.returncode, baseline.read_text()) == (2, '{"format": 2}')


@pytest.mark.parametrize("options", [(), ("--update",)])
def test_a_failed_solve_leaves_the_baseline_alone(run, write_spec, baseline, options):
    before = baseline.read_bytes()
    assert run("check", *options, write_spec(UNSOLVABLE)).returncode == 3
    assert baseline.read_bytes() == before


def test_a_failed_write_leaves_the_baseline_whole(run, write_spec, baseline, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = baseline.read_bytes()
    monkeypatch.setattr("os.fsync", full)
    done = run("check", "--update", write_spec(STUDY.replace("9.8", "9.9")))
    assert done.returncode == 3
    assert baseline.read_bytes() == before
    assert {path.name for path in baseline.parent.iterdir()} == {"study.yaml", baseline.name}


def test_every_spec_is_checked_and_the_highest_status_given(run, write_spec, baseline):
    write_spec(STUDY.replace("9.8", "9.9"))
    run("check", "--update", write_spec(STUDY, "good.yaml"))
    done = run("check", "absent.yaml", "study.yaml", "good.yaml")
    assert done.returncode == 2
    assert "study.yaml differs" in done.stdout
    assert "good.yaml matches" in done.stdout
    assert "2 of 3 studies" in done.stderr


def test_all_finds_baselines_and_never_passes_on_none(run, git, write_spec):
    assert run("check", "--all").returncode == 2
    spec = write_spec(STUDY, "deep/er/study.yml")
    run("check", "--update", spec)
    assert f"{Path('deep/er/study.yml')} matches" in run("check", "--all").stdout
    spec.unlink()
    assert run("check", "--all").returncode == 2


def test_the_cache_is_never_opened(run, write_spec, monkeypatch):
    monkeypatch.setattr(runner.Cache, "default", lambda: pytest.fail("the cache was opened"))
    spec = write_spec("{materials: PTFE, aspect_ratios: 1, methods: vector}")
    assert run("check", "--update", spec).returncode == 0
    assert run("check", spec).returncode == 0


@pytest.mark.parametrize("target", ["../other.baseline.json", "notes.txt"])
@pytest.mark.parametrize("options", [(), ("--update",)])
def test_a_baseline_that_links_elsewhere_is_refused(run, write_spec, target, options):
    spec = write_spec(STUDY, "inner/study.yaml")
    (spec.parent / target).write_text("precious")
    spec.with_name("study.baseline.json").symlink_to(target)
    assert run("check", *options, spec).returncode == 2
    assert (spec.parent / target).read_text() == "precious"


def test_an_edc_study_imports_nothing_heavy(cli, write_spec):
    write_spec("<!-- imagewg study=study.yaml table=summary --><!-- /imagewg -->", "a.md")
    cli("check", "--update", write_spec(STUDY + "documents: a.md"))
    done = cli("check", "study.yaml", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "numpy" in imported
    assert not imported & {"matplotlib", "weasyprint", "scipy"}
