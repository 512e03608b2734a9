"""Two revisions of a workbook, or two folders of them."""

from collections.abc import Callable, Mapping
from pathlib import Path

from mpexl import pipeline
from mpexl.compare.alignment import Alignment, Side
from mpexl.compare.cells import count_cells, described, differences
from mpexl.compare.filing import compare_filing
from mpexl.compare.results import NO_FIGURES, match_modes, mode_changes, rows_of, sum_changes
from mpexl.errors import InputError
from mpexl.figures import listed
from mpexl.model.changes import Comparison, Figures
from mpexl.model.options import Options
from mpexl.sheets import Book, open_book, read_file
from mpexl.writing.provenance import figures_of


def compare_files(old: Path | None, new: Path | None, options: Options) -> Comparison:
    """Compare two files, of which one may be missing. What goes wrong with either is the status `error`."""
    names = {"old_file": old and str(old), "new_file": new and str(new)}
    if old is None or new is None:
        return Comparison.model_validate({"status": "removed" if old else "added", **names})
    path = old
    try:
        books = []
        for path in (old, new):
            books.append(open_book(read_file(path), str(path)))
        old_book, new_book = books
        is_filing = bool(old_book.document) != bool(new_book.document)
        studies: list[pipeline.Study | None] = []
        for path, book in zip((old, new), books, strict=True):  # noqa: B007 - an error names the file in hand
            # With no modes on one side of a filing, nothing could be compared, so that is an error.
            studies.append(pipeline.study(book, options) if is_filing else _study(book, options))
        before, after = studies
        if is_filing and before and after:
            return compare_filing(before, after)
        return _compare(old_book, _figures(before), new_book, _figures(after), _about_answers(before, after))
    except Exception as error:
        return Comparison.model_validate({"status": "error", "message": trouble(path, error), **names})


def trouble(path: Path, error: Exception) -> str:
    """Word an error with a file as a run would."""
    return pipeline.failure(path, error).findings[0].message


def evaluated(book: Book, options: Options) -> Figures:
    return _figures(_study(book, options))


def _study(book: Book, options: Options) -> pipeline.Study | None:
    try:
        return pipeline.study(book, options)
    except InputError:  # it holds no calculation
        return None


def _figures(study: pipeline.Study | None) -> Figures:
    return figures_of(study.result, study.outcome.case.calculation) if study else NO_FIGURES


def _about_answers(old: pipeline.Study | None, new: pipeline.Study | None) -> list[str]:
    """Name the answers that hold for the old file only, since a verdict may change for no other reason."""
    if not (old and new):
        return []
    still_used = {answer.key for answer in new.result.answers}
    lapsed = [answer.statement for answer in old.result.answers if answer.key not in still_used]
    return [f"These answers hold for the old file only: {listed(lapsed)}."] if lapsed else []


def _compare(old: Book, before: Figures, new: Book, after: Figures, about_answers: list[str]) -> Comparison:
    pairs = match_modes(before, after)
    alignment = Alignment(Side(old.sheets, old.names), Side(new.sheets, new.names), rows_of(pairs))
    values_only = old.converted or new.converted
    notes = [
        f"{book.name} holds no calculation." for book, figures in ((old, before), (new, after)) if not figures.modes
    ]
    if values_only:
        notes.append("Only values were compared, since formulas are read from .xlsx and .xlsm files alone.")
    if old.added or new.added:
        notes.append("What mpexl added was left out; `mpexl verify` checks that.")
    comparison = Comparison(
        status="same",
        old_file=old.name,
        new_file=new.name,
        message=" ".join(notes + about_answers) or None,
        old_verdict=before.verdict,
        new_verdict=after.verdict,
        pairs=pairs,
        modes=mode_changes(pairs),
        sums=sum_changes(before, after),
        cells=described(differences(alignment, values_only=values_only), before, after),
        layout=alignment.layout,
        cells_compared=count_cells(alignment),
    )
    if comparison.cells_differ or comparison.figures_differ:
        comparison.status = "different"
    return comparison


def pair_files(
    old: Mapping[Path, Path], new: Mapping[Path, Path], annotated_name: Callable[[Path], Path]
) -> list[tuple[Path | None, Path | None]]:
    """Pair the files of two folders, each given by its path inside its folder.

    A file without a namesake pairs with its annotated copy, or else with None.
    """
    olds, news = dict(old), dict(new)
    pairs: list[tuple[Path, Path | None, Path | None]] = []
    for key in (Path.as_posix, lambda relative: annotated_name(relative).as_posix().casefold()):
        candidates = {key(relative): relative for relative in news}
        for relative in list(olds):
            if partner := candidates.pop(key(relative), None):
                pairs.append((relative, olds.pop(relative), news.pop(partner)))
    pairs += [(relative, path, None) for relative, path in olds.items()]
    pairs += [(relative, None, path) for relative, path in news.items()]
    return [(before, after) for _, before, after in sorted(pairs, key=lambda pair: pair[0])]
