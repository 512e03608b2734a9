"""Time mpexl against a lab's own script, and print the table of docs/speed.md. It needs Linux or macOS.

python benchmarks/speed.py [--repeat 3] [--cpu] [archive] [modes] [notes] [denials] [growth] [memory]
"""

import argparse
import compileall
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from workbooks import denials_of, make_archive, remarks_of

ARCHIVE, LARGE_ARCHIVE, ROWS, MANY_MODES, NOTES = 240, 10_000, 2_000, 10_000, 200
MOST_MEGABYTES = 500
LAB_SCRIPT = Path(__file__).with_name("lab_script.py")

Command = list[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process


@dataclass
class Bench:
    folder: Path
    repeat: int
    cpu: bool

    @property
    def out(self) -> Path:
        return self.folder / "out"

    def archive(self, workbooks: int, modes: int = 20) -> Path:
        folder = self.folder / f"{workbooks}x{modes}"
        return folder if folder.exists() else make_archive(folder, workbooks, modes)

    def mpexl(self, inputs: Path, *options: str) -> Command:
        return ["-m", "mpexl", "run", inputs, "-o", self.out, *options]

    def best(self, *commands: Command, fresh: bool = True) -> list[float]:
        """Give the least time of each command. They take turns, so that a busy spell falls on all alike."""
        rounds = [[self.once(command, fresh).seconds for command in commands] for _ in range(self.repeat)]
        return [min(times) for times in zip(*rounds, strict=True)]

    def once(self, command: Command, fresh: bool = True) -> Cost:
        if fresh:
            shutil.rmtree(self.out, ignore_errors=True)
        start = time.perf_counter()
        with subprocess.Popen([sys.executable, *command], stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        some_fail = os.waitstatus_to_exitcode(status) == 1 and (self.out / "summary.xlsx").exists()
        if status and not some_fail:  # a run that leaves work out must not be timed
            sys.exit(f"This did not succeed: {command}")
        megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        return Cost(usage.ru_utime + usage.ru_stime if self.cpu else wall, megabytes)


def row(work: str, seconds: float, other: str, other_seconds: float, bar: float) -> str:
    """Give a line of the table. The bar is met if the work takes at most `bar` times as long as the other."""
    ratio = seconds / other_seconds
    against = f"{other}, {other_seconds:.2f} s"
    return f"| {work} | {seconds:.2f} s | {against} | {ratio:.2f} × | {bar:g} × | {'yes' if ratio <= bar else 'no'} |"


def archive(bench: Bench) -> Iterator[str]:
    inputs = bench.archive(ARCHIVE)
    runs = [bench.mpexl(inputs, "--jobs", jobs) for jobs in "12"]
    script, one_job, two_jobs = bench.best([LAB_SCRIPT, inputs, bench.out], *runs)
    (rerun,) = bench.best(bench.mpexl(inputs), fresh=False)
    yield row(f"{ARCHIVE} workbooks, `--jobs 1`", one_job, "the script", script, 1)
    yield row(f"{ARCHIVE} workbooks, `--jobs 2`", two_jobs, "the script", script, 0.7)
    yield row("The same again, nothing changed", rerun, "the script", script, 0.15)
    single, imports = bench.best(bench.mpexl(bench.archive(1)), ["-c", "import pandas, openpyxl"])
    yield row("One workbook", single, "`import pandas, openpyxl`", imports, 2)


def modes(bench: Bench) -> Iterator[str]:
    inputs = bench.archive(1, MANY_MODES)
    script, seconds = bench.best([LAB_SCRIPT, inputs, bench.out], bench.mpexl(inputs))
    yield row(f"One workbook of {MANY_MODES:,} modes", seconds, "the script", script, 2)


def notes(bench: Bench) -> Iterator[str]:
    yield _tenfold(bench, "notes", remarks_of)


def denials(bench: Bench) -> Iterator[str]:
    yield _tenfold(bench, '"cannot transmit together" lines', denials_of)


def _tenfold(bench: Bench, what: str, lines_of: Callable[[int], list[str]]) -> str:
    """Compare one workbook that has some lines under its table with one that has ten times as many."""
    folders = [
        make_archive(bench.folder / f"{lines_of.__name__}-{count}", 1, notes=lines_of(count))
        for count in (NOTES, 10 * NOTES)
    ]
    few, many = bench.best(*map(bench.mpexl, folders))
    return row(f"{10 * NOTES:,} {what}", many, f"{NOTES} of them", few, 12)


def growth(bench: Bench) -> Iterator[str]:
    few, many = bench.best(*(bench.mpexl(bench.archive(count), "--jobs", "1") for count in (ARCHIVE, 10 * ARCHIVE)))
    yield row(f"{10 * ARCHIVE:,} workbooks, `--jobs 1`", many, f"{ARCHIVE} workbooks", few, 11)
    short, long = bench.best(*(bench.mpexl(bench.archive(1, rows)) for rows in (ROWS, 10 * ROWS)))
    yield row(f"One workbook of {10 * ROWS:,} rows", long, f"{ROWS:,} rows", short, 11)


def memory(bench: Bench) -> Iterator[str]:
    seconds, megabytes = bench.once(bench.mpexl(bench.archive(LARGE_ARCHIVE)))
    work, met = f"{LARGE_ARCHIVE:,} workbooks, largest process", "yes" if megabytes < MOST_MEGABYTES else "no"
    yield f"| {work} | {seconds:.0f} s | | {megabytes:.0f} MB | {MOST_MEGABYTES} MB | {met} |"


def main() -> None:
    parts = {part.__name__: part for part in (archive, modes, notes, denials, growth, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--repeat", type=int, default=3, help="how many runs to take the best of")
    parser.add_argument("--cpu", action="store_true", help="count processor time, which a busy machine disturbs less")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")

    compileall.compile_dir(str(files("mpexl")), quiet=1)  # as pip has done for the libraries
    libraries = ", ".join(f"{name} {version(name)}" for name in ("pandas", "openpyxl", "XlsxWriter"))
    print(f"{'Processor' if arguments.cpu else 'Wall'} time, best of {arguments.repeat}.", end=" ")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores,", end=" ")
    print(f"Python {platform.python_version()}, {libraries}.\n")
    print("| Work | mpexl | Against | Result | Bar | Met |\n|---|--:|---|--:|--:|---|")
    with TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.repeat, arguments.cpu)
        for name in arguments.parts or parts:
            for line in parts[name](bench):
                print(line, flush=True)


if __name__ == "__main__":
    main()
