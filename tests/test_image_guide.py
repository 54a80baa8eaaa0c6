"""`ImageGuide`, against the report, scikit-rf and Maxwell's equations."""

import base64
import json
import re
import subprocess
import sys
import warnings

import numpy as np
import pytest
import skrf
from bs4 import BeautifulSoup
from scipy import constants
from typer.testing import CliRunner

import imagewg_report as iw
from imagewg_report.cli import app

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CERAMIC = {"name": "Ceramic", "permittivity": 9.8, "loss_tangent": 2e-4}
ROD = {"material": CERAMIC, "width": "0.8 mm", "height": "0.4 mm", "ground": "gold"}
SHEET = {"thickness": "50 um", "permittivity": 2.2, "loss_tangent": 9e-4}


@pytest.fixture
def _quiet():
    with warnings.catch_warnings(action="ignore", category=iw.GuideWarning):
        yield


@pytest.fixture(scope="module")
def guide():
    return iw.ImageGuide(**ROD)


def test_the_guide_its_line_and_the_reports_files_agree(guide, tmp_path):
    design = ROD | {"name": "Feed", "band": "76-81 GHz", "length": "50 mm"}
    iw.build({"designs": [design]}, tmp_path, formats="json")
    vector = json.loads((tmp_path / "results.json").read_bytes())["designs"][0]["vector"]
    points = {key: [each[key] for each in vector["points"]] for key in vector["points"][0]}
    ghz = points["frequency_ghz"]
    assert guide.single_mode_limit_ghz == pytest.approx(vector["single_mode_limit_ghz"], rel=1e-6)
    assert guide.usable_from_ghz == pytest.approx(vector["usable_from_ghz"], rel=1e-6)
    assert guide.usable_to_ghz is vector["usable_to_ghz"] is None
    assert guide.n_eff(ghz) == pytest.approx(points["n_eff"], rel=1e-6)
    assert guide.group_index(ghz) == pytest.approx(points["group_index"], rel=1e-4)
    assert guide.guide_wavelength_mm(ghz) == pytest.approx(points["guide_wavelength_mm"], rel=1e-6)
    assert 0.05 * guide.loss_db_per_m(ghz) == pytest.approx(points["insertion_loss_db"], rel=1e-4)

    written = skrf.Network(tmp_path / "touchstone/feed.s2p")
    line = guide.media(written.frequency).line(50, "mm")
    assert line.s == pytest.approx(written.s, abs=1e-4)
    assert (line.z0 == written.z0).all()
    assert not line.s[:, 0, 0].any()
    middle = len(line.f) // 2
    assert -line.s21.s_db[middle].item() == pytest.approx(points["insertion_loss_db"][1], rel=1e-4)
    delay = line.s21.group_delay[middle].real.item()
    assert 1e12 * delay == pytest.approx(points["delay_ps"][1], rel=1e-3)


@pytest.mark.parametrize(
    "part",
    [
        {"layer": SHEET | {"thickness": "5 um"}, "tolerances": {"width": "10 um"}},
        {"sheet": SHEET, "cover": {"height": "1.5 mm"}},
        {"trough": {"width": "2 mm", "depth": "0.6 mm"}},
        {"neighbor": {"gap": "1 mm", "length": "5 mm"}},
    ],
    ids=lambda part: next(iter(part)),
)
@pytest.mark.usefixtures("_quiet")
def test_every_cross_section_has_the_figures_of_its_design(part):
    guide = iw.ImageGuide(**ROD, **part)
    ghz = round(sum(guide.worst_case_band_ghz) / 2)
    analysis = iw.ImageGuide(**ROD, **part, band=f"{ghz} GHz").result.analysis
    worst, points = analysis.worst_case, analysis.points
    assert guide.single_mode_limit_ghz == pytest.approx(analysis.nominal.high / 1e9)
    assert guide.worst_case_band_ghz == pytest.approx((worst.low / 1e9, worst.top / 1e9))
    assert guide.loss_db_per_m(ghz) == pytest.approx(points.total_loss[0])
    assert guide.fields(ghz, x=0, y=0.2).n_eff == pytest.approx(points.n_eff[0])
    if "neighbor" in part:
        assert guide.crosstalk_db(ghz) == pytest.approx(points.crosstalk[0])
        assert guide.coupling_length_mm(ghz) == pytest.approx(1e3 * points.coupling_length[0])


