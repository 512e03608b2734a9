"""A whole run: inputs to results, annotated copies and a summary."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from mpexl.batch import names
from mpexl.batch.answers import Answers, read_answers
from mpexl.batch.dispatch import Task, dispatch, failed
from mpexl.batch.inputs import Input, find_inputs, identity
from mpexl.batch.output_folder import OutputFolder, Receipt, file_digest, key_of
from mpexl.batch.packed import Packed, Unpacked
from mpexl.batch.pool import Spares
from mpexl.batch.summaries import Summaries
from mpexl.errors import OutputError, SettingsError
from mpexl.figures import writable
from mpexl.model.findings import Verdict, gravest
from mpexl.model.options import Options
from mpexl.model.results import SCHEMA
from mpexl.sheets import copy_suffix
from mpexl.writing.provenance import run_time
from mpexl.writing.summary.overview import Overview

if TYPE_CHECKING:
    from mpexl.writing.exhibit.template import Template

Take = Callable[[Packed], None]


def _leave(_: Packed) -> None:
    """For a run that has no use for a result until it has them all."""


@dataclass
class Batch:
    """What a run gave."""

    packed: list[Packed] = field(default_factory=list)  # in the order of the inputs
    skipped: int = 0
    summary: Path | None = None
    about_answers: list[str] = field(default_factory=list)  # notices of answers that were not used
    kept: list[str] = field(default_factory=list)  # notices of edited outputs that were kept
    trouble: OutputError | None = None  # with the summary; the results stand

    @property
    def notices(self) -> list[str]:
        return self.about_answers + self.kept

    @property
    def results(self) -> Unpacked:
        return Unpacked(self.packed)

    @cached_property
    def overview(self) -> Overview:
        return Overview(self.results)

    @property
    def verdict(self) -> Verdict:
        return gravest(each.verdict for each in self.packed)

    def json(self) -> Iterator[str]:
        """A workbook at a time, and in ASCII, so that it is the same under every code page."""
        yield f'{{"schema": {SCHEMA}, "workbooks": ['
        for place, each in enumerate(self.packed):
            yield (",\n" if place else "\n") + json.dumps(json.loads(each.json()))
        yield "]}\n"


@dataclass(frozen=True, kw_only=True)
class Runner:
    options: Options
    answers: Path | None = None
    previous: Path | None = None  # an earlier revision of the one input, whose answers hold while their cells do
    documents: bool = False  # whether folders are searched for reports too
    jobs: int | None = None
    executor: Executor | None = None
    spares: Spares = field(default_factory=Spares)
    progress: Callable[[int, int], None] = lambda done, total: None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise SettingsError(f"{self.jobs} jobs can do no work. Give 1 or more.")

    def check(self, patterns: Iterable[str | os.PathLike[str]]) -> Batch:
        inputs, answers = self._find(patterns, None)
        tasks = [Task(each.path, self._options_for(each, answers)) for each in inputs]
        return Batch(self._complete(tasks, {}, lambda _, packed: packed), about_answers=answers.notices)

    def run(
        self, patterns: Iterable[str | os.PathLike[str]], out: Path, *, force: bool = False, csv: bool = False
    ) -> Batch:
        run_time()  # refuses a wrong SOURCE_DATE_EPOCH once, not for each file
        inputs, answers = self._find(patterns, out, out / names.SUMMARY)
        sources = {identity(each.path) for each in inputs}
        folder = OutputFolder(out)
        summaries = Summaries(out, folder, answers, csv)
        if clash := next((path for path in summaries.paths if identity(path) in sources), None):
            raise OutputError(_would_replace(clash))
        outputs = [out / names.annotated_name(each.relative, copy_suffix(each.path)) for each in inputs]
        tasks = [_with_marked_copy(task, folder) for task in self._tasks(inputs, answers, outputs, folder)]
        with folder, closing(summaries):
            keys = {task.path: _key(task) for task in tasks}
            summaries.prepare(key_of(keys, outputs), force, spared=answers.left_in or self.answers)
            batch = self._write(tasks, keys, folder, sources, force, summaries.add)
            batch.overview = summaries.overview
            try:
                batch.summary = summaries.write()
            except OutputError as error:
                batch.trouble = error
        batch.about_answers, batch.kept = answers.notices, _kept(folder, self.answers)
        return batch

    def report(
        self, patterns: Iterable[str | os.PathLike[str]], out: Path, template: "Template", *, force: bool = False
    ) -> Batch:
        run_time()
        inputs, answers = self._find(patterns, out, out / names.SUMMARY)
        sources = {identity(path) for path in (template.path, *(each.path for each in inputs)) if path}
        with OutputFolder(out) as folder:
            outputs = [out / names.exhibit_name(each.relative) for each in inputs]
            tasks = [task._replace(template=template) for task in self._tasks(inputs, answers, outputs, folder)]
            batch = self._write(tasks, {task.path: _key(task) for task in tasks}, folder, sources, force)
        batch.about_answers, batch.kept = answers.notices, _kept(folder, None)
        return batch

    def _options_for(self, source: Input, answers: Answers) -> Options:
        return answers.options_for([self.previous, source.path] if self.previous else [source.path], self.options)

    def _tasks(self, inputs: list[Input], answers: Answers, outputs: list[Path], folder: OutputFolder) -> list[Task]:
        return [
            Task(each.path, self._options_for(each, answers), output, folder.stage(output))
            for each, output in zip(inputs, outputs, strict=True)
        ]

    def _write(
        self,
        tasks: list[Task],
        keys: dict[Path, str],
        folder: OutputFolder,
        sources: set[str],
        force: bool,
        take: Take = _leave,
    ) -> Batch:
        batch = Batch()
        done: dict[Path, Packed] = {}
        # All that is out of date is named so before the work starts, in case the run does not get to it.
        for task in tasks:
            if clash := next((path for path in task.outputs if identity(path) in sources), None):
                done[task.path] = failed(task, OutputError(_would_replace(clash)))
            elif not force and (receipt := _current(folder, task, keys[task.path])):
                done[task.path] = _recalled(receipt, task)
                batch.skipped += 1
            else:
                for path in task.outputs:
                    with suppress(OutputError):  # if it is still open at the end, that is its error
                        folder.withdraw(path)
        batch.packed = self._complete(tasks, done, lambda task, packed: _publish(folder, task, keys, packed), take)
        return batch

    def _find(
        self, patterns: Iterable[str | os.PathLike[str]], out: Path | None, summary: Path | None = None
    ) -> tuple[list[Input], Answers]:
        inputs = find_inputs(patterns, out, documents=self.documents)
        if self.answers:  # it may lie among the workbooks
            own = identity(self.answers)
            inputs = [each for each in inputs if identity(each.path) != own] or inputs
        files = [each.path for each in inputs] + ([self.previous] if self.previous else [])
        return inputs, read_answers(self.answers, files, self.options, summary)

    def _complete(
        self, tasks: list[Task], done: dict[Path, Packed], finish: Callable[[Task, Packed], Packed], take: Take = _leave
    ) -> list[Packed]:
        """The results in the order of the tasks. `take` gets each as soon as those before it are there."""
        in_order: list[Packed] = []

        def pass_on() -> None:
            while len(in_order) < len(tasks) and (packed := done.get(tasks[len(in_order)].path)):
                in_order.append(packed)
                take(packed)

        self.progress(len(done), len(tasks))
        left = [task for task in tasks if task.path not in done]
        # A single file has no others to take down with it, and is done sooner without a worker.
        with closing(dispatch(left, self.jobs, self.executor, self.spares, isolate=len(tasks) > 1)) as finished:
            for task, packed in finished:
                done[task.path] = finish(task, packed)
                self.progress(len(done), len(tasks))
                pass_on()
        pass_on()
        return in_order


def _with_marked_copy(task: Task, folder: OutputFolder) -> Task:
    """It lies beside the annotated workbook, and has any number that was added to that one's name."""
    assert task.output
    marked = names.marked_name(task.output.with_name(task.output.name.removesuffix(".mpe.xlsx")))
    is_pdf = marked and names.marked_name(task.path)
    return task._replace(marked=marked, marked_staged=folder.stage(marked)) if marked and is_pdf else task


