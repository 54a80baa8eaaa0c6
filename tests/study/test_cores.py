"""Sharing calls between this process and its workers."""

import os
import time
from functools import partial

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
        raise OSError("no semaphores")

    assert list(run_on_cores([os.getpid] * 3, 2, "no_such_module")) == [os.getpid()] * 3
    cores.stop_workers()
    monkeypatch.setattr("loky.ProcessPoolExecutor", refuse)
    assert list(run_on_cores([os.getpid] * 3, 2, "os")) == [os.getpid()] * 3
