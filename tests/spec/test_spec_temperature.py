"""Temperatures, coefficients and a yield, as people type them."""

import re

import pytest

import imagewg_report as iw
from imagewg_report.model.inputs import Temperature
from imagewg_report.spec.parsing.quantities import parse_coefficient, parse_temperature

ROD = "designs:\n  - width: 0.7 mm\n    height: 0.35 mm\n    band: 76-81 GHz\n"
THERMAL = "material: {permittivity: 9.8, permittivity_tempco: 120 ppm/K, expansion: 7 ppm/K}"
WARM = THERMAL, "temperature: -40 to 105 C"


@pytest.fixture
def design(write_spec):
    def read(*lines):
        return iw.load_spec(write_spec(ROD + "".join(f"    {x}\n" for x in lines))).designs[0]

    return read


@pytest.mark.parametrize(
    "text",
    re.split(
        r"\|",
        "-40 °C|−40°C|-40 ℃|-40 ºC|-40 ˚C|-40C|-40 degC|-40 deg. C|-40 degrees Celsius|233.15 K"
        "|233,15 kelvin|233.15 °K|-40 °F|-40 ℉|-40 degF|-40 Fahrenheit",
    ),
)
def test_spellings_of_a_temperature(text):
    assert parse_temperature(text) == -40


@pytest.mark.parametrize(
    "text",
    re.split(
        r"\|",
        "18 ppm/K|+18 ppm/°C|18ppm/℃|18 ppm / degC|18 PPM/C|18 ppm per K|18 ppm·K⁻¹"
        "|18 ppm K-1|18 ppm"
        "|10 ppm/°F|18e-6/K|1.8e-5 1/K|18 × 10⁻⁶ K⁻¹|0.0018 %/K|18 µm/(m·K)|18 um/m/K|18 µm/m-°C"
        "|10 µin/in/°F|1.8e-5",
    ),
)
def test_spellings_of_a_coefficient(text):
    assert parse_coefficient(text) == 18e-6


@pytest.mark.parametrize(
    "text",
    re.split(
        r"\|",
        "{from: -40 °C, to: 221 °F}|{from: -40, to: 105 C}|-40 to 105 °C|-40..+105 C|-40 ~ 105℃"
        "|−40 °C – 105 °C|233.15-378.15 K|[-40, 105 °C]",
    ),
)
def test_spellings_of_a_range(design, text):
    assert design(THERMAL, f"temperature: {text}").temperature == Temperature(-40, 105)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("material: Alumina", WARM[1]), "`permittivity_tempco` and `expansion` under `material`"),
        ((*WARM, "ground: silver"), "`resistivity_tempco` and `expansion` under `ground`"),
        ((*WARM, "layer: {thickness: 5 um, material: Epoxy, expansion: 0}"), "o` under `layer`"),
        ((THERMAL, "temperature: 0"), "has no unit"),
        ((THERMAL, "temperature: 85 deg"), "not a temperature"),
        ((THERMAL, "temperature: -40 K"), "out of range"),
        ((THERMAL, "temperature: 4 K"), "resistivity tempco gives a factor of -0.147"),
        ((THERMAL, "temperature: 105 to -40 C"), "from high to low"),
        ((THERMAL, "temperature: {to: 85 C}"), "'from' is missing"),
        ((*WARM, "cover: {height: 0.35 mm}"), "at an end of the `temperature`"),
        (("material: {permittivity: 9.8, expansion: 7}",), "has no unit"),
        ((THERMAL, "length: 1 m", "requirements: {max_phase_drift: 9 deg}"), "a `temperature`"),
        ((THERMAL, "requirements: {min_yield: 99 %}"), "needs `tolerances`"),
        ((THERMAL, "distribution: uniform"), "needs `tolerances`"),
        ((THERMAL, "requirements: {min_yield: 100 %}"), "under 100 %"),
        ((THERMAL, "requirements: {min_yield: 99}"), "such as 99 %"),
    ],
)
def test_a_mistake_is_located(design, lines, message):
    with pytest.raises(iw.SpecError, match=r"yaml:\d+:\d+") as error:
        design(*lines)
    assert str(error.value).count(message) == 1


def test_air_needs_no_coefficients_and_a_metals_own_replace_the_catalogues(design):
    found = design(*WARM, "layer: {thickness: 5 um}", "ground: {metal: gold, expansion: 5 ppm/K}")
    assert (found.ground.resistivity_tempco, found.ground.expansion) == (0.0034, 5e-6)
