"""Numbers as people type them, read exactly.

Here and in every other parser of a single value, a ValueError's message is the cause, a
newline, and the remedy.
"""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from imagewg_report.support.text import INVISIBLE, quote

_LONGEST = 100

COMMAS = "，﹐︐،‚"
"""Full-width, small, vertical and Arabic commas, and the quotation mark that looks like one."""
SEMICOLONS = "；﹔︔؛\u037e、､﹑︑"
"""Other scripts' semicolons, and the ideographic commas: like them, never a decimal mark."""

# NFKC would do most of this, but it also turns 10² into 102 and 1½ into 11/2.
_TO_ASCII = {
    **INVISIBLE,
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
    **dict.fromkeys(map(ord, "−‐‑‒–—―﹣"), "-"),
    **dict.fromkeys(map(ord, COMMAS), ","),
    **dict.fromkeys(map(ord, SEMICOLONS), ";"),
    **dict.fromkeys(map(ord, "。｡﹒٫"), "."),
    **dict.fromkeys(map(ord, "٪﹪"), "%"),
    ord("〜"): "~",
    **dict.fromkeys(map(ord, "⁄∕"), "/"),
}
_SUPERSCRIPT = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_TO_BASELINE = str.maketrans(_SUPERSCRIPT, "+-0123456789")

_CHINESE = {
    **dict(zip("纳微毫厘千兆吉太", "numckMGT", strict=True)),
    **{"千兆": "G", "每": "/", "至": "~", "到": "~", "正负": "±"},
    **{"米": "m", "英寸": "in", "英尺": "ft", "密耳": "mil", "赫兹": "Hz", "赫": "Hz"},
    **{"欧姆": "ohm", "欧": "ohm", "西门子": "S", "分贝": "dB", "奈培": "Np"},
    **{"度": "deg", "弧度": "rad", "摄氏度": "°C", "华氏度": "°F", "开尔文": "K"},
}
"""The prefixes, words and units that a quantity may have."""
_CHINESE_WORD = re.compile("|".join(sorted(_CHINESE, key=len, reverse=True)))

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)
    (?: 10\^(?P<power>[-+]?\d{1,3})
      | (?P<digits>[1-9]\d{0,2}(?:[ _']\d{3})+(?:[.,]\d+)? | \d+(?:[.,]\d*)? | \.\d+)
        (?: (?:e | \ ?[x×*·⋅]\ ?10(?:\^|\*\*|(?=-))) (?P<exponent>[-+]?\d{1,3}) )?
    ) (?![\d.,])""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def normalise(text: str) -> str:
    """Text with ordinary digits, signs, units and spaces, and a superscript exponent as `^-4`."""
    text = _CHINESE_WORD.sub(lambda word: _CHINESE[word[0]], text)
    text = re.sub(f"[{_SUPERSCRIPT}]+", lambda run: "^" + run[0].translate(_TO_BASELINE), text)
    text = re.sub(r"(?![0-9])\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
    return " ".join(text.translate(_TO_ASCII).split())


def looks_numeric(text: str) -> bool:
    """Whether the text is a number and nothing else, even an ambiguous one."""
    return bool(_NUMBER.fullmatch(normalise(text)))


def has_spaced_digits(text: str) -> bool:
    """Whether the text may be several numbers, like `100 200`, as well as one in thousands."""
    return bool(re.search(r"\d [1-9]\d\d", normalise(text)))


def split_decimal(text: str) -> tuple[Decimal, str]:
    """The number that the text starts with, to its last typed digit, and whatever follows."""
    bare = normalise(text)
    match = _NUMBER.match(bare) if len(bare) <= _LONGEST else None
    if not match or (match["digits"] or "").endswith(","):
        raise not_a_number(text)
    if re.search(r"±|(?<!\d[eE])\+ ?[-/\d.]", bare[match.end() :]):
        raise misplaced_tolerance(text)
    digits, exponent = match["digits"] or "1", match["exponent"] or match["power"]
    if _THOUSANDS.fullmatch(digits) and not exponent:
        raise ValueError(
            f"is the comma in {quote(text)} a thousands separator or a decimal comma?\n"
            f"Write {digits.replace(',', '')} or {Decimal(digits.replace(',', '.')).normalize():f}."
        )
    digits = re.sub("[ _']", "", digits).replace(",", ".")
    return Decimal(f"{match['sign']}{digits}e{exponent or 0}"), bare[match.end() :].strip()


def split_number(text: str) -> tuple[Fraction, str]:
    """The number or fraction, such as `3/2`, that the text starts with, and whatever follows."""
    number, rest = split_decimal(text)
    if not re.match(r"/ ?[\d.]", rest):
        return Fraction(number), rest
    divisor, rest = split_decimal(rest[1:])
    if not divisor:
        raise ValueError(f"{quote(text)} divides by zero\nWrite a finite number.")
    return Fraction(number) / Fraction(divisor), rest


def unit_of(text: str) -> str:
    """Whatever follows the number or fraction that the text starts with."""
    return split_number(text)[1]


def parse_number(text: str) -> Fraction:
    """A number or fraction with nothing after it."""
    number, rest = split_number(text)
    if rest:
        raise not_a_number(text)
    return number


def misplaced_tolerance(text: str) -> ValueError:
    """The error for a value with a tolerance that cannot be used there."""
    return ValueError(
        f"{quote(text)} has a tolerance that cannot be read here\n"
        "Give the nominal value alone. A design's `tolerances` take amounts such as ±2 % or "
        "+10/-0 um on width, height, permittivity (the rod's) and layer_thickness."
    )


def not_a_number(text: str) -> ValueError:
    """The error for text that should have been a number."""
    return ValueError(
        f"{quote(text)} is not a number\n"
        "Write one finite number, such as 9.8 or 2e-4, with no thousands separators."
    )
