"""The PDF without WeasyPrint, from stand-ins for browsers that write late, linger or fail."""

import os
import platform
import sys
import time
from types import SimpleNamespace

import psutil
import pytest

from imagewg_report import PdfEngineError
from imagewg_report.report.formats import browser_pdf, pdf

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins are scripts that fork")

PDF = b"%PDF-1.4\npages\n%%EOF\n"
STAND_IN = """#!{python} -S
import os, sys, time

(target,) = (each.split("=", 1)[1] for each in sys.argv if each.startswith("--print-to-pdf="))

def note():
    with open({pids!r}, "a") as file:
        print(os.getpid(), file=file)

def write(content={pdf!r}):
    with open(target, "ab") as file:
        file.write(content)

def relaunch():
    if os.fork():
        os._exit(0)
    os.setsid()
    note()

note()
{steps}
"""
WORKING = {
    "exits when done": "write()",
    "lingers": "write(); time.sleep(600)",
    "writes in parts": f"write({PDF[:12]!r}); time.sleep(0.5); write({PDF[12:]!r})",
    "exits at once and writes late": "relaunch(); time.sleep(0.8); write()",
    "relaunches and lingers": "relaunch(); write(); time.sleep(600)",
    "crashes when done": "write(); sys.exit(1)",
    "needs the flags": "{'--do-not-de-elevate', '--edge-skip-compat-layer-relaunch'} "
    "<= set(sys.argv) and write()",
}
FAILING = {
    "fails": "sys.exit(1)",
    "writes nothing": "",
    "writes half": f"write({PDF[:12]!r})",
    "writes something else": "write(b'<html>%%EOF')",
    "hangs": "time.sleep(600)",
}


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a stand-in on the PATH, and see afterwards that none of its processes is left."""
    pids = tmp_path / "pids"
    pids.touch()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(pdf, "_load_weasyprint", lambda: None)
    monkeypatch.setattr(browser_pdf, "_ON_MACOS", {})
    monkeypatch.setattr(browser_pdf, "_RELAUNCH_SECONDS", 0.2)
    monkeypatch.setattr(browser_pdf, "_EXIT_SECONDS", 0.05)

    def add(command, steps):
        script = STAND_IN.format(python=sys.executable, pids=str(pids), pdf=PDF, steps=steps)
        (tmp_path / command).write_text(script)
        (tmp_path / command).chmod(0o755)

    yield add
    assert all(has_ended(int(pid)) for pid in pids.read_text().split())


def has_ended(pid):
    for _ in range(100):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


def to_pdf():
    return pdf.to_pdf(SimpleNamespace(html="<p>Page</p>"))


def complaint():
    with pytest.raises(PdfEngineError) as raised:
        to_pdf()
    return str(raised.value)


@pytest.mark.parametrize("behaviour", WORKING)
def test_a_complete_pdf_is_taken_however_the_browser_ends(install, behaviour):
    install("chrome", WORKING[behaviour])
    assert to_pdf() == (PDF, "Chrome")


@pytest.mark.parametrize("behaviour", FAILING)
def test_the_next_browser_is_tried(install, monkeypatch, behaviour):
    monkeypatch.setattr(browser_pdf, "_TIMEOUT_SECONDS", 2)
    install("chromium", FAILING[behaviour])
    install("msedge", "write()")
    assert to_pdf() == (PDF, "Edge")


def test_a_browser_that_was_found_is_not_advised(install, monkeypatch):
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    assert "winget install Google.Chrome" in complaint()
    install("chrome", "sys.exit(1)")
    install("msedge", "sys.exit(1)")
    message = complaint()
    assert "Chrome and Edge failed to print" in message
    assert "winget" not in message
    assert "install Pango" in message


def test_on_macos_the_advice_serves_any_python(install, monkeypatch):
    monkeypatch.setattr(platform, "system", lambda: "Darwin")
    assert complaint().endswith(
        'brew install pango && export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"'
    )
