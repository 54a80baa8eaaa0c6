"""A mapping in place of a spec's file."""

import itertools
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pytest

import imagewg_report as iw
from imagewg_report.study.execution.task_key import task_key

GRID = {"materials": ["PTFE"], "aspect_ratios": [1]}
FEED = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "76-81 GHz"}


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def problems(mapping):
    with pytest.raises(iw.SpecError) as raised:
        iw.load_spec(mapping)
    return raised.value.problems


def test_a_mapping_gives_the_results_of_the_equal_file(write_spec):
    file = write_spec("""
        title: Feed
        materials: [PTFE, {name: Mine, permittivity: 9.8, loss_tangent: 1e-5}]
        aspect_ratios: [0.5, 1]
        designs: [{material: Mine, width: 0.8 mm, height: 0.4 mm, band: [76, 81 GHz]}]
    """)
    mine = {"name": "Mine", "permittivity": np.float32(9.8), "loss_tangent": 1e-5}
    mapping = {
        "title": "Feed",
        "materials": ("PTFE", MappingProxyType(mine)),
        "aspect_ratios": np.array([0.5, 1]),
        "designs": [FEED | {"material": np.str_("Mine"), "band": (np.int64(76), "81 GHz")}],
    }
    assert iw.solve(mapping).to_dict() == iw.solve(file).to_dict()


@pytest.mark.parametrize(
    "ratios",
    [
        range(1, 4),
        np.arange(1, 4),
        np.linspace(1, 3, 3, dtype=np.float32),
        [np.array(1.0), Fraction(4, 2), "3"],
        (ratio for ratio in (1, 2, 3)),
        {"from": 1, "to": np.float64(3), "count": np.int8(3)},
    ],
)
def test_numbers_may_come_in_any_form(ratios):
    assert iw.load_spec(GRID | {"aspect_ratios": ratios}).aspect_ratios == (1, 2, 3)


@pytest.mark.parametrize(
    "text",
    ["null", "~", "no", "1.10", "a: b #1", "*x", "[a, b]", 'a"b\\n', "!!set x", "氧，b：c 🙂"],
)
def test_text_stays_text(text):
    spec = iw.load_spec(GRID | {"title": text, "notes": f"{text}\n---\nmaterials: [x]"})
    assert (spec.title, spec.notes) == (text, f"{text}\n---\nmaterials: [x]")
    assert spec.warnings == ()


@pytest.mark.parametrize(
    ("mapping", "key", "words"),
    [
        ({"designs": [FEED, FEED | {"width": 0.8}]}, "designs[1].width", "'0.8' has no unit"),
        ({"designs": [{"layr": {}} | FEED]}, "designs[0].layr", "Did you mean 'layer'?"),
        ({"designs": [{"material": "PTFE"}]}, "designs[0]", "'band' is missing"),
        ({"designs": [FEED | {"cover": {"height": "x"}}]}, "designs[0].cover.height", "number"),
        (GRID | {"materials": ["PTFE", "PTEF"]}, "materials[1]", "no material 'PTEF'"),
        (GRID | {"aspect_ratios": [1, 1]}, "aspect_ratios[1]", "on aspect_ratios[0] and"),
        (GRID | {"aspect_ratios": [np.nan]}, "aspect_ratios[0]", "number"),
        (GRID | {"aspect_ratios": {1, 2}}, "aspect_ratios", "no order"),
        (GRID | {"materials": [2 - 1j]}, "materials[0]", "type complex"),
        (GRID | {"title": "a\x1b[2J"}, "title", "control character"),
        (GRID | {"report": {1: 2}}, "report", "not text"),
        (GRID | {"<<": {"title": "x"}}, "<<", "unknown key"),
        (GRID | {"extends": "../base.yaml"}, "extends", "outside"),
        ({}, None, "nothing to study"),
    ],
)
def test_an_error_names_the_keys_path(mapping, key, words):
    (problem,) = problems(mapping)
    assert (problem.key, problem.file, problem.line) == (key, None, None)
    assert words in problem.message
    assert str(problem).startswith(key or "there is")


def test_a_mapping_with_no_end_is_refused():
    loop = dict(GRID)
    loop["report"] = loop
    assert "nesting" in problems(loop)[0].message
    assert "limit" in problems(GRID | {"aspect_ratios": itertools.count(1)})[0].message


def test_a_warning_names_the_keys_path():
    (warning,) = iw.load_spec({"designs": [FEED | {"frequencies": ["7 GHz"]}]}).warnings
    assert warning.startswith("designs[0].frequencies[0]: The spot frequency 7 GHz")


def test_a_mapping_extends_a_file(write_spec):
    write_spec("materials: [PTFE]\naspect_ratios: [1]", "base.yaml")
    spec = iw.load_spec({"extends": Path("base.yaml"), "aspect_ratios": [2]})
    assert (spec.materials[0].name, spec.aspect_ratios) == ("PTFE", (2,))


def test_the_recorded_yaml_is_the_same_study(write_spec):
    spec = iw.load_spec({"notes": "a\nb: 'c'", "designs": [FEED]})
    assert iw.load_spec(write_spec(spec.sources[0].text)).sha256 == spec.sha256


def test_a_mapping_is_built_and_compared():
    built = iw.build(GRID, formats="json")
    assert repr(built) == f"<Build: {Path('output/untitled')}, 1 file>"
    assert not iw.diff(built.folder / "results.json", GRID).changed
    found = iw.diff(GRID, GRID | {"aspect_ratios": [1, 2]})
    assert repr(found) == "<DiffResult: the old mapping → the new mapping, 1 difference>"
    assert found.files == ()


@pytest.mark.parametrize("load", [dict, iw.load_spec])
def test_what_needs_a_file_says_so(load, tmp_path):
    with pytest.raises(ValueError, match="needs a spec's file"):
        iw.check(load(GRID), update=True)
    with pytest.raises(ValueError, match="needs a file"):
        iw.diff(load(GRID), git="HEAD")
    assert not list(tmp_path.iterdir())


def test_results_print_on_one_line(write_spec):
    results = iw.solve(
        GRID | {"designs": [FEED | {"material": 9.8, "requirements": {"max_loss": "1 dB/m"}}]}
    )
    (design,) = results.designs
    checked = iw.check(write_spec("materials: 2.25\naspect_ratios: 1"), update=True)
    shown = [results, results.spec, *results.cases, design, design.vector, design.vector.points]
    assert all(len(repr(each)) < 110 for each in [*shown, checked, checked.difference])
    assert "a requirement is not met" in repr(results)
    assert "fails max_loss" in repr(design)


def test_a_cache_key_has_what_a_short_repr_leaves_out():
    one, other = (iw.load_spec(GRID | {"aspect_ratios": [ratio]}) for ratio in (1, 2))
    assert repr(one) == repr(other)
    assert task_key(partial(print, [one])) != task_key(partial(print, [other]))
