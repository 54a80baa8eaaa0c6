"""The index and the loss from simulated lines, their uncertainty, and what is warned of."""

import pickle
from functools import partial

import numpy as np
import pytest

import imagewg_report as iw
from imagewg_report.model.measurement_results import in_doubt
from imagewg_report.study.extraction import Line, extract
from tests.measurements.simulation import HERTZ, C, index, line, loss, write

MM = (6, 11, 23, 50)
TRUTH = np.array([index(HERTZ), loss(HERTZ)])


def lines(true=MM, typed=None, hertz=HERTZ, **how):
    pairs = zip(typed or true, true, strict=True)
    return [Line(said / 1e3, hertz, line(mm / 1e3, hertz, **how)) for said, mm in pairs]


def codes(found):
    return {notice.code for notice in found.notices} - {"half_wavelengths"}


@pytest.mark.parametrize("mm", [MM, (50, 0, 3), (10, 10.1, 50), (6, 6, 11, 23)])
@pytest.mark.parametrize("feed_db", [1, 25])
def test_the_feeds_drop_out(mm, feed_db):
    found = extract(lines(mm, feed_db=feed_db), index)
    assert found.values == pytest.approx(TRUTH, rel=1e-9)
    assert found.feed_loss_db == pytest.approx(feed_db)
    assert codes(found) == set()


def test_the_analyser_needs_no_calibration():
    tracking = np.exp(1j * HERTZ / 1e9)[:, None, None] ** [[0, 1], [-1, 0]] * [[1, 0.5], [2, 1]]
    found = extract([each._replace(s=each.s * tracking) for each in lines()], 1.5)
    assert found.values == pytest.approx(TRUTH, rel=1e-9)


def test_it_agrees_with_the_multiline_calibration_of_scikit_rf():
    skrf = pytest.importorskip("skrf")
    frequency = skrf.Frequency.from_f(HERTZ, unit="Hz")
    networks = [skrf.Network(frequency=frequency, s=each.s) for each in lines(noise=1e-3)]
    found = iw.extract({f"{mm} mm": n for mm, n in zip(MM, networks, strict=True)}, n_eff=1.5)
    with pytest.warns(UserWarning, match="switch terms"):
        peer = skrf.calibration.TUGMultilineTRL(
            networks, [(mm - 6) / 1e3 for mm in MM], er_est=index(HERTZ[0]) ** 2
        )
    theirs = np.array([peer.gamma.imag * C / (2 * np.pi * HERTZ), peer.gamma.real * 8.6859])
    assert (np.median(abs(found.values - theirs) / found.uncertainty, axis=1) < 0.5).all()


def test_the_stated_noise_is_the_scatter():
    runs = [extract(lines(noise=2e-3, seed=seed), index) for seed in range(20)]
    errors = np.array([(each.values - TRUTH) / each.uncertainty for each in runs])
    assert errors.std(axis=(0, 2)) == pytest.approx(1, abs=0.08)
    assert not any(map(codes, runs))


def test_lines_that_differ_a_little_widen_the_uncertainty():
    found = extract(lines((6, 11.02, 23, 49.99), MM, noise=1e-3), index)
    assert codes(found) == {"lines_scatter"}
    assert (abs(found.n_eff - TRUTH[0]) < 3 * found.uncertainty[0]).all()
    assert (found.repeatability[0] > 20 * found.noise[0]).all()


def test_the_lines_may_have_different_frequencies():
    grids = [np.linspace(128e9, 158e9, 201), np.linspace(131e9, 165e9, 333), HERTZ]
    found = extract([lines([mm], hertz=x)[0] for mm, x in zip(MM, grids, strict=False)], 1.5)
    assert (found.frequency_ghz[[0, -1]] == [131, 158]).all()
    assert found.n_eff == pytest.approx(index(found.frequency), abs=1e-6)
    assert found.loss_db_per_m == pytest.approx(loss(found.frequency), rel=1e-3)
    coarse = lines([6], hertz=np.linspace(129e9, 161e9, 21)) + lines([50], hertz=HERTZ[::3])
    assert "coarse_grid" in codes(extract(coarse, index))


@pytest.mark.parametrize(
    ("true", "typed", "n_eff", "code"),
    [
        (MM, (11, 6, 23, 50), 1.6, "lines_disagree"),
        (MM, (6, 11, 32, 50), 1.6, "lines_disagree"),
        (MM, (6, 11, 23.1, 50), 1.6, "lines_disagree"),
        (MM, (6, 11, 23, 50_000), 1.6, "lines_disagree"),
        ((6, 23), (23, 6), 1.6, "negative_delay"),
        ((5, 10, 15), (15, 10, 5), 1.6, "negative_delay"),
        (MM, MM, 2.05, "unexpected_turn"),
        ((6, 23), (6, 23), 1.5, "unchecked_turn"),
    ],
)
def test_a_mistake_forbids_a_conclusion(true, typed, n_eff, code):
    found = extract(lines(true, typed, noise=1e-3), n_eff)
    assert codes(found) == {code}
    assert in_doubt(found.notices)


def test_without_dispersion_the_group_delay_checks_the_turns():
    pair = lines((6, 11), n_eff=partial(np.full_like, fill_value=2.3))
    assert codes(extract(pair, 2.2)) == set()
    assert codes(extract(pair, 2.7)) == {"wrong_turn"}


def test_half_wavelengths_are_left_out_or_forbid_a_conclusion():
    how = {"n_eff": np.ones_like, "db_per_m": np.ones_like}
    pair = (10, 10 + 1e3 * C / 145e9 / 2)
    found = extract(lines(pair, **how), 1)
    assert [notice.code for notice in found.notices] == ["half_wavelengths"]
    assert (found.used == (abs(HERTZ / 145e9 - 1) > 10 / 180)).all()
    assert "only_half_wavelengths" in codes(extract(lines(pair, hertz=HERTZ[65:85], **how), 1))


def test_a_few_points_have_no_uncertainty():
    found = extract(lines(hertz=HERTZ[:1]), index)
    assert found.values == pytest.approx(TRUTH[:, :1])
    assert np.isnan(found.uncertainty).all()
    assert codes(found) == {"too_few_points"}


def test_a_script_gives_paths_and_gets_warnings(tmp_path):
    files = {f"{mm} mm": write(tmp_path / f"{mm}.s2p", HERTZ, line(mm / 1e3)) for mm in MM}
    assert iw.extract(files, n_eff=1.5).loss_db_per_m == pytest.approx(TRUTH[1])
    with pytest.warns(iw.GuideWarning, match="disagree"):
        iw.extract(files | {"6 mm": files["11 mm"], "11 mm": files["6 mm"]}, n_eff=1.5)
    with pytest.raises(ValueError, match="two different lengths"):
        iw.extract({"6 mm": files["6 mm"]}, n_eff=1.5)
    with pytest.raises(ValueError, match="no unit"):
        iw.extract({6: files["6 mm"], 11: files["11 mm"]}, n_eff=1.5)
    with pytest.raises(ValueError, match="share no frequency"):
        iw.extract(files | {"1 mm": write(tmp_path / "x.s2p", HERTZ / 9, line(1e-3))}, n_eff=1.5)


def test_a_data_file_runs_no_code(tmp_path):
    class Marker:
        def __reduce__(self):
            return (tmp_path / "ran").mkdir, ()

    (path := tmp_path / "line.s2p").write_bytes(pickle.dumps(Marker(), protocol=0))
    with pytest.raises(iw.SpecError, match=r"line\.s2p:1: "):
        iw.extract({"6 mm": path, "11 mm": path}, n_eff=1.5)
    assert not (tmp_path / "ran").exists()
