"""Jinja's i18n extension, with the `{name}` placeholders that messages have everywhere else."""

import re
from collections.abc import Iterator

from jinja2 import Environment, nodes
from jinja2.ext import InternationalizationExtension
from jinja2.lexer import Token, TokenStream
from jinja2.parser import Parser

from imagewg_report.locale import html_, nhtml_

_AS_BRACES = {"%%": "%", "{": "{{", "}": "}}"}


class Messages(InternationalizationExtension):
    """Gives templates `_`, `ngettext` and `{% trans %}`. Messages are HTML; values are escaped."""

    priority = 200  # Babel's extraction also loads the plain extension, and the last one wins

    def __init__(self, environment: Environment) -> None:
        super().__init__(environment)
        environment.newstyle_gettext = True  # type: ignore[attr-defined]
        environment.policies["ext.i18n.trimmed"] = True
        environment.globals.update(gettext=html_, ngettext=nhtml_)

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        """Read `_(` as `gettext(`, since a study's template may use `_` as a throwaway name."""
        for token in stream:
            is_call = token.test("name:_") and stream.current.test("lparen")
            yield token._replace(value="gettext") if is_call else token

    def parse(self, parser: Parser) -> list[nodes.Node]:
        parsed = super().parse(parser)
        statements = parsed if isinstance(parsed, list) else [parsed]
        for text in next(statements[-1].find_all(nodes.Call)).args[:2]:
            if isinstance(text, nodes.Const):
                text.value = re.sub(r"%%|[{}]|%\((\w+)\)s", _in_braces, text.value)
        return statements


def _in_braces(found: re.Match[str]) -> str:
    return _AS_BRACES.get(found[0], f"{{{found[1]}}}")
