"""Whole messages with named values, in the language of the report, through gettext.

A message is a format string. Besides Python's formats, a value may have `percent` for a fraction,
`mm` for metres, and `ghz` for a frequency or a range in hertz. A tuple is written as a list.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import reduce
from gettext import NullTranslations
from string import Formatter
from typing import Any

from markupsafe import Markup, escape

_ENGLISH = NullTranslations()
_catalogue = ContextVar("catalogue", default=_ENGLISH)


def _(message: str, /, **values: object) -> str:
    """A message in the current language, with its values filled in.

    >>> _("The gap is {gap:mm} at {band:ghz} GHz.", gap=2e-3, band=(76e9, 81e9))
    'The gap is 2 mm at 76–81 GHz.'
    """
    return _Values().vformat(unfilled(message), (), values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """The form of a message that suits a number, which it may show as `{count}`."""
    message = _catalogue.get().ngettext(singular, plural, count)
    return _Values().vformat(message, (), values | {"count": count})


def html_(message: str, /, **values: object) -> Markup:
    """Like `_`, for a message that is HTML. A value is escaped unless it is `Markup`.

    >>> html_("<b>{names}</b> pass.", names=("A<1>", Markup("<i>B</i>")))
    Markup('<b>A&lt;1&gt; and <i>B</i></b> pass.')
    """
    return Markup(_Escaped().vformat(unfilled(message), (), values))


def nhtml_(singular: str, plural: str, count: int, /, **values: object) -> Markup:
    """Like `ngettext`, for a message that is HTML. A value is escaped unless it is `Markup`."""
    message = _catalogue.get().ngettext(singular, plural, count)
    return Markup(_Escaped().vformat(message, (), values | {"count": count}))


def N_(message: str) -> str:
    """Mark a message in a table for the catalogue. `_` translates it where it is shown."""
    return message


def deferred_(message: str, /, **values: object) -> str:
    """A message for a result to keep. It is English text, until it is a value in another message.

    >>> _("{warning}", warning=deferred_("The gap is {gap:mm}.", gap=2e-3))
    'The gap is 2 mm.'
    """
    with translated():
        text = _Deferred(_(message, **values))
    text.message, text.values = message, values
    return text


def unfilled(message: str) -> str:
    """A message in the current language, with the names of its values still in it."""
    return _catalogue.get().gettext(message)


def listed(items: Iterable[str]) -> str:
    """Items as the current language lists them.

    >>> listed("abc"), listed("a")
    ('a, b and c', 'a')
    """
    *others, last = list(items) or [""]
    if not others:
        return last
    start = reduce(lambda items, item: _("{items}, {item}", items=items, item=item), others)
    return _("{items} and {last}", items=start, last=last)


def sentences(*parts: str | None) -> Markup:
    """Whole sentences as one paragraph of HTML, without those that are empty.

    >>> sentences("1 < 2.", None, Markup("<b>Yes.</b>"))
    Markup('1 &lt; 2. <b>Yes.</b>')
    """
    given = [escape(part) for part in parts if part] or [Markup()]
    return reduce(lambda text, more: html_("{text} {sentence}", text=text, sentence=more), given)


@contextmanager
def translated(catalogue: NullTranslations = _ENGLISH) -> Iterator[None]:
    """Take messages from a catalogue within the block; by default they stay in English."""
    token = _catalogue.set(catalogue)
    try:
        yield
    finally:
        _catalogue.reset(token)


class _Deferred(str):
    message: str
    values: Mapping[str, object]

    def __format__(self, format_spec: str) -> str:
        return format(_(self.message, **self.values), format_spec)


class _Values(Formatter):
    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        """Only a plain name, so that a template's message cannot reach a value's attributes."""
        return kwargs[field_name], field_name

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "percent":
            return f"{100 * value:.3g} %"
        if format_spec == "mm":
            return f"{1e3 * value:.4g} mm"
        if format_spec == "ghz":
            edges = value if isinstance(value, tuple) else (value,)
            return "–".join(dict.fromkeys(f"{edge / 1e9:.5g}" for edge in edges))
        if isinstance(value, tuple):
            return listed(self.format_field(each, format_spec) for each in value)
        return format(value, format_spec)


class _Escaped(_Values):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = super().format_field(value, format_spec)
        return text if isinstance(value, Markup | tuple) else escape(text)
