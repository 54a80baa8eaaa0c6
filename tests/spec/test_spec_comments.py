"""What is left of a spec's text without its comments."""

import pytest
import yaml

from imagewg_report.spec.yaml.comments import without_comments


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# secret\n\na: 1  # secret\n  # secret\nb: 2 # secret", "a: 1\nb: 2\n"),
        ('a: "#0b5394" # secret\n', 'a: "#0b5394"\n'),
        ("a: 'it''s # kept' # it's secret\nb: C#5\n", "a: 'it''s # kept'\nb: C#5\n"),
        ('a: "one\n  # kept" # secret\n', 'a: "one\n  # kept"\n'),
        ("a: | # secret\n  # kept\n\n  b # kept\n# secret\n", "a: |\n  # kept\n\n  b # kept\n"),
        ("a:\n  - >- # secret\n    b\n   # secret\n  - c\n", "a:\n  - >-\n    b\n  - c\n"),
        ("a: [1, # secret\n  2]\t# secret\n", "a: [1,\n  2]\n"),
        ("氧😀: '氧 #1' # 氧\nb: '#' # secret\n", "氧😀: '氧 #1'\nb: '#'\n"),
        ("%YAML 1.1 # secret\n--- # secret\na: &b 1 # secret\n", "%YAML 1.1\n---\na: &b 1\n"),
        ("a: | # secret", "a: |\n"),
    ],
)
def test_only_the_comments_go(text, expected):
    assert without_comments(text) == expected
    assert yaml.safe_load(expected) == yaml.safe_load(text.replace("\t", " "))


def test_a_pasted_wide_space_can_start_a_comment():
    assert without_comments("a: 1\N{IDEOGRAPHIC SPACE}# secret\n") == "a: 1\n"
