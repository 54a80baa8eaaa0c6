"""Templates, markers, baselines and output folders that were made with each release."""

import json
import shutil
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from packaging.version import Version

import imagewg_report as iw

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/study.yaml"))


def stored(path):
    return json.loads(path.read_bytes())


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def study(request, tmp_path_factory):
    return shutil.copytree(request.param, tmp_path_factory.mktemp("released") / "study")


@pytest.fixture(scope="module")
def build(study, pango):
    """A build into a folder that holds a report of that release."""
    for name in (".imagewg-report", "tables"):
        (study / "out" / name).mkdir(parents=True)
    shutil.copy(study / "manifest.json", study / "out/.imagewg-report")
    (study / "out/tables/old.csv").write_bytes(b"x\n")
    return iw.build(study / "study.yaml", study / "out", formats="html,pdf,md,csv,json", jobs=1)


@pytest.fixture(scope="module")
def page(build):
    return BeautifulSoup((build.folder / "report.html").read_text(encoding="utf-8"), "html.parser")


def test_every_file_keeps_its_name_and_every_column_its_place(build, study):
    for name, header in stored(study / "outputs.json").items():
        assert (build.folder / name).is_file(), name
        if header:
            first_line = (build.folder / name).read_text(encoding="utf-8-sig").partition("\n")[0]
            assert f"{first_line},".startswith(f"{header},"), name


def test_a_released_folders_stale_file_is_removed(build):
    assert not (build.folder / "tables/old.csv").exists()


def test_every_block_and_context_name_works(page, build, study):
    text = " ".join(page.main.get_text().split())
    marks = (study / "marks.txt").read_text(encoding="utf-8").splitlines()
    assert [mark for mark in marks if mark not in text] == []
    assert ".our-style" in page.style.get_text()
    assert not [warning for warning in build.warnings if "house" in warning]
    assert "Frame of summary" in (build.folder / "report.md").read_text(encoding="utf-8")


def test_every_macro_works(page):
    called = page.find(id="called")
    assert (len(called.find_all("table")), len(called.find_all("figure"))) == (1, 3)
    tones = [flag["class"][-1] for flag in called.select(".flag")]
    assert tones == ["good", "warn", "bad", "info"]
    assert called.select(".equation .fraction i")
    assert "(7)" in called.select_one(".equation").get_text()


def test_the_baseline_and_the_marked_document_still_hold(cli, study):
    done = cli("check", "study.yaml", "--jobs", 1, cwd=study)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "The spec is unchanged" in done.stdout


def test_the_version_has_risen(study):
    assert Version(iw.__version__) > Version((study / "version.txt").read_text())


def test_the_spec_keeps_its_hash(study):
    released = stored(study / "study.baseline.json")["spec_sha256"]
    assert iw.load_spec(study / "study.yaml").sha256 == released


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("build", "--output -o --format --watch --jobs -j --scheduler --no-cache --allow"),
        ("check", "--update --all --jobs --scheduler --allow"),
        ("refresh", "--all --jobs --scheduler --allow"),
        ("diff", "--git --format --output -o --jobs --scheduler --no-cache --allow"),
        ("modes", "--material --aspect-ratio --width --height --frequency --method --mode"),
        ("init", "--help"),
        ("materials", "--help"),
        ("schema", "--help"),
    ],
)
def test_every_command_keeps_its_options(cli, command, options):
    listed = cli(command, "--help").stdout.replace(",", " ").split()
    assert set(options.split()) <= set(listed)
