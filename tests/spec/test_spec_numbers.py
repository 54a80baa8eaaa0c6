"""Numbers, units and lists as people type them."""

import pytest

from imagewg_report.spec import SpecError, parse_aspect_ratio, parse_length


@pytest.mark.parametrize(
    "typed",
    [
        *("2e-4", "2E-04", "2.0e-4", "0.0002", ".0002", "0,0002", '"2e-4"', "+2e-4", "2e−4"),
        *("2×10^-4", "2 x 10-4", "2·10⁻⁴", "2*10**-4", "0.02 %", "200 ppm", "1/5000", "２e-４"),
    ],
)
def test_a_number_in_any_notation(design, typed):
    layer = f"\n      thickness: 1 um\n      loss_tangent: {typed}"
    assert design(layer=layer).layer.loss_tangent == 2e-4


@pytest.mark.parametrize(
    ("typed", "value"), [("9,8", 9.8), ('"9.8"', 9.8), ("010", 10), ("10²", 100), ("9.", 9)]
)
def test_a_permittivity_is_decimal(grid, typed, value):
    assert grid(materials=f"\n  - permittivity: {typed}").materials[0].permittivity == value


@pytest.mark.parametrize(
    "typed",
    [
        *("1", "0.9", "-3", "1001", "1e999", ".nan", ".inf", "nan", "0x10", "true", "1/0", "[9.8]"),
        *("9.8 ± 0.2", "9.4-9.9", "9.8.1", "9 8", "3²", "2½", "9.8-j0.002", "~9.8", "1:30"),
    ],
)
def test_an_impossible_permittivity_is_refused(grid, refusal, typed):
    problem = refusal(grid, materials=f"\n  - name: A\n    permittivity: {typed}")
    assert (problem.line, problem.column) == (3, 19)
    assert problem.message.startswith("permittivity: ")


@pytest.mark.parametrize(
    "typed",
    [
        *("0.7mm", "0.7 MM", "0,7 mm", "0,700 mm", "700 µm", "700 μm", "700um", "700 microns"),
        *("0.07 cm", "7e-4 m", "700 000 nm", "0.7\u00a0mm", "0.7 millimetres", "0.7 ㎜", "0.7 mm."),
    ],
)
def test_a_length_in_any_unit(design, typed):
    assert design(height=typed).height == 7e-4


@pytest.mark.parametrize("mils", ["1", "27.56", "31", "0.3", "123.456"])
def test_units_convert_exactly(mils):
    microns = f"{float(mils) * 25.4:.6f}"
    sizes = [f"{mils} mil", f"{mils}e-3 in", f"{microns} um", f"{microns}e-3 mm"]
    assert {parse_length(size) for size in sizes} == {float(f"{microns}e-6")}


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("0.35", "has no unit"),
        ("1,000 um", "thousands separator or a decimal comma"),
        ("1.000,5 um", "not a number"),
        ("1 1/2 in", "known unit"),
        ("3 GHz", "known unit"),
        ("0.35 mm ± 0.01", "'0.01' has no unit"),
        ("0 mm", "above zero"),
        ("-1 mm", "above zero"),
        ("", "no value"),
    ],
)
def test_a_doubtful_length_is_refused(design, refusal, typed, cause):
    assert cause in refusal(design, height=typed).message


@pytest.mark.parametrize("typed", ["77GHz", "77 ghz", "0.077 THz", "77000 MHz", "7.7e10 Hz"])
def test_a_frequency_in_any_unit(design, typed):
    assert design(frequencies=typed).frequencies == (77e9,)


@pytest.mark.parametrize(
    ("typed", "ohm_metres"),
    [
        *(
            (text, 100)
            for text in ("10 kohm cm", "10 kΩ·cm", "10 KOhm-cm", "1e4 ohm.cm", "100 Ω m")
        ),
        ("20 Mohm cm", 2e5),
        ("20 mohm cm", 2e-4),
    ],
)
def test_a_resistivity_keeps_milli_and_mega_apart(design, typed, ohm_metres):
    assert design(material=f"{{name: Si, resistivity: {typed}}}").material.resistivity == ohm_metres