def test_an_answer_has_the_shape_of_the_question(guide):
    assert isinstance(guide.n_eff(78), float)
    table = guide.n_eff([[81, 76], [78, 76]])
    assert table[1, 0] == pytest.approx(guide.n_eff(78))
    assert table[0, 0] > table[0, 1] == table[1, 1]
    assert guide.loss_db_per_m([]).shape == (0,)
    assert list(guide.cutoffs_ghz.values())[:2] == [0, pytest.approx(guide.single_mode_limit_ghz)]


def test_the_fields_obey_faradays_law_in_their_units(guide):
    step = 1e-3
    f = guide.fields(78.5, x=0.25 + step * np.arange(3), y=0.25 + step * np.arange(3))
    omega = 2 * np.pi * 78.5e9
    d_dz = -1j * f.n_eff * omega / constants.c
    (dex_dy, _), (_, dey_dx), (dez_dy, dez_dx) = (
        np.gradient(each, 1e-3 * step) for each in (f.ex, f.ey, f.ez)
    )
    curl = np.array([dez_dy - d_dz * f.ey, d_dz * f.ex - dez_dx, dey_dx - dex_dy])[:, 1, 1]
    expected = -1j * omega * constants.mu_0 * np.array([f.hx, f.hy, f.hz])[:, 1, 1]
    assert curl == pytest.approx(expected, abs=5e-3 * abs(expected).max())


def test_the_default_grid_holds_the_field(guide):
    f = guide.fields(78.5)
    strength = np.sqrt(abs(f.ex) ** 2 + abs(f.ey) ** 2 + abs(f.ez) ** 2)
    assert strength.shape == (len(f.y), len(f.x))
    assert strength[np.ix_(f.y < 0.36, abs(f.x) < 0.32)].max() == pytest.approx(1, abs=0.06)
    assert max(strength[-1].max(), strength[:, 0].max()) < 0.012
    assert not guide.fields(78.5, y=-0.1).ey.any()
    with pytest.raises(iw.SolverError, match=r"odd1 is not bound at 78\.5 GHz"):
        guide.fields(78.5, mode="odd1")


@pytest.mark.parametrize(
    ("change", "ghz", "category", "words"),
    [
        ({}, [80, 95], iw.GuideWarning, "95 GHz is above the single-mode limit"),
        ({}, 55, iw.GuideWarning, "weakly guided at 55 GHz"),
        ({"min_effective_index": 2}, 78, iw.GuideWarning, "weakly guided at 78 GHz"),
        ({"material": 9.8}, 78, iw.GuideWarning, "no loss_tangent"),
        ({"material": CERAMIC | {"measured_at": "1 GHz"}}, 78, iw.GuideWarning, "far from"),
        ({"material": CERAMIC | {"loss_tangent": 0.1}}, 78, iw.AccuracyWarning, "first-order"),
        ({"ground": {"roughness": "5 um"}}, 78, iw.AccuracyWarning, "skin depths"),
    ],
)
def test_a_doubtful_answer_warns_at_the_callers_line(change, ghz, category, words):
    guide = iw.ImageGuide(**ROD | change)
    with pytest.warns(category, match=words) as caught:
        loss = guide.loss_db_per_m(ghz)
    assert caught[0].filename == __file__
    assert np.isnan(loss).any() == (words == "no loss_tangent")


def test_the_band_edges_warn_too():
    with pytest.warns(iw.AccuracyWarning, match="aspect ratio"):
        iw.ImageGuide(**ROD | {"width": "10 mm"})
    with pytest.warns(iw.AccuracyWarning, match="first-order"):
        _ = iw.ImageGuide(**ROD | {"material": CERAMIC | {"loss_tangent": 0.1}}).usable_from_ghz
    with pytest.raises(iw.SolverError, match="absorbs too strongly"):
        _ = iw.ImageGuide(**ROD | {"material": CERAMIC | {"loss_tangent": 0.9}}).cutoffs_ghz


@pytest.mark.parametrize(
    "change",
    [
        {"width": 0.8},
        {"material": "Alumnia"},
        {"hieght": "1 mm"},
        {"height": None},
        {"cover": {"height": "0.1 mm"}},
        {"sheet": SHEET, "trough": {"width": "2 mm", "depth": "1 mm"}},
    ],
)
def test_bad_keys_get_a_specs_errors(change):
    with pytest.raises(iw.SpecError) as alone:
        iw.ImageGuide(**ROD | change)
    with pytest.raises(iw.SpecError) as in_spec:
        iw.load_spec({"designs": [ROD | change | {"band": "W"}]})
    assert str(alone.value) == str(in_spec.value).replace("designs[0].", "")


