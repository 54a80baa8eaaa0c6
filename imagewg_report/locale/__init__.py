"""Whole messages with named values, in the language of the report, through gettext.

A message is a format string. Besides Python's formats, a value may have `percent` for a fraction,
`mm` for metres, and `ghz` for a frequency or a range in hertz. A tuple is written as a list.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import NullTranslations
from string import Formatter
from typing import Any

from imagewg_report.support.text import listing

_ENGLISH = NullTranslations()
_catalogue = ContextVar("catalogue", default=_ENGLISH)


def _(message: str, /, **values: object) -> str:
    """A message in the current language, with its values filled in.

    >>> _("The gap is {gap:mm} at {band:ghz} GHz.", gap=2e-3, band=(76e9, 81e9))
    'The gap is 2 mm at 76–81 GHz.'
    """
    return _Values().vformat(_catalogue.get().gettext(message), (), values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """The form of a message that suits a number, which it may show as `{count}`."""
    message = _catalogue.get().ngettext(singular, plural, count)
    return _Values().vformat(message, (), values | {"count": count})


def N_(message: str) -> str:
    """Mark a message in a table for the catalogue. `_` translates it where it is shown."""
    return message


@contextmanager
def translated(catalogue: NullTranslations = _ENGLISH) -> Iterator[None]:
    """Take messages from a catalogue within the block; by default they stay in English."""
    token = _catalogue.set(catalogue)
    try:
        yield
    finally:
        _catalogue.reset(token)


class _Values(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "percent":
            return f"{100 * value:.3g} %"
        if format_spec == "mm":
            return f"{1e3 * value:.4g} mm"
        if format_spec == "ghz":
            edges = value if isinstance(value, tuple) else (value,)
            return "–".join(dict.fromkeys(f"{edge / 1e9:.5g}" for edge in edges))
        if isinstance(value, tuple):
            return listing(value, "and")
        return format(value, format_spec)
