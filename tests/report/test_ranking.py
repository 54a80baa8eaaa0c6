"""Designs that share a band, and the design map, as the report shows them."""

import csv
import io
import re

import pytest

import imagewg_report as iw
from imagewg_report.report.sections import ranking

LOSSY = {"permittivity": 9.8, "loss_tangent": 1e-3}
ROD = {"width": "0.7 mm", "height": "0.35 mm", "band": "80 GHz"}
DESIGNS = [
    ROD | {"name": "Lossy", "material": LOSSY},
    ROD | {"name": "Unknown", "material": 9.8},
    {"name": "<Sized>", "material": "PTFE", "band": "80 GHz", "aspect_ratio": 1},
    ROD | {"name": "Weak", "material": "PTFE", "width": "1 mm"},
    ROD | {"name": "Elsewhere", "material": LOSSY, "band": "81 GHz"},
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ranking")
    iw.build({"designs": DESIGNS}, folder, formats="html,csv", jobs=1)
    return lambda name: (folder / name).read_text(encoding="utf-8-sig")


def test_only_designs_that_pass_are_ranked(built):
    rows = list(csv.DictReader(io.StringIO(built("tables/ranking-80-ghz.csv"))))
    assert [(row["rank"], row["design"], row["passed"]) for row in rows] == [
        ("1", "<Sized>", "pass"),
        ("2", "Lossy", "pass"),
        ("", "Weak", "fail"),
        ("", "Unknown", "pass"),
    ]
    losses = [float(row["worst_loss_db_per_m"]) for row in rows[:3]]
    assert losses[2] < losses[0] < losses[1]


def test_the_summary_names_the_best_and_says_how_it_was_sized(built):
    page = built("report.html")
    assert "<b>&lt;Sized&gt;</b> has the least loss: " in page
    assert "Not every rod was sized for the least loss" in page
    assert re.findall(r'id="figure-(ranking-[^"]*)"', page)[0] == "ranking-80-ghz"
    assert "ranking-81" not in page


def test_designs_that_all_fail_are_not_ranked():
    results = iw.solve({"designs": [DESIGNS[3], DESIGNS[3] | {"name": "Weak too"}]}, jobs=1)
    assert [each.answer for each in results.designs] == ["fail", "fail"]
    assert ranking.make_context(results) == {"rankings": []}
    assert len([*ranking.make_tables(results)]) == 1  # for its CSV file and for markers


def test_only_the_sized_rod_gets_a_map_and_lies_inside_its_boundary(built):
    assert re.findall(r'<figure id="figure-design-map-([^"]*)"', built("report.html")) == ["sized"]
    rows = list(csv.DictReader(io.StringIO(built("tables/chart-design-map-sized.csv"))))
    sizes = {
        name: [(float(r["width_mm"]), float(r["height_mm"])) for r in rows if r["series"] == name]
        for name in ("design", "second mode")
    }
    ((width, height),) = sizes["design"]
    at_its_shape = min(sizes["second mode"], key=lambda size: abs(size[0] / size[1] - 2))
    # It was sized with a margin of 5 %, and a limit goes as one over the size.
    assert at_its_shape == pytest.approx((1.05 * width, 1.05 * height), rel=0.015)
