"""Designs and their parts."""

import pytest

from imagewg_report.spec import Band, Ground, Layer, Requirements, Tolerances


def test_the_defaults(design):
    guide = design()
    assert guide.name == "Design 1"
    assert guide.frequencies == (75e9, 92.5e9, 110e9)
    assert guide.ground == Ground("copper", 5.813e7, 0)
    assert (guide.width, guide.layer, guide.margin) == (None, None, 0.05)
    assert (guide.tolerances, guide.requirements) == (Tolerances(), Requirements(False, None))


@pytest.mark.parametrize("typed", ["WR-10", "WR10", "wr 10", "W", "W-band", "w band", "WR–10"])
def test_a_band_by_name(design, typed):
    assert design(band=typed).band == Band(75e9, 110e9, "WR-10")


@pytest.mark.parametrize(
    "typed",
    [
        *("{from: 76 GHz, to: 81 GHz}", "[76 GHz, 81 GHz]", "76-81 GHz", "76 GHz – 81 GHz"),
        *("76 to 81 GHz", "76..81GHz", "76,0-81,0 GHz", "7.6e-2 THz - 81 GHz"),
    ],
)
def test_a_band_by_its_edges(design, typed):
    assert design(band=typed).band == Band(76e9, 81e9)


@pytest.mark.parametrize("typed", ["94 GHz", "94-94 GHz", "{from: 94 GHz, to: 0.094 THz}"])
def test_one_frequency_is_a_band(design, typed):
    guide = design(band=typed)
    assert (guide.band, guide.frequencies) == (Band(94e9, 94e9), (94e9,))


@pytest.mark.parametrize(
    ("typed", "ground"),
    [
        ("Aluminum", Ground("aluminium", 3.816e7, 0)),
        ("{metal: gold, roughness: 0.4 um}", Ground("gold", 4.098e7, 4e-7)),
        ("{roughness: 0}", Ground("copper", 5.813e7, 0)),
        ("{conductivity: 5.8e7}", Ground(None, 5.8e7, 0)),
        ("58 MS/m", Ground(None, 5.8e7, 0)),
    ],
)
def test_the_ground(design, typed, ground):
    assert design(ground=typed).ground == ground


@pytest.mark.parametrize(
    ("typed", "layer"),
    [
        ("{thickness: 5 um}", Layer(5e-6, 1, 0)),
        ("{thickness: 5 um, permittivity: 3}", Layer(5e-6, 3, None)),
        ("{thickness: 0}", None),
    ],
)
def test_only_air_is_taken_to_be_lossless(design, typed, layer):
    assert design(layer=typed).layer == layer


def test_lossy_air_gets_a_warning_in_each_design_that_has_it(load):
    spec = load(
        "x-glue: &glue {thickness: 10 um, loss_tangent: 0.02}\n"
        "designs:\n"
        "  - {name: A, material: PTFE, band: W, layer: *glue}\n"
        "  - {name: B, material: PTFE, band: W, layer: *glue}\n"
        "  - {name: C, material: PTFE, band: W, layer: {<<: *glue, permittivity: 1}}\n"
        "  - {name: D, material: PTFE, band: W, layer: {thickness: 1 um, loss_tangent: 0}}\n"
    )
    (warning,) = spec.warnings
    assert warning.startswith("study.yaml:1: The layer has a loss_tangent but no permittivity")
    assert [len(spec.warnings_for(name)) for name in "ABCD"] == [1, 1, 0, 0]
    assert spec.designs[0].layer == Layer(1e-5, 1, 0.02)


@pytest.mark.parametrize("typed", ["10 um", "±10 µm", "+/- 0.01 mm", "2 %", "±2%"])
def test_a_tolerance_is_absolute_or_a_per_cent(design, typed):
    guide = design(height="0.5 mm", tolerances=f"{{height: {typed}}}")
    assert guide.tolerances.height.of(guide.height) == pytest.approx(1e-5)


@pytest.mark.parametrize("typed", ["5 um", "100 %"])
def test_a_layer_may_vanish_within_its_tolerance(design, typed):
    guide = design(layer="{thickness: 5 um}", tolerances=f"{{layer_thickness: {typed}}}")
    assert guide.tolerances.layer_thickness.of(5e-6) == 5e-6


@pytest.mark.parametrize("typed", ["30 dB/m", "0.3 dB/cm", "0.762 dB/in"])
def test_requirements(design, typed):
    wanted = design(requirements=f"{{single mode: yes, max-loss: {typed}}}").requirements
    assert wanted == Requirements(True, 30)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"width": "1 mm"}, "a width but no height"),
        ({"width": "1 mm", "height": "1 mm", "aspect_ratio": 1}, "both a width and an aspect"),
        ({"width": "700 mm", "height": "350 um"}, "Check the two units"),
        ({"band": "{from: 81 GHz, to: 76 GHz}"}, "high to low"),
        ({"band": "81-76 GHz"}, "high to low"),
        ({"band": "{from: 76 GHz, to: 81}"}, "has no unit"),
        ({"band": "{from: 76 GHz}"}, "lacks an edge"),
        ({"band": "{name: W, to: 90 GHz}"}, "both a name and edges"),
        ({"band": "[76 GHz, 78 GHz, 81 GHz]"}, "two edges"),
        ({"band": "WR-11"}, "WR-10 or W"),
        ({"ground": "coper"}, "Did you mean 'copper'?"),
        ({"ground": "{conductivity: 58}"}, "58 MS/m"),
        ({"ground": "{metal: gold, conductivity: 4e7}"}, "both a metal and a conductivity"),
        ({"layer": "5 um"}, "{thickness: ...}"),
        ({"layer": "{permittivity: 3}"}, "'thickness' is missing"),
        ({"height": "1 mm", "tolerances": "{height: 1 mm}"}, "as large as the height"),
        ({"tolerances": "{width: 100 %}"}, "as large as the width"),
        ({"tolerances": "{width: 10}"}, "has no unit"),
        ({"tolerances": "{width: -10 um}"}, "only one side"),
        ({"tolerances": "{permittivity: 2}"}, "must stay above 1"),
        ({"tolerances": "{layer_thickness: 1 um}"}, "has no layer"),
        ({"layer": "{thickness: 1 um}", "tolerances": "{layer_thickness: 2 um}"}, "larger than"),
        ({"requirements": "{max_loss: 30}"}, "has no unit"),
        ({"requirements": "{max_loss: }"}, "has no value"),
        ({"requirements": "{single_mode: maybe}"}, "true or false"),
        ({"margin": 5}, "a per cent or a fraction"),
    ],
)
def test_a_faulty_design_is_refused(design, refusal, keys, cause):
    assert cause in refusal(design, **keys).message


def test_two_designs_may_not_share_a_name(load, refusal):
    text = "designs:\n" + "  - {name: Feed, material: PTFE, band: W}\n" * 2
    assert "on line 2 and on line 3" in refusal(load, text).message


@pytest.mark.parametrize(
    ("keys", "guess"),
    [
        ({"material": "{permittivity: 3, tc_permittivity: 1e-4}"}, None),
        ({"material": "{permittivity: 3, permeability: 1}"}, None),
        ({"requirements": "{min_loss: 1 dB/m}"}, None),
        ({"requirements": "{max_los: 1 dB/m}"}, "max_loss"),
        ({"height_mm": "1"}, "height"),
    ],
)
def test_only_a_likely_key_is_suggested(design, refusal, keys, guess):
    remedy = refusal(design, **keys).message.splitlines()[1]
    assert remedy.startswith(f"Did you mean '{guess}'" if guess else "The keys here are")
