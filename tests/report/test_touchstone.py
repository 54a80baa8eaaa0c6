"""The Touchstone file, as scikit-rf reads it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import skrf

import imagewg_report as iw
from imagewg_report.model.network import Element
from imagewg_report.report.formats.touchstone import touchstone_files

STUDY = """
    designs:
      - {{name: Line, material: {material}, width: 0.7 mm, height: 0.35 mm, band: 76-96 GHz,
         length: {length}}}
"""


@pytest.mark.parametrize("length", ["1 mm", "50 mm", "3 m"])
def test_the_loss_and_the_delay_can_be_recovered(write_spec, tmp_path, length):
    spec = write_spec(STUDY.format(material="Alumina", length=length))
    folder = iw.build(spec, tmp_path / "out", formats="json").folder
    line = skrf.Network(folder / "touchstone" / "line.s2p")
    assert line.is_passive()
    assert line.is_reciprocal()
    assert not line.s[:, 0, 0].any()
    assert "leaves out the transitions" in line.comments

    (design,) = json.loads((folder / "results.json").read_bytes())["designs"]
    for point in design["vector"]["points"]:
        place = np.abs(line.f - 1e9 * point["frequency_ghz"]).argmin()
        assert -line.s21.s_db[place, 0, 0] == pytest.approx(point["insertion_loss_db"], rel=1e-3)
        delay = line.s21.group_delay[place, 0, 0].real
        assert 1e12 * delay == pytest.approx(point["delay_ps"], rel=0.01)


def test_an_unknown_loss_gives_no_file_and_says_why(write_spec, tmp_path):
    spec = write_spec(STUDY.format(material=9.8, length="50 mm"))
    done = iw.build(spec, tmp_path / "out", formats="json")
    assert done.files == ("results.json",)
    assert any("no Touchstone file" in warning for warning in done.warnings)


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    rod = {"name": "Pair", "width": "0.7 mm", "height": "0.35 mm", "band": "80-81 GHz"}
    rod |= {"material": {"name": "Ré", "permittivity": 9.8, "loss_tangent": 2e-4}}
    rod |= {"ground": "gold", "length": "5 mm", "neighbour": {"gap": "1 mm"}}
    return iw.build({"designs": [rod]}, tmp_path_factory.mktemp("pair"), formats="json", jobs=1)


def advised_line(network, start):
    """The line of Python at the end of the header's comment that starts so."""
    (comment,) = (each for each in network.comments.splitlines() if each.strip().startswith(start))
    code = comment.rpartition(": ")[2]
    assert f"`{code}`" in (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    return code


@pytest.mark.parametrize("name", ["pair.s2p", "pair.s4p"])
def test_the_header_has_the_materials_the_metal_and_the_hash(pair, name):
    comments = skrf.Network(pair.folder / "touchstone" / name).comments
    assert 'Rod: "R\\u00e9", permittivity 9.8, loss tangent 0.0002' in comments
    assert re.search(r'Metal: "gold", conductivity 4.\d+e\+07 S/m, RMS roughness 0 um', comments)
    assert re.findall("[0-9a-f]{64}", comments) == [pair.results.spec.sha256]


def test_an_element_that_reflects_reaches_the_file(pair, tmp_path):
    (result,) = pair.results.designs
    across = result.analysis.across_band
    none = np.zeros(len(across.frequency))
    step = Element(0, {"junction": none + 1}, none, none, np.outer([0.3, -0.3], none + 1 + 0j))
    line = replace(across.network, elements=(step, *across.network.elements))
    analysis = replace(result.analysis, across_band=replace(across, network=line))
    results = replace(pair.results, designs=(replace(result, assessment=analysis),))
    (tmp_path / "step.s2p").write_text(touchstone_files(results)["touchstone/pair.s2p"])
    plain = skrf.Network(pair.folder / "touchstone/pair.s2p")
    s = np.tile([[0.3, 10**-0.05], [10**-0.05, -0.3]], (len(plain), 1, 1))
    expected = skrf.Network(frequency=plain.frequency, s=s) ** plain
    assert skrf.Network(tmp_path / "step.s2p").s == pytest.approx(expected.s, abs=1e-6)


def test_the_four_port_has_the_pairs_crosstalk_and_loss(pair):
    ports, points = (
        skrf.Network(pair.folder / "touchstone/pair.s4p"),
        pair.results.designs[0].analysis.points,
    )
    places = [np.abs(ports.f - each).argmin() for each in points.frequency]
    through, coupled = ports.s[places, 1, 0], ports.s[places, 3, 0]
    power = abs(through) ** 2 + abs(coupled) ** 2
    assert -10 * np.log10(power) == pytest.approx(5e-3 * points.total_loss, rel=1e-3)
    assert 10 * np.log10(abs(coupled) ** 2 / power) == pytest.approx(points.crosstalk, abs=0.01)
    assert np.angle(coupled / through, deg=True) == pytest.approx(-90)


def test_the_headers_line_cascades_two_pairs(pair):
    a = skrf.Network(pair.folder / "touchstone/pair.s4p")
    through, coupled = a.s[:, 1, 0], a.s[:, 3, 0]
    both = eval(advised_line(a, "In scikit-rf, **"), {"a": a, "b": a})
    assert abs(coupled).min() > 0.01
    assert both.s[:, 1, 0] == pytest.approx(through**2 + coupled**2)
    assert both.s[:, 3, 0] == pytest.approx(2 * through * coupled)
    assert (a**a).s[:, 3, 0] != pytest.approx(2 * through * coupled)


def test_the_headers_line_joins_a_hollow_guide_without_a_false_reflection(pair):
    from_file = skrf.Network(pair.folder / "touchstone/pair.s2p")
    guide = iw.ImageGuide(material="Alumina", width="0.7 mm", height="0.35 mm")
    from_media = guide.media(skrf.Frequency(80, 81, 2, "GHz")).line(5, "mm")
    code = advised_line(from_file, "In scikit-rf, first")
    for line in (from_file, from_media):
        hollow = skrf.media.RectangularWaveguide(line.frequency, a=2.54e-3, rho=None).line(1, "mm")
        alone = abs(line.s[:, 1, 0])
        assert (hollow**line).s_db[:, 0, 0].min() > -3
        exec(code, {"line": line, "hollow": hollow})
        assert abs((hollow**line).s[:, 0, 0]).max() < 1e-9
        assert abs((hollow**line).s[:, 1, 0]) == pytest.approx(alone)


def test_the_header_says_when_the_design_does_not_pass(pair, write_spec, tmp_path):
    assert "does not pass" not in skrf.Network(pair.folder / "touchstone/pair.s2p").comments
    spec = write_spec(STUDY.format(material="Alumina", length="1 mm").replace("76-96", "120"))
    folder = iw.build(spec, tmp_path / "out", formats="json", jobs=1).folder
    comments = skrf.Network(folder / "touchstone/line.s2p").comments
    assert "The design does not pass: multimode, fails" in comments
