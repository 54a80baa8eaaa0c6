"""A Dask cluster that cannot do the work, with a real scheduler and workers on loopback."""

import os
import subprocess
import sys
import time
from functools import partial
from importlib.metadata import version
from pathlib import Path

import pytest
from distributed import Client

import imagewg_report as iw
from imagewg_report.study.execution import cluster as cluster_module
from imagewg_report.study.execution.runner import Runner

STUDY = "materials: [2.08, 9.8]\naspect_ratios: 1\nmethods: vector"
NODE = """
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(address=None):
    options = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    if address:
        node = Worker(address, nthreads=1, **options)
    else:
        node = Scheduler(port=0, allowed_failures=1, **options)
    async with node:
        print(node.address, flush=True)
        await node.finished()

asyncio.run(serve(*sys.argv[1:]))
"""
INSTALLATIONS = {
    "same": "",
    "none": "import sys; sys.modules['imagewg_report'] = None",
    "other": "import numpy, scipy; scipy.__version__ = '1.0'",
}


class Nodes:
    """Starts each scheduler and worker as a process of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = {}

    def start(self, installation="same", scheduler=None):
        """The address of a new scheduler, or of a new worker for the one given."""
        code = INSTALLATIONS[installation] + NODE
        process = subprocess.Popen(
            [sys.executable, "-c", code, *filter(None, [scheduler])],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(Path(iw.__file__).parents[1])},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        address = process.stdout.readline().strip()
        self.processes[address] = process
        assert address.startswith("tcp://127.0.0.1:")
        return address

    def kill(self, *addresses):
        for address in addresses:
            self.processes[address].kill()
            self.processes[address].communicate()


@pytest.fixture(scope="module")
def _shared_scheduler(tmp_path_factory):
    nodes = Nodes(tmp_path_factory.mktemp("scheduler"))
    yield (address := nodes.start())
    nodes.kill(address)


@pytest.fixture
def scheduler(_shared_scheduler):
    """A sound scheduler, once it has seen the last test's workers go."""
    with Client(_shared_scheduler, set_as_default=False) as client:
        while client.nthreads():
            time.sleep(0.02)
    return _shared_scheduler


@pytest.fixture
def nodes(tmp_path):
    nodes = Nodes(tmp_path)
    yield nodes
    nodes.kill(*(address for address, each in nodes.processes.items() if not each.stdout.closed))


@pytest.fixture
def _impatient(monkeypatch):
    monkeypatch.setattr(cluster_module, "_NO_WORKER_SECONDS", 0.5)


def failure(scheduler, tasks, progress=None):
    """The one line with which some tasks fail."""
    with pytest.raises(iw.RunError) as raised:
        Runner(scheduler=scheduler, progress=progress).run("Test", tasks)
    (line,) = str(raised.value).splitlines()
    assert line.startswith(f"the Dask cluster at {scheduler} could not do the work: ")
    return line


def after_the_first(action):
    return lambda label, done, total: done == 1 and action()


def naps(count):
    return [partial(time.sleep, 0.2 + number / 1000) for number in range(count)]


def test_one_worker_thread_does_the_work_and_its_errors_come_back(scheduler, nodes):
    worker = nodes.processes[nodes.start(scheduler=scheduler)]
    assert Runner(scheduler=scheduler).run("Test", [partial(os.getpid)]) == [worker.pid]
    assert failure(scheduler, [partial(divmod, 1, 0)]).count("ZeroDivisionError") == 1


def test_a_scheduler_without_the_program_gives_one_line_and_exit_3(nodes, cli, write_spec):
    done = cli("build", write_spec(STUDY), "--no-cache", "--scheduler", nodes.start("none"))
    progress, error = done.stderr.splitlines()
    assert (done.returncode, progress) == (3, "Cases: 2 to solve")
    assert "the scheduler lacks the program" in error


def test_a_scheduler_with_another_version(nodes):
    assert "the scheduler has another version" in failure(nodes.start("other"), naps(1))


def test_a_scheduler_with_another_dask_names_both_versions(scheduler, monkeypatch):
    monkeypatch.setattr("distributed.__version__", "2020.1")
    line = failure(scheduler, naps(1))
    assert f"Dask {version('distributed')}, and this machine has 2020.1" in line


@pytest.mark.parametrize(
    ("installation", "words"), [("none", "lacks the program"), ("other", "has another version")]
)
def test_a_worker_without_our_version_is_named(scheduler, nodes, installation, words):
    worker = nodes.start(installation, scheduler)
    assert f"the worker at {worker} {words}" in failure(scheduler, naps(1))


def test_a_worker_that_joins_later_without_the_program(scheduler, nodes):
    nodes.start(scheduler=scheduler)
    join = after_the_first(lambda: nodes.start("none", scheduler))
    assert "lacks the program" in failure(scheduler, naps(50), join)


def test_a_task_that_kills_its_workers(scheduler, nodes):
    for _ in range(2):
        nodes.start(scheduler=scheduler)
    assert "killed every worker that tried it" in failure(scheduler, [partial(os._exit, 1)])


@pytest.mark.usefixtures("_impatient")
def test_the_last_worker_dies(scheduler, nodes):
    worker = nodes.start(scheduler=scheduler)
    kill = after_the_first(lambda: nodes.kill(worker))
    assert "its last worker died" in failure(scheduler, naps(50), kill)


@pytest.mark.usefixtures("_impatient")
def test_no_worker_ever_comes(scheduler):
    assert "no worker joined" in failure(scheduler, naps(1))


def test_the_scheduler_dies(nodes, monkeypatch, capfd):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 2)
    scheduler = nodes.start()
    nodes.start(scheduler=scheduler)
    kill = after_the_first(lambda: nodes.kill(scheduler))
    assert "the scheduler was lost" in failure(scheduler, naps(50), kill)
    assert capfd.readouterr().err == ""
