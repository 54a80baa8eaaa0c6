"""The design map, against designs that are solved in full."""

import numpy as np
import pytest

from imagewg_report.model.cross_section import Size
from imagewg_report.model.quantities import BAND_RULES
from imagewg_report.study.evaluate import Effort, evaluate
from imagewg_report.study.search.design_map import design_map


def test_the_map_agrees_with_full_solves_between_its_nodes(load):
    tolerances, wanted = {"width": "2 %", "height": "2 %"}, {"max_loss": "25 dB/m"}
    (design,) = load(band="80 GHz", tolerances=tolerances, requirements=wanted).designs
    found = design_map(design, [Size(design.width, design.height)], 1.05)
    signs = set()
    for row, column in np.random.default_rng(5).integers(10, 81, (6, 2)):
        full = evaluate(design, Size(found.width[column], found.height[row]), 1.05, Effort.FULL)
        worst, loss = full.worst_case, full.worst_loss
        margins = {rule.name: values[row, column] for rule, values in found.margins.items()}
        assert margins["single_mode_limit"] == pytest.approx(np.log(worst.high / 80e9), abs=0.015)
        assert margins["usable_from"] == pytest.approx(np.log(80e9 / worst.low), abs=0.015)
        assert margins["max_loss"] == pytest.approx(np.log(25 / loss), abs=0.05)
        assert found.loss[row, column] == pytest.approx(loss, rel=0.05)
        signs.add(min(margins.values()) > 0)
    assert signs == {True, False}


def test_the_map_ends_at_the_cover_and_holds_the_nearest_size(load):
    (design,) = load(band="80 GHz", cover={"height": "0.35 mm"}).designs
    found = design_map(design, [Size(design.width, design.height), Size(4e-4, 3e-4)], 1.05)
    assert found.height[-1] == pytest.approx(0.35e-3)
    assert found.width[0] < 4e-4
    assert np.isfinite(found.margins[BAND_RULES[0]]).all()
