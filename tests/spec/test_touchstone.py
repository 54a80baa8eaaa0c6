"""Touchstone files are read rightly, or refused with their line and the cause."""

import pickle
import random
from pathlib import Path

import numpy as np
import pytest

from imagewg_report.spec.touchstone import parse_touchstone
from imagewg_report.support.problems import SpecError

GHZ = np.array([10.0, 10.5, 11.0, 11.5, 12.0])
S = np.round(np.random.default_rng(1).uniform(-0.6, 0.6, (5, 2, 2, 2)), 4) @ [1, 1j]
HEAD = "# GHz S RI R 50\n"
FORMS = {
    "ri": lambda s: f"{s.real:.4f} {s.imag:.4f}",
    "ma": lambda s: f"{abs(s):.12E} {np.angle(s, deg=True):.12E}",
    "db": lambda s: f"{20 * np.log10(abs(s)):.12f} {np.angle(s, deg=True):.12f}",
}


def rows(form="ri", scale=1, order=(0, 2, 1, 3), s=S):
    return [
        f"{f * scale} {' '.join(FORMS[form](each.flat[i]) for i in order)}\n"
        for f, each in zip(GHZ, s, strict=True)
    ]


ROWS = rows()
BODY = "".join(ROWS)
PLAIN = HEAD + BODY


def version_2(keywords="[Two-Port Data Order] 21_12\n", body=BODY):
    return (
        f"[Version] 2.0\n{HEAD}[Number of Ports] 2\n{keywords}[Number of Frequencies] 5\n"
        f"[Network Data]\n{body}[End]\n"
    )


def read(content, name="line.s2p"):
    data = content.encode() if isinstance(content, str) else content
    return parse_touchstone(data, Path(name), name)


ORDER = "[Two-Port Data Order] 21_12\n"
SAME = {
    "plain": PLAIN,
    "magnitude and angle, by default": "#\n" + "".join(rows("ma")),
    "decibels in hertz": "# hz s db r 50\n" + "".join(rows("db", 1e9)),
    "reordered options": "#R 50 RI MHz S\n" + "".join(rows(scale=1e3)),
    "the option line twice": HEAD + ROWS[0] + HEAD + "".join(ROWS[1:]),
    "falling": HEAD + "".join(ROWS[::-1]),
    "overlapping segments": HEAD + "".join(ROWS[::2] + ROWS[1:4]),
    "decimal commas": PLAIN.replace(".", ","),
    "semicolons and decimal commas": HEAD + BODY.replace(".", ",").replace(" ", ";"),
    "commas between values": HEAD + BODY.replace(" ", ","),
    "commas and spaces": HEAD + BODY.replace(" ", ", "),
    "UTF-16": PLAIN.encode("utf-16"),
    "a byte-order mark": PLAIN.encode("utf-8-sig"),
    "a comment in GBK": "! 镜像波导\n".encode("gbk") + PLAIN.encode(),
    "DOS": PLAIN.replace("\n", "\r\n") + "\x1a",
    "no last line end": PLAIN.rstrip(),
    "a field solver's comments": PLAIN.replace("\n", " ! x\n! Gamma 1 2\n! Port impedance 5 0\n"),
    "noise data": PLAIN + "10 1.2 0.3 40 0.2\n13 1.3 0.3 45 0.2\n",
    "version 2": version_2(),
    "S12 first": version_2("[Two-Port Data Order] 12_21\n", "".join(rows(order=range(4)))),
    "information": version_2(f"{ORDER}[Begin Information]\n[Bench] 4\n1 2\n[End Information]\n"),
    "wrapped rows": version_2(body=BODY.replace(" -", "\n-")),
}


@pytest.mark.parametrize("kind", SAME)
def test_each_spelling_gives_the_same_network(kind):
    frequency, s = read(SAME[kind]).arrays()
    assert frequency == pytest.approx(GHZ * 1e9, rel=1e-15)
    assert s == pytest.approx(S, abs=1e-11)


@pytest.mark.parametrize(("half", "place"), [("Upper", 1), ("Lower", 2)])
def test_half_a_matrix_is_mirrored(half, place):
    text = version_2(f"[Matrix Format] {half}\n", "".join(rows(order=(0, place, 3))))
    assert read(text).arrays()[1].reshape(5, 4) == pytest.approx(
        S.reshape(5, 4)[:, [0, place, place, 3]]
    )