@pytest.mark.parametrize(
    "change",
    [{"length": "5 mm"}, {"requirements": {"single_mode": True}}, {"frequencies": ["77 GHz"]}],
)
def test_a_key_that_would_do_nothing_is_refused(change):
    with pytest.raises(iw.SpecError, match=f"`{next(iter(change))}` has no effect without"):
        iw.ImageGuide(**ROD | change)


def test_a_rod_needs_a_size_or_a_band(guide):
    with pytest.raises(iw.SpecError, match="has no width"):
        iw.ImageGuide(material="PTFE")
    with pytest.raises(ValueError, match="needs a band"):
        _ = guide.result
    sized = iw.ImageGuide(material=CERAMIC, band="76-81 GHz", aspect_ratio=1)
    assert sized.width_mm == pytest.approx(2 * sized.height_mm)
    assert sized.usable_from_ghz < 76 < 81 < sized.single_mode_limit_ghz


@pytest.mark.parametrize("ghz", [0, -1, np.nan, [77, 77e9], "77 GHz", 77j, None, True])
def test_a_bad_frequency_is_refused(guide, ghz):
    with pytest.raises(ValueError, match="GHz"):
        guide.n_eff(ghz)


@pytest.mark.usefixtures("_quiet")
def test_media_says_what_it_lacks(guide, monkeypatch):
    band = skrf.Frequency(76, 81, 3, "GHz")
    with pytest.raises(ValueError, match="loss_tangent"):
        iw.ImageGuide(**ROD | {"material": 9.8}).media(band)
    with pytest.raises(ValueError, match="no loss value at 1 GHz"):
        guide.media(skrf.Frequency(1, 81, 3, "GHz"))
    with pytest.raises(TypeError, match=r"skrf\.Frequency"):
        guide.media([76, 81])
    monkeypatch.setitem(sys.modules, "skrf", None)
    with pytest.raises(ImportError, match="`rf` extra"):
        guide.media(band)


def test_a_notebook_shows_the_drawing_and_the_band(guide):
    text = "<script>$x$"
    named = iw.ImageGuide(**ROD | {"name": text, "material": CERAMIC | {"name": text}})
    page = BeautifulSoup(named._repr_html_(), "html.parser")
    assert not page.script
    assert page.text.count(text) == 2
    assert f"from {guide.usable_from_ghz:.4g} to {guide.single_mode_limit_ghz:.4g} GHz" in page.text
    assert "&lt;script&gt;$x$" in base64.b64decode(page.img["src"].partition(",")[2]).decode()


def test_a_guide_imports_no_plotting_and_no_scikit_rf():
    script = (
        "import sys, imagewg_report as iw; assert 'numpy' not in sys.modules;"
        f"iw.ImageGuide(**{ROD}); assert not {{'matplotlib', 'skrf'}} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def modes(options):
    return CliRunner().invoke(app, ["modes", "--material", "alumina", *options.split()])


@pytest.mark.usefixtures("_quiet")
def test_modes_takes_a_width_and_frequencies():
    done = modes("--width 0.8mm --height 400um --frequency 78.5GHz --frequency 95GHz")
    assert "Method: full vector" in done.output
    assert "95 GHz is above the single-mode limit" in done.output
    guide = iw.ImageGuide(material="Alumina", width="0.8 mm", height="0.4 mm")
    row = [float(cell) for cell in re.search(r"^ *78\.5 (.*)", done.output, re.M)[1].split()]
    expected = guide.n_eff(78.5), guide.guide_wavelength_mm(78.5), guide.loss_db_per_m(78.5)
    assert row == pytest.approx(expected, rel=5e-3)

    by_edc = modes("--width 0.8mm --height 0.4mm --method edc --frequency 78.5GHz").output
    assert by_edc == modes("--aspect-ratio 1 --height 0.4mm --frequency 78.5GHz").output
    assert float(re.search(r"^ *78\.5 +(\S+)", by_edc, re.M)[1]) > 1.05 * row[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "either"),
        ("--width 1mm --height 1mm --aspect-ratio 1", "either"),
        ("--width 1mm", "needs --height"),
        ("--width 1m --height 1mm", "a/b 500"),
        ("--aspect-ratio 1 --frequency 77GHz", "needs --height"),
        ("--width 1mm --height 1mm --frequency 77", "no unit"),
    ],
)
def test_modes_refuses_a_bad_call(options, words):
    done = modes(options)
    assert done.exit_code == 2
    assert words in done.output
