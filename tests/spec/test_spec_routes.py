"""A design's route: how it is typed, and what is refused."""

import math

import pytest

import imagewg_report as iw
from imagewg_report.model.route import Bend, Straight

ROD = "designs:\n  - material: Alumina\n    width: 0.8 mm\n    height: 0.4 mm\n    band: W\n"


@pytest.fixture
def design(write_spec):
    def load(*lines):
        return iw.load_spec(write_spec(ROD + "".join(f"    {line}\n" for line in lines))).designs[0]

    return load


@pytest.mark.parametrize(
    ("angle", "degrees"),
    [("90 deg", 90), ("90°", 90), ("−45º", -45), ("+22.5 Degrees", 22.5), ("1 rad", 57.29577951)],
)
def test_an_angle_takes_the_usual_spellings(design, angle, degrees):
    route = design(f"route: [{{Straight: 2 cm}}, {{bend: {angle}, radius: 4000 um}}]").route
    assert route == (Straight(0.02), Bend(pytest.approx(math.radians(degrees)), 0.004))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (("route: [{bend: 90, radius: 4 mm}]",), "has no unit"),
        (("route: [{bend: 0 deg, radius: 4 mm}]",), "out of range"),
        (("route: [{bend: 400 deg, radius: 4 mm}]",), "out of range"),
        (("route: [{bend: 90 deg}]",), "no `radius`"),
        (("route: [{radius: 4 mm}]",), "no `straight` and no `bend`"),
        (("route: [{straight: 1 mm, bend: 9 deg}]",), "both `straight` and `bend`"),
        (("route:", "  - {straight: 1 mm}", "  - {bend: 9 deg, radius: 0.4 mm}"), "clear the rod"),
        (
            ("trough: {width: 2 mm, depth: 1 mm}", "route: [{bend: 9 deg, radius: 0.9 mm}]"),
            "clear the `trough`",
        ),
        (("tolerances: {width: 5 %}", "route: [{bend: 9 deg, radius: 0.41 mm}]"), "`tolerances`"),
        (("route: [{straight: 1 mm}]", "length: 1 mm"), "both a `route` and a `length`"),
        (("requirements: {max_insertion_loss: 3 dB}",), "needs a `length` or a `route`"),
        (("length: 1 mm", "requirements: {max_insertion_loss: -3 dB}"), "positive"),
        (("route: [{straight: 1 mm}]", "neighbour: {gap: 1 mm, length: 2 mm}"), "`route`"),
        (("route: []",), "empty"),
        ((f"route: [{', '.join(['{straight: 1 mm}'] * 201)}]",), "200"),
        ((f"route: [{', '.join(f'{{bend: 1 deg, radius: {r} m}}' for r in range(1, 14))}]",), "12"),
    ],
)
def test_a_bad_route_is_refused_at_its_line(design, lines, words):
    with pytest.raises(iw.SpecError) as caught:
        design(*lines)
    (problem,) = caught.value.problems
    assert words in problem.message
    assert problem.line == 5 + len(lines)
