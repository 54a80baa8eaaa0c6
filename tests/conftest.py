"""Settings and fixtures that every test shares."""

import ctypes.util
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would the programs that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    """Keep the tests, and the processes they start, out of the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IMAGEWG_REPORT_CACHE", str(tmp_path_factory.mktemp("cache")))
        # The tests share the cores, so only those that ask for worker processes get them.
        patch.setenv("LOKY_MAX_CPU_COUNT", "1")
        patch.delenv("SOURCE_DATE_EPOCH", raising=False)
        yield


@pytest.fixture(scope="session", autouse=True)
def _one_thread():
    """The tests share the cores, so BLAS threads would only slow them down."""
    from imagewg_report.study.execution.runner import one_blas_thread

    with one_blas_thread():
        yield


@pytest.fixture(scope="session")
def extracted_messages(tmp_path_factory):
    """The path of a POT file with every message in the source."""
    path = tmp_path_factory.mktemp("messages") / "messages.pot"
    extract = ["babel.messages.frontend", "-q", "extract", "-F", "pyproject.toml", "-o", path, "."]
    subprocess.run([sys.executable, "-m", *extract], cwd=Path(__file__).parents[1], check=True)
    return path


@pytest.fixture
def write_spec(tmp_path):
    """Save a spec's text in the test's folder, and give its path."""

    def write(text, name="study.yaml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    return write


@pytest.fixture
def cli(tmp_path):
    """Run the program in its own process, by default in the test's folder."""

    def run(*arguments, cwd=tmp_path, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "imagewg_report", *map(str, arguments)],
            cwd=cwd,
            env=os.environ | (env or {}),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=280,
        )
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


def _require(found, what):
    """Skip where a system package is missing, except in CI, which must have them all."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
    return found


@pytest.fixture(scope="session")
def chromium():
    return _require(shutil.which("chromium"), "Chromium")


@pytest.fixture(scope="session")
def pango():
    return _require(ctypes.util.find_library("pango-1.0"), "Pango, which WeasyPrint needs,")


@pytest.fixture(scope="session")
def chinese_font():
    from matplotlib.font_manager import findSystemFonts

    return _require([path for path in findSystemFonts() if "CJK" in path], "A CJK font")
