"""An installed copy builds a report from any folder, with nothing from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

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


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_builds_a_report(source, project, tmp_path, write_spec):
    site = tmp_path / "site"
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source(project))
    shutil.rmtree(project, ignore_errors=True)

    desk = write_spec("materials: PTFE\naspect_ratios: 1", "desk/study.yaml").parent
    options = {"cwd": desk, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = "from imagewg_report.report.resources import TEMPLATES; print(TEMPLATES)"
    assert Path(run(sys.executable, "-c", where, **options).strip()).is_relative_to(site)
    (program,) = site.glob("*/imagewg-report*")
    run(program, "build", "study.yaml", "--format", "html", **options)
    page = (desk / "output" / "study" / "report.html").read_text(encoding="utf-8")
    assert "Mode chart of PTFE" in page
