"""A design's housing, and the standard waveguides."""

import csv
from pathlib import Path

import pytest

import imagewg_report as iw
from imagewg_report.model.inputs import Band, Housing
from imagewg_report.model.parameters import Tolerance
from imagewg_report.spec import catalogue

ROD = "designs:\n  - material: Alumina\n    width: 0.8 mm\n    height: 0.4 mm\n    band: W\n"
HOUSING = "housing: {width: 2 mm, height: 1 mm}"
WAVEGUIDES = (Path(__file__).parents[1] / "data/waveguides.csv").read_text().splitlines()


@pytest.fixture
def design(write_spec):
    def load(*lines):
        return iw.load_spec(write_spec(ROD + "".join(f"    {line}\n" for line in lines))).designs[0]

    return load


def test_a_housing_takes_its_tolerances_in_either_place(design):
    found = design(
        "housing: {width: 4 mm ± 50 um, height: 2 mm, damped: true}",
        "tolerances: {housing_height: 2 %}",
    )
    assert (found.kind, found.housing) == ("housed", Housing(4e-3, 2e-3, damped=True))
    assert found.tolerances.housing_width == Tolerance(50e-6)
    assert found.tolerances.housing_height == Tolerance(0.02, relative=True)
    assert design(HOUSING, "sheet: {thickness: 50 um, material: PTFE}").kind == "insulated"


@pytest.mark.parametrize(
    ("lines", "line", "words"),
    [
        (["housing: {width: 0.7 mm, height: 1 mm}"], 6, "`housing` is too narrow .* by 0.1 mm"),
        (["layer: {thickness: 0.7 mm}", HOUSING], 7, "`housing` is too low .* by 0.1 mm"),
        (["housing: {width: 0.82 ± 0.05 mm, height: 1 mm}"], 6, "at a corner .* too narrow"),
        (["housing: {width: 2 mm, height: 0.41 mm ± 5 %}"], 6, "at a corner .* too low"),
        (["housing: {width: 2 mm}"], 6, "'height' is missing"),
        ([HOUSING, "route: [{bend: 90 deg, radius: 1 mm}]"], 7, "does not clear the `housing`"),
        ([HOUSING, "cover: {height: 2 mm}"], 7, "has its own lid"),
        ([HOUSING, "trough: {width: 2 mm, depth: 1 mm}"], 7, "has its own walls"),
        ([HOUSING, "neighbour: {gap: 1 mm}"], 7, "holds one rod"),
        (["trough: {width: 2 mm, depth: 1 mm}", "cover: {height: 1 mm}"], 7, "give a `housing`"),
        (["tolerances: {housing_width: 5 um}"], 6, "the design has no housing"),
    ],
)
def test_an_impossible_housing_is_refused_at_its_line(design, lines, line, words):
    with pytest.raises(iw.SpecError, match=f"(?s):{line}:.*{words}"):
        design(*lines)


def test_a_sweep_cannot_close_the_housing_on_the_rod(write_spec):
    sweep = "sweeps: [{vary: housing.height, values: [0.3, 1 mm]}]"
    with pytest.raises(iw.SpecError, match="`housing` is too low"):
        iw.load_spec(write_spec(f"{ROD}    {HOUSING}\n{sweep}\n"))


@pytest.mark.parametrize("row", list(csv.DictReader(WAVEGUIDES)), ids=lambda row: row["name"])
def test_each_name_of_a_waveguide_gives_its_band_and_its_size(row):
    others = row["also"].split()
    chinese = [name.replace("R", "BJ") for name in others if name.startswith("R")]
    band = Band(float(row["from_ghz"]) * 1e9, float(row["to_ghz"]) * 1e9, row["name"])
    for name in (row["name"], *others, *chinese):
        guide = catalogue.parse_waveguide(name)
        assert catalogue.parse_band(name) == band
        size = float(row["width_mm"]), float(row["height_mm"])
        assert (1e3 * guide.width, 1e3 * guide.height) == pytest.approx(size, rel=1e-12)
