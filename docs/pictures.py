"""Redraw the README's preview and the accuracy page's map, from the studies in configs/."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

import imagewg_report as iw

ROOT = Path(__file__).parents[1]
PAGES = (1, 4, 7)
GAP = 14


def preview(scratch: Path) -> None:
    pdf = iw.build(ROOT / "configs/materials.yaml", scratch, formats="pdf").folder / "report.pdf"
    subprocess.run(["pdftoppm", "-r", "85", "-png", pdf, scratch / "page"], check=True)
    files = sorted(scratch.glob("page-*.png"))
    pages = [Image.open(files[number - 1]) for number in PAGES]
    width, height = pages[0].size
    sheet = Image.new("RGB", (len(pages) * (width + GAP) + GAP, height + 2 * GAP), "#d5dae0")
    for place, page in enumerate(pages):
        sheet.paste(page, (GAP + place * (width + GAP), GAP))
    sheet.save(ROOT / "output/preview.png", optimize=True)


def error_map() -> None:
    """`refresh` keeps a chart whose data has not moved, so the old one goes first."""
    (ROOT / "docs/edc-error-map.svg").unlink(missing_ok=True)
    refresh = [sys.executable, "-m", "imagewg_report", "refresh", ROOT / "docs/edc-error.yaml"]
    subprocess.run(refresh, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        preview(Path(scratch))
    error_map()
