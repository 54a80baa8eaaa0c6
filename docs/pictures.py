"""Redraw the pictures in the README and the docs. Needs Poppler's pdftoppm and pdftotext."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from PIL import Image, ImageOps

import imagewg_report as iw

ROOT = Path(__file__).parents[1]
SPEC = ROOT / "configs/d-band-silicon.yaml"
EVIDENCE = ("effective index around the band", "with other sizes of rod")
"""Words from the captions of the figures to show. Each must be in exactly one caption."""

PIXELS_PER_POINT = 2
SIDE_MARGIN, END_MARGIN = 36, 48  # points to cut off a page, with its running head and foot
LEADING = 4  # the most points between two lines of a caption
PADDING, GAP = 24, 14  # pixels


class Excerpt(NamedTuple):
    """The part of a page that ends with a figure's caption, and starts after the one before."""

    caption: str
    page: int
    top: float
    bottom: float


def excerpts(pdf: Path) -> Iterator[Excerpt]:
    layout = subprocess.check_output(["pdftotext", "-bbox-layout", pdf, "-"])
    for number, page in enumerate(ElementTree.fromstring(layout).findall(".//{*}page"), 1):
        top: float = END_MARGIN
        for text, bottom in paragraphs(page):
            if text.startswith("Figure "):
                yield Excerpt(text, number, top, bottom + 1)
                top = bottom + 1


def paragraphs(page: ElementTree.Element) -> list[tuple[str, float]]:
    """The text of each run of close lines, and the height at which it ends."""
    found: list[tuple[str, float]] = []
    for line in sorted(page.findall(".//{*}line"), key=lambda each: float(each.get("yMin"))):
        text = " ".join(word.text for word in line)
        is_close = found and float(line.get("yMin")) - found[-1][1] < LEADING
        if is_close and not text.startswith("Figure "):
            text = f"{found.pop()[0]} {text}"
        found.append((text, float(line.get("yMax"))))
    return found


def excerpt_with(words: str, pdf: Path) -> Excerpt:
    found = [each for each in excerpts(pdf) if words in each.caption]
    if len(found) != 1:
        sys.exit(f"{len(found)} captions have the words {words!r}; choose others in EVIDENCE.")
    return found[0]


def picture(pdf: Path, page: int, top: float = END_MARGIN, bottom: float = 0) -> Image.Image:
    """A page between two heights, by default all of it, without the blank space at its ends."""
    stem = pdf.with_name("page")
    options = ["-r", str(72 * PIXELS_PER_POINT), "-f", str(page), "-singlefile", "-png"]
    subprocess.run(["pdftoppm", *options, pdf, stem], check=True)
    image = Image.open(stem.with_suffix(".png")).convert("RGB")
    width, height = (side / PIXELS_PER_POINT for side in image.size)
    box = (SIDE_MARGIN, top, width - SIDE_MARGIN, bottom or height - END_MARGIN)
    image = image.crop([round(PIXELS_PER_POINT * each) for each in box])
    _, first_row, _, last_row = ImageOps.invert(image).getbbox()
    return image.crop((0, first_row, image.width, last_row))


def preview(scratch: Path) -> None:
    """The first page on the left, and the evidence from later pages on the right."""
    pdf = iw.build(SPEC, scratch, formats="pdf").folder / "report.pdf"
    chosen = [excerpt_with(words, pdf) for words in EVIDENCE]
    columns = [[picture(pdf, 1)], [picture(pdf, *each[1:]) for each in chosen]]
    needed = [sum(each.height + 2 * PADDING + GAP for each in column) for column in columns]
    width = columns[0][0].width
    sheet = Image.new("RGB", (2 * width + 3 * GAP, max(needed) + GAP), "#d5dae0")
    for place, column in enumerate(columns):
        padding = PADDING + (max(needed) - needed[place]) // (2 * len(column))
        y = GAP
        for image in column:
            panel = ImageOps.expand(image, (0, padding), "white")
            sheet.paste(panel, (GAP + place * (width + GAP), y))
            y += panel.height + GAP
    sheet.save(ROOT / "output/preview.png", optimize=True)


def error_map() -> None:
    """`refresh` keeps a chart whose data has not moved, so the old one goes first."""
    (ROOT / "docs/edc-error-map.svg").unlink(missing_ok=True)
    refresh = [sys.executable, "-m", "imagewg_report", "refresh", ROOT / "docs/figures.yaml"]
    subprocess.run(refresh, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        preview(Path(scratch))
    error_map()
