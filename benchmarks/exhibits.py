"""Measure what `mpexl report` takes for each product of a workbook that holds many.

    python benchmarks/exhibits.py [--products 100] [--against FOLDER]

FOLDER holds the package `mpexl` of another version. With it, the script exits with 1 unless this version takes less
than a quarter of that one's time. Times are processor time of the whole command, so other work hardly changes them.
"""

import argparse
import os
import random
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter

BAR = 0.25
HEADER = ["Model", "Radio", "Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Antenna gain (dBi)", "Distance (cm)"]
RADIOS = {"WWAN": (699, 1850), "WLAN": (2412, 5180), "BT": (2402,)}


def make_workbook(path: Path, products: int) -> None:
    """Write five modes for each product. No two products have the same figures, and every call gives the same ones."""
    chance, rows = random.Random(0), [HEADER]
    for number in range(1, products + 1):
        for radio, frequencies in RADIOS.items():
            for mhz in frequencies:
                dbm, dbi = chance.randint(24, 46) / 2, chance.randint(0, 40) / 10
                rows.append([f"GW-{number:03}", radio, f"{radio} {mhz}", mhz, dbm, dbi, 20])
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet("MPE")
        for place, row in enumerate(rows):
            sheet.write_row(place, 0, row)


def seconds_for(version: Path, workbook: Path) -> float:
    """Give the processor time of one report by the package in a folder. Windows does not count that of a child."""
    timed = "import sys, time, runpy, atexit; atexit.register(lambda: print(time.process_time(), file=sys.stderr));"
    command = [sys.executable, "-P", "-c", timed + "runpy.run_module('mpexl', run_name='__main__')"]
    with TemporaryDirectory() as folder:
        command += ["report", str(workbook), "--out", folder]
        done = subprocess.run(command, env=os.environ | {"PYTHONPATH": str(version)}, capture_output=True, text=True)
        if not any(Path(folder).glob("*.docx")):
            sys.exit(f"{version} wrote no exhibit:\n{done.stdout}{done.stderr}")
    return float(done.stderr.split()[-1])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--products", type=int, default=100)
    parser.add_argument("--against", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        workbook = Path(folder, "family.xlsx")
        make_workbook(workbook, arguments.products)
        seconds = seconds_for(Path(__file__).resolve().parents[1], workbook)
        print(f"{arguments.products} products: {seconds:.1f} s, {seconds / arguments.products:.3f} s for each")
        if arguments.against is None:
            return 0
        other_seconds = seconds_for(arguments.against.resolve(), workbook)
    ratio = seconds / other_seconds
    print(f"{arguments.against}: {other_seconds:.1f} s. This version takes {ratio:.2f} times that (bar: {BAR})")
    return 0 if ratio < BAR else 1


if __name__ == "__main__":
    sys.exit(main())
