"""Any bytes, and any mutation of a valid spec, give a sound Spec or a SpecError."""

import math
import re
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from imagewg_report.spec import SpecError, load_spec

SAMPLE = (Path(__file__).parents[1] / "data" / "spec-format-1.yaml").read_text(encoding="utf-8")
TOKENS = re.findall(r"[\w.%/-]+|\s+|.", SAMPLE)
VALUES = [match.span() for match in re.finditer(r"(?<=: )[^\s{\[|][^,}\n]*", SAMPLE)]
PATH = Path(__file__).with_name("imagined.yaml").resolve()

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=250)

awkward = st.sampled_from(
    [
        *("", "~", "0", "-1", "1e999", "1e-999", "1/0", "0:0", ".nan", "1,5", "100 %", "1e999 m"),
        *("+1/-0 um", "1 ± 2 mm", "±", "+/", "-0/+", "(1 ± 1)", "[1，2]", "[，]", "、", "：", "【"),
        *("[]", "{}", "[[]]", "[~]", "{a: }", "{[]: 1}", "&a ", "*a", "<<: ", "!x ", "? ", "- "),
        *("\t", "\n", "---\n", "|", '"', "'", "#", r'"\U00110000"', r'"\e"', "\nextends: x\n"),
    ]
)
pieces = awkward | st.sampled_from(TOKENS) | st.text(max_size=6)


def check(data):
    def read(path):
        if path != PATH:
            raise FileNotFoundError
        return data

    try:
        spec = load_spec(PATH, read=read)
    except SpecError as error:
        problems, shown = error.problems, str(error)
    else:
        sizes = [size for d in spec.designs for size in (d.width, d.height) if size is not None]
        assert all(0 < value < math.inf for value in (*spec.aspect_ratios, *sizes))
        assert all(1 < material.permittivity < math.inf for material in spec.materials)
        assert all(0 < design.band.low <= design.band.high for design in spec.designs)
        assert spec.designs or (spec.materials and spec.aspect_ratios)
        return
    assert problems[0].line
    assert not re.search(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff]", shown)


@seeded
@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"title: "]), st.binary(max_size=200))
def test_any_bytes(start, data):
    check(start + data)


@seeded
@given(st.lists(pieces, max_size=30))
def test_any_jumble_of_yaml(parts):
    check("".join(parts).encode())


@seeded
@given(st.dictionaries(st.integers(0, len(TOKENS) - 1), pieces, min_size=1, max_size=3))
def test_any_tokens_replaced(changes):
    check("".join(changes.get(index, token) for index, token in enumerate(TOKENS)).encode())


@seeded
@given(st.sampled_from(VALUES), pieces)
def test_any_value_replaced(span, value):
    check((SAMPLE[: span[0]] + value + SAMPLE[span[1] :]).encode())


@seeded
@given(st.permutations(SAMPLE.splitlines(keepends=True)), st.integers(1, 8))
def test_any_lines_dropped(lines, count):
    dropped = lines[:count]
    check("".join(line for line in SAMPLE.splitlines(True) if line not in dropped).encode())
