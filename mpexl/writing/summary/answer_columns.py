"""The layout of an answers file, which the summary writes and a later run reads."""

from typing import NamedTuple

from mpexl.model.answers import Answer

SHEET, FORMAT = "Answers", 2
FILE, CELL, ABOUT, QUESTION, REPLY = "File", "Cell", "About", "Question", "Answer"
SCOPE, STATUS, KEY, VERSION = "Applies to", "Status", "Key", "Format"
THIS_FILE, ALL_FILES = "this file", "all files"
SIMULTANEOUS, DISTANCE = "Simultaneous", "Distance (cm)"  # format 1 has these, and one row for each file


class AnswerRow(NamedTuple):
    file: str
    answer: Answer
    is_given: bool = True  # or else it only stands in the last summary, and this run does not use it
