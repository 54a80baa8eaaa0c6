"""Nothing is lost: a report is replaced whole or not at all, and other people's files stay."""

import errno
import json
import os
from pathlib import Path

import pytest

from imagewg_report import OutputError
from imagewg_report.report.folder import publish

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
def test_the_next_build_mends_one_that_was_killed_outright(folder, step):
    if not (child := os.fork()):
        real, calls = Path.replace, iter(range(1000))
        Path.replace = lambda *paths: os._exit(9) if next(calls) == step else real(*paths)
        publish(folder, NEW, "second")
        os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    third = dict.fromkeys(NEW, b"third")
    publish(folder, third, "third")
    assert contents(folder) == third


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
