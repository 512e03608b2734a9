"""Time the opening of a workbook of 20 modes, and what loading openpyxl would add to each process."""

import importlib
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from workbooks import make_archive

from mpexl.sheets import open_book

WORKBOOKS = 50
ROUNDS = 5


def milliseconds_to_open(files: list[bytes]) -> float:
    start = time.process_time()
    for data in files:
        open_book(data, "product.xlsx")
    return 1000 * (time.process_time() - start) / len(files)


def milliseconds_to_load(module: str) -> float:
    start = time.process_time()
    importlib.import_module(module)
    return 1000 * (time.process_time() - start)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        files = [path.read_bytes() for path in make_archive(Path(scratch) / "in", WORKBOOKS).iterdir()]
    print(f"Opening and recalculating a workbook: {min(milliseconds_to_open(files) for _ in range(ROUNDS)):.1f} ms")
    milliseconds_to_load("numpy")  # openpyxl loads it, but so does every run
    print(f"Loading openpyxl: {milliseconds_to_load('openpyxl'):.0f} ms")
