"""Another program is never taken from the folder of the study."""

import os
import sys
from pathlib import Path

from imagewg_report.support.programs import find_program


def test_only_absolute_entries_of_the_path_count(monkeypatch):
    python = Path(sys.executable)
    monkeypatch.chdir(python.parent)
    monkeypatch.setenv("PATH", os.pathsep.join(["", "."]))
    assert find_program(python.name) is None
    monkeypatch.setenv("PATH", str(python.parent))
    assert find_program(python.name) == str(python)
