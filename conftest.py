"""Runs the examples in docstrings in an empty folder, as some of them write files."""

import pytest


@pytest.fixture(autouse=True)
def _doctest_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        monkeypatch = request.getfixturevalue("monkeypatch")
        monkeypatch.chdir(folder)
        monkeypatch.setenv("IMAGEWG_REPORT_CACHE", str(folder / "cache"))