def _current(folder: OutputFolder, task: Task, key: str) -> Receipt | None:
    """Give the record of a task's result, if all its outputs are as they were written."""
    receipts = [folder.current(path, key) for path in task.outputs]
    return receipts[0] if all(receipts) else None


def _key(task: Task) -> str:
    """Empty for a file that cannot be read. The name counts, since products are named after it."""
    content = file_digest(task.path)
    return content and key_of(content, task.path.name, task.options, task.template and task.template.sha256)


def _paths(task: Task) -> tuple[str, str]:
    return writable(task.path), writable(task.output)


def _recalled(receipt: Receipt, task: Task) -> Packed:
    packed = Packed(receipt.verdict, receipt.result)
    if receipt.paths == _paths(task):
        return packed
    result = packed.unpack()
    result.file, result.output = _paths(task)
    result.marked = result.marked and writable(task.marked)
    return Packed.of(result)


def _publish(folder: OutputFolder, task: Task, keys: dict[Path, str], packed: Packed) -> Packed:
    if task.output and packed.verdict is not Verdict.ERROR:
        key = keys[task.path] if keys[task.path] == _key(task) else ""  # it may have been saved meanwhile
        try:
            if task.marked and packed.unpack().marked:
                folder.publish(task.marked, Receipt(key=key))
            folder.publish(
                task.output, Receipt(key=key, paths=_paths(task), verdict=packed.verdict, result=packed.data)
            )
        except OutputError as error:
            return failed(task, error)
    return packed


def _would_replace(output: Path) -> str:
    return f"{output} is an input, and an output would replace it. Choose another folder with --out."


def _kept(folder: OutputFolder, answers: Path | None) -> list[str]:
    """That the summary was changed is no news to someone who has just answered in it."""
    kept = ((old, new) for old, new in folder.kept if not (answers and identity(old) == identity(answers)))
    return [f'{old} had been changed, so it was kept as "{new.name}".' for old, new in kept]
