"""The documented cycle, the CI recipe and the hooks, run as a user runs them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/version-control.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def shell(command, cwd, **env):
    return subprocess.run(
        ["sh", "-ec", command], cwd=cwd, env=os.environ | env, capture_output=True, encoding="utf-8"
    )


def test_the_page_of_docs(tmp_path):
    said = ""
    for command in "".join(blocks("sh")).splitlines():
        done = shell(command, tmp_path)
        assert done.returncode == command.endswith("# exits 1"), (command, done.stderr)
        said += done.stdout
        if " init feed" in command:  # the grid by EDC alone is much quicker
            spec = tmp_path / "feed.yaml"
            spec.write_bytes(spec.read_bytes().replace(b"[edc, vector]", b"[edc]"))
    headline = blocks("text")[0]
    assert headline in said
    assert "<svg" in (tmp_path / "change.html").read_text(encoding="utf-8")

    step = yaml.safe_load(blocks("yaml")[-1])["jobs"]["studies"]["steps"][-1]
    assert shell(step["run"], tmp_path, GITHUB_STEP_SUMMARY="summary").returncode == 0
    assert headline.split(", ")[0] in (tmp_path / "summary").read_text(encoding="utf-8")

    (tmp_path / "README.md").write_text(*blocks("markdown"))
    shell("echo 'documents: [README.md]' >> feed.yaml; imagewg-report refresh --all", tmp_path)
    readme = (tmp_path / "README.md").read_text(encoding="utf-8")
    assert re.search(r"-->\d+\.\d<!-- /imagewg --> GHz", readme)
    assert "| Radar feed |" in readme


def test_the_ci_recipe_fails_when_the_program_crashes(commit, write_spec, tmp_path):
    write_spec("#!/bin/sh\necho Traceback >&2; exit 1\n", "bin/imagewg-report").chmod(0o755)
    for content in ("old", "new"):
        write_spec(content, "feed.baseline.json")
        commit()
    step = yaml.safe_load(blocks("yaml")[-1])["jobs"]["studies"]["steps"][-1]
    path = f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}"
    done = shell(step["run"], tmp_path, PATH=path, GITHUB_STEP_SUMMARY="summary")
    assert (done.returncode, done.stderr) == (1, "Traceback\n")


def test_the_hooks_run_under_pre_commit(run, git, commit, write_spec, tmp_path, tmp_path_factory):
    hooks = tmp_path_factory.mktemp("hooks")
    (hooks / ".pre-commit-hooks.yaml").write_bytes((ROOT / ".pre-commit-hooks.yaml").read_bytes())
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Add the hooks"]):
        git(*arguments, cwd=hooks)
    config = yaml.safe_load(blocks("yaml")[0])
    (repo,) = config["repos"]
    repo.update(repo=str(hooks), rev=git("rev-parse", "HEAD", cwd=hooks))
    repo["hooks"].insert(0, {"id": "imagewg-report-refresh"})
    for hook in repo["hooks"]:
        hook["language"] = "system"  # the program under test, with nothing to download
    write_spec(yaml.safe_dump(config), ".pre-commit-config.yaml")

    def pre_commit():
        git("add", ".")
        home = str(tmp_path_factory.getbasetemp() / "pre-commit")
        return shell(f"'{sys.executable}' -m pre_commit run", tmp_path, PRE_COMMIT_HOME=home)

    write_spec("materials: 9.8", "house.yaml")
    run("check", "--update", write_spec("extends: ../house.yaml\naspect_ratios: 1", "a/feed.yaml"))
    done = pre_commit()
    assert (done.returncode, done.stdout.count("Passed")) == (0, 2), done.stdout
    commit()
    write_spec("<svg/>", "chart.svg")
    assert pre_commit().stdout.count("Passed") == 2
    write_spec("materials: 9.81", "house.yaml")
    done = pre_commit()
    assert done.returncode == 1
    assert "feed.yaml differs from its baseline" in done.stdout
