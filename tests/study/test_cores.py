"""Sharing calls between this process and its workers."""

import os
import subprocess
import sys
import sysconfig
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

import imagewg_report as iw
from imagewg_report.study.execution import cores
from imagewg_report.study.execution.cores import run_on_cores


def meet(folder, elsewhere=os.getpid):
    """A call that ends once two processes have made it. In a worker, it ends in `elsewhere`."""
    parent = os.getpid()

    def call():
        (folder / str(os.getpid())).touch()
        for _ in range(2400):
            if len(list(folder.iterdir())) > 1:
                break
            time.sleep(0.05)
        return parent if os.getpid() == parent else elsewhere()

    return call


@pytest.fixture(autouse=True)
def _no_worker_is_left():
    yield
    cores.stop_workers()


def test_this_process_and_a_worker_share_the_calls(tmp_path):
    first = set(run_on_cores([meet(tmp_path)] * 2, 2, "os"))
    (worker,) = first - {os.getpid()}
    assert os.getpid() in first
    cores.stop_workers()
    assert not psutil.pid_exists(worker)


def test_an_error_in_a_worker_is_raised_here(tmp_path):
    with pytest.raises(ZeroDivisionError):
        list(run_on_cores([meet(tmp_path, partial(divmod, 1, 0))] * 2, 2, "os"))


def test_a_worker_that_dies_is_a_clear_error_and_is_replaced(tmp_path_factory):
    dying = meet(tmp_path_factory.mktemp("dying"), partial(os._exit, 1))
    with pytest.raises(iw.RunError, match="a worker process died"):
        list(run_on_cores([dying] * 2, 2, "os"))
    assert len(set(run_on_cores([meet(tmp_path_factory.mktemp("next"))] * 2, 2, "os"))) == 2


def test_where_no_worker_can_start_this_process_does_everything(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("no processes")

    assert list(run_on_cores([os.getpid] * 3, 2, "no_such_module")) == [os.getpid()] * 3
    cores.stop_workers()
    monkeypatch.setattr("subprocess.Popen", refuse)
    assert list(run_on_cores([os.getpid] * 3, 2, "os")) == [os.getpid()] * 3


SCRIPT = """
import cloudpickle, loky, sys
from imagewg_report.study.execution.cores import start_workers
sys.path.insert(0, "")  # as in a notebook
(ready,) = start_workers(2, 2, "imagewg_report.report.toolkit.chart").values()
ready.result()
"""


@pytest.mark.parametrize(
    "command",
    [
        [
            Path(sysconfig.get_path("scripts"), "imagewg-report"),
            "check",
            "--update",
            "-j2",
            "a.yaml",
        ],
        [sys.executable, "-m", "imagewg_report", "build", "--format=json", "-j2", "a.yaml"],
        [sys.executable, "-P", "-c", SCRIPT],
    ],
    ids=["command", "module", "script"],
)
def test_no_process_imports_from_the_current_folder(command, tmp_path, write_spec):
    write_spec("materials: [2.1, 9.8]\naspect_ratios: 1\nmethods: vector", "a.yaml")
    for name in ("random", "selectors", "pickle", "numpy", "matplotlib"):
        write_spec("open('ran', 'w')", f"{name}.py")
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert not (tmp_path / "ran").exists()


def test_a_busy_worker_ends_with_a_parent_that_is_killed():
    script = """if True:
        import os, time
        from imagewg_report.study.execution.worker import Worker
        worker = Worker()
        worker.submit(os.getpid).result()
        worker.submit(lambda: (os.write(2, b"busy\\n"), time.sleep(100))).result()
    """
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as parent:
        assert parent.stderr.readline() == b"busy\n"
        parent.kill()
        assert parent.communicate(timeout=30)[1] == b""  # which ends once nothing holds it open
