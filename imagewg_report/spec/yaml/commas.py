"""Commas that may separate values or mark decimals, on any keyboard."""

import re
from collections.abc import Iterator

from imagewg_report.spec.limits import MAX_LINE
from imagewg_report.spec.parsing.numbers import COMMAS, SEMICOLONS, normalise
from imagewg_report.spec.yaml.nodes import Node, Scalar
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.text import quote

_WHOLE = re.compile(r"[-+±]?\d{1,30}")
_DECIMALS = re.compile(r"\d{1,30}(?:[eE][-+]?\d{1,3})?(?: ?[^\d\s.,/:][^.,]{0,30})?")
_CAUSE = "seems to have a decimal comma, but inside brackets a comma separates values"
_SPACE = "For separate values, put a space after each comma."

_SEPARATOR = re.compile(r";|,(?<!^0,)(?![^(]*\))")
"""A semicolon, or a comma other than those of `0,5` and `Ey(2,1)`."""
_OTHER_SEPARATOR = re.compile(f"[;{COMMAS}{SEMICOLONS}](?![^(（]*[)）])")
"""What separates values to a reader, but not to YAML."""


def check_single(node: Node, text: str) -> None:
    """Reject a value that is a list with no brackets, judged by `text`."""
    if isinstance(node, Scalar) and node.plain and _SEPARATOR.search(text[:MAX_LINE]):
        raise ValueError(
            f"is {quote(node.text)} one value or several?\n"
            "Put a list in brackets, as [1, 2]. For a decimal comma, write a point."
        )


def check_line(item: Node, log: ProblemLog) -> Node:
    """Reject an entry on a line of its own that may be two: `- 1,5` is one, but `- 1，5` is not."""
    if isinstance(item, Scalar) and (separator := _OTHER_SEPARATOR.search(item.text[:MAX_LINE])):
        try:
            check_single(item, normalise(item.text[:MAX_LINE]))
        except ValueError as error:
            log.reject(item.at, str(error))
            return item.part(0, separator.start())
    return item


def check_list(items: tuple[Node, ...], log: ProblemLog) -> list[Node]:
    """Reject `[1,5, 2,5]`, `[1，5]` and `[2,25,9,8]`. Three or more in order are a list."""
    repaired: list[Node] = []
    for run in _runs(items):
        match run:
            case [Scalar() as left, Scalar() as right] if _one_number(left, right):
                repaired.append(_rejoin(left, right, log, f" {_SPACE}"))
            case [first, _, *_, last] if _out_of_order(run):
                at = first.at._replace(end=last.at.end)
                log.reject(at, f"this {_CAUSE}\nWrite a decimal point. {_SPACE}")
                repaired.append(last)
            case _:
                repaired.extend(run)
    return repaired


def check_mapping(pairs: list[tuple[Scalar, Node]], log: ProblemLog) -> list[tuple[Scalar, Node]]:
    """Reject `{permittivity: 9,8}`, which YAML reads as 9 and a key 8 with no value."""
    repaired: list[tuple[Scalar, Node]] = []
    for key, value in pairs:
        before = repaired[-1][1] if repaired else None
        stray = isinstance(value, Scalar) and value.empty
        if stray and isinstance(before, Scalar) and _adjacent(before, key):
            repaired[-1] = (repaired[-1][0], _rejoin(before, key, log))
        else:
            repaired.append((key, value))
    return repaired


def _runs(items: tuple[Node, ...]) -> list[list[Node]]:
    """A list's values, grouped where only a comma stands between two digits."""
    runs: list[list[Node]] = []
    for item in items:
        for value, after_comma in _values(item):
            if runs and after_comma and _adjacent(runs[-1][-1], value):
                runs[-1].append(value)
            else:
                runs.append([value])
    return runs


def _values(item: Node) -> Iterator[tuple[Node, bool]]:
    """The values in what YAML took for one, each with whether a comma comes before it."""
    if not (isinstance(item, Scalar) and item.plain and len(item.text) <= MAX_LINE):
        yield item, True
        return
    start, after_comma = 0, True
    for separator in _OTHER_SEPARATOR.finditer(item.text):
        yield item.part(start, separator.start()), after_comma
        start, after_comma = separator.end(), separator[0] in COMMAS
    if start == 0:
        yield item, True
    elif start < len(item.text):
        yield item.part(start, len(item.text)), after_comma


def _adjacent(left: Node, right: Node) -> bool:
    """Whether two values have only one character between them, with a digit on either side."""
    return (
        isinstance(left, Scalar)
        and isinstance(right, Scalar)
        and left.plain
        and right.plain
        and (left.at.line, left.at.end + 1) == (right.at.line, right.at.start)
        and normalise(left.text[-30:])[-1:].isdigit()
        and normalise(right.text[:30])[:1].isdigit()
    )


def _one_number(left: Scalar, right: Scalar) -> bool:
    return bool(
        _WHOLE.fullmatch(normalise(left.text)) and _DECIMALS.fullmatch(normalise(right.text))
    )


def _out_of_order(run: list[Node]) -> bool:
    """Whether these are all whole numbers, units apart, and neither rise nor fall throughout."""
    texts = (normalise(item.text) for item in run if isinstance(item, Scalar))
    wholes = (re.fullmatch(r"(\d{1,9})(?: ?[^\d\s]+)?", text) for text in texts)
    numbers = [int(whole[1]) for whole in wholes if whole]
    ordered = sorted(set(numbers))
    return len(numbers) == len(run) and ordered not in (numbers, numbers[::-1])


def _rejoin(left: Scalar, right: Scalar, log: ProblemLog, advice: str = "") -> Scalar:
    """Report the comma, and read on as if it were a point."""
    start, end = normalise(left.text[-30:]), normalise(right.text[:30])
    remedy = f"Write {start}.{end}, with a decimal point"
    if start != "0" and re.match(r"\d{3}(?!\d)", end):
        remedy += f", or {start}{end} if the comma is a thousands separator"
    at = left.at._replace(end=right.at.end)
    log.reject(at, f"'{start},{end}' {_CAUSE}\n{remedy}.{advice}")
    return Scalar(at, f"{start}.{end}", plain=True)
