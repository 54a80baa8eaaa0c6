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
from imagewg_report.model.assessment import Answer
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band, Cover, Neighbour, Trough
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Notice
from imagewg_report.physics.vector.core.crossings import SCANNED_B
from imagewg_report.report.files import Content, render
from imagewg_report.report.sections import all_context, all_tables
from imagewg_report.report.sections.designs import sentences
from imagewg_report.report.sections.designs.drawing import design_drawing
from imagewg_report.report.sections.designs.drawing_scale import rulers
from imagewg_report.report.sections.designs.pair import least_gap
from imagewg_report.report.toolkit.style import house_style
from imagewg_report.report.toolkit.table import for_the_report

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


def test_a_strip_guides_checks_give_both_ends_and_what_was_searched(tables):
    checks = tables["checks-strip"].abridged
    assert [plain(row[0].html, row[1].html) for row in checks.rows] == [
        "Single-mode limit unlimited",
        "Usable from 23.61 GHz",
        "Usable to 91.68 GHz",
    ]
    searched = f"No higher mode is guided up to B = {SCANNED_B:g}, which is about 1204 GHz."
    assert searched in plain(checks.note)


@pytest.mark.parametrize(
    ("edges", "text"),
    [
        ((20, math.inf, 59.9996), "20.00–59.9996 GHz"),
        ((52, math.inf, 58), "52.00–58.00 GHz"),
        ((None, math.inf), "none"),
        ((70, 65), "none"),
        ((0, 70), "up to 70.00 GHz"),
        ((20, math.inf), "20.00 GHz and above"),
        ((0, math.inf), "every frequency"),
    ],
)
def test_each_kind_of_usable_band_has_its_words(edges, text):
    usable = UsableBand(*(edge and 1e9 * edge for edge in edges))
    assert plain(sentences.band_text(usable, Band(50e9, 60e9))) == text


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


def test_a_pair_gives_its_value_its_limit_and_the_least_gap(results, tables):
    context = all_context(results)
    card, (requirement,) = context["cards"][3], context["designs"][3]["requirements"]
    assert float(rows(tables["pairs"])[0]["min_coupling_length_mm"]) == pytest.approx(18.54, 1e-3)
    # A third of the coupling length: sin² 30°.
    assert plain(requirement["text"]) == "Crosstalk: −6.02 dB (at most −20 dB)"
    assert not requirement["passed"]
    assert card["reason"].startswith("It misses its limit on crosstalk.")
    assert "With this rod, the least gap" in card["remedy"]


@pytest.mark.parametrize(
    ("gap", "status", "printed"), [(1e-3, Answer.FAIL, 1.24e-3), (1.235e-3, Answer.PASS, 1.232e-3)]
)
def test_the_least_gap_is_rounded_up_but_not_past_a_gap_that_passes(designs, gap, status, printed):
    pair = designs["Pair"].analysis
    changed = replace(
        pair,
        design=replace(pair.design, neighbour=Neighbour(gap, 1e-2)),
        checks=tuple(replace(check, status=status) for check in pair.checks),
        min_gap=1.2311e-3,
    )
    assert least_gap(DesignResult(changed)) == pytest.approx(printed)


def test_a_size_that_fails_on_crosstalk_is_not_said_to_pass(designs):
    result = replace(designs["Pair"], offer=designs["Pair"].assessment)
    assert plain(*sentences.remedies(result)).endswith(
        "The nearest single-mode size is 2 mm wide by 1 mm high, "
        "but it still misses “Crosstalk: −6.02 dB (at most −20 dB)”."
    )


def test_a_coupling_too_weak_to_resolve_is_marked_as_a_bound_everywhere():
    rod = {"material": "Alumina", "width": "2 mm", "height": "1 mm", "band": "34 GHz"}
    pair = {"name": "Far", "neighbour": {"gap": "30 mm", "length": "10 mm"}}
    far = iw.solve(
        {"designs": [rod | pair | {"requirements": {"max_crosstalk": "-30 dB"}}]}, jobs=1
    )
    tables, (card,) = for_the_report(all_tables(far)), all_context(far)["cards"]
    signs = {
        name: "".join(text[0] for cell in row if (text := plain(cell.html))[0] in "<>")
        for name, (*_, row) in (
            (n, tables[n].rows) for n in ("pairs", "coupling-far", "checks-far")
        )
    }
    assert signs == {"pairs": ">><", "coupling-far": "><", "checks-far": "<>"}
    assert card["checks"][-1]["nominal"].startswith("<")


def test_a_leaking_mode_is_on_the_first_page(results):
    leak = Notice.of("leaky_mode", symmetry="odd", hertz=32e9, n_eff=1.2, loss=5.0, needed=10)
    first = DesignResult(replace(results.designs[0].assessment, notices=(leak,)))
    context = all_context(replace(results, designs=(first, *results.designs[1:])))
    assert context["cards"][0]["caveats"] == [str(leak)]
    assert str(leak) in plain(*context["findings"]["designs"])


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
    design, size = replace(designs["Bare"].design, **parts), designs["Bare"].size
    with house_style():
        figure = design_drawing("drawing", design, size)
    assert words in plain(figure.svg)
    assert figure.caption.endswith(f"Zigzags shorten {broken}." if broken else "to scale.")
    across, up = rulers(CrossSection.of(design, size), room=240)
    assert across.length <= 240
    assert up(1e-3) > 40
