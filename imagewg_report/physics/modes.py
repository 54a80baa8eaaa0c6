"""The names of the modes: the paper's Ey_pq and Ex_pq, and the vector solver's class and rank."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

Family = Literal["Ex", "Ey"]
Symmetry = Literal["even", "odd"]

DEFAULT_MIN_INDEX = 1.05
"""Where Ey11 counts as bound: its field outside falls by 1/e in about half a wavelength."""

VECTOR_MODES = ("even1", "odd1", "odd2", "even2")
"""The two lowest modes of each symmetry class. `even1` is the dominant mode, Ey11."""

_VECTOR_NAME = re.compile(r"(even|odd)([1-9][0-9]{0,5})")
_DECORATION = re.compile(r"[\s^_{}()\[\]$]")
_ORDERS = r"(?:(?P<p>[0-9])(?P<q>[0-9])|(?P<long_p>[0-9]{1,3}),(?P<long_q>[0-9]{1,3}))"
_NAME = re.compile(rf"e(?P<before>[xy])?{_ORDERS}(?P<after>[xy])?")


def is_vector_mode(name: str) -> bool:
    """Whether a name is a symmetry class and a rank from 1, such as `even1` or `odd3`."""
    return _VECTOR_NAME.fullmatch(name) is not None


def parse_vector_mode(name: str) -> tuple[Symmetry, int]:
    """The symmetry class and the rank in a name such as `odd3`; raise ValueError otherwise."""
    match = _VECTOR_NAME.fullmatch(name)
    if not match:
        raise ValueError(
            f"{name!r} is not a vector mode; they are even1, odd1, even2, odd2, even3 and so on"
        )
    return "even" if match[1] == "even" else "odd", int(match[2])


@dataclass(frozen=True, order=True)
class Mode:
    """A mode of the paper's model, with p field peaks along x and q along y."""

    family: Family
    p: int
    q: int

    def __str__(self) -> str:
        return f"{self.family}{self.orders}"

    @property
    def orders(self) -> str:
        """The subscript: `21`, or `10,1` where digits alone would be ambiguous."""
        return f"{self.p}{self.q}" if max(self.p, self.q) < 10 else f"{self.p},{self.q}"

    @classmethod
    def parse(cls, text: str) -> "Mode":
        """Read `Ey21`, `ey21`, `E^y_21`, `E_{21}^y` or `Ey(2,1)`; raise ValueError otherwise."""
        bare = _DECORATION.sub("", unicodedata.normalize("NFKC", text)).lower()
        match = _NAME.fullmatch(bare)
        if not match or bool(match["before"]) == bool(match["after"]):
            raise ValueError(
                f"{text!r} is not a mode of an image guide. Its modes are Ey_pq and Ex_pq, "
                f"and the nearest is {_nearest(bare)}"
            )
        p, q = int(match["p"] or match["long_p"]), int(match["q"] or match["long_q"])
        if min(p, q) < 1:
            raise ValueError(
                f"there is no mode {text!r}: p and q count field peaks, from 1. "
                f"The nearest is {_nearest(bare)}"
            )
        return cls("Ex" if "x" in bare else "Ey", p, q)


def _nearest(bare: str) -> Mode:
    """The valid mode that a mistyped name most likely means."""
    p, q, *_ = (*(max(int(digit), 1) for digit in re.findall("[0-9]", bare)), 1, 1)
    return Mode("Ex" if "x" in bare else "Ey", p, q)


EY11 = Mode("Ey", 1, 1)
EY21 = Mode("Ey", 2, 1)
EY12 = Mode("Ey", 1, 2)
EX11 = Mode("Ex", 1, 1)

LOWEST_MODES = (EY11, EY21, EX11, EY12, Mode("Ex", 2, 1), Mode("Ey", 3, 1))
"""What a study tabulates and draws unless it lists its own modes."""
