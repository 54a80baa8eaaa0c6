"""`diff`, between files and against real git revisions."""

import json
import re

import numpy as np
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from imagewg_report.compare import overlay_charts
from imagewg_report.report.toolkit.resources import TEMPLATES

HOUSE = "materials: [{name: Ceramic, permittivity: 9.8}]\n"
STUDY = "extends: ../house.yaml\naspect_ratios: [0.5, 2]\n"
HOSTILE = "</svg><script>x()</script> [a](b) $\\oops$ *b* | `c` \x1b[2J\nd"


@pytest.fixture
def study(write_spec, commit):
    """A committed study, whose house style has changed since."""
    write_spec(HOUSE, "house.yaml")
    path = write_spec(STUDY, "radio parts/feed.yaml")
    commit("First study")
    write_spec(HOUSE.replace("9.8", "9.9"), "house.yaml")
    return path


@pytest.fixture
def pair(old, new, tmp_path):
    """Save `old` and `new` as they stand, and give the two names."""

    def save():
        (tmp_path / "old.json").write_text(json.dumps(old))
        (tmp_path / "new.json").write_text(json.dumps(new))
        return "old.json", "new.json"

    return save


def test_git_from_a_subfolder_reads_the_old_extended_file(cli, study):
    done = cli("diff", "feed.yaml", "--git", "HEAD", cwd=study.parent)
    assert done.returncode == 1
    assert re.search(r"permittivity +9\.80000 +9\.90000 +\+1\.02 %", done.stdout)


@pytest.mark.parametrize("revision", ["main~1", "v1", ":/First"])
def test_any_name_for_a_commit_will_do(run, git, commit, study, revision):
    git("tag", "-a", "v1", "-m", "Release")
    commit()
    assert run("diff", study, "--git", "HEAD").returncode == 0
    assert run("diff", study, "--git", revision).returncode == 1


def test_an_extended_file_that_is_gone_or_was_a_link_is_still_read(run, commit, study, tmp_path):
    house = tmp_path / "house.yaml"
    house.rename(tmp_path / "real.yaml")
    house.symlink_to("real.yaml")
    commit()
    house.unlink()
    study.write_text(HOUSE.replace("9.8", "9.9") + "aspect_ratios: [0.5, 2]")
    assert run("diff", study, "--git", "HEAD").returncode == 0


