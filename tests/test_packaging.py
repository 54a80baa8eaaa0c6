"""An installed copy builds a report from any folder, with nothing from the checkout."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def project(tmp_path):
    copy = tmp_path / "project"
    for name in ("imagewg_report", "templates"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitattributes"):
        shutil.copy(ROOT / name, copy)
    return copy


def wheel(project):
    run(sys.executable, "-m", "build", "--no-isolation", project)  # by way of the sdist
    return next(project.glob("dist/*.whl"))


def git_url(project):
    run("git", "init", project)
    run("git", "add", ".", cwd=project)
    run("git", "-c", "user.name=t", "-c", "user.email=t@t", "commit", "-m", "all", cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize(
    ("name", "faulty"),
    [
        ("typer", "0.17.4"),  # with Click 8.3, a missing argument gives a traceback
        ("matplotlib", "3.10.0"),  # evaluates a line of the current folder's matplotlibrc
        ("filelock", "3.15.1"),  # waits without end where flock is refused
        ("filelock", "3.23.0"),  # raises NotImplementedError where there is no flock
    ],
)
def test_versions_with_known_faults_are_ruled_out(name, faulty):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (wanted,) = (each for each in map(Requirement, project["dependencies"]) if each.name == name)
    assert faulty not in wanted.specifier


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_builds_a_report(source, project, tmp_path, write_spec):
    site = tmp_path / "site"
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source(project))
    shutil.rmtree(project, ignore_errors=True)

    study = "materials: PTFE\naspect_ratios: 1\nreport: {language: zh-CN}"
    desk = write_spec(study, "desk/study.yaml").parent
    options = {"cwd": desk, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = "from imagewg_report.report.toolkit.resources import TEMPLATES; print(TEMPLATES)"
    assert Path(run(sys.executable, "-c", where, **options).strip()).is_relative_to(site)
    (program,) = site.glob("*/imagewg-report*")
    run(program, "build", "study.yaml", "--format", "html", **options)
    page = (desk / "output" / "study" / "report.html").read_text(encoding="utf-8")
    assert "模式图：聚四氟乙烯" in page
