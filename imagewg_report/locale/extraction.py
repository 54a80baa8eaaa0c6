"""How Babel finds the messages in Python. Its own reader misses some in another's arguments."""

import ast
from collections.abc import Collection, Iterator
from typing import BinaryIO


def from_python(
    file: BinaryIO, keywords: Collection[str], comment_tags: object, options: object
) -> Iterator[tuple[int, str, tuple[str | None, ...], list[str]]]:
    """Each call of one of the `keywords`: its line, its name, its texts, and no comments."""
    for node in ast.walk(ast.parse(file.read())):
        match node:
            case ast.Call(func=ast.Name(id=name), args=[ast.Constant(), *_]) if name in keywords:
                texts = (str(a.value) if isinstance(a, ast.Constant) else None for a in node.args)
                yield node.lineno, name, tuple(texts), []
