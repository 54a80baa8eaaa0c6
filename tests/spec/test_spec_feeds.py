"""A design's feed, and each way in which one can be wrong."""

import pytest

from imagewg_report.model.inputs import Feed, Taper, Waveguide

ROD = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "76-81 GHz"}
TIP = "{waveguide: WR-12, tip: {length: 4 mm, width: 0}}"
HORN = "{waveguide: WR-12, horn: {length: %s mm, width: %s mm, height: %s mm}}"
WR12 = Waveguide(3.0988e-3, 1.5494e-3, "WR-12")


def test_each_kind_of_feed(design):
    assert design(**ROD, feed=TIP).feed == Feed(WR12, Taper(4e-3, 0))
    assert design(**ROD, feed=HORN % (6, 4, 2)).feed == Feed(WR12, horn=Taper(6e-3, 4e-3, 2e-3))
    own = design(**ROD, feed="{waveguide: {width: 3 mm, height: 1 mm}}")
    assert own.feed == Feed(Waveguide(3e-3, 1e-3))
    assert design(**ROD, feed="{loss: 0 dB}", cover="{height: 1 mm}").feed == Feed(loss=0)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"feed": "{waveguide: WR-13}"}, "there is no waveguide 'WR-13'"),
        ({"feed": "{waveguide: {width: 3 mm}}"}, "a width and a height"),
        ({"feed": "{waveguide: WR-12, loss: 1 dB}"}, "one of `waveguide`, `file` and `loss`"),
        ({"feed": "{loss: 1 dB, tip: {length: 1 mm, width: 0}}"}, "no effect beside `loss`"),
        ({"feed": "{loss: -1 dB}"}, "positive amount"),
        ({"feed": "{waveguide: WR-12, tip: {length: 4 mm}}"}, "has no size"),
        ({"feed": "{waveguide: WR-12, tip: {length: 4 mm, width: 1 mm}}"}, "larger than the rod"),
        ({"feed": "{waveguide: WR-6.5}"}, "under the waveguide's cut-off, 90.79 GHz"),
        ({"feed": TIP, "height": "1.5 mm ± 0.1 mm"}, "does not fit in the `waveguide`"),
        ({"feed": HORN % (4, 0.7, 1)}, "does not fit in the `horn`"),
        ({"feed": HORN % (4, 5, 2), "housing": "{width: 4 mm, height: 2 mm}"}, "`horn`, 5 × 2 mm"),
        ({"feed": TIP, "housing": "{width: 2 mm, height: 1 mm}"}, "`horn` that narrows"),
        ({"feed": TIP, "cover": "{height: 2 mm}"}, "as a `file` or a `loss`"),
        ({"feed": HORN % (200, 40, 30)}, "the limit is 1,500 MB"),
        ({"feed": "{file: none.s2p}"}, "none.s2p"),
    ],
)
def test_a_wrong_feed_is_refused_at_its_line(design, refusal, keys, cause):
    problem = refusal(design, **{"feed": ""} | ROD | keys)
    assert cause in problem.message
    assert problem.line == 5


@pytest.mark.parametrize("keys", [{"length": "1 m"}, {"length": "1 m", "feed": "{loss: 1 dB}"}])
def test_a_matched_line_cannot_have_a_limit_on_return_loss(design, refusal, keys):
    problem = refusal(design, **ROD, **keys, requirements="{min_return_loss: 15 dB}")
    assert "`min_return_loss` needs" in problem.message


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ({77: 0.9, 81: 0.9}, "it has 77 to 81 GHz"),
        ({70: 0.9, 78: 0.99, 90: 0.9}, "gain of 0.75 dB at 78 GHz"),  # 0.99 + 0.1, in phase
    ],
)
def test_a_file_must_cover_the_band_and_be_passive(design, refusal, tmp_path, rows, cause):
    lines = (f"{ghz} 0.1 0 {s21} 0 {s21} 0 0.1 0\n" for ghz, s21 in rows.items())
    (tmp_path / "study/feed.s2p").write_text("# GHz S MA R 50\n" + "".join(lines))
    assert cause in refusal(design, **ROD, feed="{file: feed.s2p}").message


def sweep(load, feed, path, values):
    keys = ", ".join(f"{key}: {value}" for key, value in (ROD | {"feed": feed}).items())
    return load(f"designs: [{{{keys}}}]\nsweeps: [{{vary: {path}, values: {values}}}]").sweeps[0]


def test_a_swept_waveguide_is_no_longer_a_standard_one(load):
    found = sweep(load, TIP, "feed.waveguide.height", "[1, 2 mm]")
    assert found.design_at(1e-3).feed.waveguide == Waveguide(WR12.width, 1e-3)


def test_a_sweep_keeps_to_feeds_that_can_be_built(load, refusal):
    assert "no `horn`" in refusal(sweep, load, TIP, "feed.horn.length", "[1, 2 mm]").message
    assert "larger than" in refusal(sweep, load, TIP, "feed.tip.width", "[0, 2 mm]").message
