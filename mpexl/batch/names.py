"""The names of what a run leaves in its output folder."""

import re
from pathlib import Path

STATE = ".mpexl"
SUMMARY = "summary.xlsx"

_OUTDATED = re.compile(r"(\.mpe|^summary(\.\w+)?) \(outdated( \d+)?\)\.\w+$")
_SUMMARIES = re.compile(r"summary(\.xlsx|\.\w+\.csv)")


def annotated_name(path: Path, suffix: str | None = None) -> Path:
    """`suffix` is the one that fits the content, if that is known. Excel does not open a copy with the other."""
    if suffix and suffix != path.suffix.lower() and not is_annotated(path):
        return path.with_name(f"{path.name}.mpe{suffix}")
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        return path.with_name(f"{path.name}.mpe.xlsx")
    return path if is_annotated(path) else path.with_name(f"{path.stem}.mpe{path.suffix.lower()}")


def marked_name(path: Path) -> Path | None:
    """Only a PDF gets a marked copy."""
    return path.with_name(f"{path.stem}.mpe.pdf") if path.suffix.lower() == ".pdf" else None


def exhibit_name(path: Path) -> Path:
    """Workbooks whose annotated copies have different names get different exhibits."""
    copy = annotated_name(path)
    stem = copy.stem[: -len(".mpe")]
    keeps_suffix = copy.suffix.lower() == ".xlsm" or stem.lower().endswith(".xlsm")
    return path.with_name(f"{stem}{copy.suffix * keeps_suffix}.docx")


def table_name(table: str) -> str:
    return f"summary.{table}.csv"


def outdated_name(path: Path, number: int) -> Path:
    return path.with_stem(f"{path.stem} (outdated{f' {number}' if number > 1 else ''})")


def is_annotated(path: Path) -> bool:
    return path.name.lower().endswith((".mpe.xlsx", ".mpe.xlsm"))


def is_marked(path: Path) -> bool:
    return path.name.lower().endswith(".mpe.pdf")


def is_outdated(path: Path) -> bool:
    return bool(_OUTDATED.search(path.name))


def is_summary(path: Path) -> bool:
    return bool(_SUMMARIES.fullmatch(path.name)) and (path.parent / STATE).is_dir()
