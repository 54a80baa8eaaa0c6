"""A spec's text without what is the author's own: comments, and `x-` keys that nothing uses."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

import yaml

from imagewg_report.spec.yaml.syntax_errors import Loader, with_plain_spaces

_BREAKS = "\r\n\x85\u2028\u2029"
_LINE = re.compile(f"[^{_BREAKS}]*(?:[{_BREAKS}]|\\Z)")
_COMMA = re.compile(r"\s*, *")
_CUT = "\0"  # no YAML holds it


def public_text(text: str) -> str:
    """Valid YAML as a report shows it."""
    return _without_unused_keys(without_comments(text))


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
    index, characters = _indexer(text), list(text)
    for token in yaml.scan(with_plain_spaces(text), Loader):
        start, end = index(token.start_mark), index(token.end_mark)
        if isinstance(token, yaml.ScalarToken) and token.style in ("|", ">"):
            start += len(_LINE.findall(text, start, end)[0])  # a comment can follow the | or >
        characters[start:end] = text[start:end].replace("#", " ")
    return "".join(characters)


def _without_unused_keys(text: str) -> str:
    """The text without each `x-` key whose value has no anchor that the rest refers to."""
    if "x-" not in text:
        return text
    index, characters = _indexer(text), list(text)
    events = list(yaml.parse(with_plain_spaces(text), Loader))
    aliases: dict[str | None, list[int]] = {}
    for alias in (each for each in events if isinstance(each, yaml.AliasEvent)):
        aliases.setdefault(alias.anchor, []).append(index(alias.start_mark))
    # An alias follows its anchor, so a key that only an unused key refers to is unused as well.
    for entry in sorted(_private_entries(events), key=lambda each: -index(each[0].start_mark)):
        spans = [(each, index(each.start_mark), index(each.end_mark)) for each in entry]
        # A block's end has no width, and is marked where the next key starts.
        ends = (end for each, at, end in spans if end > at or isinstance(each, yaml.ScalarEvent))
        start, end = spans[0][1], max(ends)
        comma = _COMMA.match(text, end)
        end = comma.end() if comma else start + len(text[start:end].rstrip())
        nodes = (each for each in entry if not isinstance(each, yaml.AliasEvent))
        uses = (at for each in nodes for at in aliases.get(getattr(each, "anchor", None), ()))
        if not any(at >= end and characters[at] != _CUT for at in uses):
            characters[start:end] = _CUT * (end - start)
    return re.sub(f"(?m)^ *{_CUT}+ *$\n?|{_CUT}", "", "".join(characters)).lstrip("\n")


def _private_entries(events: Sequence[Any]) -> Iterator[Sequence[Any]]:
    """The parser's events for each `x-` key and its value."""
    children: list[list[int]] = [[]]  # for each open collection, where its children start
    for place, event in enumerate(events):
        if isinstance(event, yaml.NodeEvent):
            children[-1].append(place)
        if isinstance(event, yaml.CollectionStartEvent):
            children.append([])
        elif isinstance(event, yaml.CollectionEndEvent):
            keys = children.pop()[::2]
            for key, following in pairwise([*keys, place]):
                is_private = getattr(events[key], "value", "").startswith("x-")
                if is_private and isinstance(event, yaml.MappingEndEvent):
                    yield events[key:following]


def _indexer(text: str) -> Callable[[Any], int]:
    """A function from a mark of the YAML parser to its place in the text."""
    line_starts = [0, *accumulate(map(len, _LINE.findall(text)))]
    return lambda mark: int(line_starts[mark.line] + mark.column)
