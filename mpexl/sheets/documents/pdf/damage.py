"""Damage that PDFium would pass over in silence, leaving a page or a table out."""

import re
import zlib

_TAIL_BYTES = 4096  # in which the end marker must be
_PACKED_STREAM = re.compile(rb"/FlateDecode(?:(?!endobj).){0,600}?stream\r?\n(?=\x78)", re.DOTALL)
_STEP_BYTES = 4096  # of packed data, which unpack to 4 MB at most


def is_damaged(data: bytes) -> bool:
    """Tell whether a PDF is cut short, or has a compressed part that does not unpack."""
    if b"%%EOF" not in data.rstrip(b"\0\r\n\t ")[-_TAIL_BYTES:]:
        return True
    return b"/Encrypt" not in data and not all(_unpacks(data, match.end()) for match in _PACKED_STREAM.finditer(data))


def _unpacks(data: bytes, start: int) -> bool:
    """Tell whether the stream at `start` unpacks. One that only lacks its checksum does, as some programs write so."""
    end = data.find(b"endstream", start)
    unpacker = zlib.decompressobj()
    try:
        for place in range(start, end, _STEP_BYTES):
            unpacker.decompress(data[place : min(place + _STEP_BYTES, end)])
    except zlib.error:
        return False
    return True
