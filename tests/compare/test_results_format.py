"""Results format 1 opens whole, is documented, and is refused clearly when it is not that."""

import hashlib
import json
import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import imagewg_report as iw
from imagewg_report.compare import reading
from imagewg_report.compare.comparer import compare
from imagewg_report.compare.reading import parse_results
from imagewg_report.compare.sentences import to_text
from imagewg_report.spec import CheckOptions, SpecError

ROOT = Path(__file__).parents[2]
SAMPLE = (ROOT / "tests/data/results-format-1.json").read_bytes()


def parse(data):
    return parse_results(data, Path("results.json"))


def places(value):
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(each, dict | list):
            yield from places(each)


def keys(results):
    names = {key for _, key in places(results) if isinstance(key, str)}
    return {name for name in names if not re.fullmatch(r"(E[xy]|even|odd)\d+", name)}


def test_the_frozen_sample_opens_whole():
    assert hashlib.sha256(SAMPLE).hexdigest().startswith("bab4e09efba4"), "never edit the sample"
    assert parse(SAMPLE) == json.loads(SAMPLE)


def test_what_is_written_now_opens_whole_and_is_documented(write_spec, old):
    spec = write_spec("""\
        materials: PTFE
        aspect_ratios: 1
        designs:
          - material: Alumina
            width: 0.8 mm
            height: 0.4 mm
            band: 76-81 GHz
            length: 1 cm
            tolerances: {width: 1 um}
        comparisons: {title: A, rows: {mode: Ey21, permittivity: 2, aspect_ratio: 1, exact: 1.2}}
        """)
    fresh = iw.solve(iw.load_spec(spec)).to_dict()
    assert parse(json.dumps(fresh).encode()) == fresh
    documented = re.findall(r"`(\w+)`", (ROOT / "docs/results.md").read_text(encoding="utf-8"))
    assert keys(fresh) | keys(old) <= set(documented)


def test_keys_from_a_later_release_are_ignored(old, new):
    new["later"] = new["designs"][0]["vector"]["later"] = [1, {"a": 2}]
    assert parse(json.dumps(new).encode()) == old


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_opens(old, encoding):
    assert parse(SAMPLE.decode().replace("\n", "\r\n").encode(encoding)) == old


def test_a_newer_format_is_refused_whatever_else_it_holds():
    with pytest.raises(SpecError, match=r"format 2, which is newer.*\n.*Upgrade"):
        parse(b'{"cases": "otherwise", "format": 2}')


DAMAGED = {
    "empty": b"",
    "cut short": SAMPLE[:5000],
    "a list": b"[]",
    "no format": b"{}",
    "binary": b"\x89PNG\xff\xfe",
    "deep": b"[" * 100_000,
    "merge conflict": SAMPLE.replace(b'  "cases"', b'<<<<<<< HEAD\n  "cases"'),
    "format true": SAMPLE.replace(b'"format": 1', b'"format": true'),
    "NaN": SAMPLE.replace(b'"Ey11": 0.0', b'"Ey11": NaN'),
    "infinite": SAMPLE.replace(b'"Ey11": 0.0', b'"Ey11": 1e999'),
    "long number": SAMPLE.replace(b'"Ey11": 0.0', b'"Ey11": ' + b"9" * 5000),
    "quoted number": SAMPLE.replace(b'"Ey11": 0.0', b'"Ey11": "0.0"'),
    "no limit": SAMPLE.replace(b'"single_mode_limit"', b'"limit"'),
    "half a character": SAMPLE.replace(b"PTFE", rb"\ud800"),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_damage_is_refused_in_a_few_lines(damage):
    with pytest.raises(SpecError, match=r"results\.json: this is damaged") as refusal:
        parse(DAMAGED[damage])
    assert len(str(refusal.value)) < 400


def test_a_huge_file_is_refused_unread(run, tmp_path, sample_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(reading.MAX_BYTES + 1)
    done = run("diff", "huge.json", sample_path)
    assert done.returncode == 2
    assert "over the limit" in done.stderr


def test_a_swarm_of_values_is_refused_unparsed():
    with pytest.raises(SpecError, match="over the limit"):
        parse(b"[" + b"0," * reading.MAX_VALUES + b"0]")


ANYTHING = st.none() | st.booleans() | st.floats() | st.text() | st.sampled_from([[], {}, 0, ...])


@settings(max_examples=300)
@given(st.integers(0, len(list(places(json.loads(SAMPLE)))) - 1), ANYTHING)
def test_any_mutation_is_refused_or_compared(place, value):
    old, new = json.loads(SAMPLE), json.loads(SAMPLE)
    home, key = list(places(new))[place]
    home[key] = value
    if value is ...:
        del home[key]
    with suppress(SpecError):
        new = parse(json.dumps(new).encode())
        for sides in ((old, new), (new, old)):
            assert any("The spec" in line for line in to_text(compare(*sides, CheckOptions())))
