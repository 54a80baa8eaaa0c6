"""The charts of the other guides and of pairs, and vector modes of any rank, through their CSVs."""

import csv
import io
import math

import numpy as np
import pytest

import imagewg_report as iw
from imagewg_report.figures import draw_figures
from imagewg_report.physics import vector
from imagewg_report.report.sections import all_tables, figure_tasks
from imagewg_report.report.toolkit import mode_captions
from imagewg_report.report.toolkit.resources import TEMPLATES
from imagewg_report.report.toolkit.style import mode_pen
from imagewg_report.study.chart_data.field_maps import field_maps
from imagewg_report.study.cutoffs import vector_limits
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.solve import solve_study

SPEC = """
materials: [2.25]
aspect_ratios: [1]
modes: [Ey11, odd3]
methods: [edc, vector]
report: {omit: [geometry, patterns, permittivity]}
designs:
  - name: strip
    material: 2.3
    width: 2.4 mm
    height: 1 mm
    band: 60 GHz
    sheet: {thickness: 0.7 mm, permittivity: 3}
  - name: slabs
    material: 2
    width: 2 mm
    height: 1 mm
    band: 50-65 GHz
    cover: {height: 1 mm}
    neighbour: {gap: 2 mm, length: 10 mm}
    requirements: {max_crosstalk: -30 dB}
  - name: trapped
    material: 2.1
    width: 2 mm
    height: 1 mm
    band: 80 GHz
    trough: {width: 3.2 mm, depth: 1.5 mm}
"""
STRIP_GHZ_PER_B = 65.734


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    path = tmp_path_factory.mktemp("charts") / "study.yaml"
    path.write_text(SPEC, encoding="utf-8")
    return solve_study(iw.load_spec(path), Runner(jobs=1), curves=True)


@pytest.fixture(scope="module")
def figures(results):
    assert not results.failures
    return draw_figures(figure_tasks(results), Runner(1))


def rows(figure):
    return list(csv.DictReader(io.StringIO(figure.csv.lstrip("\ufeff"))))


def curve(figure, series, x, y):
    found = [(row[x], row[y]) for row in rows(figure) if row["series"] == series and row[y]]
    return np.array(found, dtype=float).T


def test_edc_is_drawn_for_no_other_kind_of_guide(figures):
    for design in ("strip", "slabs", "trapped"):
        for chart in ("ruler", "operating-line", "across-band"):
            figure = figures[f"{chart}-{design}"]
            assert "EDC" not in figure.csv + figure.svg + figure.caption


def test_a_strips_mode_comes_and_goes_on_every_chart(figures):
    """Edge elements find odd1 guided at B = 1.3 and 1.6, but not at 1 or 2.5."""
    marks = {row["mark"]: row["frequency_ghz"] for row in rows(figures["ruler-strip"])}
    ghz, n_eff = curve(figures["across-band-strip"], "odd1", "frequency_ghz", "n_eff")
    edges = [
        curve(figures["operating-line-strip"], name, "aspect_ratio", "B")
        for name in ("odd1", "odd1 ends")
    ]
    for start, stop in (
        [float(marks[name]) / STRIP_GHZ_PER_B for name in ("odd1", "odd1 ends")],
        ghz[[0, -1]] / STRIP_GHZ_PER_B,
        [np.interp(1.2, *edge) for edge in edges],
    ):
        assert 1 < start < 1.3 < 1.6 < stop < 2.5
    assert edges[0][0].min() > 1  # a narrower strip has no higher mode
    surface = curve(figures["across-band-strip"], "surface wave", "frequency_ghz", "n_eff")
    assert n_eff[[0, -1]] == pytest.approx(np.interp(ghz[[0, -1]], *surface), abs=1e-3)


