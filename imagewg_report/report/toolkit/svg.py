"""Matplotlib's SVG, made fit to stand inline beside others and quick for WeasyPrint to draw.

WeasyPrint's time goes by the number of elements, of points and of `style` attributes.
"""

import io
import re
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from matplotlib.figure import Figure

from imagewg_report.report.toolkit.lettering import svg_text
from imagewg_report.report.toolkit.resources import font_families
from imagewg_report.report.toolkit.thinning import thinned

_NAMESPACE = "http://www.w3.org/2000/svg"
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def to_svg(figure: Figure, name: str, alt: str) -> str:
    """The figure as one `<svg>` element, whose ids all start with its name."""
    saved = io.BytesIO()
    figure.savefig(saved, format="svg", metadata=_NO_METADATA)
    root = ElementTree.fromstring(saved.getvalue())
    root[:] = [*_joined_lines(_simplified(root, name)), svg_text(figure)]
    root.tag, root.text = "svg", None
    root.attrib |= {
        "xmlns": _NAMESPACE,
        "role": "img",
        "aria-label": alt,
        "stroke-linejoin": "round",
        "font-family": font_families(),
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
        child.attrib = dict(_attributes(child, name))
        if child.tag == "g" and not child.attrib:
            yield from child
        elif child.tag != "style" and (child.tag != "defs" or len(child)):
            yield child


def _attributes(element: Element, name: str) -> Iterator[tuple[str, str]]:
    """An element's attributes, with one for each declaration in its style."""
    for key, value in element.items():
        key = _local(key)
        if key == "style":
            for declaration in filter(None, value.split("; ")):
                attribute, text = declaration.split(": ", 1)
                yield attribute, text
        elif key == "id":
            yield key, f"{name}-{value}"
        elif key in ("href", "clip-path"):
            yield key, value.replace("#", f"#{name}-")
        elif key == "d":
            yield key, thinned(_rounded(value))
        else:
            yield key, _rounded(value)


def _rounded(numbers: str) -> str:
    return re.sub(r"(?<=\.\d\d)\d+", "", " ".join(numbers.split()))


def _joined_lines(elements: Iterable[Element]) -> Iterator[Element]:
    """The elements, with each run of unfilled paths that look alike as one path."""
    last = None
    for element in elements:
        is_line = element.tag == "path" and element.get("fill") == "none" and element.get("d")
        if is_line and last is not None and element.attrib | {"d": ""} == last.attrib | {"d": ""}:
            last.attrib["d"] += f" {element.get('d')}"
        else:
            last = element if is_line else None
            yield element


def _local(name: str) -> str:
    return name.rpartition("}")[2]
