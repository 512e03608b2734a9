"""Print where a run's processor time goes, for each workbook."""

import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory
from typing import Any

from workbooks import make_archive

import mpexl
from mpexl.batch.tuning import tune_process

WORKBOOKS = 240
STAGES = {
    "Opening the file, and recalculating the lab's formulas": ["mpexl.pipeline.open_book"],
    "Finding the table, and reading its modes and notes": ["mpexl.pipeline.read_book", "mpexl.pipeline.declare"],
    "Evaluating, with pandas": ["mpexl.pipeline.evaluate", "mpexl.pipeline.workbook_result"],
    "Auditing the printed figures": ["mpexl.pipeline.audit"],
    "Composing our cells and their live formulas": ["mpexl.pipeline.annotate"],
    "Grafting and packing the copy": ["mpexl.sheets.Additions.graft"],
}

seconds: Counter[str] = Counter()


def clock(name: str, stage: str) -> None:
    """Replace a function with one that counts its time, apart from that of other stages inside it."""
    owner, _, attribute = name.rpartition(".")
    function: Callable[..., Any] = resolve_name(name)

    def clocked(*arguments: Any, **keywords: Any) -> Any:
        start, counted = time.thread_time(), seconds.total()
        result = function(*arguments, **keywords)
        seconds[stage] += time.thread_time() - start - (seconds.total() - counted)
        return result

    setattr(resolve_name(owner), attribute, clocked)


def main() -> None:
    tune_process()
    with TemporaryDirectory() as folder, ThreadPoolExecutor(1) as this_process:
        inputs, out = make_archive(Path(folder, "in"), WORKBOOKS), Path(folder, "out")
        mpexl.run(min(inputs.iterdir()), Path(folder, "first"))  # imports, and fills the caches
        for stage, names in STAGES.items():
            for name in names:
                clock(name, stage)
        start = time.process_time()
        results = mpexl.run(inputs, out, jobs=1, executor=this_process)
        total = time.process_time() - start
    if results.verdict == "error":
        raise SystemExit("A workbook gave an error, so work was left out.")
    spent = {stage: seconds[stage] for stage in STAGES} | {
        "The summary, publishing and the rest": total - seconds.total(),
        "In all": total,
    }
    print("| Stage | ms a workbook | Share |\n|---|--:|--:|")
    for stage, taken in spent.items():
        print(f"| {stage} | {taken / WORKBOOKS * 1000:.1f} | {taken / total:.0%} |")


if __name__ == "__main__":
    main()
