"""One declaration is enough for a new result or input, and the docs list every key."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import imagewg_report as iw
from imagewg_report.compare import reading
from imagewg_report.compare.comparer import compare
from imagewg_report.compare.sentences import headlines, to_text
from imagewg_report.documents.values import value_text
from imagewg_report.model.results_file import FILE
from imagewg_report.model.results_file.declaration import ByName, Column, Key, ListOf, Record
from imagewg_report.model.results_file.input_keys import INPUTS
from imagewg_report.model.results_file.result_keys import POINT
from imagewg_report.report.sections import all_tables
from imagewg_report.spec import CheckOptions

FEED = "designs: [{name: Feed, material: Alumina, width: 0.8 mm, height: 0.4 mm, band: 76-81 GHz}]"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    spec = tmp_path_factory.mktemp("declared") / "study.yaml"
    spec.write_text(FEED)
    return iw.solve(spec)


@pytest.fixture
def declare(monkeypatch):
    def add(record, name, key):
        monkeypatch.setitem(record.keys, name, key)
        reading._model.cache_clear()

    yield add
    reading._model.cache_clear()


def reread(content):
    return reading.parse_results(json.dumps(content).encode(), Path("results.json"))


def differences(old, new):
    return headlines(compare(reread(old), reread(new), CheckOptions()))


def test_one_declaration_adds_a_result(results, declare):
    before = results.to_dict()
    column = Column("propagation", "Half wave, mm", 3)
    key = Key("half wave at {}", "mm", lambda p: p.guide_wavelength / 2, factor=10, column=column)
    declare(POINT, "half_wave_mm", key)

    old, new = results.to_dict(), results.to_dict()
    point = new["designs"][0]["vector"]["points"][0]
    assert point["half_wave_mm"] == pytest.approx(point["guide_wavelength_mm"] / 2, rel=1e-7)
    assert reread(new) == new
    assert compare(before, new, CheckOptions()).unchecked == ("half_wave_mm",)
    marker = {"design": "Feed", "value": "vector.points.half_wave_mm", "at": "76"}
    assert float(value_text(new, marker)) == pytest.approx(point["half_wave_mm"], rel=1e-3)
    table = all_tables(results)["propagation-feed"]
    assert table.headings[-1].html == "Half wave, mm"
    assert table.csv.splitlines()[0].endswith(",half_wave_mm")

    point["half_wave_mm"] *= 1.0005
    assert differences(old, new) == []
    point["half_wave_mm"] *= 1.1
    (line,) = differences(old, new)
    assert re.fullmatch(r"Feed: half wave at 76 GHz [\d.]+ → [\d.]+ mm \(\+10 %\)", line)


def test_a_key_that_a_design_lacks_is_in_no_file_and_no_table(results, declare):
    before, table = results.to_dict(), all_tables(results)["loss-feed"]
    key = Key("x at {}", "dB", lambda _: None, optional=True, column=Column("loss", "X", 3))
    declare(POINT, "x_db", key)
    assert results.to_dict() == before
    assert all_tables(results)["loss-feed"] == table


def test_one_record_adds_a_part_of_a_design(results, declare):
    before = results.to_dict()
    part = Record(high_ghz=Key("upper edge", "GHz", "high"))
    declare(INPUTS, "part", Key(source="band", kind=part, optional=True))
    assert differences(before, results.to_dict()) == ["Feed: upper edge none → 81 GHz"]
    assert differences(results.to_dict(), before) == ["Feed: upper edge 81 GHz → none"]


def test_no_limit_no_lower_edge_and_a_mode_of_any_rank(old, new):
    vector = new["designs"][0]["vector"]
    vector.update(single_mode_limit_ghz=None, usable_from_ghz=0.0, worst_case_limit_ghz=None)
    vector["cutoffs_ghz"]["odd7"] = 300.0
    vector["tolerances"]["width"]["limit_shift_ghz"] *= 2
    text = "\n".join(to_text(compare(old, reread(new), CheckOptions())))
    assert re.search(r"single-mode limit [\d.]+ GHz → none, usable from [\d.]+ → 0.00 GHz", text)
    assert "cut-off of odd7, GHz" in text
    assert "shift of the limit by width" in text


def test_a_designs_warnings_hold_those_about_its_inputs(results):
    spec = replace(results.spec, design_warnings=(("Feed", "Ours."), ("Other", "Theirs.")))
    (design,) = replace(results, spec=spec).to_dict()["designs"]
    assert design["warnings"] == [*results.designs[0].remarks, "Ours."]


def names(kind):
    if isinstance(kind, Record):
        for name, key in kind.keys.items():
            yield from (name, *names(key.kind))
    elif isinstance(kind, ListOf):
        yield from names(kind.record)
    elif isinstance(kind, ByName):
        yield from names(kind.each.kind)


def test_the_docs_list_every_key():
    page = (Path(__file__).parents[2] / "docs/results.md").read_text(encoding="utf-8")
    declared = set(names(FILE))
    assert {"ex_share", "plus_um", "delay_ps"} < declared
    assert declared - set(re.findall(r"`(\w+)`", page)) == set()