def test_the_read_out_of_a_strip_agrees_with_the_exact_count(figures, chromium):
    from playwright.sync_api import sync_playwright

    chart = figures["operating-line-strip"].readout
    (low, high), (bottom, top) = chart["ratios"], chart["frequencies"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.add_script_tag(path=TEMPLATES / "report.js")
        for ratio, B in ((0.8, 1.5), (1.2, 0.9), (1.2, 1.5), (1.2, 2.3), (2, 2.3)):
            place = [math.log(ratio / low, high / low), (B - bottom) / (top - bottom)]
            text = page.evaluate("(all) => describe(...all)", [chart, *place])
            guide = vector.Guide(2.3, ratio, sheet_thickness=0.7, sheet_permittivity=3)
            expected = "even1, odd1" if vector.count_modes(guide, B)["odd"] else "even1 alone"
            assert text.endswith(f"Guided: {expected}.")


def test_the_chart_of_a_rod_that_touches_its_cover_is_the_slabs(figures):
    ratios, B = curve(figures["operating-line-slabs"], "vector limit", "aspect_ratio", "B")
    np.testing.assert_allclose(B, 1 / ratios, rtol=1e-3)


def test_the_chart_of_a_trapped_guide_ends_at_the_wall(figures):
    ratios, _ = curve(figures["operating-line-trapped"], "odd1", "aspect_ratio", "B")
    assert ratios.max() == pytest.approx(1.6)


def test_the_fields_reach_into_the_troughs_wall_and_stop_at_the_cover(figures):
    trapped = rows(figures["fields-trapped"])
    in_wall = [
        row for row in trapped if float(row["x_over_b"]) > 1.6 and float(row["y_over_b"]) < 1.5
    ]
    assert {float(row["even1_ey"]) for row in in_wall} == {0}
    heights = [float(row["y_over_b"]) for row in rows(figures["fields-slabs"])]
    assert 0.99 < max(heights) < 1


def test_a_dominant_mode_that_is_bound_only_above_the_limit_has_a_field():
    guide = vector.Guide(9.8, 0.875, 0.025, 3, trough_half_width=0.875, trough_depth=1.5)
    limits = vector_limits(guide, 1.05)
    dominant, _ = field_maps(guide, limits, 0.9, 0.95)
    assert dominant.frequency > limits.single_mode_limit


def test_the_gap_chart_passes_through_the_designs_own_values(results, figures):
    analysis, figure = results.designs[1].analysis, figures["gap-slabs"]
    for place, series in ((0, "50 GHz"), (-1, "65 GHz")):
        lengths = curve(figure, series, "gap_mm", "coupling_length_mm")
        expected = 1e3 * analysis.across_band.coupling_length[place]
        assert np.interp(2, *lengths) == pytest.approx(expected, rel=0.01)
    crosstalk = curve(figure, "50 GHz", "gap_mm", "crosstalk_db")
    assert np.interp(1e3 * analysis.min_gap, *crosstalk) == pytest.approx(-30, abs=0.1)
    assert all(label in figure.svg for label in ("design", "least gap", "allowed", "even", "odd"))
    assert "gap-strip" not in figures


def test_a_mode_chart_draws_or_names_every_mode(figures):
    (figure,) = (each for name, each in figures.items() if name.startswith("mode-chart-"))
    assert {"odd1", "odd2", "even2", "odd3"} <= {row["series"] for row in rows(figure)}
    counts = vector.count_modes(vector.Guide(2.25, 5), figure.readout["frequencies"][1])
    assert f"out: odd4 to odd{counts['odd']} and even3 to even{counts['even']}." in figure.caption
    assert figure.readout["vector"]["incomplete"] == ["even2", "odd3"]


def test_a_listed_mode_is_tabulated_and_drawn_or_said_to_be_absent(results, figures):
    assert "odd3" in all_tables(results)["cutoffs-vector"].csv
    for chart in ("ruler", "operating-line", "across-band"):
        assert "odd3" in figures[f"{chart}-slabs"].svg
    assert "Not guided in this range: odd3." in figures["operating-line-strip"].caption


def test_each_vector_mode_has_its_own_colour():
    names = [f"{symmetry}{rank}" for symmetry in ("even", "odd") for rank in range(1, 40)]
    assert len({mode_pen(name).colour for name in names}) == len(names)


def test_a_caption_joins_only_unbroken_runs_of_modes():
    text = mode_captions.missing(("odd3", "odd5", "odd6", "odd7", "even8", "even9"))
    assert text.endswith(": odd3, odd5 to odd7, even8 and even9.")
