"""What is left of a spec's text without its comments."""

import pytest
import yaml

from imagewg_report.spec.yaml.comments import public_text, without_comments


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


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("x-price: 5\ntitle: A\n", "title: A\n"),
        ("title: A\nx-note: |\n  one\n  two\n\nnotes: x-ray\n", "title: A\n\nnotes: x-ray\n"),
        ("a:\n  b: 1\n  x-c:\n    - {d: 2}\n  x-e:\nf: 3", "a:\n  b: 1\nf: 3"),
        ("a: [{x-b: [1, 2], c: 3}, x-d, e]\n", "a: [{c: 3}, x-d, e]\n"),
        ("x-a: &a 1\nx-b: &b [*a]\nc: 2\n", "c: 2\n"),
        ("x-a: &a 1\nx-b: &b {c: *a}\nx-d: *b\ne: *b\n", "x-a: &a 1\nx-b: &b {c: *a}\ne: *b\n"),
        ("x-rod: &rod\n  a: é\n  x-cost: 5\nb: *rod\n", "x-rod: &rod\n  a: é\nb: *rod\n"),
    ],
)
def test_a_private_key_is_shown_only_if_the_study_uses_it(text, shown):
    assert public_text(text) == shown
