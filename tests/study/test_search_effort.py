"""The shortcuts of the searches, against the same searches without them."""

import pytest

from imagewg_report.model.cross_section import Size
from imagewg_report.physics import vector
from imagewg_report.physics.vector.core import crossings
from imagewg_report.study.design import band_edges
from imagewg_report.study.search.sizing.constraints import Constraints


@pytest.mark.parametrize(("ratio", "windows"), [(1.2, 1), (1.169, 1), (0.7, 0)])
def test_strides_find_the_windows_that_single_steps_do(monkeypatch, ratio, windows):
    guide = vector.Guide(2.3, ratio, sheet_thickness=0.7, sheet_permittivity=3)
    found = vector.guided_ranges(guide, "odd1", draft=True)
    monkeypatch.setattr(crossings, "_STRIDE", 1)
    assert found == vector.guided_ranges(guide, "odd1", draft=True)
    assert len(found) == windows


def test_larger_rods_spare_solves_and_change_no_margin(load, monkeypatch):
    tolerances = {"width": "3 %", "layer_thickness": "50 %"}
    (design,) = load(layer={"thickness": "20 um"}, tolerances=tolerances).designs
    sizes = [Size(width * 1e-3, 0.4e-3) for width in (0.9, 0.89, 0.7, 0.88, 0.69, 1.0)]
    solves, edge = [], band_edges.edge
    monkeypatch.setattr(band_edges, "edge", lambda *args: solves.append(args) or edge(*args))

    def fresh():
        return Constraints.of(design, 1.05, 0.01, ()).drafts

    alone = [fresh().upper_margin(size) for size in sizes]
    every = len(solves)
    assert list(map(fresh().upper_margin, sizes)) == alone
    assert len(solves) - every < every
