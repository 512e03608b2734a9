"""Read, evaluate, audit and write, for a chunk of files."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mpexl.audit import audit
from mpexl.audit.repeats import without_repeats
from mpexl.checker import doubt_the_discrepancies
from mpexl.errors import InputError, MpexlError, SettingsError
from mpexl.evaluation import settings
from mpexl.evaluation.answers import open_questions
from mpexl.evaluation.outcome import Case, Outcome, evaluate
from mpexl.evaluation.workbook import workbook_result
from mpexl.figures import writable
from mpexl.model.calculation import Calculation
from mpexl.model.findings import Finding, Verdict
from mpexl.model.interview import Interview
from mpexl.model.options import Options
from mpexl.model.results import WorkbookResult
from mpexl.reading import Profile, declare, read_book
from mpexl.reading.questions.doubts import settle_doubts
from mpexl.reading.questions.settings import ask_settings, with_settings, with_sums_confirmed
from mpexl.rules import catalogue
from mpexl.sheets import Book, open_book, read_file, write_atomically
from mpexl.writing.annotated import annotate
from mpexl.writing.provenance import Provenance, lost_its_markers, options_left_out
from mpexl.writing.reports.marked import marked_copy
from mpexl.writing.reports.wording import cite_pages, why_no_calculation
from mpexl.writing.templates import is_template

if TYPE_CHECKING:
    from mpexl.writing.exhibit.template import Template


class Job(NamedTuple):
    path: Path
    options: Options
    output: Path | None = None  # where the annotated copy goes
    template: "Template | None" = None  # with one, the output is an exhibit instead
    marked: Path | None = None  # where the marked copy goes, if the file is a PDF


@dataclass(slots=True)
class Study:
    """A workbook, evaluated and audited."""

    book: Book
    options: Options
    outcome: Outcome
    result: WorkbookResult

    def annotated(self, sha256: str) -> bytes:
        return annotate(self.book, self.outcome, self.result, Provenance.of(self.book, sha256, self.options))

    def exhibit(self, sha256: str, template: "Template") -> bytes:
        from mpexl.writing.exhibit.document import exhibit  # only now, since matplotlib is slow to load

        return exhibit(self.outcome, self.result, Provenance.of(self.book, sha256, self.options), template)


class _Prepared(NamedTuple):
    book: Book
    options: Options
    cases: dict[str, Case]  # "main", and any of "own", "baseline" and "current"
    relaxed: list[Finding]
    interview: Interview


def process(jobs: Sequence[Job]) -> list[WorkbookResult]:
    """One result for each job. What goes wrong with a file is its `error` verdict."""
    results: dict[int, WorkbookResult] = {}
    prepared: dict[int, tuple[_Prepared, bytes]] = {}
    for place, job in enumerate(jobs):
        interview = Interview(job.options.answers)
        try:
            data = read_file(job.path)
            prepared[place] = _prepare(open_book(data, writable(job.path)), job.options, interview), data
        except Exception as error:
            results[place] = failure(job.path, error)
            results[place].open_questions = open_questions(interview, [], [])
    outcomes = _evaluate([each for each, _ in prepared.values()])
    for (place, (each, data)), own in zip(prepared.items(), outcomes, strict=True):
        job = jobs[place]
        try:
            found = _conclude(each, own, options_left_out(each.book, each.options))
            if job.marked and each.book.document and each.book.document.boxes:
                _write_marked(job.marked, data, found)
            if job.output:
                sha256 = hashlib.sha256(data).hexdigest()
                content = found.exhibit(sha256, job.template) if job.template else found.annotated(sha256)
                write_atomically(job.output, content)
                found.result.output = str(job.output)
            results[place] = found.result
        except Exception as error:
            results[place] = failure(job.path, error)
    return [results[place] for place in range(len(jobs))]


def _write_marked(path: Path, data: bytes, found: Study) -> None:
    """A PDF that can be read but not marked keeps its verdict and its annotated workbook."""
    try:
        write_atomically(path, marked_copy(data, found.book, found.result))
        found.result.marked = str(path)
    except InputError:
        message = "No marked copy could be made of this PDF. The findings name their pages."
        found.result.findings.append(Finding(code="not_marked", severity="info", cell=None, message=message))


def read(book: Book, options: Options, interview: Interview | None = None) -> Calculation:
    """Read a book's calculation, which may have no modes."""
    if lost_its_markers(book):
        raise InputError(
            f"{book.name} is an annotated copy without the hidden names that mark mpexl's additions, as after saving "
            "in another format. Use the .xlsx copy or the original, or delete mpexl's sheets and columns."
        )
    return read_book(book, Profile.load(options.profile), Path(book.name).stem.removesuffix(".mpe"), interview)


