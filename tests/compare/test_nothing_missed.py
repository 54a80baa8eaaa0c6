"""`--all` finds every study on disk, and no marker is passed over in silence."""

import os
import shutil
from pathlib import Path

import pytest

from imagewg_report.documents.audit import study_of
from imagewg_report.documents.markers import find_regions
from imagewg_report.spec import Boundary, SpecError

GRID = "materials: [{name: Ceramic, permittivity: 9.8}]\naspect_ratios: [1]\n"


def place(study="study.yaml", content="9.8"):
    words = f"study={study} material=Ceramic ratio=1 value=permittivity"
    return f"It is <!-- imagewg {words} -->{content}<!-- /imagewg -->.\n"


@pytest.fixture
def study(run, write_spec):
    """Write a study and its baseline."""

    def write(name, more=""):
        assert run("check", "--update", write_spec(GRID, name)).returncode == 0
        return write_spec(GRID + more, name)

    return write


@pytest.fixture
def checked(run):
    """The studies that `check --all` finds, all of which must pass."""

    def check():
        done = run("check", "--all")
        assert done.returncode == 0, done.stderr
        return [Path(line.split()[0]).as_posix() for line in done.stdout.splitlines()]

    return check


def test_all_looks_into_submodules_and_nested_clones(
    git, commit, study, checked, write_spec, tmp_path, monkeypatch
):
    for folder in ("module", "clone"):
        study(f"{folder}/a.yaml")
        study(f"{folder}/scratch/b.yaml")
        write_spec("scratch/", f"{folder}/.gitignore")
        for arguments in (["init"], ["add", "."], ["commit", "-m", "Add a study"]):
            git(*arguments, cwd=tmp_path / folder)
    git("submodule", "add", "./module", "module")
    git("submodule", "absorbgitdirs")
    assert checked() == ["clone/a.yaml", "module/a.yaml"]
    monkeypatch.setenv("GIT_DIR", str(tmp_path / ".git"))  # as in a hook
    monkeypatch.setenv("GIT_INDEX_FILE", ".git/index")
    assert checked() == ["clone/a.yaml", "module/a.yaml"]


def test_all_in_a_sparse_checkout(run, git, commit, study, checked, write_spec):
    for folder in "ab":
        study(f"{folder}/study.yaml", "documents: ../README.md")
    write_spec(place("a/study.yaml") + place("b/study.yaml"), "README.md")
    commit()
    git("sparse-checkout", "set", "a")
    assert checked() == ["a/study.yaml"]
    assert "note: README.md:2: this marker is for 'b/study.yaml'" in run("check", "--all").stderr


def test_all_after_an_unstaged_deletion(run, commit, study, checked, tmp_path):
    for folder in "abc":
        study(f"{folder}/study.yaml")
    commit()
    shutil.rmtree(tmp_path / "b")
    assert checked() == ["a/study.yaml", "c/study.yaml"]
    (tmp_path / "c/study.baseline.json").unlink()
    assert "there is no baseline" in run("check", "--all").stderr


@pytest.mark.parametrize("setting", ["with git", "git not installed", "no repository"])
def test_all_leaves_out_what_git_ignores(
    git, study, checked, write_spec, tmp_path, monkeypatch, setting
):
    for name in ("top", "in/a", "in/build/b", "in/old-c", "in/old-kept"):
        study(f"{name}.yaml")
    write_spec("build/\nold-*\n", ".gitignore")
    write_spec("!old-kept.*\n", "in/.gitignore")
    (tmp_path / "in/loop").symlink_to(tmp_path)
    if setting == "git not installed":
        monkeypatch.setenv("PATH", "")
    elif setting == "no repository":
        shutil.rmtree(tmp_path / ".git")
    assert checked() == ["in/a.yaml", "in/old-kept.yaml", "top.yaml"]
    if setting != "no repository":
        monkeypatch.chdir("in")
        assert checked() == ["a.yaml", "old-kept.yaml"]


