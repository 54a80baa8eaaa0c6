"""The design map, against designs that are solved in full."""

import numpy as np
import pytest

from imagewg_report.model.assessment import Answer
from imagewg_report.model.cross_section import Size
from imagewg_report.study.evaluate import Effort, evaluate
from imagewg_report.study.search.design_map import design_map


def test_the_map_agrees_with_full_solves_between_its_nodes(load):
    tolerances, wanted = {"width": "2 %", "height": "2 %"}, {"max_loss": "25 dB/m"}
    (design,) = load(band="80 GHz", tolerances=tolerances, requirements=wanted).designs
    found = design_map(design, [Size(design.width, design.height)], 1.05)
    answers = set()
    with_a_loss = np.argwhere(np.isfinite(found.loss))
    for row, column in np.random.default_rng(5).choice(with_a_loss, 8):
        full = evaluate(design, Size(found.width[column], found.height[row]), 1.05, Effort.FULL)
        margins = {rule.name: values[row, column] for rule, values in found.margins.items()}
        worst, loss = full.worst_case, full.worst_loss
        assert margins["single_mode_limit"] == pytest.approx(np.log(worst.high / 80e9), abs=0.015)
        assert margins["usable_from"] == pytest.approx(np.log(80e9 / worst.low), abs=0.015)
        assert margins["max_loss"] == pytest.approx(np.log(25 / loss), abs=0.05)
        assert found.loss[row, column] == pytest.approx(loss, rel=0.05)
        assert found.regions[full.answer][row, column] > 0
        answers.add(full.answer)
    assert answers == {Answer.PASS, Answer.FAIL}


def test_the_map_reaches_towards_the_sizes_that_pass(load):
    """This rod is nearly the widest that passes, and the lowest."""
    (design,) = load(material="PTFE", width="5.4 mm", height="0.68 mm", band="57-64 GHz").designs
    found = design_map(design, [Size(design.width, design.height)], 1.05)
    assert design.width / found.width[0] > 2 > found.width[-1] / design.width
    assert found.height[-1] / design.height > 2 > design.height / found.height[0]
    assert (found.regions[Answer.PASS] > 0).any(axis=0).mean() > 2 / 3


def answer_on(found, width, height):
    place = abs(found.height - height).argmin(), abs(found.width - width).argmin()
    (answer,) = (each for each, region in found.regions.items() if region[place] > 0)
    return answer


@pytest.mark.parametrize(
    ("keys", "sizes"),
    [
        (
            {"material": {"permittivity": 9.8, "loss_tangent": 0.1}},
            {(0.85, 0.425): "pass", (0.95, 0.55): "fail"}
            | dict.fromkeys([(0.7, 0.35), (0.573, 0.4), (1.03, 0.32)], "no-verdict"),
        ),
        (
            {"material": "PTFE", "route": [{"bend": "90 deg", "radius": "3 mm"}]},
            {(2.3, 1.15): "no-verdict", (2.7, 1.35): "fail"},
        ),
    ],
    ids=["too lossy", "tight bend"],
)
def test_the_map_gives_a_designs_own_answer(load, keys, sizes):
    width, height = next(iter(sizes))
    (design,) = load(band="79 GHz", width=f"{width} mm", height=f"{height} mm", **keys).designs
    found = design_map(design, [Size(design.width, design.height)], 1.05)
    for (width, height), answer in sizes.items():
        assert evaluate(design, Size(width / 1e3, height / 1e3), 1.05, Effort.FULL).answer == answer
        assert answer_on(found, width / 1e3, height / 1e3) == answer


def test_the_map_ends_at_the_cover_and_holds_the_nearest_size(load):
    (design,) = load(band="80 GHz", cover={"height": "0.35 mm"}).designs
    found = design_map(design, [Size(design.width, design.height), Size(4e-4, 3e-4)], 1.05)
    assert found.height[-1] == pytest.approx(0.35e-3)
    assert found.width[0] < 4e-4
    assert all(np.isfinite(margins).all() for margins in found.margins.values())
