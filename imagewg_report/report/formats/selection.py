"""The formats that a build can write."""

from collections.abc import Iterable

from imagewg_report.support.text import quote, suggestion

CAD_FORMATS = ("dxf", "step")
FORMATS = ("html", "pdf", "md", "csv", "json", *CAD_FORMATS)
DEFAULT_FORMATS = ("html", "pdf", "csv", "json")
PAGE_FORMATS = frozenset({"html", "pdf", "md"})
CHARTED_FORMATS = PAGE_FORMATS | {"csv"}


def parse_formats(formats: str | Iterable[str]) -> frozenset[str]:
    """The formats in a list, or in text such as `html,pdf`; raise ValueError for any other."""
    listed = formats.split(",") if isinstance(formats, str) else formats
    names = [name.strip().lower() for name in listed if name.strip()]
    for name in names or [""]:
        if name not in FORMATS:
            raise ValueError(f"there is no format {quote(name)}. {suggestion(name, FORMATS)}")
    return frozenset(names)
