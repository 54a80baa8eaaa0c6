"""A design's one answer, and its one insertion loss, in sweeps, rankings and a route's tables."""

import csv
import io

import pytest
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.model.quantities import INSERTION_LOSS
from imagewg_report.report.sections import all_context, all_tables, sweeps
from imagewg_report.report.toolkit.figure import draw
from imagewg_report.report.toolkit.lettering import text_width

ROD = {"name": "A", "material": "PTFE", "width": "3 mm", "height": "1.5 mm", "band": "60 GHz"}


def solved(design, vary, values):
    return iw.solve(
        {"designs": [design], "sweeps": [{"name": "S", "vary": vary, "values": values}]}, jobs=1
    )


def records(table):
    return list(csv.DictReader(io.StringIO(table.csv.lstrip("\N{BYTE ORDER MARK}"))))


def cells(table):
    return [[cell.html.striptags() for cell in row] for row in table.rows]


def chart(results):
    (task,) = sweeps.make_figures(results, None)
    return draw(task)


def test_a_sweep_has_no_verdict_where_its_design_has_none():
    design = ROD | {"route": [{"bend": "90 deg", "radius": "3 mm"}]}
    results = solved(design, "route.radius", [3, 10, "60 mm"])
    table = all_tables(results)["sweep-s"]
    assert results.designs[0].answer == "no-verdict"
    assert [
        (row["answer"], row["passed"], row["worst_insertion_loss_bound"]) for row in records(table)
    ] == [
        ("no-verdict", "fail", ""),
        ("no-verdict", "fail", ">"),
        ("pass", "pass", ""),
    ]
    assert cells(table)[1][1] == "no verdict bend too tight"
    assert cells(table)[1][-1].startswith("> ")
    assert "it has no verdict: bend too tight." in all_context(results)["sweeps"][0]["answer"]
    labels = chart(results).labels
    assert {"pass", "no verdict"} <= set(labels)
    assert "fail" not in labels


def test_the_cause_at_an_end_is_written_outside_the_passing_range():
    figure = chart(solved(ROD, "height", [0.7, 1.2, "2.2 mm"]))
    low, high = sorted({mark.x[0] for mark in figure.marks if mark.name == "a line"})
    places = {each.text: each for each in BeautifulSoup(figure.svg, "html.parser")("text")}
    left, right = float(places["0.8"]["x"]), float(places["2.2"]["x"])

    def span(text):
        start = float(places[text]["x"]) - text_width(text) * (
            places[text].get("text-anchor") == "end"
        )
        return [0.8 + 1.4 * (x - left) / (right - left) for x in (start, start + text_width(text))]

    assert span("weakly guided ←")[1] <= low + 1e-3
    assert span("→ second mode")[0] >= high - 1e-3


@pytest.mark.parametrize("own_length", [{}, {"length": "20 mm"}])
def test_the_page_says_when_the_neighbours_length_is_swept_too(own_length):
    design = ROD | {"length": "20 mm", "neighbour": {"gap": "6 mm"} | own_length}
    results = solved(design, "length", [20, "200 mm"])
    short, long = (row["worst_crosstalk_db"] for row in records(all_tables(results)["sweep-s"]))
    said = "its length is swept too" in all_context(results)["sweeps"][0]["answer"]
    assert said == (float(long) > float(short) + 1) == (not own_length)


def test_a_sweep_has_the_worst_case_loss_where_it_was_found():
    design = ROD | {"tolerances": {"loss_tangent": "50 %"}}
    results = solved(
        design | {"requirements": {"max_worst_case_loss": "99 dB/m"}}, "width", [2.9, "3 mm"]
    )
    _, own = records(all_tables(results)["sweep-s"])
    analysis = results.designs[0].analysis
    assert analysis.worst_case_loss > 1.1 * analysis.worst_loss
    assert float(own["worst_loss_db_per_m"]) == pytest.approx(analysis.worst_loss)
    assert float(own["worst_case_loss_db_per_m"]) == pytest.approx(analysis.worst_case_loss)


def test_a_loss_that_is_a_bound_is_the_greatest_in_the_band_and_is_marked_everywhere():
    """A junction is unknown only at the band's lower edge, and the upper edge loses most."""
    rod = {"material": "HR Si", "width": "0.68 mm", "height": "0.35 mm", "band": "76-81 GHz"}
    rod["layer"] = {"thickness": "10 um", "material": "Epoxy"}
    route = [{"straight": "300 mm"}, {"bend": "90 deg", "radius": "7 mm"}]
    designs = [rod | {"name": "Bent", "route": route}, rod | {"name": "Plain", "length": "9 mm"}]
    results = iw.solve({"designs": designs}, jobs=1)
    tables, loss = all_tables(results), results.designs[0].assessment.values[INSERTION_LOSS]
    spot = [float(row["insertion_loss_db"]) for row in records(tables["route-bent"])]
    assert (loss.number, loss.bound) == (pytest.approx(max(spot), rel=1e-3), ">")
    assert loss.number > 1.2 * spot[0]

    for name, row, key, flag in (
        ("budget-bent", -1, "total_db", ("leaves_out_junctions", "true")),
        ("lines", 0, "worst_insertion_loss_db", ("leaves_out_junctions", "true")),
        ("ranking-76-81-ghz", 1, "worst_insertion_loss_db", ("worst_insertion_loss_bound", ">")),
    ):
        record = records(tables[name])[row]
        assert float(record[key]) == pytest.approx(loss.number, rel=1e-3)
        assert flag in record.items()
        (shown,) = (cell for cell in cells(tables[name])[row] if cell.startswith(">"))
        assert loss.number - 0.1 < float(shown[1:]) <= loss.number
