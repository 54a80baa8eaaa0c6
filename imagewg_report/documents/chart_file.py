"""A chart as an SVG file of its own, with its record and a checksum in its metadata."""

import base64
import codecs
import hashlib
import re
import zlib

from pydantic import TypeAdapter

from imagewg_report.documents.chart_record import ChartRecord
from imagewg_report.documents.standalone_svg import standalone
from imagewg_report.support.file_access import MAX_FILE_BYTES

_SIGNATURE = b"<!-- Made by imagewg-report for a marker. Any edit is lost at the next refresh. -->"
_START = b'<metadata id="imagewg-report-chart-1">'
_METADATA = re.compile(re.escape(_START) + rb"([0-9a-f]{16}) ([\w+/=]+)</metadata>")


def to_file(svg: str, record: ChartRecord) -> bytes:
    """The content of a chart's file."""
    opening, body = standalone(svg).encode().split(b">", 1)
    packed = base64.b64encode(zlib.compress(TypeAdapter(ChartRecord).dump_json(record), 9))
    before = b"%s\n%s>\n%s" % (_SIGNATURE, opening, _START)
    after = b" %s</metadata>\n%s" % (packed, body)
    return before + _checksum(before + after) + after


def is_ours(content: bytes) -> bool:
    """Whether we wrote a file, even if it has since been spoilt or cut short."""
    return _SIGNATURE in content or _SIGNATURE.startswith(content)


def record_in(content: bytes) -> ChartRecord | None:
    """The record in a chart's file; None if any of the file has been changed."""
    found = _METADATA.search(content)
    if not found or found[1] != _checksum(content[: found.start(1)] + content[found.end(1) :]):
        return None
    try:
        text = zlib.decompressobj().decompress(base64.b64decode(found[2]), MAX_FILE_BYTES)
        return TypeAdapter(ChartRecord).validate_json(text)
    except (ValueError, zlib.error):
        return None


def _checksum(content: bytes) -> bytes:
    """Git and editors change line ends and the spaces before them, so those do not count."""
    words = content.removeprefix(codecs.BOM_UTF8).split()
    return hashlib.sha256(b" ".join(words)).hexdigest()[:16].encode()
