"""Following edges over a/b, on functions whose breaks are known."""

import numpy as np
import pytest

from imagewg_report.study.chart_data.edge_tracing import Trace

NODES = (2 ** (np.arange(-3, 4) / 3)).tolist()
RATIOS = np.geomspace(0.5, 2, 400)


def test_a_smooth_edge_needs_no_more_solves():
    trace = Trace(lambda ratio: (1 / ratio,), NODES, ceiling=4)
    assert list(trace.solved) == NODES
    assert trace.curves(RATIOS)[0].y == pytest.approx(1 / RATIOS)


def test_nothing_is_interpolated_across_a_jump():
    trace = Trace(lambda ratio: (3.0,) if ratio < 1.1 else (1.0, 1.5, 3.0), NODES, ceiling=4)
    assert trace.breaks == pytest.approx([1.1], rel=0.005)
    assert set(trace.curves(RATIOS)[0].y.round(9)) == {1, 3}
    assert np.isnan(trace.curves(np.array(trace.breaks))[0].y).all()


def test_an_edge_ends_where_its_mode_is_never_guided():
    def window(ratio):
        return (2 - (ratio - 0.9) ** 0.5, 2 + (ratio - 0.9) ** 0.5) if ratio > 0.9 else ()

    start, stop = Trace(window, NODES, ceiling=4).curves(RATIOS)
    assert np.isnan(start.y[RATIOS < 0.895]).all()
    guided = RATIOS > 0.905
    assert stop.y[guided] == pytest.approx(2 + (RATIOS[guided] - 0.9) ** 0.5, rel=0.01)
