"""A spec's files: itself, the chain that it extends, and the others that it names."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from imagewg_report.model.data_file import DataFile
from imagewg_report.model.study_spec import Source
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.strings import parse_path
from imagewg_report.spec.touchstone import parse_touchstone
from imagewg_report.spec.yaml import key_matching
from imagewg_report.spec.yaml.composer import Composer
from imagewg_report.spec.yaml.decoding import decode
from imagewg_report.spec.yaml.from_python import compose_mapping
from imagewg_report.spec.yaml.nodes import File, Location, Mapping, Node, Scalar
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.file_access import Allowed, Boundary, read_file, require_file, resolved
from imagewg_report.support.problems import Problem, SpecError, reason, shown
from imagewg_report.support.text import listing, printable, quote

Reader = Callable[[Path], bytes]

_IMAGES = (".png", ".jpg", ".jpeg", ".svg")
_RELATIVE = "Check the path: it starts from the folder of the file that names it."


class Files:
    """Reads what one study may read. A path is relative to the file that names it."""

    def __init__(self, path: Path, allow: Allowed, read: Reader | None, log: ProblemLog) -> None:
        self.path = resolved(path.parent) / path.name
        self.boundary = Boundary.around(self.path.parent, allow)
        self.sources: list[Source] = []
        self.data: dict[tuple[str, Path], DataFile | None] = {}
        """Each data file by its name and path; None for one that could not be read."""
        self.complete = True
        """Whether every file that the spec extends could be read."""
        self._read = read
        self._log = log
        self._composer = Composer(log)
        self._bytes_left = limits.MAX_SPEC_BYTES
        self._data_bytes_left = limits.MAX_ALL_DATA_BYTES
        log.read_data = self._data_file

    def tree(self, text: str | None = None) -> Mapping:
        """The spec's keys, layered over those of each file that it extends.

        `text` is the YAML of a mapping, which is read in place of the spec's own file.
        """
        if text is not None:
            return self._with_bases(self._load_text(text))
        self._log.files.append(self.path)
        try:
            top = self._load(self.path)
        except OSError as error:
            remedy = "Give the path of a YAML file; `imagewg-report init` writes one to start from."
            message = f"cannot read the spec: {reason(error)}\n{remedy}"
            raise SpecError([Problem(message, self.path)]) from None
        return self._with_bases(top)

    def _with_bases(self, top: Mapping) -> Mapping:
        trees = [top]
        while base := self._base_of(trees[-1]):
            trees.append(base)
        merged = Mapping(top.at, tuple(layer for tree in trees for layer in tree.layers))
        for name in ("report", "check"):
            self._warn_of_dropped_keys(name, *_pairs(merged, name))
        return merged

    def _warn_of_dropped_keys(self, name: str, *pairs: tuple[Scalar, Node]) -> None:
        """A mapping replaces those that it extends, though it looks as if it added to them."""
        if not pairs or _is_null(pairs[0][1]):
            return
        key, seen, dropped = pairs[0][0], set[str](), []
        for mapping in (value for _, value in pairs if isinstance(value, Mapping)):
            for option, value in (pair for layer in mapping.layers for pair in layer):
                is_new = key_matching.spelling(option.text) not in seen
                seen.add(key_matching.spelling(option.text))
                if is_new and option.at.file is not key.at.file and not _is_null(value):
                    dropped.append(f"{quote(option.text)} ({option.at.label()})")
        if dropped:
            self._log.warn(
                key.at,
                f"this `{name}` replaces the whole of the one that it extends, and so drops "
                f"{listing(dropped, 'and')}. Repeat a key to keep it, or set it to null.",
            )

    def file(self, name: str, at: Location) -> Path | None:
        """A regular file of bounded size."""
        return self._existing(name, at, require_file)

    def folder(self, name: str | None, at: Location) -> Path | None:
        """A folder, if one is named."""
        return self._existing(name, at, lambda path: os.scandir(path).close()) if name else None

    def image(self, name: str | None, at: Location) -> Path | None:
        """A file that can be a logo, if one is named."""
        path = self.file(name, at) if name else None
        if name and path and path.suffix.lower() not in _IMAGES:
            self._log.reject(at, f"{quote(name)} is not a PNG, JPEG or SVG file\nConvert it.")
        return path

    def _data_file(self, name: str, at: Location) -> DataFile | None:
        path = self._confined(name, at)
        if path and (name, path) not in self.data:
            self.data[name, path] = None
            try:
                data = self._read(path) if self._read else read_file(path, limits.MAX_DATA_BYTES)
                self._data_bytes_left -= len(data)
                if self._data_bytes_left < 0:
                    raise OSError(f"the data files are over {limits.MAX_ALL_DATA_BYTES:,} bytes")
                self.data[name, path] = parse_touchstone(data, path, name)
            except OSError as error:
                remedy = _RELATIVE if error.errno else "Name a Touchstone file within the limit."
                self._log.reject(at, f"cannot read {quote(name)}: {reason(error)}\n{remedy}")
            except SpecError as error:
                self._log.problems += error.problems
        return self.data[name, path] if path else None

    def _existing(self, name: str, at: Location, require: Callable[[Path], None]) -> Path | None:
        path = self._confined(name, at)
        if path and not self._read:  # with a reader of its own, the spec is not the one on disk
            try:
                require(path)
            except OSError as error:
                self._log.reject(at, f"cannot use {quote(name)}: {reason(error)}\n{_RELATIVE}")
        return path

    def _confined(self, name: str, at: Location) -> Path | None:
        try:
            return self.boundary.check(at.file.source.path.parent / name)
        except SpecError as error:
            self._log.reject(at, error.problems[0].message)
            return None

    def _base_of(self, tree: Mapping) -> Mapping | None:
        """The tree of the file that this one extends, if there is one and it can be read."""
        node = _value(tree, "extends")
        if node is None:
            return None
        try:
            path = self._confined(_path_in(node), node.at)
            if path:
                self._extend_chain(path)
                return self._load(path)
        except ValueError as error:
            self._log.reject(node.at, f"extends: {error}")
        except OSError as error:
            message = f"extends: cannot read {shown(self._log.files[-1])}: {reason(error)}"
            self._log.reject(node.at, f"{message}\n{_RELATIVE}")
        self.complete = False
        return None

    def _extend_chain(self, path: Path) -> None:
        chain = self._log.files
        if path in map(resolved, chain):
            names = " → ".join(self._name(each) for each in (*chain, path))
            raise ValueError(f"the files form a cycle: {names}\nRemove one `extends`.")
        if len(chain) >= limits.MAX_FILES:
            raise ValueError(
                f"the chain is over the limit of {limits.MAX_FILES} files\nMerge some."
            )
        chain.append(path)

    def _load(self, path: Path) -> Mapping:
        real = self.boundary.check(path)
        data = self._read(real) if self._read else read_file(real, limits.MAX_SPEC_BYTES)
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise OSError(f"with all it extends, it is over {limits.MAX_SPEC_BYTES:,} bytes")
        text, encoding = decode(data, path)
        file = File(Source(self._name(path), path, text))
        self.sources.append(file.source)
        if encoding == "cp1252":
            self._warn_of_encoding(file)
        tree = self._composer.compose(file)
        self._check_format(_value(tree, "format"))
        return tree

    def _load_text(self, text: str) -> Mapping:
        self._bytes_left -= len(text.encode())
        if self._bytes_left < 0:
            raise SpecError(f"as YAML, the mapping is over {limits.MAX_SPEC_BYTES:,} bytes")
        tree = compose_mapping(text, self.path, self._composer)
        self.sources.append(tree.at.file.source)
        self._check_format(_value(tree, "format"))
        return tree

    def _warn_of_encoding(self, file: File) -> None:
        """Signs such as µ and ± are safe, but a letter might be another in another code page."""
        for number, line in enumerate(file.lines):
            if letter := re.search("[À-ÖØ-öø-ÿŒœ]", line):
                word = line[max(letter.start() - 15, 0) : letter.end() + 15].strip()
                self._log.warn(
                    Location(file, number, *letter.span()),
                    f"the encoding was taken to be Windows-1252. If {quote(word)} looks wrong, "
                    "save the file as UTF-8.",
                )
                return

    def _check_format(self, node: Node | None) -> None:
        text = node.text if isinstance(node, Scalar) else ""
        version = re.fullmatch(r"([0-9]{1,9})(?:\.([0-9]{1,9}))?", text)
        number = (int(version[1]), int(version[2] or 0)) if version else (0, 0)
        if node is None or number == (limits.FORMAT, 0):
            return
        if number > (limits.FORMAT, 0):
            self._log.problems.clear()  # they may be valid in that format
            message = (
                f"this spec is in format {text}, which is newer than this program's format "
                f"{limits.FORMAT}\nUpgrade imagewg-report to read it."
            )
            raise node.at.error(message)
        self._log.reject(
            node.at,
            f"format: this is the version of the spec format\nWrite `format: {limits.FORMAT}`. "
            "To choose the report's file types, use --format on the command line.",
        )

    def _name(self, path: Path) -> str:
        try:
            return printable(Path(os.path.relpath(path, self.path.parent)).as_posix())
        except ValueError:  # on another drive
            return printable(path.name)


def _pairs(tree: Mapping, name: str) -> list[tuple[Scalar, Node]]:
    """Each place that gives a top-level key, with the one that counts first."""
    pairs = (pair for layer in tree.layers for pair in layer)
    return [(key, value) for key, value in pairs if key_matching.spelling(key.text) == name]


def _value(tree: Mapping, name: str) -> Node | None:
    """A top-level key's value, for the two keys that are read before the rest."""
    node = next((value for _, value in _pairs(tree, name)), None)
    return None if isinstance(node, Scalar) and (node.empty or node.null) else node


def _is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and node.null


def _path_in(node: Node) -> str:
    if not isinstance(node, Scalar) or len(node.text) > limits.MAX_LINE:
        raise ValueError("expected the path of one file\nThat file may extend another in turn.")
    return parse_path(node.text)
