"""What the report says of temperatures and of a yield."""

import csv
import io

import pytest
from bs4 import BeautifulSoup

import imagewg_report as iw

SPEC = """
designs:
  - name: Made
    material:
      {permittivity: 9.8, loss_tangent: 2e-4, permittivity_tempco: 120 ppm/K, expansion: 7 ppm/K}
    width: 0.67 mm
    height: 0.335 mm
    band: 76-81 GHz
    length: 50 mm
    temperature: -40 to 105 °C
    tolerances: {height: 10 um}
    requirements: {max_loss: 30 dB/m, min_yield: 90 %}
report: {omit: [design_map, geometry]}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("production")
    (folder / "made.yaml").write_text(SPEC, encoding="utf-8")
    iw.build(folder / "made.yaml", folder / "out", formats=["html", "csv"], jobs=1)
    return folder / "out"


def rows(folder, name):
    text = (folder / f"tables/{name}-made.csv").read_text(encoding="utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def test_the_card_has_the_values_that_were_judged(folder):
    page = BeautifulSoup((folder / "report.html").read_text(encoding="utf-8"), "html.parser")
    assert "Its yield is met, so that is no failure." in page.select_one(".card .reason").text
    judged = {row.th.text: row.b.text.split() for row in page.select(".card .check") if row.b}
    cold, _, hot = rows(folder, "temperatures")
    assert float(judged["Loss"][0]) == pytest.approx(float(hot["loss_db_per_m"]), abs=0.05)
    assert judged["Usable band"][0].startswith(f"{float(cold['usable_from_ghz']):.2f}")
    share, _, _, doubt, _ = judged["Yield"]
    lost = float(rows(folder, "yield")[0]["lost"])
    assert float(share) == pytest.approx(100 * (1 - lost), abs=float(doubt))
    assert 0.05 < float(doubt) < 0.3, "131,072 units give about 0.1 points at this yield"


def test_the_histogram_holds_every_unit(folder):
    steps = [float(row["units_percent"]) for row in rows(folder, "chart-histogram")]
    assert sum(steps) / 2 == pytest.approx(100, abs=0.01)


def test_the_table_of_tolerances_keeps_its_released_columns_first(folder):
    table = rows(folder, "tolerances")
    assert [*table[0]][:4] == ["parameter", "tolerance", "usable_from_shift_ghz", "limit_shift_ghz"]
    assert [row["parameter"] for row in table] == ["Height", "Temperature"]
