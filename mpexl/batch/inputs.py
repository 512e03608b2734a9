"""Files, folders and patterns to a list of workbooks, each with a place of its own in the output folder."""

# os.path answers False where pathlib raises, as for a name with a * on Windows; and pathlib has no plain abspath.
# ruff: noqa: PTH100, PTH112, PTH207

import glob
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mpexl.batch import names
from mpexl.batch.output_folder import OutputFolder
from mpexl.errors import InputError
from mpexl.figures import counted

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv", ".tsv")
REPORT_SUFFIXES = (".pdf", ".docx", ".docm", ".doc")  # an old .doc is refused, but must not be passed over in silence
DOCUMENT_SUFFIXES = (*REPORT_SUFFIXES, ".txt", ".md")
_NOT_THE_USERS = ("~$", "._", ".~lock")  # Excel's locks, macOS's attributes and LibreOffice's locks


class Input(NamedTuple):
    path: Path
    relative: Path  # its place under the output folder, with its own suffix


class _Located(NamedTuple):
    path: Path
    root: Path  # the folder that its place is counted from


def find_inputs(
    patterns: Iterable[str | os.PathLike[str]], out: Path | None = None, *, documents: bool = False
) -> list[Input]:
    """Give the files to work on: in the order given, with each folder sorted, and each file once.

    A file that is named is listed even if it is missing, so that it gets its own error.
    A folder or pattern that gives no workbook raises InputError.
    Folders give their reports and texts only with `documents`.
    """
    files: dict[str, _Located] = {}  # by identity
    folders: set[Path] = set()
    suffixes = (*SUFFIXES, *DOCUMENT_SUFFIXES) if documents else SUFFIXES
    for given in patterns:
        if not given:  # as from a script's unset variable; a Path would take it for the working folder
            raise InputError("An input's name is empty. Name a file, a folder or a pattern.")
        pattern = Path(given)
        root, paths = _expand(pattern, out, suffixes)
        if not paths:
            raise InputError(_nothing_in(pattern, out, suffixes))
        if paths != [pattern]:
            folders.add(root)
        for path in paths:
            files.setdefault(identity(path), _Located(path, root))
    if not files:
        raise InputError("No workbook was given. Name a file, a folder or a pattern such as *.xlsx.")
    places = _places(list(files.values()), several_folders=len(folders) > 1)
    return [Input(file.path, place) for file, place in zip(files.values(), _numbered(places), strict=True)]


