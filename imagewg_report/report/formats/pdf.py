"""The PDF: by WeasyPrint, or by an installed browser where that cannot load."""

import io
import logging
import platform
from contextlib import redirect_stderr, redirect_stdout, suppress
from types import ModuleType
from typing import Any

from imagewg_report.errors import PdfEngineError
from imagewg_report.report.formats.browser_pdf import find_browsers, print_page
from imagewg_report.report.formats.html import Pages

_INSTALL_PANGO = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "apk add pango",
    "suse": "sudo zypper install libpango-1_0-0",
    # Only Homebrew's own Python looks for libraries in Homebrew's folder unasked.
    "Darwin": 'brew install pango && export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"',
}


def to_pdf(pages: Pages) -> tuple[bytes, str]:
    """The PDF, and the name of the program that made it."""
    if weasyprint := _load_weasyprint():
        return _by_weasyprint(weasyprint, pages), "WeasyPrint"
    browsers = find_browsers()
    for browser in browsers:
        if pdf := print_page(browser, pages.html):
            return pdf, browser.name
    tried = " and ".join(dict.fromkeys(browser.name for browser in browsers))
    why = f"{tried} failed to print" if browsers else "no Chrome, Chromium or Edge was found"
    raise PdfEngineError(
        f"there is no PDF: WeasyPrint cannot load, and {why}. Everything else was written. "
        f"To get the PDF, {_remedy(has_browser=bool(browsers))}"
    )


def _by_weasyprint(weasyprint: Any, pages: Pages) -> bytes:
    class Unreadable(io.BytesIO):
        def read(self, size: int | None = -1) -> bytes:
            raise weasyprint.urls.URLFetchingError("only data: URLs are loaded")

    class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            try:
                return super().fetch(pages.full_urls.get(url, url), headers)
            except (ValueError, OSError):  # WeasyPrint would let it through for a colour profile
                return weasyprint.urls.URLFetcherResponse(url, Unreadable())

    offline = Fetcher(allowed_protocols={"data"})
    document = weasyprint.HTML(string=pages.printable_html(), url_fetcher=offline)
    pdf: bytes = document.write_pdf(pdf_tags=True)
    return pdf


def _load_weasyprint() -> ModuleType | None:
    """WeasyPrint, if it finds Pango. Without, it prints a banner and raises OSError."""
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            import weasyprint
    except (ImportError, OSError):
        return None
    logging.getLogger("fontTools").addHandler(logging.NullHandler())
    module: ModuleType = weasyprint
    return module


def _remedy(has_browser: bool) -> str:
    if platform.system() != "Windows":
        return f"run: {_pango_command()}"
    if has_browser:
        return (
            "print report.html from your browser, or install Pango by the steps for Windows in "
            "WeasyPrint's documentation"
        )
    return "run: winget install Google.Chrome"


def _pango_command() -> str:
    names = [platform.system()]
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        names += f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    return _INSTALL_PANGO[next((name for name in names if name in _INSTALL_PANGO), "debian")]
