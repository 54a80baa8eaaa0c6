"""From PyYAML's events to our tree: anchors, merges, and the limits on depth and size.

PyYAML's own composer would build the whole tree, however deep or large, before we saw any of it.
"""

from collections.abc import Iterator
from typing import Any

import yaml

from imagewg_report.spec.limits import MAX_DEPTH, MAX_NODES
from imagewg_report.spec.yaml import commas, syntax_errors
from imagewg_report.spec.yaml.nodes import File, Location, Mapping, Node, Pairs, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.text import punctuation_hint, quote

_CORE_TAGS = {
    f"tag:yaml.org,2002:{name}"
    for name in ("str", "int", "float", "bool", "null", "timestamp", "seq", "map")
}
_EXAMPLE = "A spec is keys and values, such as `materials: [PTFE]` and `aspect_ratios: [1, 2]`."


class Composer:
    """Builds the trees of one spec's files, which share one limit on size."""

    def __init__(self, log: ProblemLog) -> None:
        self._log = log
        self._size = 0

    def compose(self, file: File) -> Mapping:
        """The keys and values of a file's one document."""
        self._file = file
        self._events: Iterator[Any] = syntax_errors.events(file)
        self._anchors: dict[str, tuple[Node, int]] = {}
        root: Node | None = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self._node(next(self._events), depth=0)
                if isinstance(node, Scalar) and node.empty:
                    continue
                if root:
                    message = "a second YAML document starts here\nKeep one study in each file."
                    raise self._location(event).error(message)
                root = node
        if root is None:
            raise Location(file, 0, 0, 0).error(f"the spec is empty\n{_EXAMPLE}")
        if not isinstance(root, Mapping):
            kind = "a list" if isinstance(root, Sequence) else "text with no `key: value`"
            hint = punctuation_hint(root.at.text())
            raise root.at.error(f"the top of the spec is {kind}\n{_EXAMPLE}{hint}")
        return root

    def _node(self, event: Any, depth: int) -> Node:
        at = self._location(event)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), at)
        if depth > MAX_DEPTH:
            raise at.error(f"the nesting is over the limit of {MAX_DEPTH} levels\n{_EXAMPLE}")
        if event.tag and event.tag not in _CORE_TAGS:
            message = f"a spec cannot use the YAML tag {quote(event.tag)}\n"
            self._log.reject(at, message + "Remove it, or put quotes around the text.")
        size_before = self._size
        self._grow(1, at)
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = Scalar(at, event.value, not event.style and not str(event.tag).endswith("str"))
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Sequence(at, tuple(self._children(depth)), bool(event.flow_style))
        else:
            node = self._mapping(at, self._children(depth))
        if event.anchor:
            self._anchors[event.anchor] = node, self._size - size_before
        return node

    def _children(self, depth: int) -> list[Node]:
        children = []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            children.append(self._node(event, depth + 1))
        return children

    def _mapping(self, at: Location, children: list[Node]) -> Mapping:
        own: list[tuple[Scalar, Node]] = []
        merged: list[Pairs] = []
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Scalar):
                message = "YAML reads this as a key, not as text\nQuote the whole value."
                self._log.reject(key.at, message)
            elif key.plain and key.text == "<<":
                merged.extend(self._merged(key, value))
            else:
                own.append((key, value))
        return Mapping(at, (tuple(commas.check_mapping(own, self._log)), *merged))

    def _merged(self, key: Scalar, value: Node) -> Iterator[Pairs]:
        for other in value.items if isinstance(value, Sequence) else [value]:
            if isinstance(other, Mapping):
                yield from other.layers
            else:
                message = "`<<` merges only keys and values\nGive it a mapping's alias, as *base."
                self._log.reject(key.at, message)

    def _alias(self, anchor: str, at: Location) -> Node:
        if anchor not in self._anchors:
            raise at.error(
                f"the alias {quote('*' + anchor)} has no complete anchor before it\n"
                "Mark a value above with & and that name, or put quotes around the text."
            )
        node, size = self._anchors[anchor]
        self._grow(size, at)
        return node

    def _grow(self, size: int, at: Location) -> None:
        self._size += size
        if self._size > MAX_NODES:
            raise at.error(
                f"with any aliases expanded, the spec is over the limit of {MAX_NODES:,} "
                "keys and values\nSplit the study, or give the aspect ratios as a range."
            )

    def _location(self, event: Any) -> Location:
        start, end = event.start_mark, event.end_mark
        last = end.column if end.line == start.line else len(self._file.lines[start.line])
        return Location(self._file, start.line, start.column, last)
