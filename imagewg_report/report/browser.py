"""Printing a page with an installed Chrome, Chromium or Edge, offline."""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from imagewg_report.programs import find_program

_COMMANDS = {
    "Chromium": ("chromium", "chromium-browser"),
    "Chrome": ("google-chrome", "google-chrome-stable", "chrome"),
    "Edge": ("microsoft-edge", "microsoft-edge-stable", "msedge"),
}
_ON_WINDOWS = {
    "Chrome": "Google/Chrome/Application/chrome.exe",
    "Edge": "Microsoft/Edge/Application/msedge.exe",
}
_ON_MACOS = {"Chromium": "Chromium", "Chrome": "Google Chrome", "Edge": "Microsoft Edge"}
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--disable-quic",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
)
_LOCKDOWN = (
    '<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="'
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'\">"
)
_TIMEOUT_SECONDS = 300


class Browser(NamedTuple):
    name: str
    program: str


def find_browser() -> Browser | None:
    """The first browser on the PATH, or in its usual place on Windows or macOS."""
    found = (Browser(name, path) for name, each in _candidates() if (path := find_program(each)))
    return next(found, None)


def print_page(browser: Browser, html: str) -> bytes | None:
    """The page as a PDF, or None if the browser fails. It runs no script and loads nothing."""
    # As an entity, the hyphen reads the same in text, but no longer makes the attribute by which
    # a template could send the browser on to a local file.
    locked = _LOCKDOWN + re.sub(r"(?i)(http)-(equiv)", r"\1&#45;\2", html)
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium will not start so, sandboxed
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        page, pdf = Path(scratch, "report.html"), Path(scratch, "report.pdf")
        command = [
            browser.program,
            *_FLAGS,
            *(["--no-sandbox"] if as_root else []),
            f"--user-data-dir={Path(scratch, 'profile')}",
            f"--print-to-pdf={pdf}",
            page.as_uri(),
        ]
        try:
            page.write_text(locked, encoding="utf-8")
            subprocess.run(command, capture_output=True, check=True, timeout=_TIMEOUT_SECONDS)
            return pdf.read_bytes()
        except (OSError, subprocess.SubprocessError):
            return None


def _candidates() -> Iterator[tuple[str, str]]:
    for name, commands in _COMMANDS.items():
        yield from ((name, command) for command in commands)
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if folder := os.environ.get(variable):
            yield from ((name, str(Path(folder, path))) for name, path in _ON_WINDOWS.items())
    for name, app in _ON_MACOS.items():
        yield name, f"/Applications/{app}.app/Contents/MacOS/{app}"
