"""Loading a spec, and describing to editors what may be loaded."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from imagewg_report.model.study_spec import Spec
from imagewg_report.spec.files import Files, Reader
from imagewg_report.spec.hashing import full_hash, own_hash
from imagewg_report.spec.schema.guide import GuideInputs, GuideSchema
from imagewg_report.spec.schema.study import SpecSchema
from imagewg_report.spec.yaml.composer import Composer
from imagewg_report.spec.yaml.from_python import compose_mapping, to_yaml
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.file_access import Allowed
from imagewg_report.support.problems import SpecError

_UNTITLED = Path("untitled")
"""Stands for the file of a mapping, and so gives it a name and a folder."""


def load_spec(
    path: str | os.PathLike[str] | Mapping[str, object],
    *,
    allow: Allowed = (),
    read: Reader | None = None,
) -> Spec:
    """Read and validate a YAML spec, and every file that it extends.

    Args:
        path: The spec's file, or a mapping with the same keys. Paths in a mapping start from the
            current folder.
        allow: Files or folders that the spec may read, besides its own repository or folder.
        read: A function to read the spec and its data with, in place of the disk. It takes an
            absolute path, returns bytes, and raises OSError for a file that it does not have.

    Returns:
        An immutable `Spec`, in SI units, with defaults and catalogue values filled in.

    Raises:
        SpecError: The spec is not valid. The error lists every problem found.

    Example:
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("designs: [{material: PTFE, band: WR-10}]")
        >>> (design,) = iw.load_spec("study.yaml").designs
        >>> design.material.permittivity, design.band.low
        (2.07, 75000000000.0)
    """
    log = ProblemLog()
    file, text = (_UNTITLED, to_yaml(path)) if isinstance(path, Mapping) else (Path(path), None)
    try:
        files = Files(file, allow, read, log)
        mapping = SpecSchema.model_validate(files.tree(text), context=log)
        spec = mapping.spec(files)
    except SpecError as error:
        raise log.to_error(*error.problems) from None
    if log.problems:
        raise log.to_error()
    nameless = replace(spec, name="", title=mapping.title or "")
    return replace(
        spec,
        sha256=full_hash(nameless),
        own_sha256=own_hash(nameless),
        warnings=tuple(log.warnings),
        design_warnings=tuple(log.design_warnings),
    )


def load_guide(keys: Mapping[str, object]) -> tuple[GuideInputs, list[str]]:
    """Validate one design's keys, which need no band; give the guide and any warnings."""
    log = ProblemLog()
    try:
        Files(_UNTITLED, Path.cwd().anchor, None, log)  # a script's own argument may be anywhere
        tree = compose_mapping(to_yaml(keys), _UNTITLED, Composer(log))
        guide = GuideSchema.model_validate(tree, context=log).guide()
    except SpecError as error:
        raise log.to_error(*error.problems) from None
    if log.problems or guide is None:
        raise log.to_error()
    return guide, log.warnings


class _Generator(GenerateJsonSchema):
    """Leaves out Python's names, and the defaults that only stand for a key not given."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> dict[str, Any]:
        inner = self.generate_inner(schema["schema"])
        default = schema.get("default")
        return {**inner, "default": default} if isinstance(default, str | float | bool) else inner


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a spec as users type it, with a description on every key."""
    schema = SpecSchema.model_json_schema(schema_generator=_Generator)
    for definition in schema["$defs"].values():
        definition["title"] = definition["title"].removesuffix("Schema")
    return {"$schema": _Generator.schema_dialect, **schema, "title": "imagewg-report spec"}