@pytest.mark.parametrize("typed", ["10000", "10 ohm", "10 ohm/cm", "20 MOHM CM"])
def test_a_resistivity_needs_a_clear_unit(design, refusal, typed):
    problem = refusal(design, material=f"{{name: Si, resistivity: {typed}}}")
    assert "Give the unit" in problem.message


@pytest.mark.parametrize(
    ("typed", "ratios"),
    [
        ("1", (1,)),
        ("0,5", (0.5,)),
        ("[1/2, 3/2]", (0.5, 1.5)),
        ("[.5, '2']", (0.5, 2)),
        ("[1,2,3]", (1, 2, 3)),
        ("[4,2,1]", (4, 2, 1)),
        ("[0.5,1]", (0.5, 1)),
        ("[1,1.5]", (1, 1.5)),
        ("[1/2,3/2]", (0.5, 1.5)),
        ("\n  - 1,5\n  - 2,5", (1.5, 2.5)),
        ("{from: 0.1, to: 0.5, count: 5}", (0.1, 0.2, 0.3, 0.4, 0.5)),
        ("{from: 0.25, to: 4, count: 5, spacing: log}", (0.25, 0.5, 1, 2, 4)),
        ("[9, {from: 1, to: 2, count: 2}]", (9, 1, 2)),
    ],
)
def test_aspect_ratios(grid, typed, ratios):
    assert grid(aspect_ratios=typed).aspect_ratios == ratios


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("[2:1]", "a/b = 2, or width to height, which is a/b = 1"),
        ("4x1", "a/b = 4, or width to height, which is a/b = 2"),
        ("[0]", "half the width over the height"),
        ("[-1]", "half the width over the height"),
        ("[square]", "half the width over the height"),
        ("[0.5 1 2]", "not a number"),
        ("0.5, 1, 2", "Put a list in brackets"),
        ("1,5", "decimal comma"),
        ("[1, 2, 1.0]", "given twice"),
        ("[2, {from: 1, to: 3, count: 3}]", "given twice"),
        ("{from: 2, to: 1, count: 3}", "low to high"),
        ("{from: 1, to: 2}", "'count' is missing"),
        ("{from: 1, to: 2, count: 2.5}", "whole number"),
        ("{from: 1, to: 2, count: 3, spacing: lgo}", "Did you mean 'log'?"),
        ("\n  - 1\n  -", "entry is empty"),
    ],
)
def test_doubtful_aspect_ratios_are_refused(grid, refusal, typed, cause):
    assert cause in refusal(grid, aspect_ratios=typed).message


@pytest.mark.parametrize(
    "keys",
    [
        {"aspect_ratios": "[1,5]"},
        {"aspect_ratios": "[1, 1,5, 2]"},
        {"aspect_ratios": "[1,5,2,25]"},
        {"aspect_ratios": "{from: 1,5, to: 2, count: 3}"},
        {"materials": "[2,25]"},
        {"materials": "{name: A, permittivity: 9,8}"},
        {"materials": "{Alumina: 9,8}"},
        {"materials": "{name: Alumina 99,5 %, permittivity: 9.8}"},
        {"designs": "{material: PTFE, band: W, frequencies: [76,5 GHz, 80 GHz]}"},
        {"designs": "{material: PTFE, band: W, height: 0,35 mm}"},
    ],
)
def test_a_decimal_comma_inside_brackets_is_named(grid, refusal, keys):
    assert "decimal comma" in refusal(grid, **keys).message


def test_each_decimal_comma_is_reported(grid):
    with pytest.raises(SpecError, match=r"(?s)Write 1\.5, .*Write 2\.5, "):
        grid(aspect_ratios="[1,5, 2,5]")


def test_a_comma_inside_braces_may_separate_thousands(design, refusal):
    assert "1000 um if" in refusal(design, layer="{thickness: 1,000 um}").message


def test_the_command_line_parsers_give_the_remedy():
    assert parse_aspect_ratio("3/2") == 1.5
    with pytest.raises(ValueError, match="half the width"):
        parse_aspect_ratio("2:1")
    with pytest.raises(ValueError, match="Give the unit"):
        parse_length("0.35")
