"""What makes a chart in a document stale, and what does not."""

from dataclasses import replace

import pytest

import imagewg_report as iw
from imagewg_report.documents.chart_record import ChartRecord, differences
from imagewg_report.documents.figures import Figures
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.study.execution.runner import Runner

DESIGN = {
    "name": "Feed",
    "material": "Alumina",
    "width": "0.8 mm",
    "height": "0.4 mm",
    "band": "76-81 GHz",
    "tolerances": {"width": "10 um", "height": "20 um"},
    "requirements": {"max_loss": "30 dB/m"},
}


def changes(old, new, tolerance=1e-4):
    return differences(*(ChartRecord.of(each, "a.yaml") for each in (old, new)), tolerance)


def drawn(name, **changed):
    results = iw.solve({"designs": [DESIGN | changed]})
    return Figures(results, [name], Runner.of(1, None, True, None)).find(name)


def curve(values, label="", key="y"):
    csv = f"series,{key}\n" + "".join(f"rod,{value:.6g}\n" for value in values)
    return Figure("chart", "", "A chart.", "", csv, labels=(label,))


@pytest.mark.parametrize(
    ("name", "changed", "said"),
    [
        ("drawing-feed", {"width": "0.81 mm"}, "0.81"),
        ("drawing-feed", {"tolerances": {"width": "20 um", "height": "10 um"}}, "the label '2a ="),
        ("across-band-feed", {"requirements": {"max_loss": "31 dB/m"}}, "in y, 30 → 31"),
        ("ruler-feed", {"band": "76-80 GHz"}, "the yellow band has moved in x, 81 → 80"),
    ],
)
def test_what_is_not_in_the_csv_counts(name, changed, said):
    assert said in "; ".join(changes(drawn(name), drawn(name, **changed)))


def test_what_a_figure_does_not_show_does_not_count():
    assert not changes(
        drawn("drawing-feed"), drawn("drawing-feed", requirements={"max_loss": "9 dB/m"})
    )


def test_the_tolerance_allows_for_the_digits_kept_and_no_more():
    assert not changes(curve([1.0000049]), curve([1.0000051]), 1e-9)
    assert changes(curve([1]), curve([1.00003]), 1e-9) == ["'rod' has moved in y, 1 → 1.00003"]
    assert not changes(curve([1, 1e-9]), curve([1.00009, -1e-9]))
    assert changes(curve([1]), curve([1.0002]))


def test_a_long_curve_is_kept_short_and_one_point_still_counts():
    values = [1.0, 3.0, *[2.0] * 1000]
    assert len(ChartRecord.of(curve(values), "").curves["'rod'"]["y"].samples) < 110
    assert changes(curve(values), curve([*values[:-1], 2.9]))
    assert changes(curve(values), curve(values[:-1])) == ["'rod' has 1,001 values of y, not 1,002"]


def test_only_noise_may_tip_the_last_digit_of_a_label():
    old = curve([88.8349], "88.83 GHz")
    assert not changes(old, curve([88.8351], "88.84 GHz"))
    assert changes(old, curve([88.8351], "88.85 GHz"))
    assert changes(old, curve([88.8351], "88.84 MHz"))
    assert changes(old, curve([88.8349], "88.84 GHz"))


def test_a_curve_that_comes_or_goes_and_the_alt_text_count():
    old = curve([1])
    assert changes(old, replace(old, csv="series,y\nbar,1\n")) == ["'rod' is gone", "'bar' is new"]
    assert changes(old, replace(old, alt="Another.")) == ["its alt text has changed"]
