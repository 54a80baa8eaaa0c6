"""A line between two feeds, from the spec to results.json, the Touchstone files and scikit-rf."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
import skrf

import imagewg_report as iw
from imagewg_report.model.cross_section import Size
from imagewg_report.study.design import feed
from imagewg_report.study.evaluate import Effort, evaluate
from imagewg_report.study.search.advice import advise

TEXT = (Path(__file__).parents[1] / "data/feeds.csv").read_text().splitlines()
ROWS = [{key: float(value) for key, value in row.items()} for row in csv.DictReader(TEXT)]
ROD = {"width": "0.8 mm", "height": "0.4 mm"}
POINTED = {"waveguide": "WR-12", "tip": {"length": "4 mm", "width": 0}}
ALUMINA = {"material": {"permittivity": 9.8, "loss_tangent": 3e-4}, "band": "76-81 GHz"}


def lossless(row, band):
    def sizes(prefix, **more):
        keys = {"width": f"{prefix}width", "height": f"{prefix}height"} | more
        return {side: f"{row[f'{key}_mm']} mm" for side, key in keys.items()}

    shape = {"waveguide": sizes("waveguide_")}
    shape |= {"tip": sizes("tip_end_", length="tip_length")} if row["tip_length_mm"] else {}
    shape |= {"horn": sizes("horn_", length="horn_length")} if row["horn_length_mm"] else {}
    material = {"permittivity": row["permittivity"], "loss_tangent": 0}
    keys = {"material": material, "ground": 1e20, "feed": shape, "band": band, **sizes("")}
    keys |= {"housing": sizes("housing_")} if row["housing_width_mm"] else {}
    keys |= {"length": f"{row['between_mm']} mm"} if row["between_mm"] else {}
    return keys | {"frequencies": f"{row['ghz']} GHz"}


@pytest.fixture
def judge(load):
    def judge(effort=Effort.FULL, **keys):
        (design,) = load(**ALUMINA | ROD | keys).designs
        return evaluate(design, Size(design.width, design.height), 1.05, effort)

    return judge


@pytest.fixture
def mismatch(tmp_path):
    """A lossless feed with |S11| = 0.3 and a delay of 20 ps, as a file and in scikit-rf."""

    def at(frequency):
        through = np.sqrt(0.91) * np.exp(-2j * np.pi * frequency.f * 20e-12)
        s = [[[0.3, t], [t, -0.3 * t / t.conj()]] for t in through]
        return skrf.Network(frequency=frequency, s=s, z0=50)

    at(skrf.Frequency(75, 82, 8, "GHz")).write_touchstone(str(tmp_path / "launch.s2p"))
    return at


@pytest.mark.parametrize("row", [ROWS[2], ROWS[9]])
def test_a_reference_feed(analyse, row):
    (point,) = analyse(**lossless(row, f"{row['ghz']} GHz"))["vector"]["points"]
    assert point["feed_loss_db"] == pytest.approx(-row["s21_db"], abs=point["feed_error_db"])
    assert 10 ** (-point["feed_return_loss_db"] / 20) == pytest.approx(row["s11"], abs=0.003)


@pytest.mark.parametrize("row", ROWS[13:15])
def test_the_open_pair_lies_within_the_ripple(analyse, row):
    (point,) = analyse(**lossless(row, "76-81 GHz"))["vector"]["points"]
    assert abs(point["insertion_loss_db"] + row["s21_db"]) < point["ripple_db"] < 3


def test_the_housed_pair_and_its_resonances(judge):
    keys = lossless(ROWS[15], "76-81 GHz")
    with pytest.warns(iw.GuideWarning):
        s = iw.ImageGuide(**keys).network(skrf.Frequency(76, 81, 2, "GHz"))
    for row, found in zip(ROWS[15:], s, strict=True):
        assert found.s_db[0, 1, 0] == pytest.approx(row["s21_db"], abs=0.05)
        assert found.s_deg[0, 1, 0] == pytest.approx(row["s21_deg"], abs=3)
        assert found.s_mag[0, 0, 0] == pytest.approx(row["s11"], abs=0.01)

    keys |= {"ground": "copper", "requirements": {"max_insertion_loss": "3 dB"}}
    with pytest.warns(iw.GuideWarning):
        dense = iw.ImageGuide(**keys).network(skrf.Frequency(76, 81, 2001, "GHz"))
    dip = -dense.s_db[:, 1, 0].min()
    assert dip > 20
    for effort in Effort:
        found = judge(effort, **keys)
        assert dip - 0.01 < found.worst_insertion_loss
        assert not found.requirements["max_insertion_loss"]


def test_a_resonance_far_narrower_than_the_step_is_found():
    def notch(hertz):
        return (1 - 1 / (1 + 1j * (hertz - 0.4321) / 1e-4))[:, None, None]

    assert abs(notch(feed.resonances(notch, np.linspace(0, 1, 21)))).min() < 0.2


def test_a_limit_within_the_ripple_has_no_verdict(judge):
    keys = {"feed": POINTED, "length": "60 mm"}
    value = next(v for q, v in judge(**keys).values.items() if q.key == "insertion_loss")
    low, high = value.extreme(-1), value.extreme(1)
    assert low + 0.05 < value.number < high - 0.05
    answers = {low - 0.01: "fail", low + 0.01: "no-verdict", high - 0.01: "no-verdict"}
    for limit, answer in (answers | {high + 0.01: "pass"}).items():
        for effort in (Effort.COARSE, Effort.FULL):
            found = judge(effort, **keys, requirements={"max_insertion_loss": f"{limit} dB"})
            assert found.answer == answer


def test_the_card_says_why_a_limit_is_in_doubt(load, judge, tmp_path):
    keys = {"feed": POINTED, "length": "60 mm"}
    limit = {"min_return_loss": f"{judge(**keys).worst_return_loss - 0.1} dB"}
    spec = load(**ALUMINA | ROD | keys, requirements=limit)
    iw.build(spec, tmp_path / "out", formats=["html", "json"], jobs=1)
    (design,) = json.loads((tmp_path / "out/results.json").read_text())["designs"]
    assert design["answer"] == "no-verdict"
    assert design["requirements"] == {"min_return_loss": {"passed": False}}
    page = (tmp_path / "out/report.html").read_text()
    assert "Its limit on return loss lies within the feeds’ error estimate and ripple." in page


def test_a_file_is_cascaded_as_scikit_rf_does(load, mismatch, tmp_path):
    line = ALUMINA | ROD | {"length": "30 mm", "trough": {"width": "3 mm", "depth": "1 mm"}}
    spec = load(**line, name="A", feed={"file": "launch.s2p"})
    iw.build(spec, tmp_path / "out", formats=["csv", "json"], jobs=1)
    whole, one = (skrf.Network(tmp_path / f"out/touchstone/{n}.s2p") for n in ("a", "a-feed"))
    launch = mismatch(whole.frequency)
    expected = launch ** iw.ImageGuide(**line).network(whole.frequency) ** launch.flipped()
    np.testing.assert_allclose(whole.s, expected.s, atol=1e-4)
    np.testing.assert_allclose(one.s, mismatch(one.frequency).s, atol=1e-5)

    vector = json.loads((tmp_path / "out/results.json").read_text())["designs"][0]["vector"]
    assert vector["worst_return_loss_db"] == pytest.approx(-expected.s_db[:, 0, 0].max(), abs=1e-3)
    rows = list(csv.DictReader((tmp_path / "out/tables/budget-a.csv").read_text().splitlines()))
    assert [row["segment"] for row in rows] == ["Feed", "1", "Feed", "Echoes", "Total"]
    *parts, total = (float(row["total_db"]) for row in rows)
    assert sum(parts) == pytest.approx(total, abs=1e-4)
    assert total == pytest.approx(-expected.s_db[:, 1, 0].min(), abs=1e-3)


def test_a_changed_file_fails_the_check(load, mismatch, tmp_path):
    spec = load(**ALUMINA | ROD, length="30 mm", feed={"file": "launch.s2p"})
    iw.check(spec, update=True, jobs=1)
    assert iw.check(spec.path, jobs=1).passed
    mismatch(skrf.Frequency(75, 82, 9, "GHz")).write_touchstone(str(tmp_path / "launch.s2p"))
    assert "launch.s2p" in str(iw.check(spec.path, jobs=1))


def test_the_worst_case_has_the_echo_at_its_worst_phase(judge, mismatch):
    keys = {"band": "78 GHz", "length": "120.3 mm", "feed": {"file": "launch.s2p"}}
    keys["requirements"] = {"min_return_loss": "1 dB", "max_insertion_loss": "9 dB"}
    built = [judge(**keys, height=f"{um} um") for um in np.linspace(395, 405, 41)]
    found = judge(**keys, tolerances={"height": "5 um"})
    least = min(each.worst_return_loss for each in built)
    assert least - 0.1 < found.worst_case_return_loss <= least
    assert min(built[n].worst_return_loss for n in (0, 20, 40)) > least + 0.1
    most = max(each.worst_insertion_loss for each in built)
    assert most <= found.worst_case_insertion_loss < most + 0.05


def test_an_allowance_is_added_twice(analyse):
    bare, fed = (analyse(length="50 mm", **more) for more in ({}, {"feed": {"loss": "0.4 dB"}}))
    for key in ("worst_insertion_loss_db", "worst_case_insertion_loss_db"):
        assert fed["vector"][key] == pytest.approx(bare["vector"][key] + 0.8)
    assert "worst_return_loss_db" not in fed["vector"]


def test_a_feeds_file_gives_way_to_another_designs_line(tmp_path):
    design = ALUMINA | ROD | {"length": "5 mm", "feed": {"loss": "1 dB"}}
    spec = {"designs": [design | {"name": name} for name in ("A", "A feed")]}
    iw.build(spec, tmp_path / "out", formats=["csv"], jobs=1)
    names = {path.stem for path in (tmp_path / "out/touchstone").iterdir()}
    assert names == {"a", "a.feed", "a-feed", "a-feed-feed"}


def test_a_sized_rod_passes_when_built_and_few_feeds_are_solved(judge):
    keys = {"feed": POINTED, "length": "60 mm", "requirements": {"max_insertion_loss": "2.5 dB"}}
    before = feed.solution.cache_info().misses
    (result,) = iw.solve({"designs": [ALUMINA | keys]}, jobs=1, cache=False).designs
    assert feed.solution.cache_info().misses - before <= 5
    assert result.answer == "pass"
    assert judge(**keys, width=f"{result.size.width} m", height=f"{result.size.height} m").passed


def test_advice_tries_usual_shapes_and_quotes_no_loss_above_the_rods_own(judge, monkeypatch):
    tall = Size(0.582e-3, 0.838e-3)  # a search likes such a rod, but it is hard to feed
    monkeypatch.setattr("imagewg_report.study.search.advice.nearest_size", lambda *_, **__: tall)

    def advised(limit):
        keys = {"length": "30 mm", "requirements": {"max_insertion_loss": limit}}
        found = judge(feed=POINTED | {"tip": {"length": "4 mm", "width": "0.1 mm"}}, **keys)
        assert not found.passed
        return found, advise(found, 1.05)

    assert advised("1.1 dB")[1].offer.passed
    found, advice = advised("0.5 dB")
    least = float(re.search(r"least loss found is ([\d.]+)", str(advice.notices[-1]))[1])
    assert 0.5 < least <= found.narrowest.value.extreme(1) + 0.01


def test_warnings_and_unknown_values(analyse):
    keys = ALUMINA | ROD | {"band": "78 GHz", "frequencies": ["45 GHz", "78 GHz"]}
    found = analyse(**keys, feed=POINTED | {"waveguide": "WR-19"})
    assert "overmoded from 62.781 GHz" in " ".join(found["warnings"])
    assert [each["feed_loss_db"] is None for each in found["vector"]["points"]] == [True, False]

    thin = keys | {"width": "0.3 mm", "height": "0.15 mm", "length": "1 m", "feed": POINTED}
    found = analyse(**thin, requirements={"min_return_loss": "1 dB"})
    assert "The feed could not be solved" in " ".join(found["warnings"])
    assert (found["answer"], found["verdict"]) == ("fail", "weakly-guided")
    assert found["requirements"] == {"min_return_loss": {"passed": False}}
