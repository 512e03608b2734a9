"""The published figures in `published/`."""

from decimal import Decimal
from importlib.resources import files

from pydantic import Field, NonNegativeFloat

from mpexl.model.calculation import Tier
from mpexl.rules.tables import Strict
from mpexl.toml_files import Document

FORMAT = 1
_FILES = ("limits.toml", "densities.toml", "exemptions.toml", "apertures.toml", "timing.toml", "markets.toml")


class Series(Strict):
    """Figures of one quantity from one source."""

    quantity: str
    rule: str | None = None  # None if the figure is the same under every rule
    exposure: Tier = "general"
    unit: str = ""
    source: str
    tolerance: NonNegativeFloat | None = None  # by default, half of the figure's last digit
    note: str = ""
    inputs: list[str]  # headers, as in a lab's workbook
    # A value for each input, then the figure as text, with the digits that were printed. A list gives a sum's modes.
    rows: list[list[float | list[float] | str]] = Field(min_length=1)

    def tolerance_for(self, printed: str) -> float:
        half_a_digit = Decimal("0.5").scaleb(int(Decimal(printed).as_tuple().exponent))
        return float(half_a_digit) if self.tolerance is None else self.tolerance


class _File(Strict):
    sources: dict[str, str]
    series: list[Series]


def published() -> list[Series]:
    """Load every series, with the full citation in place of the key of its source."""
    loaded = []
    for name in _FILES:
        text = (files("mpexl.validation") / "published" / name).read_text(encoding="utf-8")
        document = Document(name=name, text=text)
        file = document.validated(_File, document.content(FORMAT))
        loaded += [series.model_copy(update={"source": file.sources[series.source]}) for series in file.series]
    return loaded
