"""A zip archive whose untouched members are copied without being unpacked."""

import struct
import zipfile
import zlib
from collections.abc import Iterable
from io import BytesIO
from typing import NamedTuple, Self

from mpexl.sheets import limits
from mpexl.sheets.limits import RefusalError

ZIP_SIGNATURE = b"PK\x03\x04"  # begins each member, and so the file

_CENTRAL_SIGNATURE = b"PK\x01\x02"
_END_SIGNATURE = b"PK\x05\x06"
_LOCAL_HEADER = struct.Struct("<4s5H3L2H")
_CENTRAL_HEADER = struct.Struct("<4s6H3L5H2L")
_END_RECORD = struct.Struct("<4s4H2LH")
_ZIP_VERSION = 20
_ENCRYPTED_FLAG = 0x1
_UTF8_FLAG = 0x800
_FIRST_OF_JANUARY_1980 = 0x21
_MAX_MEMBERS = 60_000  # leaves room for ours below the 65,535 of an archive without zip64
_RAW_DEFLATE = -zlib.MAX_WBITS


class Member(NamedTuple):
    name: str
    method: int
    crc: int
    size: int
    packed: bytes | memoryview


class Archive:
    """Members by name, in any letter case, as Office treats them."""

    def __init__(self, members: dict[str, Member]) -> None:
        self._members = members

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        if data.count(_CENTRAL_SIGNATURE) > _MAX_MEMBERS:
            raise RefusalError(limits.TOO_INTRICATE)
        with zipfile.ZipFile(BytesIO(data)) as file:
            entries = [entry for entry in file.infolist() if not entry.is_dir()]
        if sum(entry.file_size for entry in entries) > limits.MAX_UNPACKED_BYTES:
            raise RefusalError(limits.TOO_LARGE_UNPACKED)
        if sum(entry.compress_size for entry in entries) > len(data):
            raise RefusalError(limits.DAMAGED)
        members = (_member(entry, memoryview(data)) for entry in entries)
        return cls({member.name.lower(): member for member in members})

    def copy(self) -> Self:
        return type(self)(dict(self._members))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def read(self, name: str) -> bytes:
        member = self._members[name.lower()]
        if member.method == zipfile.ZIP_STORED:
            data = bytes(member.packed)
        else:
            # The stated size is what the limit was checked on, so unpack no more than that.
            data = zlib.decompressobj(_RAW_DEFLATE).decompress(member.packed, member.size + 1)
        if len(data) != member.size or zlib.crc32(data) != member.crc:
            raise RefusalError(limits.DAMAGED)
        return data

    def write(self, name: str, data: bytes) -> None:
        self.write_chunks(name, [data])

    def write_chunks(self, name: str, chunks: Iterable[bytes]) -> None:
        """Pack a member as it comes, so that it is never whole in memory."""
        if name in self:
            name = self._members[name.lower()].name
        packer = zlib.compressobj(level=1, wbits=_RAW_DEFLATE)
        pieces, crc, size = [], 0, 0
        for chunk in chunks:
            pieces.append(packer.compress(chunk))
            crc = zlib.crc32(chunk, crc)
            size += len(chunk)
        packed = b"".join((*pieces, packer.flush()))
        self._members[name.lower()] = Member(name, zipfile.ZIP_DEFLATED, crc, size, packed)

    def discard(self, name: str) -> None:
        self._members.pop(name.lower(), None)

    def to_bytes(self) -> bytes:
        """Give the zip file, with fixed dates so that the same members give the same bytes."""
        body, directory = bytearray(), bytearray()
        for member in self._members.values():
            name = member.name.encode()
            flags = 0 if name.isascii() else _UTF8_FLAG
            sizes = (member.crc, len(member.packed), member.size, len(name), 0)
            fields = (_ZIP_VERSION, flags, member.method, 0, _FIRST_OF_JANUARY_1980, *sizes)
            directory += _CENTRAL_HEADER.pack(_CENTRAL_SIGNATURE, _ZIP_VERSION, *fields, 0, 0, 0, 0, len(body)) + name
            body += _LOCAL_HEADER.pack(ZIP_SIGNATURE, *fields) + name
            body += member.packed
        count = len(self._members)
        end = _END_RECORD.pack(_END_SIGNATURE, 0, 0, count, count, len(directory), len(body), 0)
        return b"".join((body, directory, end))


def _member(entry: zipfile.ZipInfo, data: memoryview) -> Member:
    if entry.flag_bits & _ENCRYPTED_FLAG:
        raise RefusalError(limits.PROTECTED)
    signature, *_, name_length, extra_length = _LOCAL_HEADER.unpack_from(data, entry.header_offset)
    if signature != ZIP_SIGNATURE or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise RefusalError(limits.DAMAGED)
    start = entry.header_offset + _LOCAL_HEADER.size + name_length + extra_length
    packed = data[start : start + entry.compress_size]
    return Member(entry.filename.replace("\\", "/"), entry.compress_type, entry.CRC, entry.file_size, packed)
