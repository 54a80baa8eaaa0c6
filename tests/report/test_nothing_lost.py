"""What tells two things apart, or warns of something, reaches the reader."""

import csv
import io
from dataclasses import replace

import pytest
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.model.sweep_results import PassingRange
from imagewg_report.report.formats import html
from imagewg_report.report.sections import all_context, all_tables
from imagewg_report.support.text import quote, shortened

ROD = {"material": "PTFE", "width": "3 mm", "height": "1.5 mm", "band": "59-63 GHz"}
LONG = "Antenna feed line, second prototype, variant "
DESIGNS = [
    ROD | {"name": LONG + "A", "tolerances": {"width": "+20/-0 um"}, "length": "50 mm"},
    ROD | {"name": LONG + "B", "width": "2.8 mm", "tolerances": {"height": "20 %"}},
    ROD | {"name": "קו הזנה"},
    ROD | {"name": "Fourth"},
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    spec = {"designs": DESIGNS, "x-price": "a secret", "report": {"omit": ["method"]}}
    return iw.build(spec, tmp_path_factory.mktemp("lost"), formats="html,pdf", jobs=1)


@pytest.fixture(scope="module")
def page(built):
    return BeautifulSoup((built.folder / "report.html").read_bytes(), "html.parser")


def test_the_table_of_many_designs_flags_each_ones_bandwidth_and_mode(built, page):
    for result, rows in zip(built.results.designs, page.select(".overview tbody"), strict=True):
        usable = result.analysis.nominal
        bandwidth, mode = (each.text for each in rows.select(".headlines b"))
        assert bandwidth.startswith(f"{(usable.high - usable.low) / 1e9:#.4g}\xa0GHz (")
        assert mode.endswith(f", cut-off {usable.high / 1e9:#.4g}\xa0GHz")


def test_a_warning_from_reading_the_spec_is_on_the_card(built):
    spec = replace(built.results.spec, design_warnings=(("Fourth", "Check the unit."),))
    cards = all_context(replace(built.results, spec=spec))["cards"]
    assert ["Check the unit." in card["caveats"] for card in cards] == [False] * 3 + [True]


def test_provenance_leaves_out_an_unused_private_key(page):
    assert "Fourth" in page.select_one("#provenance").text
    assert "a secret" not in page.text


def test_long_names_differ_in_a_chart(page):
    labels = {each.text for each in page.select("#ranking svg text")}
    assert {"Antenna feed…variant A", "Antenna feed…variant B"} <= labels


@pytest.mark.parametrize(
    "names",
    [
        [f"{LONG}{a}, on the long plate of the first lot, {b} side" for a in "AB" for b in "LR"],
        [LONG + "1", LONG + "10", LONG, "Antenna", "Bntenna" + LONG[7:] + "1"],
        ["实验" * 20 + each + "线" * 20 for each in "甲乙"],
    ],
)
def test_shortened_names_stay_different(names):
    short = {shortened(name, names) for name in names}
    assert len(short) == len(names)
    assert max(map(len, short)) <= 43


def test_a_message_keeps_the_end_of_a_long_name():
    assert quote(2 * LONG + "A").endswith("variant A'")


def test_a_right_to_left_name_in_the_pdfs_charts_gets_a_warning(built):
    assert any("'קו הזנה', with its letters in reverse" in each for each in built.warnings)


def test_a_ranking_has_the_worst_case_beside_the_nominal_loss(built):
    table = all_tables(built.results)["ranking-59-63-ghz"]
    rows = {row["design"]: row for row in csv.DictReader(io.StringIO(table.csv[1:]))}
    analysis, row = built.results.designs[1].analysis, rows[LONG + "B"]
    assert analysis.worst_case_loss > 1.01 * analysis.worst_loss
    assert float(row["worst_loss_db_per_m"]) == pytest.approx(analysis.worst_loss)
    assert float(row["worst_case_loss_db_per_m"]) == pytest.approx(analysis.worst_case_loss)
    assert [each.html for each in table.headings if each.group == "Loss, dB/m"] == [
        "Nominal",
        "Worst",
    ]


def test_past_a_size_the_page_names_a_file_and_the_file_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(html, "_MAX_EMBEDDED_FILE", 1000)
    folder = iw.build({"designs": [DESIGNS[0] | {"name": "A"}]}, tmp_path, formats="html").folder
    page = BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")
    beside = {a.text: a["href"] for a in page.select("a.download:not([href^='data:'])")}
    assert {"touchstone/a.s2p", "tables/chart-across-band-a.csv"} <= beside.keys()
    assert all(text == path and (folder / path).is_file() for text, path in beside.items())


def test_a_narrow_sweep_keeps_the_digits_that_differ():
    values = ["2.6 mm", "2.6000001 mm"]
    design = ROD | {"name": "A", "width": values[0], "band": "63 GHz"}
    results = iw.solve({"designs": [design], "sweeps": [{"vary": "width", "values": values}]})
    (sweep,) = results.sweeps
    assert sweep.brief == "passes from 2.6 mm to 2.6000001 mm"
    assert "from 2.6\xa0mm to 2.6000001\xa0mm" in all_context(results)["sweeps"][0]["answer"]
    (table,) = (each for name, each in all_tables(results).items() if name.startswith("sweep-"))
    assert [row[0].html for row in table.rows] == ["2.6", "2.6000001"]
    point = PassingRange(2.6e-3, 2.6e-3, None, None)
    assert replace(sweep, passing=(point,)).brief == "passes at 2.6 mm"
