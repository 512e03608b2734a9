"""Which open questions a verdict waits for, which answers it rests on, and which have lapsed."""

from collections.abc import Iterator

from mpexl.figures import one_line
from mpexl.model.answers import HARMLESS, UNCORRELATED, YES, Topic
from mpexl.model.calculation import Doubt
from mpexl.model.findings import Finding
from mpexl.model.interview import Interview, cited
from mpexl.model.results import OpenQuestion, UsedAnswer

_MOST_DECIDING, _MOST_OTHERS = 1000, 100  # questions about one workbook
_MOST_NAMED = 20  # answers in a conclusion
_MAY_RAISE, _LEAVE_AS_READ = (Topic.DOUBT, Topic.RESULT, Topic.TEXT), (YES, UNCORRELATED, HARMLESS)
_ABOUT_DOUBTS = (Topic.DOUBT, Topic.RESULT, Topic.UNIT, Topic.DISTANCE, Topic.SIMULTANEOUS)


def open_questions(
    interview: Interview, doubts: list[tuple[Doubt, bool]], findings: list[Finding]
) -> list[OpenQuestion]:
    """Those that decide come first. A doubt that an option has settled is not asked about."""
    errors = {cited(finding) for finding in findings if finding.severity == "error"}
    errors |= {cited(doubt) for doubt, decisive in doubts if decisive}
    in_doubt = {cited(doubt) for doubt, _ in doubts}
    deciding, others = [], []
    for question in interview.open.values():
        if not errors.isdisjoint(question.settles):
            deciding.append(question)
        elif question.topic not in _ABOUT_DOUBTS or not in_doubt.isdisjoint(question.settles):
            others.append(question)
    return [
        OpenQuestion(
            key=each.key,
            cell=each.cell or None,
            about=each.about,
            question=each.text,
            choices=list(each.choices),
            open_ended=each.is_open_ended,
            decides=decides,
        )
        for decides, questions in ((True, deciding[:_MOST_DECIDING]), (False, others[:_MOST_OTHERS]))
        for each in questions
    ]


def used_answers(interview: Interview) -> list[UsedAnswer]:
    return [
        UsedAnswer(key=each.answer.key, cell=each.cell or None, statement=each.statement, relief=each.gives_relief)
        for each in interview.settled.values()
    ]


def relied_on(answers: list[UsedAnswer]) -> str:
    """The sentence of a conclusion that names the answers which give relief, or nothing if none does."""
    statements = list(dict.fromkeys(each.statement for each in answers if each.relief))
    if len(statements) > _MOST_NAMED:
        statements[_MOST_NAMED:] = [f"and {len(statements) - _MOST_NAMED} more, which the Record sheet lists"]
    return f"This rests on answers that are not in the workbook: {'; '.join(statements)}." if statements else ""


def lapsed_answers(interview: Interview) -> Iterator[Finding]:
    """A finding for each answer that is not used. It is only a remark if it gave relief that is no longer needed."""
    still_open = {(each.topic, place) for each in interview.open.values() for place in (each.cell, each.about)}
    for answer in interview.lapsed:
        given = f'The answer "{one_line(answer.reply)}"'
        if answer.about:
            given += f' about "{one_line(answer.about)}"'
        is_open = not still_open.isdisjoint({(answer.topic, answer.cell), (answer.topic, answer.about)})
        if answer.key in interview.open:
            message = f"{given} does not settle its question, and is not used. Give another."
        elif is_open:
            message = f"{given} has lapsed, since the workbook has changed there. Answer the question again."
        else:
            message = f"{given} is not used, since its question no longer arises."
        is_moot = not is_open and (answer.topic not in _MAY_RAISE or answer.reply in _LEAVE_AS_READ)
        yield Finding(code="answer_lapsed", severity="info" if is_moot else "warning", cell=None, message=message)
