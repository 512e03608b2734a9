"""Compare checking a ten-page PDF report with what pdfplumber needs only to extract its text and tables.

    python benchmarks/documents.py [REPORT.pdf ...]

Without a file, it makes a report of its own. It exits with 1 if a check takes three times as long, or more.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import pdfplumber
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

import mpexl

BAR = 3
PAGES = 10
ROUNDS = 5
TERMS = "This report applies only to the sample that was supplied, and may be copied only as a whole. " * 4
RULED = [("GRID", (0, 0), (-1, -1), 0.5, "black")]


def make_report(path: Path) -> None:
    """Write nine pages of terms and lists of equipment, and one with the calculation."""
    body = getSampleStyleSheet()["BodyText"]
    story = []
    for page in range(1, PAGES):
        equipment = [["Power sensor", f"PS-{page}{item}", f"SN {page * 1000 + item}"] for item in range(12)]
        story += [Paragraph(TERMS, body) for _ in range(5)]
        story += [
            Table([["Equipment", "Model", "Serial number"], *equipment], style=RULED, spaceBefore=12),
            PageBreak(),
        ]
    modes = [[f"WLAN channel {number}", 2407 + 5 * number, 18.5, 2, 20] for number in range(1, 12)]
    header = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)"]
    SimpleDocTemplate(str(path)).build([*story, Table([header, *modes], style=RULED)])


def extract(path: Path) -> None:
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_text()
            page.extract_tables()


def seconds_for(work: Callable[[Path], object], path: Path) -> float:
    """Give the median time on the clock, after one round that loads the libraries."""
    times = []
    for _ in range(ROUNDS + 1):
        start = time.perf_counter()
        work(path)
        times.append(time.perf_counter() - start)
    return median(times[1:])


def main() -> int:
    with TemporaryDirectory() as folder:
        paths = [Path(name) for name in sys.argv[1:]]
        if not paths:
            paths = [Path(folder, "ten-pages.pdf")]
            make_report(paths[0])
        ratios = []
        for path in paths:
            checking, extracting = seconds_for(mpexl.check, path), seconds_for(extract, path)
            ratios.append(checking / extracting)
            times = f"mpexl {checking:.2f} s, pdfplumber {extracting:.2f} s"
            print(f"{path.name}: {times}, {ratios[-1]:.2f} times (bar: {BAR})")
    return 0 if max(ratios) < BAR else 1


if __name__ == "__main__":
    sys.exit(main())
