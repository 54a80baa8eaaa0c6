"""Decimal commas inside `[...]` and `{...}`, where YAML takes them for separators."""

import re

from .findings import Findings
from .nodes import Node, Scalar

_WHOLE = re.compile(r"[-+±]?\d+")
_DECIMALS = re.compile(r"\d+(?:[eE][-+]?\d+)?(?: ?[^\d\s.,/:][^.,]*)?")


def mend_list(items: list[Node], findings: Findings) -> list[Node]:
    """Refuse `[1,5, 2,5]` and `[1,5]`. Three or more in a row, as in `[1,2,3]`, are a list."""
    runs: list[list[Node]] = []
    for item in items:
        if runs and _touch(runs[-1][-1], item):
            runs[-1].append(item)
        else:
            runs.append([item])
    mended: list[Node] = []
    for run in runs:
        match run:
            case [Scalar() as left, Scalar() as right] if _split_number(left, right):
                mended.append(_rejoin(left, right, findings, " For two values, add a space."))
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


def _split_number(left: Scalar, right: Scalar) -> bool:
    return bool(_WHOLE.fullmatch(left.text) and _DECIMALS.fullmatch(right.text[:100]))


def _rejoin(left: Scalar, right: Scalar, findings: Findings, advice: str = "") -> Scalar:
    """Report the comma, and read on as if it were a point."""
    start, end = left.text[-30:], right.text[:30]
    at = left.at._replace(end=right.at.end)
    findings.refuse(
        at,
        f"'{start},{end}' seems to have a decimal comma, but inside brackets a comma "
        f"separates values\nWrite {start}.{end}, with a decimal point.{advice}",
    )
    return Scalar(at, f"{left.text}.{right.text}", plain=True)
