"""What the user asked for. None leaves a choice to the sheet, then the profile, then our defaults."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from mpexl.documents import Document

Exposure = Literal["general", "occupational", "both"]


class Options(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    rules: tuple[str, ...] | None = None
    exposure: Exposure | None = None
    distance_cm: float | None = Field(default=None, gt=0)
    simultaneous: str | None = None
    reflection: float | None = Field(default=None, ge=1, le=4)
    reserve: float = Field(default=0.0, ge=0, lt=1)
    baseline: tuple[str, ...] = ()
    profile: Document | None = None
    rule_files: tuple[Document, ...] = ()
    answered: tuple[str, ...] = ()  # which of the above came from an answers file
