"""Decimal commas inside `[...]` and `{...}`, where YAML takes them for separators."""

import re

from .findings import Findings
from .nodes import Node, Scalar

_WHOLE = re.compile(r"[-+±]?\d{1,30}")
_DECIMALS = re.compile(r"\d{1,30}(?:[eE][-+]?\d{1,3})?(?: ?[^\d\s.,/:][^.,]{0,30})?")
_CAUSE = "seems to have a decimal comma, but inside brackets a comma separates values"
_SPACE = "For separate values, put a space after each comma."


def mend_list(items: list[Node], findings: Findings) -> list[Node]:
    """Refuse `[1,5, 2,5]`, `[1,5]` and `[2,25,9,8]`. Three or more in order are a list."""
    runs: list[list[Node]] = []
    for item in items:
        if runs and _touch(runs[-1][-1], item):
            runs[-1].append(item)
        else:
            runs.append([item])
    mended: list[Node] = []
    for run in runs:
        match run:
            case [Scalar() as left, Scalar() as right] if _one_number(left, right):
                mended.append(_rejoin(left, right, findings, f" {_SPACE}"))
            case [first, _, *_, last] if _out_of_order(run):
                at = first.at._replace(end=last.at.end)
                findings.refuse(at, f"this {_CAUSE}\nWrite a decimal point. {_SPACE}")
                mended.append(last)
            case _:
                mended.extend(run)
    return mended


def mend_mapping(pairs: list[tuple[Scalar, Node]], findings: Findings) -> list[tuple[Scalar, Node]]:
    """Refuse `{permittivity: 9,8}`, which YAML reads as 9 and a key 8 with no value."""
    mended: list[tuple[Scalar, Node]] = []
    for key, value in pairs:
        before = mended[-1][1] if mended else None
        stray = isinstance(value, Scalar) and value.empty
        if stray and isinstance(before, Scalar) and _touch(before, key):
            mended[-1] = (mended[-1][0], _rejoin(before, key, findings))
        else:
            mended.append((key, value))
    return mended


def _touch(left: Node, right: Node) -> bool:
    """Whether two values have only a comma between them, with a digit on either side."""
    return (
        isinstance(left, Scalar)
        and isinstance(right, Scalar)
        and left.plain
        and right.plain
        and (left.at.line, left.at.end + 1) == (right.at.line, right.at.start)
        and left.text[-1:].isdigit()
        and right.text[:1].isdigit()
    )


def _one_number(left: Scalar, right: Scalar) -> bool:
    return bool(_WHOLE.fullmatch(left.text) and _DECIMALS.fullmatch(right.text))


def _out_of_order(run: list[Node]) -> bool:
    """Whether these are all whole numbers, and neither rise nor fall throughout."""
    texts = (item.text for item in run if isinstance(item, Scalar))
    numbers = [int(text) for text in texts if len(text) < 10 and text.isdecimal()]
    ordered = sorted(set(numbers))
    return len(numbers) == len(run) and ordered not in (numbers, numbers[::-1])


def _rejoin(left: Scalar, right: Scalar, findings: Findings, advice: str = "") -> Scalar:
    """Report the comma, and read on as if it were a point."""
    start, end = left.text[-30:], right.text[:30]
    remedy = f"Write {start}.{end}, with a decimal point"
    if start != "0" and re.match(r"\d{3}(?!\d)", end):
        remedy += f", or {start}{end} if the comma is a thousands separator"
    at = left.at._replace(end=right.at.end)
    findings.refuse(at, f"'{start},{end}' {_CAUSE}\n{remedy}.{advice}")
    return Scalar(at, f"{start}.{end}", plain=True)
