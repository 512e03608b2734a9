"""Is this assumption right? With "yes" the doubt goes, and with "no" its other reading becomes the reported one."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence

from mpexl.figures import listed, one_line
from mpexl.model.answers import CORRELATED, MILDER, NO, ROW_BY_ROW, UNCORRELATED, WORSE, YES, Answer, Topic
from mpexl.model.calculation import Doubt, Mode, Shift, Source
from mpexl.model.interview import Interview, Question, Settled, cited
from mpexl.reading.questions.replies import factor_in
from mpexl.reading.questions.shifts import apply_shift, can_be_applied, described, pin

# These doubts are mostly alike for a whole column, so one question serves it. All others are asked row by row.
_OF_A_COLUMN = frozenset(
    {
        "unit_assumed", "total_power_assumed", "several_powers", "prediction_frequency", "sar_scaling",
        "duty_applied", "duty_direction", "duty_unknown", "loss_applied", "distance_assumed", "concluded_distance",
        "correlation_assumed", "second_figure",
    }
)  # fmt: skip
_CORRELATION, _LABS_RESULT = "correlation_assumed", "worse_in_the_sheet"
_OF_A_COUNT = ("total_power_assumed", "several_powers")  # the other reading is a guess, so the user may give its size
_MOST_NAMED = 4
_LONGEST_ABOUT = 200


def settle_doubts(
    doubts: Iterable[Doubt], modes: list[Mode], labels: Mapping[Source, str], interview: Interview
) -> list[Doubt]:
    """Apply the answers to the modes, and give the doubts that are left. `labels` are those of the tables' cells."""
    groups: dict[object, list[Doubt]] = defaultdict(list)
    for doubt in doubts:
        label = _label_of(doubt, labels)
        place = (label, doubt.source.sheet) if doubt.source and label and doubt.code in _OF_A_COLUMN else doubt.source
        groups[doubt.code, doubt.assumed, place, *_alternatives(doubt)].append(doubt)
    left, answered = [], []
    waiting = deque(groups.values())
    while waiting:
        alike = waiting.popleft()
        concerned = [modes[index] for doubt in alike for index in doubt.modes]
        question = question_about(alike, _label_of(alike[0], labels), concerned)
        answer = interview.answer_to(question)
        if answer and answer.reply == ROW_BY_ROW and ROW_BY_ROW in question.choices:
            interview.settle(Settled(answer, question.cell, "each row is answered for by itself", gives_relief=False))
            waiting.extend([doubt for doubt in alike if doubt.source == cell] for cell in question.cells)
        elif answer and (answer.reply in question.choices or _chosen(alike[0], answer.reply)):
            answered.append((alike, answer.reply))
            interview.settle(settled_by(answer, alike, concerned))
        else:
            interview.leave_open(question)
            left += alike
    # Only now, since the questions were asked about the modes as they were read. The shortest distance comes last.
    for alike, reply in sorted(answered, key=lambda pair: _distance_chosen(*pair), reverse=True):
        _apply(alike, reply, modes)
    return left


def _label_of(doubt: Doubt, labels: Mapping[Source, str]) -> str:
    return labels.get(doubt.source, "") if doubt.source else ""


def question_about(alike: Sequence[Doubt], label: str, modes: Sequence[Mode]) -> Question:
    """The question for some doubts that make the same assumption about `modes`."""
    first, alternatives = alike[0], _alternatives(alike[0])
    agreement = UNCORRELATED if first.code == _CORRELATION else YES
    if first.code == _CORRELATION:
        asked = f"Are they correlated? If so, {_outcome(alike, CORRELATED)}."
    else:
        otherwise = " or ".join(_outcome(alike, reply) for reply in alternatives)
        asked = f"Is that right? If not, {otherwise}." if otherwise else "Is that right?"
    if first.code in _OF_A_COUNT:
        asked += ' You can also write by how much it is higher, such as "6 dB" for four chains.'
    cells = tuple(dict.fromkeys(doubt.source for doubt in alike if doubt.source))
    content = one_line(str(cells[0].content or ""), _LONGEST_ABOUT) if cells else ""
    return Question(
        Topic.RESULT if first.code == _LABS_RESULT else Topic.DOUBT,
        about=label or content,
        text=f"{_about_modes(first.assumed, modes)} {asked}",
        cells=cells,
        choices=(agreement, *alternatives, ROW_BY_ROW) if len(cells) > 1 else (agreement, *alternatives),
        is_open_ended=first.code in _OF_A_COUNT,
        meaning=(first.code, first.assumed),
        state=first.code == _LABS_RESULT and [f"{mode.peak_eirp_mw:.6g}" for mode in modes],
        settles=frozenset(map(cited, alike)),
    )


def settled_by(answer: Answer, alike: Sequence[Doubt], modes: Sequence[Mode]) -> Settled:
    """The record of an answer to some doubts, with what it comes to in words."""
    first, chosen = alike[0], _chosen(alike[0], answer.reply)
    if first.code == _CORRELATION:
        statement = f"the chains are {answer.reply}"
    elif first.code == _LABS_RESULT and answer.reply == YES:
        statement = "the inputs are right, and the worse result that the workbook prints is wrong"
    elif chosen:
        statement = _outcome(alike, answer.reply)
    else:
        statement = first.assumed.removesuffix(".")
    gives_relief = chosen != first.worse
    return Settled(answer, str(first.source or ""), _about_modes(statement, modes), gives_relief)


def _alternatives(doubt: Doubt) -> dict[str, Shift]:
    """The other readings, by the reply that chooses each."""
    if doubt.code == _CORRELATION and doubt.worse:
        return {CORRELATED: doubt.worse}
    sides = {MILDER: doubt.milder, WORSE: doubt.worse}
    usable = {reply: shift for reply, shift in sides.items() if shift and can_be_applied(shift)}
    if len(usable) == 1:
        [only] = usable.values()
        return {NO: only}
    return usable


def _chosen(doubt: Doubt, reply: str) -> Shift | None:
    """The other reading that a reply chooses, if it chooses one."""
    if doubt.code in _OF_A_COUNT and (factor := factor_in(reply)):
        return Shift(power=factor)
    return _alternatives(doubt).get(reply)


def _outcome(alike: Sequence[Doubt], reply: str) -> str:
    """What a reply would change, in words."""
    first, *others = dict.fromkeys(described(_chosen(doubt, reply) or Shift()) for doubt in alike)
    return f"{first} in the first row, and likewise in the others" if others else first


def _about_modes(sentence: str, modes: Sequence[Mode]) -> str:
    """A sentence with the names of the modes before it, unless it has them."""
    distinct = list(dict.fromkeys(mode.name for mode in modes))
    names = (
        listed(distinct)
        if len(distinct) <= _MOST_NAMED
        else f"{len(distinct)} modes, from {distinct[0]} to {distinct[-1]}"
    )
    return sentence if sentence.startswith(names) else f"{names}: {sentence[0].lower()}{sentence[1:]}"


def _distance_chosen(alike: list[Doubt], reply: str) -> float:
    """The shortest distance in cm that a reply moves any mode to, or infinity if it moves none."""
    shifts = (_chosen(doubt, reply) for doubt in alike)
    return min((shift.distance_cm for shift in shifts if shift and shift.distance_cm is not None), default=math.inf)


def _apply(alike: list[Doubt], reply: str, modes: list[Mode]) -> None:
    """Give the modes the reading that a reply chooses. A confirmation changes nothing, but is watched."""
    for doubt in alike:
        shift = _chosen(doubt, reply)
        for index in doubt.modes:
            if shift:
                apply_shift(modes[index], shift, doubt.code)
            pin(modes[index])
