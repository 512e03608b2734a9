"""Tasks to workers in chunks, so that a file's trouble stays its own."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, NamedTuple
from uuid import UUID, uuid4

from mpexl.batch.packed import Packed
from mpexl.batch.pool import Pool, Spares, WorkerLostError, cores
from mpexl.errors import InputError
from mpexl.figures import writable
from mpexl.model.options import Options
from mpexl.model.results import WorkbookResult
from mpexl.sheets.isolation import MOST_SECONDS
from mpexl.sheets.limits import MEGABYTE

if TYPE_CHECKING:
    from mpexl.writing.exhibit.template import Template

# Past this, one pandas pass for a chunk saves little more, and memory and the wait for the last chunk grow.
CHUNK_FILES, CHUNK_BYTES = 32, 1_000_000
FILES_A_WORKER = 8  # fewer do not repay its start
# Several times what a slow machine needs for a file that is all table.
SECONDS, SECONDS_A_MEGABYTE = 60, 400
_WAKE_SECONDS = 0.2  # on Windows, Ctrl-C does not end an endless wait


class Task(NamedTuple):
    """One file to evaluate, and where its outputs go."""

    path: Path
    options: Options
    output: Path | None = None
    staged: Path | None = None  # where the copy is written, to become the output later
    template: "Template | None" = None  # with one, the output is an exhibit
    marked: Path | None = None  # the second output of a PDF
    marked_staged: Path | None = None

    @property
    def outputs(self) -> list[Path]:
        return [path for path in (self.output, self.marked) if path]


Chunk = list[Task]
Submit = Callable[[Chunk], Future[list[Packed]]]


class Portable(NamedTuple):
    """A chunk for a worker that may have another working folder."""

    folder: Path
    tasks: Chunk
    ticket: UUID  # Dask would answer a call that it has seen before from memory, though the files have changed


def work(chunk: Portable) -> list[Packed]:
    """Evaluate a chunk of files, and stage their outputs. This is what a worker is asked to do."""
    from mpexl.pipeline import Job, process

    folder, tasks = chunk.folder, chunk.tasks

    def in_folder(path: Path | None) -> Path | None:
        return folder / path if path else None

    jobs = [
        Job(folder / task.path, task.options, in_folder(task.staged), task.template, in_folder(task.marked_staged))
        for task in tasks
    ]
    results = process(jobs)
    return [Packed.of(_as_asked(result, folder, task)) for result, task in zip(results, tasks, strict=True)]


def _as_asked(result: WorkbookResult, folder: Path, task: Task) -> WorkbookResult:
    """Put the paths that the user knows into a result, in place of the absolute and the staged ones."""
    result.file = writable(task.path)
    result.output = result.output and writable(task.output)
    result.marked = result.marked and writable(task.marked)
    if not result.products:
        message = result.findings[0].message.replace(str(folder / task.path), str(task.path))
        for staged, output in ((task.staged, task.output), (task.marked_staged, task.marked)):
            if staged:
                message = message.replace(str(folder / staged), str(output))
        result.findings[0] = result.findings[0].model_copy(update={"message": writable(message)})
    return result


def failed(task: Task, error: BaseException) -> Packed:
    """Give the result of a file whose work ended in an error."""
    from mpexl.pipeline import failure

    if isinstance(error, WorkerLostError):
        error = InputError(f"{task.path} {error}. Copy the calculation into a new workbook, and report this.")
    return Packed.of(_as_asked(failure(task.path, error), Path(), task))


def dispatch(
    tasks: list[Task], jobs: int | None, executor: Executor | None, spares: Spares, *, isolate: bool
) -> Generator[tuple[Task, Packed], None, None]:
    """Give each task once with its result, in the order in which they finish. Close the generator to stop the work."""
    workers = jobs or min(cores(), 1 + len(tasks) // FILES_A_WORKER)
    folder = Path.cwd()
    with ExitStack() as stack:
        pool = None if executor or not isolate else stack.enter_context(Pool(workers, spares))

        def submit(chunk: Chunk) -> Future[list[Packed]]:
            portable = Portable(folder, chunk, uuid4())
            future: Future[list[Packed]] = Future()
            try:
                if executor:
                    return executor.submit(work, portable)
                if pool:
                    return pool.submit(seconds_allowed(chunk), work, portable)
                future.set_result(work(portable))
            except Exception as error:  # such as an executor that a crash has broken
                future.set_exception(error)
            return future

        yield from _gather(submit, list(_chunks(tasks, workers)))


def _gather(submit: Submit, chunks: list[Chunk]) -> Iterator[tuple[Task, Packed]]:
    """Submit the chunks, and give their results as they come. Each file of a lost chunk gets a second try alone."""
    waiting: dict[Future[list[Packed]], tuple[Chunk, bool]] = {}
    finished: SimpleQueue[Future[list[Packed]]] = SimpleQueue()

    def start(chunk: Chunk, last_try: bool) -> None:
        future = submit(chunk)
        waiting[future] = chunk, last_try
        future.add_done_callback(finished.put)

    try:
        for chunk in chunks:
            start(chunk, last_try=False)
        while waiting:
            try:
                future = finished.get(timeout=_WAKE_SECONDS)
            except Empty:
                continue
            chunk, last_try = waiting.pop(future)
            if not (error := future.exception()):
                yield from zip(chunk, future.result(), strict=True)
            elif last_try:
                yield chunk[0], failed(chunk[0], error)
            else:
                for task in chunk:
                    start([task], last_try=True)
    finally:
        for future in waiting:
            future.cancel()


def _chunks(tasks: list[Task], workers: int) -> Iterator[Chunk]:
    """Cut the tasks into chunks. These shrink towards the end, so that the workers finish together."""
    chunk: Chunk = []
    size = 0
    for place, task in enumerate(tasks):
        chunk.append(task)
        size += _size(task)
        left = len(tasks) - place - 1
        is_full = size >= CHUNK_BYTES or len(chunk) >= CHUNK_FILES
        is_near_the_end = left < 2 * len(chunk) * (workers - 1)  # the other workers would not get two such chunks each
        if not left or is_full or is_near_the_end:
            yield chunk
            chunk, size = [], 0


def seconds_allowed(chunk: Chunk) -> float:
    """Give the time after which a worker is taken to hang on a chunk.

    A PDF's size says little about its pages. Reading it has a limit of its own, which must be the first to end.
    """
    seconds = SECONDS + SECONDS_A_MEGABYTE * sum(map(_size, chunk)) / MEGABYTE
    has_pdf = any(task.path.suffix.lower() == ".pdf" for task in chunk)
    return seconds + MOST_SECONDS if has_pdf else seconds


def _size(task: Task) -> int:
    with suppress(OSError, ValueError):
        return task.path.stat().st_size
    return 0
