"""Is a dish's stated efficiency right, although its gain implies a higher one? Until that is said, both are tried."""

from mpexl.model.answers import NO, YES, Topic
from mpexl.model.calculation import Mode
from mpexl.model.interview import Interview, Question, Settled
from mpexl.reading.questions.shifts import pin


def settle_efficiencies(modes: list[Mode], interview: Interview) -> None:
    """Apply the answer about each stated efficiency, or leave its question open."""
    for mode in modes:
        if not (mode.aperture and mode.aperture.efficiency and mode.gain):
            continue
        stated = mode.aperture.efficiency.value
        question = Question(
            Topic.DOUBT,
            about="Aperture efficiency",
            text=f"{mode.name}: the aperture efficiency is stated as {stated:g}, but the gain and the size imply "
            "more. Is it right? If not, the one that they imply is used.",
            cells=(mode.source,),
            choices=(YES, NO),
            meaning=[f"{term.value:.6g}" for term in (mode.aperture.efficiency, mode.aperture.diameter_cm, mode.gain)],
            settles=frozenset({("aperture_efficiency", str(mode.source))}),
        )
        answer = interview.answer_to(question)
        if not (answer and answer.reply in question.choices):
            interview.leave_open(question)
            continue
        is_right = answer.reply == YES
        mode.aperture = mode.aperture._replace(efficiency=mode.aperture.efficiency if is_right else None, vouched=True)
        pin(mode)
        efficiency = f"{stated:g}" if is_right else "the one that the gain implies"
        statement = f"{mode.name}: the aperture efficiency is {efficiency}"
        interview.settle(Settled(answer, question.cell, statement, gives_relief=is_right))
