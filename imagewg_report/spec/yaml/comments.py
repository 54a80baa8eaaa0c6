"""A spec's text without its comments, which are the author's own and stay out of the report."""

import re
from itertools import accumulate

import yaml

from imagewg_report.spec.yaml.syntax_errors import Loader, with_plain_spaces

_BREAKS = "\r\n\x85\u2028\u2029"
_LINE = re.compile(f"[^{_BREAKS}]*(?:[{_BREAKS}]|\\Z)")


def without_comments(text: str) -> str:
    """Valid YAML without its comments, and without the lines that held nothing else."""
    if "#" not in text:
        return text
    lines = _LINE.findall(text)
    blanked = _LINE.findall(_with_values_blanked(text))
    kept = []
    for line, rest in zip(lines, blanked, strict=True):
        if "#" not in rest:
            kept.append(line)
        elif content := line[: rest.index("#")].rstrip():
            kept.append(content + "\n")
    return "".join(kept).lstrip("\n")


def _with_values_blanked(text: str) -> str:
    """The text with a space for each `#` that is part of a value. Any other starts a comment."""
    line_starts = [0, *accumulate(map(len, _LINE.findall(text)))]
    characters = list(text)
    for token in yaml.scan(with_plain_spaces(text), Loader):
        first, last = token.start_mark, token.end_mark
        start, end = line_starts[first.line] + first.column, line_starts[last.line] + last.column
        if isinstance(token, yaml.ScalarToken) and token.style in ("|", ">"):
            start = line_starts[first.line + 1]  # the line of the | or > can end in a comment
        characters[start:end] = text[start:end].replace("#", " ")
    return "".join(characters)