def test_the_reference_is_kept():
    assert read(PLAIN.replace("R 50", "R75")).reference == (75, 75)
    assert read(version_2(f"{ORDER}[Reference] 50\n75\n")).reference == (50, 75)


REFUSED = [
    (HEAD + "".join(rows(order=[0])), 2, "has 9 numbers, and this has 3"),
    (BODY, 1, "no option line"),
    (HEAD + "# MHz S MA R 50\n" + BODY, 2, "differs from the first"),
    (PLAIN.replace("GHz", "GHz MHz"), 1, "'mhz' does not belong"),
    (PLAIN.replace(" S ", " Y "), 1, "Y-parameters"),
    (PLAIN.replace("RI", "MA"), 2, "no S-parameter in the format MA"),
    (PLAIN.replace("R 50", "R 0"), 1, "positive resistance"),
    (version_2(f"{ORDER}[Reference] 75\n"), 6, "each of the two ports"),
    (version_2(""), 6, "S21 cannot be told from S12"),
    (version_2(body="".join(ROWS[:4])), 11, "states 5 frequencies, but has 4"),
    (version_2().replace("Ports] 2", "Ports] 4"), 3, "'4' ports"),
    (version_2(f"{ORDER}[Mixed-Mode Order] D1,2 C1,2\n"), 5, "no keyword of a two-port"),
    (HEAD + ROWS[0] + "10.5 NaN 0 1 0 1 0 0 0\n", 3, "'nan' is not a number"),
    (HEAD + ROWS[0] + "10.5 inf 0 1 0 1 0 0 0\n", 3, "no S-parameter"),
    (PLAIN + ROWS[0].replace("10.0", "11.0", 1), 7, "repeated from line 4"),
    ("! Nothing\n" + HEAD, 2, "no data"),
    ("", 1, "no data"),
    (HEAD + "".join(rows(s=S * [1, 0])), 2, "one-path analyser"),
    (PLAIN[:-30], 6, "has 9 numbers, and this has 5"),
    (PLAIN[:-3], 6, "cut short"),
    (pickle.dumps(print), 1, "not plain text"),
]


@pytest.mark.parametrize(("content", "line", "cause"), REFUSED, ids=[each[2] for each in REFUSED])
def test_a_doubtful_file_is_refused_at_its_line(content, line, cause):
    with pytest.raises(SpecError, match=cause) as caught:
        read(content)
    assert str(caught.value).startswith(f"line.s2p:{line}: ")


def test_a_four_port_is_refused():
    with pytest.raises(SpecError, match="4-port file"):
        read(PLAIN, "coupler.S4P")


def test_a_file_is_the_same_whatever_its_line_ends():
    plain, windows, edited = map(read, (PLAIN, SAME["DOS"], PLAIN.replace("10.5", "10.6")))
    assert len({plain, windows, edited}) == 2
    assert plain.sha256 != windows.sha256
    assert plain.span == (10e9, 12e9)


def test_any_damage_gives_a_network_or_a_located_error():
    rng, outcomes = random.Random(21), set()
    pieces = [*b"\0\n\r\t ,;.!#[]-+e_\xff\x1a", b"1e999", b"-inf", b"nan", b"9" * 400, b"[End]"]
    for _ in range(4000):
        content = rng.choice(list(SAME.values()))
        data = bytearray(content.encode() if isinstance(content, str) else content)
        for _ in range(rng.randint(1, 3)):
            start, other = (rng.randrange(len(data) + 1) for _ in range(2))
            piece = rng.choice([rng.choice(pieces), b"", rng.randbytes(2), data[other:][:60]])
            end = start + rng.choice([0, 0, 1, 1, 8, 1000])
            data[start:end] = [piece] if isinstance(piece, int) else piece
        try:
            frequency, s = read(bytes(data)).arrays()
        except SpecError as error:
            (problem,) = error.problems
            outcomes.add("located" if problem.file and 1 <= problem.line <= len(data) + 1 else None)
        else:
            outcomes.add(
                "read" if np.isfinite(s).all() and (np.diff(frequency) > 0).all() else None
            )
    assert outcomes == {"read", "located"}
