"""The catalogue, and the user's own materials."""

import re

import pytest

from imagewg_report.cli.materials import materials as list_materials
from imagewg_report.spec import ALIASES, CATALOGUE, Material, parse_material


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry.name)
def test_every_name_reaches_its_entry(entry):
    for name in (entry.name, *ALIASES[entry.name]):
        assert parse_material(name) is parse_material(name.upper()) is entry


@pytest.mark.parametrize("typed", ["PTFE", "[teflon]", "Teflon®", "{name: ptfe}", "{PTFE: }"])
def test_a_catalogue_material(grid, typed):
    source = "Goldsmith, Quasioptical Systems (as quoted)"
    ptfe = Material("PTFE", 2.07, 5.3e-4, None, (90e9, 270e9), source, from_catalogue=True)
    assert grid(materials=typed).materials == (ptfe,)


@pytest.mark.parametrize("typed", ["2.25", "[2.250]", "['2.25']", "{permittivity: 9/4}"])
def test_a_bare_number_is_a_permittivity(grid, typed):
    assert grid(materials=typed).materials == (Material("εr 2.25", 2.25),)


@pytest.mark.parametrize(
    "typed",
    [
        "{Alumina: 9.8, PTFE: 2.08}",
        "\n  - Alumina: 9.8\n  - PTFE: 2,08",
        "{Alumina: {permittivity: 9.8}, PTFE: 2.08}",
        "[{name: Alumina, permittivity: 9.8}, {Name: PTFE, Permittivity: 2.08}]",
    ],
)
def test_an_own_permittivity_inherits_nothing(grid, typed):
    assert grid(materials=typed).materials == (Material("Alumina", 9.8), Material("PTFE", 2.08))


@pytest.mark.parametrize(
    ("keys", "loss_tangent", "resistivity"),
    [
        ("loss_tangent: 1e-4", 1e-4, None),
        ("resistivity: 10 kohm cm", None, 100),
        ("resistivity: 10 kohm cm, loss_tangent: 1e-5", 1e-5, 100),
    ],
)
def test_a_catalogue_entry_takes_the_users_loss(grid, keys, loss_tangent, resistivity):
    (silicon,) = grid(materials=f"{{name: Si, {keys}}}").materials
    assert (silicon.name, silicon.permittivity) == ("Silicon", 11.68)
    assert (silicon.loss_tangent, silicon.resistivity) == (loss_tangent, resistivity)
    assert silicon.source.endswith("loss from the spec")


def test_high_resistivity_silicon_is_an_entry_of_its_own():
    silicon = parse_material("High-resistivity silicon")
    assert (silicon.permittivity, silicon.loss_tangent, silicon.resistivity) == (11.68, None, 100)
    assert parse_material("Silicon").loss_tangent == 6e-4


@pytest.mark.parametrize(
    ("typed", "loss_tangent", "resistivity"),
    [
        ("PEEK", None, None),
        ("{name: PEEK, loss_tangent: 4e-3}", 4e-3, None),
        ("{name: HR silicon, loss_tangent: 2e-5}", 2e-5, None),
        ("{name: HR silicon, resistivity: 5 kohm cm}", None, 50),
    ],
)
def test_the_users_loss_replaces_the_catalogues(design, typed, loss_tangent, resistivity):
    material = design(material=typed).material
    assert (material.loss_tangent, material.resistivity) == (loss_tangent, resistivity)


@pytest.mark.parametrize(
    ("listed", "loss_tangent"), [("measured_at: 100 GHz", None), ("loss_tangent: 1e-5", 1e-5)]
)
def test_conduction_counts_once_through_a_listed_material(load, listed, loss_tangent):
    spec = load(
        f"materials: {{name: Silicon, {listed}}}\n"
        "designs: {band: W, material: {name: Silicon, resistivity: 10 kohm cm}}"
    )
    assert spec.designs[0].material.loss_tangent == loss_tangent


def test_a_note_stays_while_it_applies(design):
    assert "2e-3 at 140 GHz" in design(material="Rexolite").material.note
    assert design(material="{name: Rexolite, loss_tangent: 2e-3}").material.note is None
    assert "3.87" in design(material="{name: Fused silica, loss_tangent: 1e-3}").material.note


def test_the_materials_command_lists_entries_with_no_loss_tangent(capsys):
    list_materials()
    printed = capsys.readouterr().out
    assert re.search(r"(?m)^PEEK +3\.12 +unknown +60 GHz", printed)
    assert re.search(r"(?m)^High-resistivity silicon +11\.68 +10 kΩ·cm", printed)
    assert "Fused quartz: NIST measured" in printed


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("Alumnia", "Did you mean 'Alumina'?"),
        ("{name: Unobtainium}", "its permittivity"),
        ("{name: 20}", "no material '20'"),
        ("{loss_tangent: 1e-4}", "no permittivity"),
        ("{name: A, permitivity: 3}", "Did you mean 'permittivity'?"),
        ("{permitivity: 3}", "Did you mean 'permittivity'?"),
        ("{eps_r: 3}", "Did you mean 'permittivity'?"),
        ("{n: 3.42}", "Did you mean 'permittivity'?"),
        ("{name: A, permittivity: 3, tan_delta: 1e-4}", "Did you mean 'loss_tangent'?"),
        ("{name: A, permittivity: 3, loss_tangent: 2}", "from 0 to 1"),
        ("\n  - PTFE\n  - teflon", "on line 2 and on line 3"),
        ("\n  A: 2\n  A: 3", "on line 2 and on line 3"),
    ],
)
def test_a_doubtful_material_is_refused(grid, refusal, typed, remedy):
    assert remedy in refusal(grid, materials=typed).message


@pytest.mark.parametrize(
    ("typed", "permittivity"),
    [
        ("Alumina 99.5 %", 9.8),
        ("alumina 99.5%", 9.8),
        ("Alumina", 9.7),
        ("5880", 2.2),
        ("teflon", 2.1),
        ("4.5", 4.5),
        ("{name: Glass, permittivity: 6}", 6),
        ("{name: Alumina 99.5 %, loss_tangent: 1e-3}", 9.8),
    ],
)
def test_a_design_looks_in_the_spec_before_the_catalogue(load, typed, permittivity):
    spec = load(
        "materials: {Alumina 99.5 %: 9.8, 5880: 2.2, PTFE: 2.1}\n"
        f"designs: {{band: W, material: {typed}}}"
    )
    assert spec.designs[0].material.permittivity == permittivity
    assert spec.aspect_ratios == ()


def test_a_name_that_fits_two_materials_is_refused(grid, refusal):
    problem = refusal(grid, materials="{A-1: 2, A_1: 3}", designs="{band: W, material: a1}")
    assert "could be 'A-1' or 'A_1'" in problem.message


def test_a_faulty_material_is_not_also_reported_as_unknown(grid, refusal):
    problem = refusal(grid, materials="{Mine: 0.5}", designs="{band: W, material: Mine}")
    assert problem.line == 1
