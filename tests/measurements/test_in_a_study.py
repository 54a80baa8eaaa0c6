"""Measurements in a spec: its errors, its report, and what notices a changed file."""

import hashlib
import json
import subprocess
from contextvars import copy_context

import pytest
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.documents.values import value_text
from imagewg_report.spec import limits
from imagewg_report.support.file_access import before_use
from tests.measurements.simulation import HERTZ, index, line, loss, write

LINES = ", ".join(f"{{length: {mm} mm, file: {mm}.s2p}}" for mm in (6, 11, 23))
ALONE = f"measurements:\n  - name: Lot <1>\n    n_eff: 1.5\n    lines: [{LINES}]\n"
DESIGN = """designs:
  - {name: Line, material: {permittivity: 11.5, loss_tangent: 8e-4}, width: 0.4 mm, height: 0.2 mm,
     band: 135-155 GHz}
"""
BESIDE = DESIGN + ALONE.replace("n_eff: 1.5", "design: Line")


@pytest.fixture
def study(tmp_path):
    (folder := tmp_path / "study").mkdir()
    for mm in (6, 11, 23):
        write(folder / f"{mm}.s2p", HERTZ, line(mm / 1e3, noise=1e-4))
    (folder / "lot.yaml").write_text(ALONE)
    return folder / "lot.yaml"


def measure_again(study):
    write(study.parent / "23.s2p", HERTZ, line(0.023, db_per_m=lambda f: loss(f) + 10))


def built(study, formats="json"):
    folder = iw.build(study, output=study.parent / "out", formats=formats, jobs=1).folder
    return folder, json.loads((folder / "results.json").read_bytes())


def test_a_spec_may_hold_nothing_else(study):
    folder, results = built(study, "html,md,csv,json")
    (found,) = results["measurements"]
    assert (found["design"], found["fit"], found["warnings"]) == (None, {}, [])
    middle = found["points"][1]
    assert middle["n_eff"] == pytest.approx(index(145e9), abs=1e-5)
    assert middle["feed_loss_db"] == pytest.approx(1, abs=0.01)
    assert middle["predicted_n_eff"] is None
    page = BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")
    assert "Lot <1>: The index and the loss were extracted" in page.select_one("#summary").text
    assert hashlib.sha256((study.parent / "11.s2p").read_bytes()).hexdigest() in page.text
    assert len(page.select("#measurement-lot-1 svg")) == 2


def test_one_line_is_drawn_over_its_prediction(study):
    study.write_text(BESIDE.replace(LINES, "{length: 23 mm, file: 23.s2p}"))
    (result,) = iw.solve(study, jobs=1).measurements
    assert (result.extraction, result.agreement) == (None, "no-verdict")
    assert result.network.insertion_loss == pytest.approx(
        0.023 * result.prediction.nominal[1], 1e-3
    )
    folder, _ = built(study, "csv,json")
    assert "predicted" in (folder / "tables/chart-raw-lot-1.csv").read_text()


def test_the_prediction_of_one_line_has_the_designs_feeds(study):
    alone = BESIDE.replace(LINES, "{length: 23 mm, file: 23.s2p}")
    study.write_text(alone.replace("band:", "length: 23 mm, feed: {loss: 1 dB}, band:"))
    results = iw.solve(study, jobs=1)
    (design,), (result,) = results.designs, results.measurements
    expected = 2 + 0.023 * design.analysis.worst_loss
    assert result.network.insertion_loss.max() == pytest.approx(expected, 1e-3)
    folder, _ = built(study, "md,json")
    assert "for the guide alone" not in (folder / "report.md").read_text()


def test_the_cache_and_check_notice_a_changed_file(study):
    iw.check(study, update=True, jobs=1)
    before = built(study)[1]
    data = study.parent / "6.s2p"
    data.write_bytes(data.read_bytes().replace(b"\n", b"\r\n"))
    assert iw.check(study, jobs=1).passed
    measure_again(study)
    after = built(study)[1]
    assert before["spec_sha256"] != after["spec_sha256"]
    assert before["measurements"] != after["measurements"]
    text = str(iw.check(study, jobs=1))
    assert "23.s2p: content" in text
    assert "measured loss at 1" in text


