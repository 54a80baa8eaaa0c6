"""A report's language, as a value that worker processes and the cache's keys can hold."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from typing import TypeVar

from imagewg_report.locale import translated

T = TypeVar("T")


@dataclass(frozen=True)
class Language:
    """A language's tag, such as `zh-CN`, and the text of its PO file. English needs no file."""

    tag: str = "en-GB"
    po: str = field(default="", repr=False, compare=False)

    @classmethod
    def read(cls, path: Path) -> "Language":
        """The language of a PO file that is named by its tag, such as `zh-CN.po`."""
        return cls(path.stem, path.read_text(encoding="utf-8"))

    def call(self, function: Callable[[], T]) -> T:
        """A function's result, with the messages that it makes in this language."""
        with translated(self.catalogue):
            return function()

    @property
    def catalogue(self) -> NullTranslations:
        """The translations, for `translated`."""
        return _compiled(self.po) if self.po else NullTranslations()


ENGLISH = Language()
CATALOGUES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.po"))}
"""The PO file of each further language, by its tag."""


@cache
def _compiled(po: str) -> GNUTranslations:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    write_mo(compiled, read_po(io.StringIO(po), abort_invalid=True))
    compiled.seek(0)
    return GNUTranslations(compiled)
