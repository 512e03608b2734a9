"""The names of what a run leaves in its output folder."""

import re
from pathlib import Path

STATE = ".mpexl"
SUMMARY = "summary.xlsx"
MARK = ".mpe"  # before the suffix of a copy

_OUTDATED = re.compile(r"(\.mpe|^summary(\.\w+)?) \(outdated( \d+)?\)\.\w+$")
_SUMMARIES = re.compile(r"summary(\.xlsx|\.\w+\.csv)")


def annotated_name(path: Path, suffix: str | None = None) -> Path:
    """Give the path of a file's annotated copy.

    `suffix` is the one that fits the content, if that is known. Excel does not open a copy with the other.
    """
    if suffix and suffix != path.suffix.lower() and not is_annotated(path):
        return path.with_name(f"{path.name}.mpe{suffix}")
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        return path.with_name(f"{path.name}.mpe.xlsx")
    return path if is_annotated(path) else path.with_name(f"{path.stem}.mpe{path.suffix.lower()}")


def marked_name(path: Path) -> Path | None:
    """Give the path of a PDF's marked copy, or None for any other file."""
    return path.with_name(f"{path.stem}.mpe.pdf") if path.suffix.lower() == ".pdf" else None


def exhibit_name(path: Path) -> Path:
    """Give the path of a workbook's exhibit. Workbooks whose copies have different names get different exhibits."""
    copy = annotated_name(path)
    stem = copy.stem[: -len(MARK)]
    keeps_suffix = copy.suffix.lower() == ".xlsm" or stem.lower().endswith(".xlsm")
    return path.with_name(f"{stem}{copy.suffix}.docx" if keeps_suffix else f"{stem}.docx")


def table_name(table: str) -> str:
    return f"summary.{table}.csv"


def outdated_name(path: Path, number: int) -> Path:
    remark = f"outdated {number}" if number > 1 else "outdated"
    return path.with_stem(f"{path.stem} ({remark})")


def is_annotated(path: Path) -> bool:
    return path.name.lower().endswith((".mpe.xlsx", ".mpe.xlsm"))


def is_marked(path: Path) -> bool:
    return path.name.lower().endswith(".mpe.pdf")


def is_outdated(path: Path) -> bool:
    return bool(_OUTDATED.search(path.name))


def is_summary(path: Path) -> bool:
    return bool(_SUMMARIES.fullmatch(path.name)) and (path.parent / STATE).is_dir()
