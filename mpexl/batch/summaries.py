"""The summary and its CSV tables, written again only when they would change.

The summary's long lists are written as the results come in, while the workers are busy with the next files.
"""

from contextlib import suppress
from pathlib import Path

from mpexl.batch import names
from mpexl.batch.answers import Answers
from mpexl.batch.inputs import identity
from mpexl.batch.output_folder import OutputFolder, Receipt, digest, key_of
from mpexl.batch.packed import Packed, Unpacked
from mpexl.errors import OutputError
from mpexl.figures import writable
from mpexl.tables import TABLES
from mpexl.writing.summary.delimited import write_table
from mpexl.writing.summary.overview import Overview
from mpexl.writing.summary.workbook import Summary


class Summaries:
    def __init__(self, out: Path, folder: OutputFolder, answers: Answers, csv: bool) -> None:
        self._out = out
        self._folder = folder
        self._summary = out / names.SUMMARY
        self._key = ""
        self._tables = {out / names.table_name(name): table for name, table in TABLES.items()}
        self._answers = answers.rows
        self._arrived: list[Packed] = []
        self._draft: Summary | None = None
        self._write_ahead = False
        self.overview = Overview()
        self.paths = [self._summary, *(self._tables if csv else ())]

    def prepare(self, plan: str, force: bool, spared: Path | None) -> None:
        """Withdraw what another plan left. The answers file stays, so that an interrupted run can be repeated."""
        self._key = key_of(plan, self._answers)
        for path in (self._summary, *self._tables):
            is_spared = spared and identity(spared) == identity(path)
            if not is_spared and (force or not self._folder.current(path, self._key)):
                with suppress(OutputError):  # it may be closed by the end of the run
                    self._folder.withdraw(path)
        self._write_ahead = not self._folder.current(self._summary, self._key)

    def add(self, packed: Packed) -> None:
        """Take the next result, in the order of the inputs."""
        result = packed.unpack()
        self._arrived.append(packed)
        self.overview.add(result)
        try:
            if self._draft and self._draft.scopes == self.overview.titles:
                self._draft.add(result)
            elif self._write_ahead:
                self._begin_draft()
        except OSError:  # `write` tries again, and says what is wrong
            self.close()
            self._write_ahead = False

    def close(self) -> None:
        """Drop what is written ahead."""
        if self._draft:
            self._draft.discard()
        self._draft = None

    def _begin_draft(self) -> Summary:
        """Begin the summary afresh with the results so far, as when a further rule or tier needs a further column."""
        self.close()
        self._draft = Summary(self._folder.stage(self._summary), self.overview.titles, self._answers)
        for result in Unpacked(self._arrived):
            self._draft.add(result)
        return self._draft

    def write(self) -> Path:
        """Publish the summary and the tables that have changed, and give the summary's path."""
        # The same plan gives other results when a file that was locked can be read.
        outcome = "".join(digest(packed.data) for packed in self._arrived)
        receipt = Receipt(key=self._key, result=digest(outcome.encode()).encode())
        troubles = []
        for path in (self._summary, *self._tables):
            before = self._folder.current(path, self._key)
            if before and before.result == receipt.result:
                continue
            try:
                if path in self.paths:
                    self._stage(path)
                    self._folder.publish(path, receipt)
                elif before:
                    self._folder.withdraw(path)
            except OutputError as error:
                troubles.append(error)
            except OSError as error:
                troubles.append(OutputError(f"{path} cannot be written: {error.strerror}. Choose another folder."))
        if troubles:
            raise troubles[0]
        return self._summary

    def _stage(self, path: Path) -> None:
        if path in self._tables:
            write_table(self._folder.stage(path), Unpacked(self._arrived), self._tables[path])
        else:
            (self._draft or self._begin_draft()).close(self.overview, Path(writable(self._out)))
