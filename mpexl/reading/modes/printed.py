"""The lab's own results, kept for the audit."""

from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import concepts, says_it_passes
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import as_printed
from mpexl.reading.quantities import Kind

# In the order in which the audit is to take them.
_AUDITED: tuple[Kind, ...] = (
    "density", "limit", "field_limit", "threshold", "test_value", "ratio", "margin", "max_gain", "result",
    "e_field", "h_field", "compared", "safe_distance",
)  # fmt: skip
_CHECK_MARKS = {"✓": True, "✔": True, "√": True, "✗": False, "✘": False}
_LONGEST_ANSWER = 3  # characters, as in "yes" or "non"


def read_printed(record: Record) -> None:
    """Keep the row's results in the mode."""
    for kind in _AUDITED:
        if kind in record.entries:
            for entry in record.entries[kind]:
                # An "EIRP limit" is as likely to be a service's cap as an exemption's threshold.
                vague = kind == "threshold" and not entry.label.says("threshold", "exemption")
                record.mode.printed += as_printed("power_limit" if vague else kind, entry.label, entry.slot)


def stated_verdict(label: Label, text: str) -> bool | None:
    """Whether a cell of a result column says that the mode passes, or None if it gives no verdict."""
    words = concepts(text)
    if text in _CHECK_MARKS:
        return _CHECK_MARKS[text]
    if words & {"pass", "fail", "exemption"}:
        return says_it_passes(text, "exemption")
    is_yes_or_no = words in ({"yes"}, {"not", "number"}) and len(normalise(text)) <= _LONGEST_ANSWER
    if is_yes_or_no and label.says("exemption", "pass"):
        return ("yes" in words) != label.says("safe")  # "SAR test required: no"
    return None
