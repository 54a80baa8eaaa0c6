"""What the report says of each verdict, and digits that never contradict it.

The expected frequencies follow from the reference's B = 0.9908 and 1.4064 for εr 9.8 at a/b = 1:
71.52 and 101.5 GHz for a rod 0.35 mm high.
"""

import pytest
import skrf
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.report.toolkit import typeset

STUDY = """
x-rod: &rod {material: {permittivity: 9.8, loss_tangent: 2e-4}, width: 0.7 mm, height: 0.35 mm}
report: {omit: [geometry]}
designs:
  - {<<: *rod, name: Multimode, band: 76-110 GHz}
  - {<<: *rod, name: Weak, band: 65-81 GHz}
  - {<<: *rod, name: Marginal, band: 72-101 GHz, tolerances: {width: 2 %, height: 2 %}}
  - {<<: *rod, name: Spot, band: 94 GHz, length: 50 mm, tolerances: {width: +10/-0 um}}
  - {<<: *rod, name: Narrow, band: 76-76.00000001 GHz, length: 50 mm}
  - {<<: *rod, name: Wafer, material: {name: Silicon, resistivity: 10 ohm cm}, band: 76-81 GHz}
  - {<<: *rod, name: Air, band: 80 GHz, layer: {thickness: 10 um, loss_tangent: 0.02}}
  - {name: ISM, material: 9.7, width: 12.2 mm, height: 6.1 mm, band: 5.725-5.8584 GHz}
  - {<<: *rod, name: VHF, width: 0.7 m, height: 0.35 m, band: 80-90 MHz}
  - name: Gold
    material: Alumina
    width: 0.8 mm
    height: 0.4 mm
    band: 76-81 GHz
    ground: gold
    requirements: {max_loss: 42.4 dB/m}
"""


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    spec = tmp_path_factory.mktemp("verdicts") / "study.yaml"
    spec.write_text(STUDY, encoding="utf-8")
    return iw.build(spec, spec.parent / "out", formats="html", jobs=1)


@pytest.fixture(scope="module")
def page(build):
    return BeautifulSoup((build.folder / "report.html").read_text(encoding="utf-8"), "html.parser")


def text_of(element):
    return " ".join(element.get_text(" ").split())


def summary_values(page, slug):
    return [text_of(cell) for cell in page.select(f"#summary-{slug} .nominal")]


@pytest.mark.parametrize(
    ("design", "sentence"),
    [
        ("multimode", "It is multimode"),
        ("weak", "It is weakly guided"),
        ("marginal", "It is marginal"),
        ("spot", "Pass Spot single-mode"),
        ("wafer", "Its materials absorb too much for the calculation to be trusted."),
        ("wafer", "Use a material with less loss."),
        ("gold", "It misses its limit on loss."),
        ("gold", "The greatest share of the loss"),
    ],
)
def test_the_card_gives_the_reason(page, design, sentence):
    assert sentence in text_of(page.select_one(f"#summary-{design}"))


@pytest.mark.parametrize(
    ("design", "row"),
    [
        ("multimode", "Single-mode limit 101.5 GHz at least 110 GHz −8.48 GHz nominal Fail"),
        ("weak", "Usable from 71.52 GHz at most 65 GHz −6.52 GHz nominal Fail"),
        # 101.52/1.02 and 71.52/0.98
        ("marginal", "99.53 GHz at least 101 GHz −1.47 GHz width 0.714 mm, height 0.357 mm Fail"),
        ("marginal", "Usable from 72.98 GHz at most 72 GHz"),
        ("spot", "Usable from 71.52 GHz at most 94 GHz 22.5 GHz nominal Pass"),
        ("ism", "Single-mode limit 5.858 GHz at least 5.8584 GHz −0.000"),
        ("gold", "Loss 42.43 dB/m at most 42.4 dB/m −0.03"),
    ],
)
def test_the_table_of_checks_gives_the_value_that_decides(page, design, row):
    assert row in text_of(page.select_one(f"#table-checks-{design}"))


def test_a_warning_from_the_spec_is_on_the_designs_page(page):
    assert "permittivity" in text_of(page.select_one("#design-air .verdict"))


def test_the_summarys_digits_agree_with_the_verdicts(page):
    assert summary_values(page, "ism")[0].endswith("–5.858 GHz")
    assert summary_values(page, "vhf")[0] == "0.07152–0.1015 GHz"
    assert summary_values(page, "gold")[1] == "42.43 dB/m"
    assert summary_values(page, "wafer") == ["not reliable"] * 2


@pytest.mark.parametrize(
    ("design", "answer"),
    [
        *((name, "Fail") for name in ("multimode", "weak", "marginal", "gold")),
        ("wafer", "No verdict"),
        ("spot", "Pass"),
    ],
)
def test_only_a_single_mode_design_that_meets_every_limit_is_green(page, design, answer):
    for place in ("summary", "design"):
        flag = page.select_one(f"#{place}-{design} .flag")
        assert (flag.get_text(), "good" in flag["class"]) == (answer, answer == "Pass")


def test_a_small_negative_margin_keeps_its_sign(page):
    assert "−0.004" in text_of(page.select_one("#table-band-ism tbody tr")).split()


def test_margins_are_those_worked_out_by_hand(build):
    multimode, weak, *_ = (design["vector"] for design in build.results.to_dict()["designs"])
    assert multimode["upper_margin"] == pytest.approx(101.52 / 110 - 1, abs=3e-4)
    assert multimode["lower_margin"] == pytest.approx(76 / 71.52 - 1, abs=3e-4)
    assert weak["lower_margin"] == pytest.approx(65 / 71.52 - 1, abs=3e-4)


def test_a_one_sided_tolerance_is_shown_as_one(page):
    assert "+10 µm/−0 µm" in text_of(page.select_one("#table-tolerances-spot"))
    assert "+10µm/−0µm" in text_of(page.select_one("#figure-drawing-spot")).replace(" ", "")


@pytest.mark.parametrize(("name", "edges"), [("spot", (94e9, 94e9)), ("narrow", (76e9, 76e9 + 10))])
def test_touchstone_frequencies_rise_strictly(build, name, edges):
    hertz = skrf.Network(build.folder / f"touchstone/{name}.s2p").f
    assert (hertz[0], hertz[-1]) == pytest.approx(edges, abs=1e-3)
    assert list(hertz) == sorted(set(hertz))


@pytest.mark.parametrize(
    ("value", "limit", "text"),
    [(42.4348, 42.4, "42.43"), (44.996, 45, "44.996"), (45.0, 45, "45.0"), (39.64, 45, "39.6")],
)
def test_digits_are_added_only_where_a_value_would_round_onto_its_limit(value, limit, text):
    assert typeset.significant(value, 3, against=[limit]) == text