def identity(path: Path) -> str:
    """Give a text that is the same for every spelling of a path."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except ValueError:  # a null character
        return str(path)


def _nothing_in(pattern: Path, out: Path | None, suffixes: tuple[str, ...]) -> str:
    """Give the message for a folder or a pattern that has no file of these suffixes."""
    _, passed_over = _expand(pattern, out, DOCUMENT_SUFFIXES)
    if passed_over:
        count = counted(len(passed_over), "document")
        return f"No workbook was found in {pattern}, but {count}. Give --documents to take in PDF, Word and text files."
    kinds = "workbook" if suffixes == SUFFIXES else "workbook or document"
    return f"No {kinds} ({', '.join(suffixes)}) was found in {pattern}. Check the name."


def _expand(pattern: Path, out: Path | None, suffixes: tuple[str, ...]) -> tuple[Path, list[Path]]:
    """Give the folder that places are counted from, and the files that a name, a folder or a pattern stands for."""
    if os.path.isdir(pattern):
        root, paths = pattern, list(_walk(pattern, {identity(pattern)}, suffixes))
    elif os.path.lexists(pattern) or not any(sign in str(pattern) for sign in "*?["):
        return pattern.parent, [pattern]
    else:
        # Starting from the folders that exist lets them have brackets in their names.
        root = next(parent for parent in pattern.parents if os.path.isdir(parent) or parent == parent.parent)
        paths = list(_matches(root, pattern.relative_to(root), suffixes))
    return root, _without_ours(paths, root, out)


def _matches(root: Path, pattern: Path, suffixes: tuple[str, ...]) -> Iterator[Path]:
    """Give the files that fit a pattern, and those in the folders that do.

    A report whose own name fits the pattern was asked for. A last part ** stands for a folder, not for names.
    """
    walked: set[str] = set()
    named = () if pattern.name == "**" else (*REPORT_SUFFIXES, pattern.suffix.lower() or None)
    for name in sorted(glob.glob(str(pattern), root_dir=root, recursive=True)):
        path = root / name
        if os.path.isdir(path):
            yield from _walk(path, walked, suffixes)
        elif path.suffix.lower() in (*suffixes, *named):
            yield path


def _walk(folder: Path, walked: set[str], suffixes: tuple[str, ...]) -> Iterator[Path]:
    """Give the files in a folder and below it. It follows links, but enters no folder twice."""
    try:
        paths = sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name))
    except OSError as error:
        raise InputError(f"{folder} cannot be opened: {error.strerror}. Name the other folders one by one.") from error
    for path in paths:
        if not os.path.isdir(path):
            if path.suffix.lower() in suffixes:
                yield path
        elif not path.name.startswith(".") and (real := identity(path)) not in walked:
            walked.add(real)
            yield from _walk(path, walked, suffixes)


def _without_ours(paths: list[Path], root: Path, out: Path | None) -> list[Path]:
    """Leave out what mpexl wrote, and the lock files of other programs.

    Annotated copies count only where they were asked for: not in an output folder that a search came across.
    """
    skipped = identity(out) if out else None
    below = {root / parent for path in paths for parent in path.relative_to(root).parents[:-1]}
    this_output = {folder for folder in below if identity(folder) == skipped}
    other_outputs = {folder for folder in below if (folder / names.STATE).is_dir()}
    in_place = identity(root) == skipped or (root / names.STATE).is_dir()
    originals = [path for path in paths if in_place and not names.is_annotated(path)]
    copies = {names.annotated_name(path, suffix) for path in originals for suffix in (".xlsx", ".xlsm")}
    written_to = {folder: OutputFolder(folder) for folder in other_outputs}
    if identity(root) == skipped:
        written_to[root] = OutputFolder(root)

    def is_exhibit(path: Path) -> bool:
        folders = (folder for folder in path.parents if folder in written_to)
        return path.suffix == ".docx" and any(written_to[folder].wrote(path) for folder in folders)

    def is_ours(path: Path) -> bool:
        if names.is_marked(path) or is_exhibit(path):
            return True
        if names.is_outdated(path) or names.is_summary(path) or not this_output.isdisjoint(path.parents):
            return True
        return path in copies or (names.is_annotated(path) and not other_outputs.isdisjoint(path.parents))

    return [path for path in paths if not path.name.startswith(_NOT_THE_USERS) and not is_ours(path)]


def _places(files: list[_Located], several_folders: bool) -> list[Path]:
    """Give each file's path below its root, or below the folder that the roots share if that keeps them apart."""
    places = [path.relative_to(root) for path, root in files]
    if several_folders or len(set(map(_claim, places))) < len(places):
        with suppress(ValueError):  # roots on different drives share none
            shared = os.path.commonpath([os.path.abspath(root) for _, root in files])
            places = [Path(os.path.relpath(path, shared)) for path, _ in files]
    # A pattern such as */../*.xlsx must not lead out of the output folder.
    return [Path(*[part for part in place.parts if part != ".."] or ["workbook"]) for place in places]


def _numbered(places: list[Path]) -> Iterator[Path]:
    """Give the places, with a number in each name whose copy would replace an earlier one's."""
    taken: set[str] = set()
    wanted = set(map(_claim, places))
    for place in places:
        if _claim(place) in taken:
            mark = place.stem[-len(names.MARK) :] if names.is_annotated(place) else ""
            stem = place.stem.removesuffix(mark)
            others = (place.with_stem(f"{stem} ({number}){mark}") for number in count(2))
            place = next(other for other in others if _claim(other) not in wanted and _claim(other) not in taken)
        taken.add(_claim(place))
        yield place


def _claim(place: Path) -> str:
    """Give the name that a place's copy takes up. Windows takes names that differ only in case for one."""
    return str(names.annotated_name(place)).casefold()
