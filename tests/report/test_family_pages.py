"""What the report says and draws of guides with a sheet, a cover, a trough or a neighbour.

The rods are 1 mm high, so B = 1 is 25.27 GHz for εr 9.8 and 60.20 GHz for εr 2.55. From
tests/data/sections.csv, the strip guide is usable from B = 0.3922 to 1.5229, or 23.61 to 91.68 GHz,
and has no higher mode. From pairs.csv, the pair's coupling length is 18.539 mm at B = 1.3.
"""

import csv
import io
import math
from dataclasses import replace

import numpy as np
import pytest
import skrf
from markupsafe import Markup

import imagewg_report as iw
from imagewg_report.model.assessment import Verdict
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.inputs import Band, Cover, Neighbour, Trough
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Notice
from imagewg_report.physics.vector.core.crossings import SCANNED_B
from imagewg_report.report.files import Content, render
from imagewg_report.report.sections import all_context, all_tables
from imagewg_report.report.sections.designs import pair_sentences, sentences
from imagewg_report.report.sections.designs.drawing import design_drawing
from imagewg_report.report.sections.designs.drawing_scale import rulers
from imagewg_report.report.toolkit.style import house_style

STUDY = """
x-rod: &rod {material: {permittivity: 9.8, loss_tangent: 2e-4}, width: 2 mm, height: 1 mm}
designs:
  - {<<: *rod, name: Bare, band: 32 GHz}
  - name: Strip
    material: {permittivity: 2.55, loss_tangent: 1e-3}
    width: 3 mm
    height: 1 mm
    band: 54 GHz
    sheet: {thickness: 1 mm, material: Fused quartz}
  - {<<: *rod, name: Trapped, band: 32 GHz, trough: {width: 6 mm, depth: 1.5 mm}}
  - <<: *rod
    name: Pair
    band: 32.8445 GHz
    neighbour: {gap: 1 mm, length: 6.18 mm}
    requirements: {max_crosstalk: -20 dB}
  - {<<: *rod, name: Port 端, band: 31-34 GHz, neighbour: {gap: 1 mm, length: 20 mm}}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    spec = tmp_path_factory.mktemp("family") / "study.yaml"
    spec.write_text(STUDY, encoding="utf-8")
    return iw.solve(spec, jobs=1)


@pytest.fixture(scope="module")
def tables(results):
    return all_tables(results)


@pytest.fixture(scope="module")
def designs(results):
    return {result.design.name: result for result in results.designs}


def plain(*parts):
    return " ".join(" ".join(Markup(part).striptags() for part in parts).split())


def rows(table):
    return list(csv.DictReader(io.StringIO(table.csv.lstrip("\N{BYTE ORDER MARK}"))))


def judged(result, band, nominal, worst=None):
    """A result with another band and other edges, all in GHz."""
    band = Band(*(1e9 * edge for edge in band))
    nominal, worst = (
        UsableBand(*(edge and 1e9 * edge for edge in edges))
        for edges in (nominal, worst or nominal)
    )
    analysis = replace(result.analysis, nominal=nominal, worst_case=worst)
    design = replace(result.design, band=band)
    return replace(result, design=design, vector=analysis, verdict=analysis.verdict(band))


def test_a_strip_guides_verdict_gives_both_ends_and_what_was_searched(designs):
    assert plain(sentences.verdict(designs["Strip"])) == (
        "Strip is single-mode at 54 GHz, and usable from 23.61 GHz to 91.68 GHz. "
        "At the upper end, its mode becomes weakly guided. "
        f"No higher mode is guided up to B = {SCANNED_B:g}, which is about 1204 GHz."
    )


@pytest.mark.parametrize(
    ("nominal", "worst", "ending"),
    [
        ((20, math.inf, 59.9996), None, "well bound only up to 59.9996 GHz."),
        ((52, math.inf, 58), None, "well bound only from 52.00 GHz to 58.00 GHz."),
        ((None, math.inf), None, "its mode is never well bound."),
        ((0, 70), None, "usable from the lowest frequencies to 70.00 GHz."),
        ((20, math.inf, 61), (20, math.inf, 59), "it may be weakly guided above 59.00 GHz."),
        ((0, math.inf), (0, 59), "a second mode may propagate from 59.00 GHz."),
    ],
)
def test_each_kind_of_edge_has_its_sentence(designs, nominal, worst, ending):
    result = judged(designs["Strip"], (50, 60), nominal, worst)
    assert plain(sentences.verdict(result)).endswith(ending)


def test_the_kind_and_the_parts_are_named(results, tables):
    assert [row["guide"] for row in rows(tables["designs"])][:4] == [
        "image guide",
        "strip dielectric guide",
        "trapped image guide",
        "image guide, with a neighbour",
    ]
    facts = all_context(results)["designs"][1]["facts"]
    assert plain(facts["Sheet"]) == "Fused quartz (εr = 3.8), tan δ 0.00015, 1 mm thick"
    assert "Fused quartz" in [row["material"] for row in rows(tables["materials"])]


def test_only_a_guide_that_has_a_value_gets_its_column(tables):
    assert "surface_index" not in tables["propagation-bare"].csv
    assert "usable_to" not in tables["band-bare"].csv
    assert "breakdown-bare" not in tables
    assert "surface_index" in tables["propagation-strip"].csv
    (strip,) = rows(tables["band-strip"])  # and no row of EDC's
    assert float(strip["usable_to_ghz"]) == pytest.approx(91.68, rel=1e-3)
    assert strip["single_mode_limit_ghz"] == ""
    assert tables["band-strip"].rows[0][3].html == "none"
    assert "EDC" not in tables["modes-trapped"].csv


@pytest.mark.parametrize(("slug", "part"), [("strip", "sheet"), ("trapped", "wall")])
def test_the_parts_of_the_loss_add_up(tables, slug, part):
    (parts,), (whole,) = rows(tables[f"breakdown-{slug}"]), rows(tables[f"loss-{slug}"])
    keys = [f"{name}_loss_db_per_m" for name in ("rod", "ground", part)]
    assert set(parts) == {"frequency_ghz", *keys}
    total = sum(float(parts[key]) for key in keys)
    assert total == pytest.approx(float(whole["total_loss_db_per_m"]), rel=1e-4)


def test_a_pair_gives_its_value_its_limit_and_the_least_gap(results):
    page = all_context(results)["designs"][3]
    assert plain(*page["advice"]).startswith(  # a third of the coupling length: sin² 30°
        "In the band, the pair’s coupling length is 18.54 mm. "
        "Over 6.18 mm, the crosstalk is −6.02 dB. "
        "Its crosstalk reaches −6.02 dB, over the limit of −20 dB. With this rod, the least gap"
    )
    assert page["requirements"] == [
        {"text": "Crosstalk at most −20 dB across the band: −6.02 dB", "passed": False}
    ]


@pytest.mark.parametrize(
    ("gap", "crosstalk", "printed"), [(1e-3, -6, 1.24e-3), (1.235e-3, -21, 1.232e-3)]
)
def test_the_least_gap_is_rounded_up_but_not_past_a_gap_that_passes(
    designs, gap, crosstalk, printed
):
    pair = designs["Pair"]
    result = replace(
        pair,
        design=replace(pair.design, neighbour=Neighbour(gap, 1e-2)),
        vector=replace(pair.analysis, min_gap=1.2311e-3, worst_case_crosstalk=crosstalk),
    )
    assert pair_sentences.least_gap(result) == pytest.approx(printed)


def test_a_size_that_fails_on_crosstalk_is_not_said_to_pass(designs):
    result = replace(
        designs["Pair"],
        verdict=Verdict.MULTIMODE,
        nearest_size=Size(2e-3, 1e-3),
        hindrance=Notice.of("crosstalk_not_reached"),
    )
    assert "passes in all but crosstalk is 2 mm wide" in plain(*sentences.advice(result))


@pytest.mark.parametrize("count", [2, 5])
def test_a_leaking_mode_is_on_the_first_page(results, count):
    leak = Notice.of("leaky_mode", symmetry="odd", hertz=(32e9,), n_eff=1.2, loss=5.0)
    first, *others = results.designs[:count]
    changed = replace(results, designs=(replace(first, notices=(leak,)), *others))
    assert plain(str(leak)) in plain(*all_context(changed)["findings"]["designs"])


def test_the_four_port_file(results, designs, tmp_path):
    files = render(Content.of(results, {}), ["json"]).files
    (name,) = (name for name in files if name.startswith("touchstone/port"))
    (path := tmp_path / "pair.s4p").write_bytes(files[name])
    network = skrf.Network(path)
    assert name.endswith(".s4p")
    assert network.is_passive()
    assert network.is_reciprocal()
    assert "leaves out the transitions" in network.comments
    assert not network.s[:, [0, 2], 0].any()

    points = designs["Port 端"].analysis.points
    s = network.s[[0, len(network) // 2, -1]]
    gain = 10 ** (-0.02 * points.total_loss / 20)
    for sign, index in ((1, points.n_even), (-1, points.n_odd)):
        wave = gain * np.exp(-2j * np.pi * points.frequency * index * 0.02 / 299792458)
        assert s[:, 1, 0] + sign * s[:, 3, 0] == pytest.approx(wave, abs=1e-4)
    coupled_db = 20 * np.log10(abs(s[:, 3, 0]) / gain)
    assert points.crosstalk[0] == 0  # past the coupling length, where the power crosses back
    assert coupled_db[0] < -1
    assert coupled_db[2] == pytest.approx(points.crosstalk[2], abs=1e-3)


def test_the_four_port_file_at_one_frequency(results, tmp_path):
    (path := tmp_path / "pair.s4p").write_bytes(
        render(Content.of(results, {}), []).files["touchstone/pair.s4p"]
    )
    (s,) = skrf.Network(path).s
    assert abs(s[3, 0] / s[1, 0]) == pytest.approx(math.tan(math.pi / 6), rel=1e-3)


def test_the_drawing_is_to_scale(designs):
    across, up = rulers(designs["Trapped"].cross_section, room=240)
    rod = across(1e-3) - across(-1e-3)
    assert [across.length / rod, up(1e-3) / rod, up(1.5e-3) / rod] == pytest.approx([3, 0.5, 0.75])


@pytest.mark.parametrize(
    ("parts", "words", "broken"),
    [
        ({"cover": Cover(0.1)}, "100 mm", "the cover’s height"),
        ({"trough": Trough(0.5, 1e-3)}, "trough, 500 mm wide", "the trough’s width"),
        ({"neighbour": Neighbour(0.2)}, "gap, 200 mm", "the gap"),
        ({"neighbour": Neighbour(0), "cover": Cover(1e-3)}, "gap, 0 µm", None),
    ],
)
def test_a_far_part_breaks_the_scale_and_leaves_the_rod_legible(designs, parts, words, broken):
    result = replace(designs["Bare"], design=replace(designs["Bare"].design, **parts))
    with house_style():
        figure = design_drawing("drawing", result)
    assert words in plain(figure.svg)
    assert figure.caption.endswith(f"Zigzags shorten {broken}." if broken else "to scale.")
    across, up = rulers(CrossSection.of(result.design, result.size), room=240)
    assert across.length <= 240
    assert up(1e-3) > 40