def test_diff_reads_the_file_as_it_was_committed(study):
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for command in (["init"], ["add", "."], [*author, "commit", "-m", "Measure"]):
        subprocess.run(["git", *command], cwd=study.parent, check=True, capture_output=True)
    assert not iw.diff(study, git="HEAD", jobs=1).changed
    measure_again(study)
    entries = iw.diff(study, git="HEAD", jobs=1).difference.entries
    assert {each.title for each in entries} == {"Lot <1>", "23.s2p"}


def test_watch_is_told_of_each_file_even_a_missing_one(study):
    (study.parent / "11.s2p").unlink()
    context, used = copy_context(), []
    context.run(before_use.set, used.append)
    with pytest.raises(iw.SpecError, match=r"lot\.yaml:4:.*cannot read '11\.s2p'"):
        context.run(iw.load_spec, study)
    assert {path.name for path in used} == {"lot.yaml", "6.s2p", "11.s2p", "23.s2p"}


def test_a_marker_names_a_point_or_a_fitted_number():
    fitted = {"material.permittivity": {"value": 11.5, "shares": {"noise": 0.25}}}
    lot = {"name": "Lot 1", "points": [{"frequency_ghz": 145, "n_eff": 1.6}], "fit": fitted}

    def text(value, **more):
        return value_text({"measurements": [lot]}, {"measurement": "lot 1", "value": value} | more)

    assert text("points.n_eff", at="145") == "1.6"
    assert text("fit.material.permittivity.value") == "11.5"
    assert text("fit.material.permittivity.shares.noise") == "0.25"
    with pytest.raises(ValueError, match="no key 'height'"):
        text("fit.height.value")


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        (ALONE.replace("    n_eff: 1.5\n", ""), "turns of phase cannot be counted"),
        (ALONE + "    fit: [height]", "a fit needs a design"),
        (ALONE + "    frequencies: [79 GHz]", "79 GHz is outside"),
        (ALONE.replace("11.s2p", "6.s2p"), "same data as '6.s2p'"),
        (ALONE.replace("11 mm", "6 mm").replace("23 mm", "6 mm"), "all have one length"),
        (ALONE.replace("11.s2p", "../11.s2p"), "outside the study"),
        (ALONE.replace("11.s2p", "."), "a folder"),
        (ALONE.replace("11.s2p", "lot.yaml"), r"lot\.yaml:1: 'measurements:' is not a number"),
        (BESIDE + "    n_eff: 1.5", "already gives the index"),
        (BESIDE + "    fit: [margin]", "changes neither the index nor the loss"),
        (BESIDE + "    fit: [layer.thickness]", "has no `layer`"),
        (BESIDE.replace("design: Line", "design: Lime"), "no design 'Lime'"),
        (BESIDE.replace("135-155", "76-81"), "the design's band is outside"),
        (BESIDE.replace(LINES, "{length: 6 mm, file: 6.s2p}") + "    fit: height", "one line"),
    ],
    ids=lambda text: text if "\n" not in text else "",
)
def test_a_mistake_in_the_spec_is_located(study, spec, cause):
    study.write_text(spec)
    with pytest.raises(iw.SpecError, match=cause) as caught:
        iw.load_spec(study)
    assert [problem.line > 0 for problem in caught.value.problems] == [True]


def test_files_that_do_not_belong_together_are_refused(study):
    data = study.parent / "11.s2p"
    text = data.read_text()
    for old, new, cause in (("R 50", "R75", "another reference"), ("Hz", "kHz", "share no freq")):
        data.write_text(text.replace(old, new))
        with pytest.raises(iw.SpecError, match=cause):
            iw.load_spec(study)


def test_a_file_over_the_limit_is_refused(study):
    with (study.parent / "11.s2p").open("r+b") as file:
        file.truncate(limits.MAX_DATA_BYTES + 1)
    with pytest.raises(iw.SpecError, match="over the limit of 20,000,000 bytes"):
        iw.load_spec(study)
