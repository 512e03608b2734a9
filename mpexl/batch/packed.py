"""Results kept as compressed JSON: as records, those of 10,000 workbooks would take gigabytes."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from mpexl.model.findings import Verdict
from mpexl.model.results import WorkbookResult


class Packed(NamedTuple):
    verdict: Verdict
    data: bytes

    @classmethod
    def of(cls, result: WorkbookResult) -> Self:
        return cls(result.verdict, zlib.compress(result.model_dump_json().encode(), zlib.Z_BEST_SPEED))

    def json(self) -> str:
        return zlib.decompress(self.data).decode()

    def unpack(self) -> WorkbookResult:
        return WorkbookResult.model_validate_json(zlib.decompress(self.data))


@dataclass(frozen=True)
class Unpacked:
    """The results of a batch, unpacked one at a time whenever they are gone through."""

    packed: list[Packed]

    def __iter__(self) -> Iterator[WorkbookResult]:
        return (result.unpack() for result in self.packed)

    def __len__(self) -> int:
        return len(self.packed)
