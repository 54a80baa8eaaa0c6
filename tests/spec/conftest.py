"""Ways to load a spec from a few lines of YAML."""

import pytest

from imagewg_report.spec import SpecError, load_spec


@pytest.fixture
def load(tmp_path):
    """Load text or bytes as `study/study.yaml`."""
    path = tmp_path / "study" / "study.yaml"
    path.parent.mkdir()

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_spec(path, **options)

    return load


@pytest.fixture
def grid(load):
    """Load the smallest grid, with some top-level keys added or replaced."""
    return lambda **keys: load(lines({"materials": "PTFE", "aspect_ratios": 1} | keys))


@pytest.fixture
def design(load):
    """Load the smallest design, with some keys added or replaced, and return it."""

    def design(**keys):
        body = lines({"material": "PTFE", "band": "W"} | keys, indent="    ")
        return load(f"designs:\n  -\n{body}").designs[0]

    return design


@pytest.fixture
def refusal():
    """The only problem that a loader raises, which must have a place."""

    def refusal(loader, *content, **keys):
        with pytest.raises(SpecError) as caught:
            loader(*content, **keys)
        (problem,) = caught.value.problems
        assert problem.file
        assert problem.line
        return problem

    return refusal


def lines(keys, indent=""):
    return "".join(f"{indent}{key}: {value}\n" for key, value in keys.items())
