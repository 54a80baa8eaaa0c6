"""What counts as a change, which entries are the same, and what is said first."""

import pytest

from imagewg_report.compare.comparer import compare
from imagewg_report.compare.sentences import headline, to_markdown, to_text
from imagewg_report.spec import CheckOptions


def headlines(old, new):
    return [headline(entry) for entry in compare(old, new, CheckOptions()).entries]


def statuses(old, new):
    return sorted(entry.status for entry in compare(old, new, CheckOptions()).entries)


def leaves(value):
    """Each container and key that holds a single value."""
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(each) if isinstance(each, dict | list) else [(value, key)]


def test_any_one_value_edited_by_one_per_cent_is_caught(old, new):
    values = [(home, key) for home, key in leaves(new) if isinstance(home[key], float)]
    assert len(values) > 400
    for home, key in values:
        was = home[key]
        home[key] = was + max(0.01 * abs(was), 2e-4 if abs(was) < 0.02 else 0)
        assert headlines(old, new), (key, was)
        home[key] = was


def test_any_one_word_or_flag_edited_is_caught(old, new):
    prose = [design["warnings"] for design in new["designs"]]
    for home, key in leaves(new):
        was = home[key]
        if key in ("spec_sha256", "warning", "reason") or any(home is each for each in prose):
            continue
        if isinstance(was, bool | str):
            home[key] = not was if isinstance(was, bool) else f"{was}x"
            assert headlines(old, new), (key, was)
            home[key] = was


def test_noise_from_another_machine_passes(old, new):
    for entry in new["cases"] + new["designs"]:
        for method, noise in (("edc", 1e-11), ("vector", 2e-5)):
            for home, key in leaves(entry[method] or {}):
                if isinstance(home[key], float) and key != "frequency_ghz":
                    home[key] *= 1 + noise
    new["cases"][0]["aspect_ratio"] *= 1 + 1e-12
    assert new != old
    assert headlines(old, new) == []


def test_values_near_zero_have_a_floor(old, new):
    for results, sign in ((old, -1), (new, 1)):
        feed = results["designs"][0]["vector"]
        feed["upper_margin"] = feed["character"]["odd1"]["ex_share"] = sign * 1e-7
        feed["tolerances"]["width"]["limit_shift_ghz"] = sign * 1e-5
        feed["points"][0]["dispersion_ps_per_ghz_m"] = sign * 0.01
    assert headlines(old, new) == []


def test_order_and_reworded_warnings_do_not_count(old, new):
    new["cases"].reverse()
    new["designs"][0]["vector"]["points"].reverse()
    new["designs"][0]["warnings"] = ["Other words."]
    new["designs"].reverse()
    assert headlines(old, new) == []


def test_the_headline_gives_the_input_then_the_limit_and_the_verdict(old, new):
    old["designs"][0]["vector"]["single_mode_limit_ghz"] = 101.5123
    new["designs"][0]["vector"]["single_mode_limit_ghz"] = 96.2345
    new["designs"][0].update(verdict="marginal", width_mm=0.8)
    new["designs"][1]["vector"]["single_mode_limit_ghz"] *= 2
    new["cases"].pop()
    new["designs"].reverse()
    assert headlines(old, new)[0] == (
        "Feed: width 0.7 → 0.8 mm; single-mode limit 101.5 → 96.2 GHz (−5.2 %), now marginal"
    )


def test_a_new_first_mode_and_a_failed_requirement_are_named(old, new):
    new["cases"][0]["edc"]["first_higher_modes"] = ["Ey21", "Ex11"]
    new["designs"][0]["requirements"]["max_loss"]["passed"] = False
    assert headlines(old, new) == [
        "Feed: requirement max_loss now not met",
        "PTFE, a/b = 0.25: first higher mode now Ex11 = Ey21 by EDC",
    ]


def test_a_method_a_mode_or_a_frequency_that_goes_is_a_change(old, new):
    new["cases"][0]["vector"] = None
    del new["cases"][1]["edc"]["cutoffs"]["Ey31"]
    del new["designs"][0]["vector"]["points"][1]
    assert statuses(old, new) == statuses(new, old) == ["changed"] * 3


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"material": "Teflon"}, ["changed"]),
        ({"permittivity": 2.1}, ["changed"]),
        ({"material": "Glass", "permittivity": 4.0}, ["added", "removed"]),
        ({"aspect_ratio": 0.3}, ["added", "removed"]),
    ],
)
def test_cases_match_by_what_they_are(old, new, change, expected):
    new["cases"][0].update(change)
    assert statuses(old, new) == expected


def test_a_bare_permittivity_that_moves_is_the_same_case(old, new):
    old["cases"][0].update(material="εr 2.07")
    new["cases"][0].update(material="εr 2.072", permittivity=2.072)
    assert statuses(old, new) == ["changed"]


def test_a_renamed_design_is_found_by_likeness(old, new):
    new["designs"][0].update(name="Launcher", width_mm=0.72)
    new["designs"].reverse()
    assert headlines(old, new) == ["Launcher: width 0.7 → 0.72 mm, was Feed"]


def test_an_unlike_design_with_another_name_is_new(old, new):
    new["designs"][0].update(name="Launcher", width_mm=7.0)
    assert statuses(old, new) == ["added", "removed"]


def test_unnamed_designs_do_not_match_by_position(old, new):
    del new["designs"][0]
    for results in (old, new):
        for number, design in enumerate(results["designs"], start=1):
            design["name"] = f"Design {number}"
    assert headlines(old, new)[:2] == ["Design 1: removed", "Design 1: was Design 2"]


def test_text_is_whole_and_markdown_fits_a_comment(old, new):
    case = old["cases"][0]
    old["cases"] = [case | {"aspect_ratio": 1.0 + n} for n in range(1000)]
    new["cases"] = [each | {"permittivity": 3.0} for each in old["cases"]]
    difference = compare(old, new, CheckOptions())
    assert sum("permittivity" in line for line in list(to_text(difference))[22:]) == 1000
    markdown = "\n".join(to_markdown(difference, "a", "b"))
    assert len(markdown) < 65_000
    assert markdown.endswith("lists every value.")
