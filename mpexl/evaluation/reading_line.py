"""How much of a workbook was read, confirmed and left, for the line beside the verdict."""

from collections import Counter

from mpexl.figures import counted, listed, one_line
from mpexl.model.ledger import Ledger, Status
from mpexl.model.results import ModeResult, Unexplained

_MOST_QUOTED, _LONGEST_QUOTE = 3, 50
_MOST_LISTED, _LONGEST_TEXT = 1000, 500  # in the JSON


def unexplained_in(ledger: Ledger) -> list[Unexplained]:
    entries = list(ledger.of_status(Status.UNEXPLAINED))[:_MOST_LISTED]
    return [Unexplained(cell=str(entry.source), text=one_line(entry.text, _LONGEST_TEXT)) for entry in entries]


def reading_line(ledger: Ledger, modes: list[ModeResult]) -> str:
    """Word the line, as in "Used 24 of 31 cells. The lab's own figures confirm 3 of 3 modes. Nothing is …"."""
    cells = counted(sum(map(ledger.count, Status)), "cell")
    return f"Used {ledger.count(Status.USED):,} of {cells}. {_confirmed(modes)} {_unexplained(ledger)}"


def _confirmed(modes: list[ModeResult]) -> str:
    counts = Counter(mode.evidence for mode in modes)
    if counts["unconfirmed"] == len(modes):
        return "The lab prints no result that could confirm the reading."
    against = f", and contradict {counts['contradicted']:,}" if counts["contradicted"] else ""
    return f"The lab's own figures confirm {counts['confirmed']:,} of {counted(len(modes), 'mode')}{against}."


def _unexplained(ledger: Ledger) -> str:
    entries = list(ledger.of_status(Status.UNEXPLAINED))
    if not entries:
        return "Nothing is unexplained."
    quotes = [f'{entry.source} "{one_line(entry.text, _LONGEST_QUOTE)}"' for entry in entries]
    return f"Unexplained, and tried at its worst: {listed(quotes, _MOST_QUOTED)}."
