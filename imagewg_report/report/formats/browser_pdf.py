"""Printing a page with an installed Chrome, Chromium or Edge, offline.

A browser's exit says little. Chrome on macOS can write the file and never exit. On Windows, Edge
and an elevated Chrome can start a second process and exit at once. So we wait for the file itself.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from imagewg_report.support.programs import find_program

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
    "--do-not-de-elevate",
    "--edge-skip-compat-layer-relaunch",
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
_RELAUNCH_SECONDS = 10
"""How long to wait for the file after a clean exit, when no process of the browser is in sight."""
_EXIT_SECONDS = 1
_POLL_SECONDS = 0.1


class Browser(NamedTuple):
    name: str
    program: str


def find_browsers() -> list[Browser]:
    """Each browser on the PATH, or in its usual place on Windows or macOS, once."""
    found: dict[str, Browser] = {}
    for name, candidate in _candidates():
        if path := find_program(candidate):
            found.setdefault(os.path.realpath(path), Browser(name, path))
    return list(found.values())


def print_page(browser: Browser, html: str) -> bytes | None:
    """The page as a PDF, or None if the browser fails. It runs no script and loads nothing."""
    # As an entity, the hyphen reads the same in text, but no longer makes the attribute by which
    # a template could send the browser on to a local file.
    locked = _LOCKDOWN + re.sub(r"(?i)(http)-(equiv)", r"\1&#45;\2", html)
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium will not start so, sandboxed
    with tempfile.TemporaryDirectory(prefix="imagewg-", ignore_cleanup_errors=True) as scratch:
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
            launch = _Launch(command, scratch)
        except OSError:
            return None
        try:
            return _wait_for(pdf, launch)
        finally:
            launch.end()


class _Launch:
    """The process that we started, and those that it started in turn."""

    def __init__(self, command: list[str], scratch: str) -> None:
        self._scratch = scratch + os.sep
        self.first = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def processes(self) -> list[psutil.Process]:
        """One whose parent has exited is known by its arguments, which name our scratch folder."""
        return [
            process
            for process in psutil.process_iter(["cmdline"])
            if any(self._scratch in argument for argument in process.info["cmdline"] or ())
        ]

    def end(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.first.wait(_EXIT_SECONDS)  # so that it can remove its own temporary files
        processes = self.processes()
        for process in processes.copy():
            with suppress(psutil.Error):
                processes += process.children(recursive=True)
        for process in processes:
            with suppress(psutil.Error):
                process.kill()
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self.first.pid, signal.SIGKILL)
        self.first.kill()
        self.first.wait()


def _wait_for(pdf: Path, launch: _Launch) -> bytes | None:
    """The file once it is complete; None once nothing is left that could complete it."""
    started = last_alive = time.monotonic()
    previous = None
    while (now := time.monotonic()) - started < _TIMEOUT_SECONDS:
        status = launch.first.poll()
        content = _complete(pdf)
        if content and content == previous:
            return content
        if content or status is None or (status == 0 and launch.processes()):
            last_alive = now
        elif status != 0 or now - last_alive > _RELAUNCH_SECONDS:
            return None
        previous = content
        time.sleep(_POLL_SECONDS)
    return None


def _complete(pdf: Path) -> bytes | None:
    """The file, if it has a PDF's first and last lines."""
    try:
        content = pdf.read_bytes()
    except OSError:  # not there yet, or on Windows still open for writing
        return None
    return content if content.startswith(b"%PDF-") and content.rstrip().endswith(b"%%EOF") else None


def _candidates() -> Iterator[tuple[str, str]]:
    for name, commands in _COMMANDS.items():
        yield from ((name, command) for command in commands)
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if folder := os.environ.get(variable):
            yield from ((name, str(Path(folder, path))) for name, path in _ON_WINDOWS.items())
    for name, app in _ON_MACOS.items():
        yield name, f"/Applications/{app}.app/Contents/MacOS/{app}"
