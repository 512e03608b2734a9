"""What the user asked for. None leaves a choice to the sheet, then the profile, then our defaults."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from mpexl.model.answers import Answer
from mpexl.toml_files import Document

Exposure = Literal["general", "occupational", "both"]


class Options(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    rules: tuple[str, ...] | None = None
    exposure: Exposure | None = None
    distance_cm: float | None = Field(default=None, gt=0)
    simultaneous: str | None = None
    reflection: float | None = Field(default=None, ge=1, le=4)
    reserve: float = Field(default=0.0, ge=0, lt=1)
    aperture: bool = False  # judge every antenna that has a size by the aperture method
    gain_table: bool = False
    baseline: tuple[str, ...] = ()
    profile: Document | None = None
    rule_files: tuple[Document, ...] = ()
    answered: tuple[str, ...] = ()  # which of the above came from an answers file
    answers: tuple[Answer, ...] = ()

    def flags(self) -> dict[str, str]:
        """By name, those that repeat the run, whether or not some of them came from an answers file."""
        given: dict[str, list[str]] = {
            "rules": [",".join(self.rules or ())],
            "exposure": [self.exposure or ""],
            "distance": [f"{self.distance_cm:.10g}cm" if self.distance_cm else ""],
            "simultaneous": [self.simultaneous or ""],
            "reflection": [f"{self.reflection:g}" if self.reflection else ""],
            "reserve": [f"{self.reserve * 100:g}%" if self.reserve else ""],
            "baseline": [",".join(self.baseline)],
            "profile": [self.profile.name if self.profile else ""],
            "rules-file": [document.name for document in self.rule_files],
        }
        switches = {"aperture": self.aperture, "gain-table": self.gain_table}
        return {name: f"--{name}" for name, is_on in switches.items() if is_on} | {
            name: " ".join(f'--{name} "{value}"' if " " in value else f"--{name} {value}" for value in values)
            for name, values in given.items()
            if any(values)
        }
