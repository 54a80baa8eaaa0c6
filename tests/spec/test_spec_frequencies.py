"""Bands about a centre, units given once, and spot frequencies that stray."""

import pytest

from imagewg_report.spec import Band


@pytest.mark.parametrize(
    ("typed", "low", "high"),
    [
        *(
            (typed, 92e9, 96e9)
            for typed in (
                *("94 ± 2 GHz", "94GHz±2GHz", "94 +/- 2 GHz", "94 +- 2 GHz", "(94 ± 2) GHz"),
                *("94 GHz ± 2000 MHz", "[92, 96 GHz]", "{from: 92, to: 96 GHz}", "[92-96 GHz]"),
                *("\n      - 92\n      - 96 GHz", "9.2e+1-9.6e+1 GHz", "92 GHz to 96 GHz"),
            )
        ),
        ("94 GHz ± 2 %", 92.12e9, 95.88e9),
        ("94 +2/-1 GHz", 93e9, 96e9),
        ("76.1 ± 0.2 GHz", 75.9e9, 76.3e9),
        *((typed, 94e9, 94e9) for typed in ("[94 GHz]", "[94, 94 GHz]", "94 ± 0 GHz")),
        *((typed, 94.5e9, 94.5e9) for typed in ("94,5 GHz", "94 500 MHz")),
    ],
)
def test_a_bands_edges(design, typed, low, high):
    assert design(band=typed).band == Band(low, high)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *(
            (typed, "one frequency, or a band's two edges")
            for typed in ("76,81 GHz", "76，81 GHz", "100 200 GHz", "76, 81 GHz", "76 GHz; 81 GHz")
        ),
        ("76/81 GHz", "one frequency, or a band's two edges"),
        ("[76,81 GHz]", "decimal comma"),
        ("[76, 81] GHz", "Put a unit inside it"),
        ("[81, 76 GHz]", "high to low"),
        ("[76 GHz, 81]", "has no unit"),
        ("94", "has no unit"),
        ("94 ± 2 %", "has no unit"),
        ("94 GHz ± 2", "has no unit"),
        ("94 GHz ± 2 THz", "out of range"),
        ("94 GHz ± 100 %", "out of range"),
        ("94 GHz ± -2 GHz", "out of range"),
    ],
)
def test_a_doubtful_band_is_refused(design, refusal, typed, cause):
    assert cause in refusal(design, band=typed).message


@pytest.mark.parametrize(
    "typed", ["[76, 78, 81 GHz]", "[76,78,81 GHz]", "[76 000, 78e3, 81e3 MHz]"]
)
def test_spot_frequencies_may_share_the_last_unit(design, typed):
    assert design(frequencies=typed).frequencies == (76e9, 78e9, 81e9)


@pytest.mark.parametrize(
    "typed",
    ["[100 200 GHz]", "100 200 GHz", "[75 100 110 GHz]", "[76 79 GHz]", "[１００ ２００ GHz]"],
)
def test_spot_frequencies_need_commas(design, refusal, typed):
    assert "commas" in refusal(design, frequencies=typed).message


def test_a_space_may_still_separate_thousands(design):
    assert design(band="1-1.2 THz", frequencies="[1 100 GHz]").frequencies == (1.1e12,)


TWO_DESIGNS = """\
designs:
  - {{name: Sound, material: PTFE, band: W}}
  - name: Feed
    material: PTFE
    band: 76-81 GHz
    frequencies: {}
"""


@pytest.mark.parametrize(
    ("typed", "start"),
    [
        ("[77 GHz, 79 MHz]", "0.079 GHz is far outside the band, 76–81 GHz. "),
        ("[770, 790 GHz]", "770 GHz is far outside the band, 76–81 GHz, and so is 790 GHz. "),
        ("[1, 2, 3 THz]", "1000 GHz is far outside the band, 76–81 GHz, and 2 more are too. "),
    ],
)
def test_a_spot_frequency_far_from_its_band_gets_a_warning(load, typed, start):
    spec = load(TWO_DESIGNS.format(typed))
    (warning,) = spec.warnings_for("Feed")
    assert warning.startswith(f"The spot frequency {start}")
    assert spec.warnings == (f"study.yaml:6: {warning}",)
    assert spec.warnings_for("Sound") == ()


def test_one_near_its_band_gets_none(load):
    assert load(TWO_DESIGNS.format("[60, 110 GHz]")).warnings == ()
