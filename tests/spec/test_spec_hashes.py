"""The hash of all that a spec means, and the hash of what the user's own files say."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from imagewg_report.spec import Band, catalogue, load_spec

CONFIGS = Path(__file__).parents[2] / "configs"
EXAMPLES = ["d-band-silicon", "edc-error", "ka-band-ptfe", "materials", "radar-alumina", "zhou1986"]

STUDY = """\
materials: [PTFE, {name: Alumina, loss_tangent: 7.4e-4}]
aspect_ratios: 1
designs:
  - {material: PTFE, band: W, ground: gold, tolerances: {width: 10 um}, requirements: {}}
"""


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_keeps_the_hash_in_its_baseline(name):
    baseline = json.loads((CONFIGS / f"{name}.baseline.json").read_text(encoding="utf-8"))
    assert load_spec(CONFIGS / f"{name}.yaml").sha256 == baseline["spec_sha256"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("ptfe", {"source": "reworded"}),
        ("ptfe", {"permittivity": 2.1, "loss_tangent": 1e-4}),
        ("alumina", {"source": "reworded", "loss_tangent": 1e-4}),
    ],
)
def test_a_catalogue_material_is_not_the_users_own(load, monkeypatch, name, change):
    before = load(STUDY)
    monkeypatch.setitem(catalogue._MATERIALS, name, replace(catalogue._MATERIALS[name], **change))
    after = load(STUDY)
    assert after.sha256 != before.sha256
    assert after.own_sha256 == before.own_sha256


def test_nor_are_a_metal_and_a_band(load, monkeypatch):
    before = load(STUDY)
    monkeypatch.setitem(catalogue.METALS, "gold", 4.1e7)
    monkeypatch.setitem(catalogue._BANDS, "w", Band(74e9, 112e9, "WR-10"))
    after = load(STUDY)
    assert after.designs[0].frequencies == (74e9, 93e9, 112e9)
    assert after.own_sha256 == before.own_sha256


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[PTFE", "[TPX"),
        ("7.4e-4", "7.5e-4"),
        ("7.4e-4", "7.4e-4, source: Our bench"),
        ("band: W", "band: E"),
        ("band: W", "band: W, frequencies: 94 GHz"),
        ("gold", "silver"),
        ("gold", "{metal: gold, roughness: 1 um}"),
        ("10 um", "11 um"),
        ("requirements: {}", "requirements: {max_worst_case_loss: 50 dB/m}"),
    ],
)
def test_an_edit_moves_both_hashes(load, old, new):
    before, after = load(STUDY), load(STUDY.replace(old, new))
    assert after.sha256 != before.sha256
    assert after.own_sha256 != before.own_sha256


def test_a_note_is_in_neither_hash(load, monkeypatch):
    before = load(STUDY)
    noted = replace(catalogue._MATERIALS["ptfe"], note="Grades differ.")
    monkeypatch.setitem(catalogue._MATERIALS, "ptfe", noted)
    after = load(STUDY)
    assert after.materials[0].note == "Grades differ."
    assert (after.sha256, after.own_sha256) == (before.sha256, before.own_sha256)
