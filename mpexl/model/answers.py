"""A user's answers to what a workbook leaves open. They are kept apart from it, since a lab may not edit its record."""

from enum import StrEnum

from pydantic import BaseModel, ConfigDict

YES, NO, MILDER, WORSE = "yes", "no", "no, milder", "no, worse"
CORRELATED, UNCORRELATED = "correlated", "uncorrelated"
HARMLESS, APPLIES = "harmless", "it applies"
IGNORE, ADDS = "Ignore", "Adds to the power (dB)"
ROW_BY_ROW = "ask for each row"
AS_READ, NO_TRANSMITTER = "as read", "no transmitter"


class Topic(StrEnum):
    """What a question is about. Answers files store these names."""

    SIMULTANEOUS = "simultaneous"
    DISTANCE = "distance"
    RULES = "rules"
    EXPOSURE = "exposure"
    INPUT = "input"  # a figure that is blank or makes no sense
    COLUMN = "column"  # what stands under a label that is not known
    UNIT = "unit"
    DOUBT = "doubt"  # whether an assumption is right
    RESULT = "result"  # whether a result of the lab's that is worse than ours is wrong
    TEXT = "text"  # something unexplained

    @property
    def may_be_shared(self) -> bool:
        """Whether one answer may serve several files. A lab's FAIL is overruled only one at a time."""
        return self is not Topic.RESULT


class Answer(BaseModel):
    """One reply, and the question that it is for.

    A key is "topic-likeness-state". The likeness is a digest of what was asked, and is the same for the same label or
    text in any file. The state is a digest of the cells as they were, so that the answer lapses when they change. A key
    that is only a topic, as from format 1, never lapses.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    key: str
    reply: str
    for_all: bool = False
    cell: str = ""
    about: str = ""  # the label or the text
    question: str = ""

    @property
    def topic(self) -> Topic:
        return Topic(self.key.partition("-")[0])

    @property
    def matches(self) -> str:
        """The key of the questions that it answers. That of an answer for all files has no state."""
        return without_state(self.key) if self.for_all else self.key


def without_state(key: str) -> str:
    """A key as it is for all files: its topic and its likeness."""
    return "-".join(key.split("-")[:2])
