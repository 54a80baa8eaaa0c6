"""Real git repositories, and results to compare."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parents[1] / "data" / "results-format-1.json"


@pytest.fixture(autouse=True)
def _own_git_settings(monkeypatch):
    """Keep out the user's git settings, and those of a hook that may be running the tests."""
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "Test")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "test@example.invalid")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture
def git(tmp_path):
    """Make the test's folder a repository, and run git in it."""

    def run(*arguments, cwd=tmp_path):
        done = subprocess.run(["git", *arguments], cwd=cwd, check=True, capture_output=True)
        return done.stdout.decode().strip()

    run("init", "--initial-branch=main")
    return run


@pytest.fixture
def commit(git):
    def everything(message="Change the study"):
        git("add", ".")
        git("commit", "-m", message)

    return everything


@pytest.fixture
def sample_path():
    return SAMPLE


@pytest.fixture
def old():
    """The frozen sample's content."""
    return json.loads(SAMPLE.read_bytes())


@pytest.fixture
def new():
    """Another copy of it, for the test to change."""
    return json.loads(SAMPLE.read_bytes())


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Like `cli`, but in this process, which is far quicker."""
    from imagewg_report import cli

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli.signal, "signal", lambda *_: None)

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            cli.main([*map(str, arguments)])
        return subprocess.CompletedProcess(arguments, stop.value.code, *capsys.readouterr())

    return call
