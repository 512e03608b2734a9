"""Run the whole command on very large workbooks, and print its processor time and memory. It needs Linux.

Usage: python benchmarks/sizes.py [FOLDER]. The workbooks are kept in FOLDER for the next time.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

HEADER = ["Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Antenna gain (dBi)", "Distance (cm)"]
MOST_MEGABYTES = 1000
MOST_TIMES_THE_OPENING = 2
OPEN = "import sys, pathlib, mpexl.sheets as s; s.open_book(pathlib.Path(sys.argv[1]).read_bytes(), 'book')"

Row = list[str | float | None]


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def table(modes: int) -> Iterator[Row]:
    yield [*HEADER]
    for number in range(modes):
        yield [f"Mode {number + 1}", 2412, 10 + number % 9, 2, 20]


def numbers_under_the_table() -> Iterator[Row]:
    """Give a table, and under it 1.9 million readings, in columns where they cannot be taken for modes."""
    yield from table(5)
    yield from ([], [])
    for row in range(95_000):
        yield [None] * (len(HEADER) + 1) + [(row * 20 + column) / 1000 for column in range(20)]


def further_columns() -> Iterator[Row]:
    """Give a table with 500 further columns of readings."""
    header, *modes = table(20)
    yield header + [f"Reading {number + 1}" for number in range(500)]
    yield from (mode + [number / 10 for number in range(500)] for mode in modes)


def saved(path: Path, rows: Iterator[Row]) -> Path:
    if not path.exists():
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
            sheet = workbook.add_worksheet("MPE")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path


def cost_of(*arguments: str | Path) -> Cost:
    """Give what one Python process took, with the memory at its peak."""
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        output = process.stdout.read().decode()
        _, _, usage = os.wait4(process.pid, 0)
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000, " ".join(output.split()))


def measure(path: Path) -> tuple[Cost, Cost]:
    """Give the cost of only opening a workbook, and that of the whole run."""
    with tempfile.TemporaryDirectory() as out:
        opening, run = cost_of("-c", OPEN, path), cost_of("-m", "mpexl", "run", path, "-o", out, "--jobs", "1")
    print(
        f"{path.stem}: opening {opening.seconds:.1f} s and {opening.megabytes:.0f} MB,",
        f"the run {run.seconds:.1f} s and {run.megabytes:.0f} MB",
        flush=True,
    )
    return opening, run


def main(folder: Path) -> int:
    _, wide = measure(saved(folder / "500-further-columns.xlsx", further_columns()))
    opening, refusal = measure(saved(folder / "100001-modes.xlsx", table(100_001)))
    _, deep = measure(saved(folder / "1900000-numbers.xlsx", numbers_under_the_table()))
    bars = {
        "500 further columns are read": "Mode 20 " in wide.output,
        "100,001 modes are refused quickly": "more than 100,000 modes" in refusal.output
        and refusal.seconds < MOST_TIMES_THE_OPENING * opening.seconds,
        f"1.9 million numbers take under {MOST_MEGABYTES} MB": "Mode 5 " in deep.output
        and deep.megabytes < MOST_MEGABYTES,
    }
    for bar, is_met in bars.items():
        print("met:   " if is_met else "MISSED:", bar)
    return 0 if all(bars.values()) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(sys.argv[1] if len(sys.argv) > 1 else scratch)))
