"""Redraw the README's preview and the accuracy page's map, from the studies in configs/."""

import shutil
import subprocess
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


def error_map(scratch: Path) -> None:
    folder = iw.build(ROOT / "configs/edc-error.yaml", scratch, formats="md").folder
    shutil.copy(folder / "figures/edc-error-map.svg", ROOT / "docs")


if __name__ == "__main__":
    for draw in (preview, error_map):
        with tempfile.TemporaryDirectory() as scratch:
            draw(Path(scratch))
