"""A report's figure, made fit to stand alone in an `<img>` on a page of any colour."""

import io
from collections import defaultdict
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from imagewg_report.report.toolkit.resources import FONT_FAMILY, FONTS, data_url

_MARGIN = 10  # in points
_DESCRIPTORS = {"regular": "", "bold": "font-weight: bold;", "italic": "font-style: italic;"}


def standalone(svg: str) -> str:
    """The figure with a white margin, and with the letters of our font that it uses."""
    # As a plain attribute, the namespace is written back as it was, with no prefix.
    root = ElementTree.fromstring(svg.replace(" xmlns=", " namespace=", 1))
    root.set("xmlns", root.attrib.pop("namespace"))
    sides = root.attrib["viewBox"].split()[2:]
    width, height = (f"{float(side) + 2 * _MARGIN:g}" for side in sides)
    box = {"x": f"{-_MARGIN}", "y": f"{-_MARGIN}", "width": width, "height": height}
    root.set("viewBox", " ".join(box.values()))
    root.attrib |= {"width": f"{width}pt", "height": f"{height}pt"}
    style = Element("style")
    style.text = "\n".join(_font_face(*each) for each in _text_by_face(root).items())
    root[:0] = [style, Element("rect", box, fill="#ffffff")]
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _text_by_face(root: Element) -> dict[str, str]:
    texts: dict[str, str] = defaultdict(str)
    for each in root.iter():
        if each.tag in ("text", "tspan") and each.text:
            upright = "bold" if each.get("font-weight") in ("bold", "700") else "regular"
            texts["italic" if each.get("font-style") == "italic" else upright] += each.text
    return texts


def _font_face(face: str, text: str) -> str:
    from fontTools.subset import Options, Subsetter
    from fontTools.ttLib import TTFont

    subsetter, saved = Subsetter(Options(hinting=False, layout_features=["kern"])), io.BytesIO()
    subsetter.populate(text=text)
    with TTFont(FONTS[face], recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(saved)
    url = data_url("font/woff", saved.getvalue())
    return f"@font-face {{ font-family: '{FONT_FAMILY}'; src: url({url}); {_DESCRIPTORS[face]} }}"
