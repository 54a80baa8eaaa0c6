"""Commas, digits and brackets from other keyboards, and where the marker under a mistake goes."""

import pytest

from imagewg_report.spec import Band, SpecError


@pytest.mark.parametrize(
    ("typed", "ratios"),
    [
        *(
            (typed, (1, 2))
            for typed in ("[1， 2]", "[1、2]", "[1；2]", "[1;2]", "[١، ٢]", "[１､２]")
        ),
        ("[1，2，3]", (1, 2, 3)),
        ("[1，2,3，]", (1, 2, 3)),
        ("[0.5，1]", (0.5, 1)),
        ("[０．５，１]", (0.5, 1)),
        ("[0。5，1/3]", (0.5, 1 / 3)),
        ("[٠٫٥]", (0.5,)),
        ("0，5", (0.5,)),
        ("\n  - 0，5\n  - 1,5", (0.5, 1.5)),
    ],
)
def test_a_list_is_read_as_meant(grid, typed, ratios):
    assert grid(aspect_ratios=typed).aspect_ratios == ratios


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "[1，2]",
            "[1،2]",
            "[1﹐2]",
            "[１，２]",
            "[１,２]",
            "[1,\u200b2]",
            "[0，5]",
            "[2，25，9，8]",
        ),
        *("[1,5；3]", "[&a 1，2]", "1，2", "1、2", "1；2", "１，２", "\n  - 1，2", "\n  - 1、2"),
    ],
)
def test_a_comma_with_two_readings_is_refused(grid, refusal, typed):
    assert "decimal comma" in refusal(grid, aspect_ratios=typed).message


@pytest.mark.parametrize(
    "typed", ["[77，79 GHz]", "77，79 GHz", "[77 GHz, 78，79 GHz]", "[76,5,77,5 GHz]"]
)
def test_two_frequencies_never_become_one(design, refusal, typed):
    assert "decimal comma" in refusal(design, frequencies=typed).message


def test_lists_of_names(grid):
    spec = grid(materials="[PTFE，Alumina、TPX]", modes="[Ey11，Ey21]", methods="[edc；vector]")
    assert [material.name for material in spec.materials] == ["PTFE", "Alumina", "TPX"]
    assert (len(spec.modes), spec.methods) == (2, ("edc", "vector"))


@pytest.mark.parametrize("typed", ["[76 GHz，81 GHz]", "[76， 81 GHz]", "７６〜８１ ＧＨｚ"])
def test_a_band(design, typed):
    assert design(band=typed).band == Band(76e9, 81e9)


def test_a_key_that_takes_one_number_has_one_reading(design):
    guide = design(height="0，8 mm", material="{permittivity: 9，8}")
    assert (guide.height, guide.material.permittivity) == (8e-4, 9.8)


@pytest.mark.parametrize("typed", ["说明，一.md", "[说明，一.md]"])
def test_text_and_file_names_keep_their_punctuation(grid, tmp_path, typed):
    (tmp_path / "study" / "说明，一.md").touch()
    spec = grid(documents=typed, designs="{name: 馈线：甲，乙, material: PTFE, band: W}")
    assert [path.name for path in spec.documents] == ["说明，一.md"]
    assert (spec.designs[0].name, spec.warnings) == ("馈线：甲，乙", ())


@pytest.mark.parametrize(
    ("text", "swap"),
    [
        ("materials: PTFE\naspect_ratios: ［1］", "'[' for '［'"),
        ("materials: PTFE\naspect_ratios: 【1，2】", "'[' for '【'"),
        ("materials：PTFE\naspect_ratios: 1", "': ' for '：'"),
        ("materials: PTFE\naspect_ratios：1\ntitle: A", "': ' for '：'"),
        ("materials：PTFE\naspect_ratios：1", "': ' for '：'"),
        ("designs: {material: PTFE，band: W}", "', ' for '，'"),
        ("designs: {material: PTFE, band：W}", "': ' for '：'"),
        ("designs: ｛material：PTFE｝", "'{' for '｛'"),
    ],
)
def test_punctuation_that_yaml_does_not_know_is_named(load, text, swap):
    with pytest.raises(SpecError) as caught:
        load(text)
    assert swap in str(caught.value)


def test_a_key_lost_inside_a_text_gets_a_warning(load):
    (warning,) = load("designs: {material: PTFE, band: W, name: Feed，length：50 mm}").warnings
    assert "is read as one text" in warning


def test_a_mistake_in_a_list_is_placed_at_its_own_entry(grid, refusal):
    problem = refusal(grid, materials="[PTFE， Alumnia]")
    assert (problem.line, problem.column) == (1, 19)


@pytest.mark.parametrize(
    ("name", "cells", "height", "carets"),
    [("氧化铝", 6, "1", 1), ("e\u0301e\u0301", 2, "1", 1), ("ｱﾙﾐﾅ", 4, "1 毫升", 6)],
)
def test_the_marker_counts_terminal_cells(load, refusal, name, cells, height, carets):
    problem = refusal(load, f"designs: {{name: {name}, height: {height}, material: 2, band: W}}")
    indent = len("designs: {name: ") + cells + len(", height: ")
    assert problem.excerpt.splitlines()[1] == "      | " + " " * indent + "^" * carets