def test_a_committed_link_cannot_lead_outside(run, commit, study, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "house.yaml"
    outside.write_text(HOUSE)
    house = tmp_path / "house.yaml"
    house.unlink()
    house.symlink_to(outside)
    commit()
    house.unlink()
    house.write_text(HOUSE)
    done = run("diff", study, "--git", "HEAD")
    assert done.returncode == 2
    assert "leads out of the repository" in done.stderr


def test_a_baseline_compares_with_its_own_revision(run, commit, study):
    run("check", "--update", study)
    commit()
    study.write_text(STUDY.replace("2]", "2, 3]"))
    run("check", "--update", study)
    done = run("diff", study.with_name("feed.baseline.json"), "--git", "HEAD")
    assert done.stdout.startswith("Ceramic, a/b = 3: added\n")


@pytest.mark.parametrize(
    "revision", ["--output=made", "--all", "-h", "", "nowhere", "HEAD:house.yaml", "HEAD..HEAD"]
)
def test_what_is_no_revision_is_refused(run, study, tmp_path, revision):
    done = run("diff", study, f"--git={revision}")
    assert done.returncode == 2
    assert "is not a revision" in done.stderr
    assert not (tmp_path / "made").exists()


def test_git_runs_nothing_from_the_repository(run, git, study, tmp_path):
    run("check", "--update", study)
    script = tmp_path / ".git/hooks/post-checkout"
    script.parent.mkdir(exist_ok=True)
    script.write_text(f"#!/bin/sh\ntouch '{tmp_path}/ran'\n")
    script.chmod(0o755)
    (tmp_path / ".git/info").mkdir(exist_ok=True)
    (tmp_path / ".git/info/attributes").write_text("* filter=x diff=x\n")
    for key in ("filter.x.smudge", "filter.x.clean", "diff.x.textconv", "core.fsmonitor"):
        git("config", key, str(script))
    assert run("diff", study, "--git", "HEAD").returncode == 1
    assert run("check", "--all").returncode == 0
    assert not (tmp_path / "ran").exists()
    git("diff")
    assert (tmp_path / "ran").exists()


def test_a_mistake_in_the_old_spec_names_the_revision(run, commit, study, write_spec):
    study.write_text(STUDY + "titel: x\n")
    commit()
    study.write_text(STUDY)
    assert "feed.yaml:3:1: at 'HEAD': " in run("diff", study, "--git", "HEAD").stderr
    uncommitted = write_spec(HOUSE + "aspect_ratios: 1")
    assert "that revision has no such file" in run("diff", uncommitted, "--git", "HEAD").stderr


def test_git_needs_a_repository(run, write_spec):
    done = run("diff", write_spec(HOUSE + "aspect_ratios: 1"), "--git", "HEAD")
    assert done.returncode == 2
    assert "not in a git repository" in done.stderr


@pytest.mark.parametrize(
    "call",
    [["old.json"], ["old.json", "new.json", "--git=HEAD"], ["old.json", "new.json", "-onew.json"]],
)
def test_a_bad_call_is_refused(run, pair, call):
    pair()
    assert run("diff", *call).returncode == 2


def test_the_output_is_not_written_through_a_link(run, pair, tmp_path):
    (tmp_path / "change.md").symlink_to("precious")
    assert run("diff", *pair(), "-o", "change.md").returncode == 3
    assert not (tmp_path / "precious").exists()


def test_a_spec_compares_with_its_results(run, study):
    run("build", study, "--format", "json")
    done = run("diff", "output/feed/results.json", study)
    assert (done.returncode, done.stdout) == (0, "No value moved. The spec is unchanged.\n")


def test_a_failed_solve_is_exit_3(run, study, write_spec):
    design = "{material: PTFE, band: W, aspect_ratio: 1, tolerances: {height: 50 mm}}"
    assert run("diff", study, write_spec(f"designs: [{design}]")).returncode == 3


def test_names_stay_text_in_the_terminal_and_in_markdown(run, pair, new):
    new["designs"][0]["name"] = new["cases"][0]["material"] = HOSTILE
    shown = HOSTILE.replace("\x1b", r"\x1b").replace("\n", " ")
    assert f"{shown}: was Feed" in run("diff", *pair()).stdout.splitlines()

    markdown = run("diff", *pair(), "--format", "md").stdout
    page = BeautifulSoup(MarkdownIt().enable("table").render(markdown), "html.parser")
    assert not page.select("script, a, em, code")
    assert page.li.get_text() == f"{shown}: was Feed"
    assert page.summary.get_text() == f"{shown}: 1 change"
    assert [cell.get_text() for cell in page.select("td")[:4]] == ["name", "", "Feed", shown]


def test_the_page_overlays_old_and_new_and_stands_alone(run, pair, old, new, tmp_path):
    new["designs"][0].update(name=HOSTILE, width_mm=0.75)
    new["cases"][0].update(material=HOSTILE)
    del new["designs"][2:]
    assert run("diff", *pair(), "-o", "new/change.html").returncode == 1
    html = (tmp_path / "new/change.html").read_text(encoding="utf-8")
    page = BeautifulSoup(html, "html.parser")
    ours = (TEMPLATES / "reflow.js").read_text(encoding="utf-8")
    assert [script.string for script in page.select("script")] == [ours]
    assert "\x1b" not in html
    assert not re.search(r"""(?:src="|href="|url\()(?!data:|#)""", html)
    overlaid = [
        figure
        for figure in page.select("figure")
        if {"old", "new"} <= {text.get_text() for text in figure.select("text")}
    ]
    assert [figure.b.get_text()[:14] for figure in overlaid] == ["</svg><script>"] * 2


def test_every_point_lies_on_its_own_methods_line(run, pair, new, monkeypatch):
    drawn, overlay = [], overlay_charts._overlay

    def recording(panel, x, sides):
        drawn.extend(sides)
        overlay(panel, x, sides)

    monkeypatch.setattr(overlay_charts, "_overlay", recording)
    new["designs"][0]["width_mm"] *= 1.1
    next(case for case in new["cases"] if case["vector"])["vector"]["single_mode_limit"] *= 1.1
    page = BeautifulSoup(run("diff", *pair(), "--format", "html").stdout, "html.parser")

    titles = {text.get_text() for text in page.select("figure text")}
    assert {"Single-mode limit, EDC", "Single-mode limit, full vector"} <= titles
    assert len(drawn) >= 10
    for _, line, points in drawn:
        assert np.interp(points.x, *line) == pytest.approx(points.y, rel=1e-3)


def test_the_page_survives_absurd_figures(run, pair, new):
    feed = new["designs"][0]
    feed.update(width_mm=1e30, height_mm=1e-30, permittivity=1e6)
    feed["vector"]["points"][0].update(n_eff=-1e30, frequency_ghz=1e-30)
    new["cases"][0].update(aspect_ratio=1e30, permittivity=1 + 1e-15)
    done = run("diff", *pair(), "--format", "html")
    assert done.returncode == 1
    assert done.stdout.endswith("</html>\n")


@pytest.mark.parametrize("leaving_out", ["blob:none", "tree:0"])
def test_a_partial_clone_is_told_how_to_fetch(run, git, commit, study, tmp_path, leaving_out):
    commit()
    git("config", "uploadpack.allowFilter", "true")
    git("clone", f"--filter={leaving_out}", tmp_path.as_uri(), "clone")
    arguments = "diff", tmp_path / "clone/radio parts/feed.yaml", "--git", "HEAD~1"
    done = run(*arguments)
    assert (done.returncode, "partial clone" in done.stderr) == (2, True)
    git("-C", "clone", *done.stderr.rpartition("run: git")[2].split())
    assert run(*arguments).returncode == 1
