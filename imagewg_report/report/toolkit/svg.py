"""Matplotlib's SVG, made fit to stand inline beside others and quick for WeasyPrint to draw."""

import io
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from matplotlib.figure import Figure

from imagewg_report.report.toolkit.resources import FONT_FAMILY

_NAMESPACE = "http://www.w3.org/2000/svg"
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_FONTS = f"'{FONT_FAMILY}', Helvetica, Arial, sans-serif"


def to_svg(figure: Figure, name: str, alt: str) -> str:
    """The figure as one `<svg>` element, whose ids all start with its name."""
    saved = io.BytesIO()
    figure.savefig(saved, format="svg", metadata=_NO_METADATA)
    root = ElementTree.fromstring(saved.getvalue())
    root[:] = list(_simplified(root, name))
    root.tag, root.text = "svg", None
    root.attrib |= {
        "xmlns": _NAMESPACE,
        "role": "img",
        "aria-label": alt,
        "stroke-linejoin": "round",
    }
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _simplified(parent: Element, name: str) -> Iterator[Element]:
    """An element's children, with no style sheet and no group that only groups."""
    for child in parent:
        child.tag, child.tail = _local(child.tag), None
        child[:] = list(_simplified(child, name))
        if len(child):
            child.text = None
        if child.tag == "g":
            child.attrib.pop("id", None)
        child.attrib = {
            _local(key): _value(_local(key), value, name)
            for key, value in child.items()
            if not value.startswith("rotate(-0 ")
        }
        if child.tag == "g" and not child.attrib:
            yield from child
        elif child.tag != "style":
            yield child


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _value(key: str, value: str, name: str) -> str:
    if key == "id":
        return f"{name}-{value}"
    if key in ("href", "clip-path"):
        return value.replace("#", f"#{name}-")
    if key == "style":
        return value.replace(f"'{FONT_FAMILY}'", _FONTS)
    return re.sub(r"(\.\d\d)\d+", r"\1", " ".join(value.split()))
