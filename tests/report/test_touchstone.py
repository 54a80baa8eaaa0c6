"""The Touchstone file, as scikit-rf reads it."""

import json

import numpy as np
import pytest
import skrf

import imagewg_report as iw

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
