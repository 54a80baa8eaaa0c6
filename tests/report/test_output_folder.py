"""Nothing is lost: a report is replaced whole or not at all, and other people's files stay."""

import errno
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import imagewg_report as iw
from imagewg_report import OutputError
from imagewg_report.report.output.folder import publish
from imagewg_report.study.execution.cache import Cache
from imagewg_report.support import retrying
from imagewg_report.support.atomic_write import replace_file

OLD = {"report.html": b"old", "report.pdf": b"old", "figures/a.svg": b"old", "tables/a.csv": b"old"}
NEW = {"report.html": b"new", "report.pdf": b"new", "figures/b.svg": b"new"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    named = {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
    return {name: data for name, data in named.items() if not name.startswith(".imagewg-report")}


@pytest.fixture
def folder(tmp_path):
    publish(tmp_path / "out", OLD, "first")
    return tmp_path / "out"


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(retrying, "_PAUSES_SECONDS", (0,) * len(retrying._PAUSES_SECONDS))


def fail_at(monkeypatch, method, step, error):
    """Make the nth call of a method of Path raise, and no other."""
    real, calls = getattr(Path, method), iter(range(1000))

    def failing(*arguments):
        if next(calls) == step:
            raise error
        return real(*arguments)

    monkeypatch.setattr(Path, method, failing)


def test_stale_files_of_ours_go_and_all_others_stay(folder):
    (folder / "figures/photo.svg").write_bytes(b"mine")
    (folder / "figures/a.svg").write_bytes(b"edited")
    publish(folder, NEW, "second")
    assert contents(folder) == NEW | {"figures/photo.svg": b"mine", "figures/a.svg": b"edited"}
    assert not (folder / "tables").exists()


def test_other_formats_stay_only_while_the_study_is_the_same(folder):
    publish(folder, {"results.json": b"1"}, "first", withdraw=["report.pdf"])
    assert set(contents(folder)) == {*OLD, "results.json"} - {"report.pdf"}
    publish(folder, {"results.json": b"2"}, "second")
    assert contents(folder) == {"results.json": b"2"}


def test_someone_elses_file_in_the_way_stops_the_build(folder):
    (folder / "figures/b.svg").write_bytes(b"mine")
    with pytest.raises(OutputError, match=r"b\.svg is in the way"):
        publish(folder, NEW, "second")
    assert contents(folder) == OLD | {"figures/b.svg": b"mine"}


@pytest.mark.parametrize("step", range(4))
def test_a_full_disk_leaves_the_last_report_whole(folder, monkeypatch, step):
    fail_at(monkeypatch, "write_bytes", step, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(OutputError, match="No space left on device"):
        publish(folder, NEW, "second")
    assert contents(folder) == OLD
    assert not (folder / ".imagewg-report/new").exists()


@pytest.mark.parametrize("step", range(4))
def test_ctrl_c_at_any_step_leaves_the_last_report_whole(folder, monkeypatch, step):
    fail_at(monkeypatch, "replace", step, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        publish(folder, NEW, "second")
    assert contents(folder) == OLD
    publish(folder, NEW, "second")
    assert contents(folder) == NEW


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forks a process to kill")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("step", range(4))
@pytest.mark.parametrize(
    ("files", "study"),
    [(dict.fromkeys(NEW, b"third"), "third"), ({"results.json": b"1"}, "second")],
)
def test_the_next_build_mends_one_that_was_killed_outright(folder, step, files, study):
    if not (child := os.fork()):
        real, calls = Path.replace, iter(range(1000))
        Path.replace = lambda *paths: os._exit(9) if next(calls) == step else real(*paths)
        publish(folder, NEW, "second")
        os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    publish(folder, files, study)
    assert contents(folder) == files


def test_a_pdf_held_open_gives_one_clear_line(folder, monkeypatch):
    def locked(source, target, real=Path.replace):
        if target == folder / "report.pdf":
            raise PermissionError(errno.EACCES, "The file is in use", str(source))
        return real(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(OutputError, match=r"cannot write report\.pdf.*Close any program"):
        publish(folder, NEW, "second")
    assert contents(folder) == OLD


def test_a_folder_that_cannot_be_written_gives_one_line_and_exit_3(cli, write_spec):
    spec = write_spec("materials: PTFE\naspect_ratios: 1")
    done = cli("build", spec, "--format", "json", "-o", spec / "out")
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert "cannot write the report" in done.stderr


def test_a_manifest_cannot_claim_files_that_are_not_of_our_kind(folder):
    manifest = folder / ".imagewg-report/manifest.json"
    listed = json.loads(manifest.read_bytes())
    victims = {"../report.html": folder.parent / "report.html", "notes.txt": folder / "notes.txt"}
    for name, path in victims.items():
        path.write_bytes(b"old")
        listed["files"][name] = listed["files"]["report.html"]
    manifest.write_text(json.dumps(listed))
    publish(folder, NEW, "second")
    assert all(path.exists() for path in victims.values())


@pytest.mark.skipif(os.name != "posix", reason="makes a symbolic link")
def test_a_link_cannot_lead_files_out_of_the_folder(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "out").mkdir()
    (tmp_path / "out/figures").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(OutputError, match="is a link"):
        publish(tmp_path / "out", NEW, "first")
    assert not any((tmp_path / "elsewhere").iterdir())


@pytest.mark.skipif(os.name != "posix", reason="makes a symbolic link")
def test_a_link_cannot_lead_the_default_folder_elsewhere(cli, write_spec, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "output").symlink_to(tmp_path / "elsewhere")
    done = cli("build", write_spec("materials: PTFE\naspect_ratios: 1"), "--format", "json")
    assert done.returncode == 3
    assert not any((tmp_path / "elsewhere").iterdir())


def test_stale_files_go_whatever_their_script(folder):
    names = ["tables/band-волновод.csv", "figures/ruler-波导-2.svg", "touchstone/मार्गदर्शक.s4p"]
    publish(folder, dict.fromkeys(names, b"old"), "second")
    publish(folder, dict.fromkeys(names[:1], b"new"), "third")
    assert contents(folder) == {names[0]: b"new"}


@pytest.mark.parametrize("stem", ["../mine", "a/b", "a\\b", "a.b", "a b", "c:a", "a_b"])
def test_a_manifest_cannot_claim_a_name_with_a_separator_or_a_dot(folder, stem):
    victim = (folder / "tables" / f"{stem}.csv").resolve()
    victim.parent.mkdir(exist_ok=True)
    victim.write_bytes(b"old")
    manifest = folder / ".imagewg-report/manifest.json"
    listed = json.loads(manifest.read_bytes())
    listed["files"][f"tables/{stem}.csv"] = listed["files"]["report.html"]
    manifest.write_text(json.dumps(listed))
    publish(folder, NEW, "second")
    assert victim.exists()


@pytest.mark.parametrize(("committed", "checked_out"), [("true", "true"), ("input", "false")])
def test_line_ends_that_git_converted_are_no_edit(tmp_path, committed, checked_out):
    def git(autocrlf, *arguments):
        settings = ["-c", f"core.autocrlf={autocrlf}", "-c", "user.name=t", "-c", "user.email=t@t"]
        subprocess.run(
            ["git", *settings, *arguments], cwd=tmp_path, check=True, capture_output=True
        )

    old = {"tables/lf.csv": b"a\n1\n", "tables/crlf.csv": b"a\r\n1\r\n", "tables/mine.csv": b"a\n"}
    publish(tmp_path / "out", old, "first")
    git(committed, "init")
    git(committed, "add", ".")
    git(committed, "commit", "-m", "report")
    git(checked_out, "clone", ".", "clone")
    clone = tmp_path / "clone/out"
    assert contents(clone) != old
    (clone / "tables/mine.csv").write_bytes(b"edited\r\n")
    publish(clone, NEW, "second")
    assert contents(clone) == NEW | {"tables/mine.csv": b"edited\r\n"}


def test_files_that_a_virus_scanner_holds_for_a_moment_are_written(folder, tmp_path, monkeypatch):
    def held_twice(real):
        tries = {}

        def call(path, *arguments, **options):
            tries[path] = tries.get(path, 0) + 1
            if tries[path] <= 2 and Path(path).suffix:
                raise PermissionError(errno.EACCES, "The file is in use", str(path))
            return real(path, *arguments, **options)

        return call

    monkeypatch.setattr(Path, "unlink", held_twice(Path.unlink))
    monkeypatch.setattr(os, "replace", held_twice(os.replace))
    publish(folder, NEW, "second")
    assert contents(folder) == NEW

    fail_at(monkeypatch, "replace", 0, PermissionError(errno.EACCES, "The file is in use"))
    replace_file(tmp_path / "notes.md", b"text")
    assert (tmp_path / "notes.md").read_bytes() == b"text"

    fail_at(monkeypatch, "replace", 0, PermissionError(errno.EACCES, "The file is in use"))
    Cache(tmp_path / "cache").put("key", 1)
    assert Cache(tmp_path / "cache").get("key") == 1


@pytest.mark.parametrize("cause", [OSError(errno.EIO, "I/O error"), KeyboardInterrupt()])
def test_a_failed_rollback_says_so_and_its_backup_outlasts_later_builds(folder, monkeypatch, cause):
    def failing(source, target, real=Path.replace):
        if target == folder / "report.pdf":
            raise cause
        if target == folder / "report.html" and source.read_bytes() == b"old":
            raise PermissionError(errno.EACCES, "The file is in use", str(source))
        return real(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", failing)
        with pytest.raises(OutputError, match=r"to report\.html could not be undone") as raised:
            publish(folder, NEW, "second")
    backup = folder / ".imagewg-report/backup-1"
    assert "unchanged" not in str(raised.value)
    assert str(backup) in str(raised.value)
    assert contents(folder) == OLD | {"report.html": b"new"}

    publish(folder, {"results.json": b"1"}, "first")
    assert contents(folder) == {"results.json": b"1"}
    assert (backup / "report.html").read_bytes() == b"old"
    assert list(backup.parent.glob("backup-*")) == [backup]


@pytest.mark.parametrize(
    ("first", "second", "output"),
    [
        ("x/study.yaml", "y/study.yaml", None),
        ("x/new/study.yaml", "y/new/study.yaml", None),
        ("study.yaml", "y/study.yaml", None),
        ("study.yaml", "study.yml", None),
        ("x/study.yaml", "y/study.yaml", "out"),
        ("a.yaml", "b.yaml", "out"),
    ],
)
def test_a_build_says_when_it_replaces_another_specs_report(
    write_spec, tmp_path, monkeypatch, first, second, output
):
    def warnings(name, material):
        spec = write_spec(f"materials: {material}\naspect_ratios: 1", name)
        return iw.build(spec, output, formats="json").warnings

    monkeypatch.chdir(tmp_path)
    assert warnings(first, 2) == warnings(first, 3) == ()
    (warning,) = warnings(second, 4)
    assert f"held the report of another spec, {first}," in warning
    assert warnings(second, 4) == ()


def test_a_project_that_has_moved_keeps_its_manifest(write_spec, tmp_path):
    spec = write_spec("materials: PTFE\naspect_ratios: 1", "here/x/study.yaml")
    iw.build(spec, tmp_path / "here/output/study", formats="json")
    there = shutil.copytree(tmp_path / "here", tmp_path / "there")
    assert iw.build(there / "x/study.yaml", there / "output/study", formats="json").warnings == ()
    before, after = tmp_path.glob("*/output/study/.imagewg-report/manifest.json")
    assert before.read_bytes() == after.read_bytes()