@pytest.mark.parametrize(
    "call", [["check", "study.yaml"], ["check", "--all"], ["refresh", "--all"]]
)
@pytest.mark.parametrize(
    ("other", "message"), [(GRID, "does not list this document"), ("accent: red", "is bad")]
)
def test_a_marker_that_its_study_never_sees(run, study, write_spec, call, other, message):
    study("study.yaml", "documents: a.md")
    write_spec(other, "other.yaml")
    write_spec(place() + place("other.yaml", "99"), "a.md")
    done = run(*call)
    assert done.returncode == 2
    assert f"a.md:2:7: nothing checks this marker, as 'other.yaml' {message}" in done.stderr


@pytest.mark.parametrize("command", ["check", "refresh"])
@pytest.mark.parametrize(
    ("encoding", "message"), [("utf-8", "B.MD:1:7: nothing checks"), ("utf-16", "B.MD: this doc")]
)
def test_a_marked_document_that_no_study_lists(run, study, tmp_path, command, encoding, message):
    study("study.yaml")
    (tmp_path / "B.MD").write_text("No marker here.", encoding=encoding)
    assert run(command, "--all").returncode == 0
    (tmp_path / "B.MD").write_text(place(content="99"), encoding=encoding)
    done = run(command, "--all")
    assert done.returncode == 2
    assert message in done.stderr


def test_a_marker_of_a_study_with_no_baseline(run, study, write_spec):
    study("study.yaml", "documents: a.md")
    write_spec(GRID + "documents: a.md", "other.yaml")
    write_spec(place() + place("other.yaml", "99"), "a.md")
    alone, every = run("check", "study.yaml"), run("check", "--all")
    assert (alone.returncode, every.returncode) == (0, 2)
    assert "note: a.md:2: this marker is for 'other.yaml'" in alone.stderr
    assert "a.md:2:7: --all does not reach this marker" in every.stderr


def test_a_marker_in_capitals_is_checked(run, study, write_spec):
    study("study.yaml", "documents: a.md")
    marked = place(content="99").replace("imagewg", "IMAGEWG").replace("study=", "STUDY=")
    document = write_spec(marked, "a.md")
    assert run("check", "study.yaml").returncode == 1
    run("refresh", "study.yaml")
    assert document.read_text() == marked.replace("99", "9.8")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("imagewg", "imagwg"),
        ("imagewg", "image-wg"),
        ("imagewg", "imagewg:"),
        ("imagewg", "imagewg_report"),
        ("imagewg", "iwg"),
        ("imagewg", ""),
        ("imagewg", "ｉｍａｇｅｗｇ"),
        ("<!--", "<!---"),
        ("<!--", "<!-"),
        ("--", "–"),
    ],
)
def test_a_misspelt_marker_is_reported_once(run, study, write_spec, right, wrong):
    study("study.yaml", "documents: a.md")
    write_spec(place() + place(content="99").replace(right, wrong), "a.md")
    done = run("check", "--all")
    assert done.returncode == 2
    assert done.stderr.count("a.md:2:7: this looks like a marker, but is misspelt") == 1


@pytest.mark.parametrize(
    "text",
    [
        "<!-- ImageWG fills in the figures below -->",
        "<!-- image value=3 -->x<!-- /image -->",
        "<!--TODO--> set study=a and table=b",
        "`<!-- imagwg study=a.yaml table=b -->`",
    ],
)
def test_other_comments_are_left_alone(text):
    assert find_regions(text, Path("a.md")) == []


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("//host/share/x.yaml", "network address"),
        (r"\\host\share\x.yaml", "network address"),
        (r"/\host/share/x.yaml", "network address"),
        (r"\\?\UNC\host\x.yaml", "network address"),
        ("smb://host/x.yaml", "network address"),
        ("/net/host/x.yaml", "outside the study's own"),
        (r"..\x.yaml", "outside the study's own"),
    ],
)
def test_a_markers_path_is_judged_before_any_access(tmp_path, monkeypatch, name, message):
    (marked,) = find_regions(place(name), tmp_path / "a.md")

    def access(path, *_, **__):
        raise AssertionError(f"{path} was accessed")

    with monkeypatch.context() as patch:
        for home, function in ((os, "stat"), (os, "lstat"), (os.path, "realpath")):
            patch.setattr(home, function, access)
        with pytest.raises(SpecError, match=message):
            study_of(marked, Boundary(tmp_path))
