"""`build --watch`, in a process of its own."""

import json
import signal
import subprocess
import sys
import threading

import pytest

import imagewg_report as iw
from imagewg_report.cli.watch import build_on_change

STUDY = "materials: PTFE\naspect_ratios: {}\n"


@pytest.fixture
def watcher(tmp_path, write_spec):
    """A watching process, whose spec is broken to begin with."""
    write_spec("materials: [")
    command = [sys.executable, "-m", "imagewg_report", "build", "study.yaml", "--watch"]
    with subprocess.Popen(
        [*command, "--format", "json", "-o", "out"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        # A shell that starts the tests in the background has Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        rescue = threading.Timer(120, process.kill)
        rescue.start()
        yield process
        rescue.cancel()
        process.kill()


def next_round(process):
    """What the process says until it is waiting again."""
    said = ""
    for line in process.stdout:
        said += line
        if "watching for changes" in line:
            return said
    pytest.fail(f"it stopped watching:\n{said}")


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_a_morning_of_edits(watcher, write_spec, tmp_path):
    def save(text, name="study.yaml"):
        write_spec(text, "draft").replace(tmp_path / name)
        return next_round(watcher)

    def ratio():
        return json.loads((tmp_path / "out/results.json").read_bytes())["cases"][0]["aspect_ratio"]

    assert "error: study.yaml:" in next_round(watcher)
    (tmp_path / "out").touch()
    assert "error: cannot write" in save(STUDY.format(1))
    (tmp_path / "out").unlink()
    save(STUDY.format(2))
    assert ratio() == 2

    assert "does not exist" in save("extends: house.yaml\ntemplates: look\nreport: {logo: a.svg}")
    assert "cannot use 'look'" in save(STUDY.format(3), "house.yaml")
    write_spec("<svg/>", "a.svg")
    (tmp_path / "look/sections").mkdir(parents=True)
    while "Wrote" not in next_round(watcher):
        pass
    assert ratio() == 3
    save(STUDY.format(4), "house.yaml")
    assert ratio() == 4
    assert "Wrote" in save("Hello", "look/sections/extra.html")
    assert "Wrote" in save("<svg></svg>", "a.svg")

    watcher.send_signal(signal.SIGINT)
    assert watcher.wait() == 0
    assert watcher.stdout.read() == ""


@pytest.fixture
def few_polls(monkeypatch):
    """Poll without waiting, and press Ctrl-C after a while."""
    polls = iter(range(30))

    def sleep(_):
        if next(polls, None) is None:
            raise KeyboardInterrupt

    monkeypatch.setattr("imagewg_report.cli.watch.time.sleep", sleep)


def test_a_save_during_a_build_is_not_missed(write_spec, few_polls):
    built = []

    def build(spec):
        built.extend(spec.aspect_ratios)
        if len(built) == 1:
            write_spec(STUDY.format(2.5))

    build_on_change(write_spec(STUDY.format(1)), (), build)
    assert built == [1, 2.5]


def test_the_report_and_an_editors_files_start_no_build(write_spec, few_polls):
    built = []

    def build(spec):
        built.append(spec)
        for name in (
            "out/.imagewg-report/lock",
            "out/tables/a.csv",
            ".study.yaml.swp",
            "study.yaml~",
        ):
            write_spec("x" * len(built), name)

    build_on_change(write_spec(STUDY.format(1) + "templates: ."), (), build)
    assert len(built) == 1


def test_whatever_a_build_looked_for_is_watched_through_links(write_spec, tmp_path, few_polls):
    def point(link, target):
        (tmp_path / link).unlink(missing_ok=True)
        (tmp_path / link).symlink_to(tmp_path / target)

    omit = "report: {omit: [geometry, mode_charts, dispersion, patterns, permittivity, method]}"
    for ratio in (1, 2):
        write_spec(STUDY.format(ratio) + omit, f"base{ratio}.yaml")
    write_spec("""<img src="{{ '../art/' ~ 'my%20stamp.svg' }}">""", "parts/mine.html")
    for folder in ("house", "styles"):
        (tmp_path / folder).mkdir()
    point("base.yaml", "base1.yaml")
    point("house/sections", "parts")
    point("house/styles", "styles")
    edits = [
        lambda: point("base.yaml", "base2.yaml"),
        lambda: write_spec(STUDY.format(3.5) + omit, "base2.yaml"),
        lambda: write_spec("<svg/>", "art/my stamp.svg"),
        lambda: write_spec("<svg></svg>", "art/my stamp.svg"),
        lambda: write_spec("More", "parts/more.html"),
        lambda: write_spec("p {}", "styles/print.css"),
        lambda: write_spec("Starts no build", "notes.md"),
    ]
    built, spec = [], write_spec("{extends: base.yaml, templates: house, documents: notes.md}")
    write_spec("", "notes.md")

    def build(spec):
        iw.build(spec, tmp_path / "out", formats="html")
        built.extend(spec.aspect_ratios)
        edits.pop(0)()

    build_on_change(spec, (), build)
    assert built == [1, 2, *[3.5] * 5]
