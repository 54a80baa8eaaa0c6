"""Numbers, symbols and flags as the page shows them. Users' text is escaped on its way in."""

import math
import re
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Literal

from markupsafe import Markup, escape

from imagewg_report.locale import N_, _, html_, listed
from imagewg_report.model.inputs import Band, Material
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.spec.catalogue import unnamed_material
from imagewg_report.support.rounding import AT_LIMIT, decimals_against, decimals_for

Tone = Literal["good", "warn", "bad", "info"]

EPSILON = Markup("<i>ε</i><sub>r</sub>")
N_EFF = Markup("<i>n</i><sub>eff</sub>")
N_S = Markup("<i>n</i><sub>s</sub>")
RATIO = Markup("<i>a</i>/<i>b</i>")
B = Markup("<i>B</i>")

METHOD_NAMES = {"edc": N_("EDC"), "vector": N_("full vector")}

MODE_NAME = re.compile(r"\bE([xy])(\d+,\d+|\d\d|pq)\b")


def modes(text: str) -> Markup:
    """Our own text, with each of the paper's mode names set as E with its two scripts."""
    typeset = r'<span class="mode"><i>E</i><sup>\1</sup><sub>\2</sub></span>'
    return Markup(MODE_NAME.sub(typeset, str(escape(text))))


def first_mode(names: Iterable[str], resembles: Iterable[str]) -> str:
    """The first higher mode in words: `Ex11 = Ey21`, `odd1 ≈ Ey21` or `odd1 ≈ Ex11 + Ey21`."""
    own, similar = list(names), list(resembles)
    if not own:
        return _("none")
    name = " = ".join(own)
    return name if own == similar else f"{name} ≈ {' + '.join(similar)}"


def first_mode_of(limits: ModeLimits | None) -> str | None:
    return first_mode(limits.first_higher_modes, limits.resembles) if limits else None


def flag(words: str, tone: Tone) -> Markup:
    """A word or two in a coloured badge."""
    return Markup('<span class="flag {}">{}</span>').format(tone, words)


def fixed(value: float, decimals: int, *, signed: bool = False) -> str:
    """A number with a true minus sign, and no sign on a zero."""
    if abs(value) >= 1e7:
        return f"{value:.3g}".replace("-", "−")
    sign = "+" if signed and round(value, decimals) else ""
    return f"{value:{sign}z.{decimals}f}".replace("-", "−")


def significant(value: float, digits: int = 4, against: Iterable[float] = ()) -> str:
    """A computed number to so many significant digits, or more if it would round onto a limit."""
    return fixed(value, decimals_against(value, against, decimals_for(value, digits)))


def given(value: float) -> str:
    """A number as the spec gave it; to four digits if it is one such as 1/3, that has no end."""
    ends = math.isclose(value, float(f"{value:.7g}"), rel_tol=1e-11)
    return _trimmed(significant(value, 7 if ends else 4))


def limit(value: float) -> str:
    """A band edge or a requirement's limit, with every digit that a comparison may turn on."""
    ends = math.isclose(value, float(f"{value:.12g}"), rel_tol=1e-14)
    return _trimmed(significant(value, 12 if ends else 8))


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def percent(fraction: float, *, signed: bool = False) -> str:
    return f"{fixed(100 * fraction, 1, signed=signed)}\N{NO-BREAK SPACE}%"


def ghz(hertz: float, against: Band | None = None) -> str:
    """A frequency, with the digits that it takes to compare it with a band."""
    edges = band_edges(against, hertz) if against else []
    return f"{significant(hertz / 1e9, 4, edges)}\N{NO-BREAK SPACE}GHz"


def band_edges(edges: Band, hertz: float | None) -> list[float]:
    """A band's edges in GHz, without any that a frequency is at as far as a verdict goes."""
    return [
        edge / 1e9
        for edge in (edges.low, edges.high)
        if not (hertz and math.isclose(hertz, edge, rel_tol=AT_LIMIT))
    ]


def length(metres: float) -> str:
    """A given length, in micrometres if it is under a tenth of a millimetre."""
    value, unit = (metres * 1e6, "µm") if metres < 1e-4 else (metres * 1e3, "mm")
    return f"{given(value)}\N{NO-BREAK SPACE}{unit}"


def ghz_mm(permittivity: float) -> float:
    """The frequency in GHz at which B is 1, for a rod 1 mm high."""
    return hz_per_B(permittivity, 1e-3) / 1e9


def band(edges: Band) -> str:
    ends = dict.fromkeys(limit(edge / 1e9) for edge in (edges.low, edges.high))
    return f"{'–'.join(ends)}\N{NO-BREAK SPACE}GHz"


def tolerance(down: float, up: float, show: Callable[[float], str] = length) -> str:
    """±10 µm, or +10 µm/−0 µm."""
    return f"±{show(up)}" if down == up else f"+{show(up)}/−{show(down)}"


def is_unnamed(rod: Material) -> bool:
    """Whether the spec gave no more than a permittivity."""
    return rod.name == unnamed_material(rod.permittivity).name


def material(rod: Material) -> Markup:
    """A material's name with its permittivity, unless the name is no more than that."""
    permittivity = EPSILON + f"\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{given(rod.permittivity)}"
    if is_unnamed(rod):
        return permittivity
    return html_("{name} ({permittivity})", name=rod.label, permittivity=permittivity)


def most_decimals(numbers: Iterable[str]) -> int:
    return max((len(each.partition(".")[2]) for each in numbers), default=0)


def padded(number: str, decimals: int) -> Markup:
    """A number, with blanks in place of the decimals that it lacks, so that points line up."""
    if not (missing := decimals - most_decimals([number])):
        return escape(number)
    blanks = ("" if "." in number else ".") + "0" * missing
    return Markup('{}<span class="pad" data-pad="{}"></span>').format(number, blanks)


def commas(items: Iterable[str]) -> str:
    """Items as `a, b, c`."""
    return reduce(
        lambda items, item: _("{items}, {item}", items=items, item=item), [*items] or [""]
    )


def extent(first: float, last: float, digits: int) -> str:
    """A range as `1.2 to 3.4`, or one number if both ends round to it."""
    start, end = significant(first, digits), significant(last, digits)
    return start if start == end else _("{first} to {last}", first=start, last=end)


def series(items: Iterable[str]) -> Markup:
    """Items joined as `a, b and c`."""
    return Markup(listed(map(escape, items)))
