"""The Answers sheet: what would settle each incomplete workbook, with cells to answer in."""

from typing import Any

from mpexl.figures import listed
from mpexl.model.findings import Verdict
from mpexl.model.results import WorkbookResult
from mpexl.writing.style import RULE, Styles
from mpexl.writing.summary.answer import DISTANCE, FILE, FORMAT, SIMULTANEOUS, VERSION, Answer
from mpexl.writing.summary.listing import Column, Listing, Styled

_NOTE = "Fill in the yellow cells, save, and run mpexl again with --answers and this file. No workbook is changed."
_QUESTIONS = {
    "simultaneous": 'What transmits together? Write none, all, or sums such as "A + B; A + C".',
    "distance": "At what distance is it used?",
}
_IN_THE_WORKBOOK = "This can only be settled in the workbook: see its findings."
_COLUMNS = [
    Column(FILE, 38, "wrapped"),
    Column("Open question", 46, "wrapped"),
    Column(SIMULTANEOUS, 32),
    Column(DISTANCE, 13, "right"),
    Column("Its radios", 46, "wrapped"),
    Column(VERSION, 9, "status"),
]
_ASKED = {"font_size": 10, "valign": "top", "bg_color": "#FFF9DB", "border": 1, "border_color": RULE}


class Questions:
    """Answers that were given are carried over, so that the newest summary holds them all."""

    def __init__(self, workbook: Any, styles: Styles, answers: dict[str, Answer]) -> None:
        # As text, or Excel would take "+ BLE" for a formula and "2.4" for a number.
        styles["asked text"] = workbook.add_format(_ASKED | {"num_format": "@", "text_wrap": True})
        styles["asked number"] = workbook.add_format(_ASKED)
        self._listing = Listing(workbook, styles, "Answers", _COLUMNS, _NOTE)
        self._answers = dict(answers)
        self._settled: list[tuple[Answer, str]] = []

    def add(self, result: WorkbookResult) -> None:
        answer = self._answers.pop(result.file, None)
        given = (answer or Answer(""))._replace(file=result.file)
        incomplete = [product for product in result.products if product.verdict is Verdict.INCOMPLETE]
        if incomplete:
            asked: set[str] = {question for product in incomplete for question in product.questions}
            question = " ".join(text for name, text in _QUESTIONS.items() if name in asked) or _IN_THE_WORKBOOK
            radios = list(dict.fromkeys(mode.radio for product in incomplete for mode in product.modes))
            self._write(given, question, asked, listed(radios, 24))
        elif answer:
            self._settled.append((given, f"Answered. The verdict is {result.verdict.label}."))

    def close(self) -> None:
        elsewhere = [(answer, "Answered. The file was not in this run.") for answer in self._answers.values()]
        for answer, remark in self._settled + elsewhere:
            self._write(answer, remark, set(), "")
        self._listing.close()

    def _write(self, answer: Answer, question: str, asked: set[str], radios: str) -> None:
        self._listing.add(
            answer.file,
            question,
            Styled(answer.simultaneous or "", "asked text" if "simultaneous" in asked else "wrapped"),
            Styled(answer.distance_cm or "", "asked number" if "distance" in asked else "right"),
            radios,
            FORMAT,
        )
