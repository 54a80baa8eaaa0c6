"""`extends`, the other files that a spec names, and what it may read."""

import os

import pytest

from imagewg_report.spec import Boundary, SpecError, load_spec

GRID = "materials: PTFE\naspect_ratios: 1\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text=""):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    return write


def test_top_level_keys_replace_the_bases_whole(load, write):
    write("study/house/root.yaml", "author: Root\ntitle: Root\ncheck: {edc: 1e-6}\n")
    write("study/house/base.yaml", f"extends: root.yaml\ntitle: Base\n{GRID}")
    spec = load("extends: house\\base.yaml\nMaterials: [PE]\ncheck: {vector: 1e-3}\n")
    assert (spec.author, spec.title, spec.check.edc) == ("Root", "Base", 1e-9)
    assert [material.name for material in spec.materials] == ["Polyethylene"]
    names = [source.name for source in spec.sources]
    assert names == ["study.yaml", "house/base.yaml", "house/root.yaml"]


def test_paths_start_from_the_file_that_names_them(load, write):
    logo, notes = write("study/house/logo.svg"), write("study/notes.md")
    write("study/house/base.yaml", f"templates: .\nreport: {{logo: logo.svg}}\n{GRID}")
    spec = load("extends: house/base.yaml\ndocuments: notes.md\n")
    assert (spec.templates, spec.report.logo, spec.documents) == (logo.parent, logo, (notes,))


@pytest.mark.parametrize("mistake", ["modes: TE10", "modes: [Ey21", "format: 2"])
def test_a_mistake_in_a_base_names_that_file(load, write, refusal, mistake):
    base = write("study/base.yaml", f"{GRID}{mistake}\n")
    problem = refusal(load, "extends: base.yaml\n")
    assert (problem.file, problem.line) == (base, 3)


def test_a_cycle_is_refused(load, write, refusal):
    write("study/base.yaml", "extends: ./study.yaml\n")
    assert "study.yaml → base.yaml → study.yaml" in refusal(load, "extends: base.yaml").message


def test_the_error_lists_every_file_read_or_tried(load, write):
    write("study/base.yaml", "extends: missing.yaml\n")
    with pytest.raises(SpecError, match="does not exist") as caught:
        load("extends: base.yaml\n")
    assert [file.name for file in caught.value.files] == ["study.yaml", "base.yaml", "missing.yaml"]


def test_a_reader_takes_the_place_of_the_disk(tmp_path):
    files = {
        tmp_path / "old" / "study.yaml": b"extends: base.yaml\ntemplates: gone\n",
        tmp_path / "old" / "base.yaml": GRID.encode(),
    }
    assert load_spec(tmp_path / "old" / "study.yaml", read=files.__getitem__).aspect_ratios == (1,)


@pytest.mark.parametrize(("name", "cause"), [("", "a folder"), ("none.yaml", "does not exist")])
def test_the_spec_must_be_a_file(tmp_path, name, cause):
    with pytest.raises(SpecError, match=cause):
        load_spec(tmp_path / name)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_never_opened(grid, refusal, tmp_path):
    os.mkfifo(tmp_path / "study" / "pipe.yaml")
    assert "not a regular file" in refusal(grid, extends="pipe.yaml").message


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"templates": "study.yaml"}, "cannot use"),
        ({"documents": "[missing.md]"}, "does not exist"),
        ({"report": "{logo: study.yaml}"}, "not a PNG, JPEG or SVG"),
        ({"report": "{logo: 'https://example.invalid/logo.png'}"}, "reads no network"),
        ({"extends": "[a.yaml, b.yaml]"}, "one file"),
        ({"extends": r'"a\0b"'}, "control character"),
    ],
)
def test_an_unusable_path_is_refused(grid, refusal, keys, cause):
    assert cause in refusal(grid, **keys).message


@pytest.mark.parametrize("route", ["../outside", "{root}/outside", "link", "../study-two"])
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("extends", "{}/base.yaml"),
        ("templates", "{}"),
        ("documents", "{}/notes.md"),
        ("report", "\n  logo: {}/logo.png"),
    ],
)
def test_nothing_outside_is_read_unless_allowed(load, write, refusal, tmp_path, route, key, value):
    folder = tmp_path / ("study-two" if "two" in route else "outside")
    for name in ("base.yaml", "notes.md", "logo.png"):
        write(folder / name, "author: private\n")
    (tmp_path / "study" / "link").symlink_to(folder)
    text = f"{GRID}{key}: {value.format(route.format(root=tmp_path))}\n"
    assert "--allow" in refusal(load, text).message
    assert load(text, allow=[folder]).boundary.allowed == (folder,)


def test_the_spec_itself_may_not_link_outside(write, tmp_path):
    write("study/other.txt")
    (tmp_path / "study" / "link.yaml").symlink_to(write("private.txt", "secret: 1\n"))
    with pytest.raises(SpecError, match="--allow") as caught:
        load_spec(tmp_path / "study" / "link.yaml")
    assert "secret" not in str(caught.value)


def test_a_loop_of_links_hides_no_way_out(write, tmp_path):
    study = write("study/other.txt").parent
    (study / "loop").symlink_to("loop")
    (study / "out").symlink_to(write("private.txt"))
    with pytest.raises(SpecError):
        Boundary(study).check(study / "loop" / ".." / "out")


@pytest.mark.parametrize("marker", [".git/HEAD", ".git"])
def test_a_repository_is_the_boundary(grid, write, tmp_path, marker):
    write(marker)
    write("house.yaml", "author: House\n")
    spec = grid(extends="../house.yaml")
    assert (spec.author, spec.boundary.root) == ("House", tmp_path)
    assert spec.sources[1].name == "../house.yaml"


@pytest.mark.parametrize("name", ["../.git/config", "../.GIT/config", "inner/.git/config"])
def test_gits_own_files_are_never_read(grid, write, refusal, name):
    write(".git/config", "author: private\n")
    assert "git's own files" in refusal(grid, extends=name).message


@pytest.mark.parametrize(
    ("own", "dropped"),
    [
        ("report: {paper: Letter}", "'footer' (base.yaml:3) and 'colors' (base.yaml:3)."),
        ("report: {Footer: Ours}", "'colors' (base.yaml:3)."),
        ("report: {footer: null, colours: {}}", None),
        ("report: null", None),
        ("title: Ours", None),
    ],
)
def test_a_report_that_drops_what_it_inherits_gets_a_warning(load, tmp_path, own, dropped):
    base = "materials: PTFE\naspect_ratios: 1\nreport: {footer: Secret, colors: {ink: '#000000'}}"
    (tmp_path / "study/base.yaml").write_text(base)
    warnings = load(f"extends: base.yaml\n{own}").warnings
    found = [each.partition("drops ")[2].partition(" Repeat")[0] for each in warnings]
    assert found == ([dropped] if dropped else [])