def study(book: Book, options: Options) -> Study:
    """Raises InputError if the book holds no calculation."""
    prepared = _prepare(book, options, Interview(options.answers))
    return _conclude(prepared, next(_evaluate([prepared])))


def failure(path: Path, error: BaseException) -> WorkbookResult:
    if isinstance(error, MpexlError):
        # A setting may not suit this one file, and its message names none.
        message = f"{path}: {error}" if isinstance(error, SettingsError) else str(error)
    else:
        message = f"{path} could not be processed, through a fault in mpexl ({type(error).__name__}: {error}). "
        message += "Please report it. Meanwhile, copy the table into a workbook from `mpexl template`."
    finding = Finding(code="file_error", severity="error", cell=None, message=message)
    return WorkbookResult(file=str(path), verdict=Verdict.ERROR, findings=[finding])


def _prepare(book: Book, options: Options, interview: Interview) -> _Prepared:
    profile, calculation = Profile.load(options.profile), read(book, options, interview)
    if not calculation.modes and is_template(book):
        raise InputError(f"{book.name} holds no calculation yet. Fill in a row for each mode, and save it.")
    if not calculation.modes and book.document:
        raise InputError(f"{book.name} {why_no_calculation(book.document)}")
    if not calculation.modes:
        raise InputError(
            f"{book.name} holds no calculation: no table or form with a power, an EIRP or a field strength was found. "
            "If it has one, say what its labels mean, on the summary's Answers sheet or in a profile: "
            "mpexl inspect FILE --write-profile lab.toml"
        )
    options = with_settings(options, calculation, interview)
    products = with_sums_confirmed(declare(calculation, options.simultaneous, profile.options.simultaneous), interview)

    def case(chosen: Options) -> Case:
        return Case(calculation, products, settings.resolve(chosen, calculation, profile.options))

    main = case(options)
    cases = {"main": main}
    relaxed = list(settings.relaxations(main.settings, calculation, options))
    own = case(settings.options_left_by_sheet(options, calculation))
    if options.simultaneous and (declared := declare(calculation))[0].basis != "assumed":
        own = own._replace(products=declared)
        relaxed += settings.dropped_sums(declared, products)
    if (
        own.products is not products
        or not own.settings.same_as(main.settings)
        or own.settings.origins != main.settings.origins
    ):
        cases["own"] = own
    if options.baseline:
        cases["baseline"] = case(options.model_copy(update={"rules": options.baseline}))
    if current := settings.successors(main.settings):
        cases["current"] = case(options.model_copy(update={"rules": current}))
    return _Prepared(book, options, cases, relaxed, interview)


def _evaluate(prepared: list[_Prepared]) -> Iterator[dict[str, Outcome]]:
    outcomes = iter(evaluate([case for each in prepared for case in each.cases.values()]))
    return ({purpose: next(outcomes) for purpose in each.cases} for each in prepared)


def _conclude(prepared: _Prepared, outcomes: dict[str, Outcome], notices: Sequence[Finding] = ()) -> Study:
    calculation, interview = prepared.cases["main"].calculation, prepared.interview
    audited = audit(outcomes.get("own", outcomes["main"]))
    if audited.discrepancies:
        # The audit needs an evaluation, so the doubts that come from it need a second one.
        doubts = doubt_the_discrepancies(audited.discrepancies)
        calculation.doubts += settle_doubts(doubts, calculation.modes, {}, interview)
        own, outcomes = outcomes.get("own", outcomes["main"]), next(_evaluate([prepared]))
        audited = audit(own, outcomes.get("own", outcomes["main"]))
    main, findings = outcomes["main"], [*notices, *audited.findings]
    baseline, current = outcomes.get("baseline"), outcomes.get("current")
    uncovered = [finding for product in main.assessments for finding in product[0].uncovered]
    rules = list(catalogue(prepared.options.rule_files).rules)
    ask_settings(calculation, main.case.products, uncovered, rules, interview)
    result = workbook_result(
        prepared.book.name, main, interview, prepared.relaxed, findings, audited.evidence, baseline, current
    )
    result.findings = without_repeats(result.findings, calculation)
    result.figures_checked = audited.figures_checked
    cite_pages(result, prepared.book)
    # The copy records only the answers that it rests on. The others may quote the files of other customers.
    return Study(prepared.book, prepared.options.model_copy(update={"answers": interview.used}), main, result)
