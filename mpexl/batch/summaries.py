"""The summary and its CSV tables, written again only when they would change."""

from contextlib import suppress
from pathlib import Path

from mpexl.batch import names
from mpexl.batch.answers import Answers
from mpexl.batch.inputs import identity
from mpexl.batch.ledger import Entry, Ledger, digest, key_of
from mpexl.batch.packed import Unpacked, writable
from mpexl.errors import OutputError
from mpexl.tables import TABLES
from mpexl.writing.summary.delimited import write_table
from mpexl.writing.summary.overview import Overview
from mpexl.writing.summary.workbook import write_summary


class Summaries:
    def __init__(self, out: Path, ledger: Ledger, answers: Answers, csv: bool) -> None:
        self._out, self._ledger, self._summary, self._key = out, ledger, out / names.SUMMARY, ""
        self._tables = {out / names.table_name(name): table for name, table in TABLES.items()}
        self._answers = {writable(path): answer for path, answer in answers.by_path.items()}
        self._answers |= {answer.file: answer for answer in answers.unused}
        self.paths = [self._summary, *(self._tables if csv else ())]

    def prepare(self, plan: str, force: bool, spared: Path | None) -> None:
        """Withdraw what another plan left. The answers file stays, so that an interrupted run can be repeated."""
        self._key = key_of(plan, self._answers)
        for path in (self._summary, *self._tables):
            if (force or not self._ledger.current(path, self._key)) and not (
                spared and identity(spared) == identity(path)
            ):
                with suppress(OutputError):  # it may be closed by the end of the run
                    self._ledger.withdraw(path)

    def write(self, results: Unpacked, overview: Overview) -> Path:
        # The same plan gives other results when a file that was locked can be read.
        outcome = "".join(digest(each.data) for each in results.packed)
        entry = Entry(key=self._key, result=digest(outcome.encode()).encode())
        troubles = []
        for path in (self._summary, *self._tables):
            before = self._ledger.current(path, self._key)
            if before and before.result == entry.result:
                continue
            try:
                if path in self.paths:
                    self._stage(path, results, overview)
                    self._ledger.publish(path, entry)
                elif before:
                    self._ledger.withdraw(path)
            except OutputError as error:
                troubles.append(error)
            except OSError as error:
                troubles.append(OutputError(f"{path} cannot be written: {error.strerror}. Choose another folder."))
        if troubles:
            raise troubles[0]
        return self._summary

    def _stage(self, path: Path, results: Unpacked, overview: Overview) -> None:
        staged = self._ledger.stage(path)
        if path in self._tables:
            write_table(staged, results, self._tables[path])
        else:
            write_summary(staged, results, overview, Path(writable(self._out)), self._answers)
