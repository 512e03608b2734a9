"""The columns of an answers file, which the summary writes and a later run reads."""

from typing import NamedTuple

FORMAT = 1
FILE, SIMULTANEOUS, DISTANCE, VERSION = "File", "Simultaneous", "Distance (cm)", "Format"


class Answer(NamedTuple):
    file: str
    simultaneous: str | None = None
    distance_cm: float | None = None
