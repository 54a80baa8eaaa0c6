"""The report's options, check's tolerances, and comparisons."""

import pytest

from imagewg_report.spec import CheckOptions

ROW = "{{title: T, rows: {{permittivity: 2.25, aspect_ratio: 1, {}}}}}"


def test_printed_figures_keep_their_digits(grid):
    (table,) = grid(comparisons=ROW.format("mode: Ey21, exact: 1.2500, simple: 2")).comparisons
    assert [str(table.rows[0].exact), str(table.rows[0].simple)] == ["1.2500", "2"]


@pytest.mark.parametrize("key", ["colours", "colors"])
def test_colours(grid, key):
    report = grid(report=f"{{{key}: {{accent: '#0B5394', ink: '#123'}}}}").report
    assert (report.accent, report.ink) == ("#0b5394", "#112233")


def test_dispersion_takes_any_guide(grid):
    report = grid(report="{dispersion: {material: Si, aspect_ratio: 0.99}}").report
    assert [(case.material.name, case.aspect_ratio) for case in report.dispersion] == [
        ("Silicon", 0.99)
    ]


def test_check_tolerances(grid):
    assert grid().check == CheckOptions(1e-9, 1e-4)
    assert grid(check="{vector: 0.1 %}").check == CheckOptions(1e-9, 1e-3)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"comparisons": ROW.format("mode: Ey21")}, "no value"),
        ({"comparisons": ROW.format("mode: Ex11, simple: 1.2")}, "only for Ey21"),
        ({"comparisons": ROW.format("mode: Ey12, cubic: 1.2")}, "only for Ey21 or Ex11"),
        ({"comparisons": "{title: T, rows: []}"}, "list is empty"),
        ({"report": "\n  colours:\n    accent: #0b5394"}, "# starts a comment"),
        ({"report": "{colours: {ink: 'red; x: url(y)'}}"}, "not a hex colour"),
        ({"report": "{omit: [pattern]}"}, "Did you mean 'patterns'?"),
        ({"report": "{paper: A3}"}, "A4 or Letter"),
        ({"report": "{add: error_map}", "methods": "[edc, vector]"}, "two aspect ratios"),
        (
            {"report": "{add: error_map}", "materials": "[2, 3]", "aspect_ratios": "[1, 2]"},
            "vector",
        ),
        ({"check": "{edc: -1e-9}"}, "out of range"),
    ],
)
def test_a_faulty_option_is_refused(grid, refusal, keys, cause):
    assert cause in refusal(grid, **keys).message
