"""The concepts of `words/labels`, as a type, so that mypy catches a misspelt one."""

from typing import Literal

LabelConcept = Literal[
    "power", "output", "eirp", "erp", "radiated", "gain", "loss", "attenuator", "cable", "amplifier", "tolerance",
    "duty", "uncertainty", "root", "slots", "frequency", "distance", "range", "density", "field", "electric",
    "magnetic", "sar", "mpe", "exposure", "limit", "threshold", "exemption", "ratio", "margin", "sum", "reflection",
    "size", "far_field", "count", "array", "cap", "service_cap", "tune_up", "target", "setting", "receive",
    "including", "already", "measured", "reading", "scaled", "test", "measuring", "maximum", "greater", "minimum",
    "peak", "average", "time_averaged", "total", "per_chain", "directional", "correlated", "uncorrelated", "allowed",
    "calculated", "estimated", "safe", "evaluated", "low", "high", "at", "mode", "radio", "band", "channel",
    "antenna", "antenna_type", "chain", "module", "product", "name", "condition", "result", "value", "remark",
    "report", "elsewhere", "number", "unused", "signature", "applicant", "laboratory", "fcc_id", "ic_id",
    "instrument", "contents", "market", "efficiency", "on_time", "off_time", "period", "pulse_rate",
]  # fmt: skip
