"""A design's goal and range of shapes: how they are typed, and what is refused."""

import pytest


@pytest.mark.parametrize("key", ["optimise", "optimize", "Optimise"])
def test_the_goal_takes_both_spellings(design, key):
    assert design(**{key: "Loss"}).optimise == "loss"


def test_the_new_goals_default_to_shapes_that_can_be_made(design):
    assert design().searched_shapes is None
    assert design(optimise="bandwidth").searched_shapes == (0.25, 4)
    assert design(aspect_ratio="{from: 2/5, to: 2.5}").searched_shapes == (0.4, 2.5)
    assert design(aspect_ratio="{from: 2, to: 2}") == design(aspect_ratio=2)


def test_only_a_goal_or_range_that_changes_the_search_changes_the_hash(load):
    keys = ("", ", optimise: confinement", ", optimise: loss", ", aspect_ratio: {from: 1, to: 2}")
    hashes = [load(f"designs: [{{material: PTFE, band: W{each}}}]").sha256 for each in keys]
    assert hashes[0] == hashes[1]
    assert len(set(hashes)) == 3


SIZE = {"width": "2 mm", "height": "1 mm"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"optimise": "los"}, "not a choice here"),
        ({**SIZE, "optimise": "confinement"}, "nothing to optimise"),
        ({"material": 2.1, "optimise": "loss"}, "the rod has no `loss_tangent`"),
        ({"sheet": "{thickness: 9 um, permittivity: 2}", "optimise": "loss"}, "the sheet has no"),
        ({"aspect_ratio": "{from: 2, to: 1}"}, "runs from high to low"),
        ({"aspect_ratio": "{from: 1, to: 101}"}, "out of range"),
        ({"aspect_ratio": "{from: 1}"}, "is missing"),
        ({"aspect_ratio": "{from: 1, to: 2, count: 3}"}, "unknown key"),
        ({"aspect_ratio": "[1, 2]"}, "expected one value"),
        ({**SIZE, "aspect_ratio": "{from: 1, to: 2}"}, "both a width and an aspect ratio"),
    ],
)
def test_what_cannot_be_searched_is_refused(design, refusal, keys, words):
    assert words in str(refusal(design, **keys))
