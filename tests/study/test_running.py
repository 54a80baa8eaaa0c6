"""Long studies: the cache, several cores, a Dask cluster and Ctrl-C."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest
from distributed import LocalCluster

import imagewg_report as iw
from imagewg_report.physics.vector import Guide
from imagewg_report.study.cutoffs import vector_limits
from imagewg_report.study.execution import cache as cache_module
from imagewg_report.study.execution.cache import Cache
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.solve import solve_study

STUDY = """
    materials: [2.08, 9.8]
    aspect_ratios: {from: 0.5, to: 4, count: 8}
    methods: [edc, vector]
    designs: [{name: D, material: PTFE, width: 4.7 mm, height: 2.35 mm, band: Ka}]
"""
TASKS = [partial(vector_limits, Guide(2.08, ratio), 1.05) for ratio in (0.5, 1.0, 2.0)]


def solves(cache, tasks=TASKS):
    """The results of some tasks, and how many of them had to be solved."""
    heard = []
    results = Runner(1, cache=cache, progress=lambda *news: heard.append(news)).run("Test", tasks)
    return results, len(heard[1:])


def start_build(spec, cache, *arguments):
    command = [sys.executable, "-m", "imagewg_report", "build", spec, "--format", "json"]
    return subprocess.Popen(
        [*command, *arguments],
        cwd=spec.parent,
        env=os.environ | {"IMAGEWG_REPORT_CACHE": str(cache)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def wait_for(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("gave up waiting")


def entries(folder):
    return [path for path in Path(folder).glob("*") if path.is_file()]


def test_only_what_is_new_is_solved(tmp_path):
    first, solved = solves(Cache(tmp_path), TASKS[:2])
    assert solved == 2
    second, solved = solves(Cache(tmp_path))
    assert (second[:2], solved) == (first, 1)


def test_a_change_to_the_solver_empties_the_cache(tmp_path, monkeypatch):
    solver = tmp_path / "package" / "physics" / "vector" / "solver.py"
    solver.parent.mkdir(parents=True)
    monkeypatch.setattr(cache_module, "_PACKAGE", tmp_path / "package")
    monkeypatch.setattr(cache_module, "code_fingerprint", cache_module.code_fingerprint.__wrapped__)
    solver.write_text("degree = 4")
    Cache(tmp_path).put("key", 1)
    assert Cache(tmp_path).get("key") == 1
    solver.write_text("degree = 5")
    assert Cache(tmp_path).get("key") is None


def test_damaged_entries_are_solved_again(tmp_path):
    expected, _ = solves(Cache(tmp_path))
    cut, flipped, swapped = entries(tmp_path)
    swapped.write_bytes(cut.read_bytes())
    cut.write_bytes(cut.read_bytes()[:40])
    flipped.write_bytes(flipped.read_bytes().replace(b"odd1", b"odd7"))
    assert solves(Cache(tmp_path)) == (expected, 3)
    assert solves(Cache(tmp_path)) == (expected, 0)


def test_a_cache_that_cannot_be_written_only_costs_time(tmp_path):
    (tmp_path / "file").touch()
    assert solves(Cache(tmp_path / "file" / "cache")) == solves(None)


def test_a_full_cache_loses_what_was_used_least_recently(tmp_path):
    cache = Cache(tmp_path, max_bytes=35_000)
    for age, key in enumerate("edcba", start=1):
        before = set(entries(tmp_path))
        cache.put(key, bytes(10_000))
        (new,) = set(entries(tmp_path)) - before
        os.utime(new, (time.time() - 60 * age,) * 2)
    assert cache.get("a")
    cache.prune()
    assert [key for key in "abcde" if cache.get(key)] == ["a", "d", "e"]


def test_pruning_removes_nothing_but_entries(tmp_path):
    others = [tmp_path / "notes.txt", tmp_path / ("a" * 64), tmp_path / ("b" * 64) / ("c" * 64)]
    for path in others:
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(b"mine" * 100)
    assert solves(Cache(tmp_path, max_bytes=0)) == solves(None)
    assert sorted(path for path in tmp_path.rglob("*") if path.is_file()) == sorted(others)


def test_an_entry_that_another_build_prunes_meanwhile_costs_nothing(tmp_path):
    expected, _ = solves(Cache(tmp_path), TASKS[:2])
    other = Cache(tmp_path, max_bytes=0)
    runner = Runner(1, cache=Cache(tmp_path), progress=lambda *_: other.prune())
    assert runner.run("Test", TASKS)[:2] == expected
    assert entries(tmp_path) == []


def test_the_environment_sets_the_size_of_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE", str(tmp_path))
    monkeypatch.delenv("IMAGEWG_REPORT_CACHE_MB", raising=False)
    assert Cache.default().max_bytes == 200e6
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE_MB", "0.01")  # two blocks of 4096 bytes
    solves(Cache.default())
    assert len(entries(tmp_path)) == 2


@pytest.mark.parametrize("size", ["lots", "-1", "nan", "1 GB"])
def test_a_cache_size_that_is_no_size_is_refused(monkeypatch, size):
    monkeypatch.setenv("IMAGEWG_REPORT_CACHE_MB", size)
    with pytest.raises(iw.SpecError, match="number of megabytes"):
        Cache.default()


def test_two_builds_can_share_a_cache_and_an_output_folder(write_spec, tmp_path):
    spec = write_spec(STUDY)
    builds = [start_build(spec, tmp_path / "cache", "--jobs", "1") for _ in range(2)]
    assert [(build.communicate(), build.returncode)[1] for build in builds] == [0, 0]
    alone = iw.build(spec, tmp_path / "alone", formats="json", jobs=1, cache=False).folder
    shared = tmp_path / "output" / "study"
    assert (shared / "results.json").read_bytes() == (alone / "results.json").read_bytes()


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl-C to a process group")
def test_ctrl_c_stops_every_process_and_keeps_what_was_solved(write_spec, tmp_path):
    spec = write_spec(STUDY.replace("count: 8", "count: 1000"))
    build = start_build(spec, tmp_path / "cache", "--jobs", "2")
    wait_for(lambda: len(entries(tmp_path / "cache")) >= 20)  # by when both workers are running
    workers = psutil.Process(build.pid).children(recursive=True)
    os.killpg(build.pid, signal.SIGINT)
    _, errors = build.communicate(timeout=120)
    assert build.returncode == 130
    assert "Traceback" not in errors
    assert 20 <= len(entries(tmp_path / "cache")) < 1000
    assert not (tmp_path / "output").exists()
    wait_for(lambda: not any(p.is_running() and p.status() != "zombie" for p in workers))


def test_one_core_several_and_a_cluster_that_loses_a_worker_agree(write_spec):
    spec = iw.load_spec(write_spec(STUDY))
    expected = iw.solve(spec, jobs=1, cache=False).to_dict()
    assert iw.solve(spec, jobs=2, cache=False).to_dict() == expected

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        victim = psutil.Process(cluster.workers[0].pid)

        def kill_midway(label, done, total):
            if done == 2 and total > 2:
                victim.kill()

        runner = Runner(scheduler=cluster.scheduler_address, progress=kill_midway)
        assert solve_study(spec, runner).to_dict() == expected
        assert cluster.scheduler.n_tasks >= 17
        assert not victim.is_running()


def test_a_bad_scheduler_address_is_one_clear_error(cli, write_spec):
    done = cli("build", write_spec(STUDY), "--no-cache", "--scheduler", "nonsense://127.0.0.1:1")
    assert done.returncode == 3
    assert "error: the Dask cluster at nonsense://127.0.0.1:1" in done.stderr
