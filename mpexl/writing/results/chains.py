"""How the power and the gain of a mode with several chains come about."""

from functools import partial

from mpexl.model.calculation import Mode
from mpexl.physics import to_db
from mpexl.term import Term
from mpexl.writing.results.layout import Page
from mpexl.writing.results.ratings import as_read
from mpexl.writing.results.stamping import HOLES, Proof, Stamps

_TITLES = (
    *("Mode", "Chains", "Power per\nchain (dBm)", "Total power\n(dBm)"),
    *("Antenna\ngain (dBi)", "Array gain\n(dB)", "Directional\ngain (dBi)"),
)
_POWER_COLUMNS = 4  # the rest are left out where no gain is worked out from the antennas
_NOTE = "Each chain is shown with an equal share of the total power."
_NOTICEABLE = 1.002  # a hundredth of a dB
_STAMPS = Stamps()


def write_chains(page: Page, modes: list[Mode]) -> None:
    """Write a row for each mode that has several chains. Most products have none, and get no such table."""
    shown = [(mode, figures) for mode in modes if mode.repeats is None and (figures := _figures(mode))]
    if not shown:
        return
    page.heading("Chains", _NOTE)
    has_arrays = any(mode.array_gain > _NOTICEABLE for mode, _ in shown)
    titles = _TITLES if has_arrays else _TITLES[:_POWER_COLUMNS]
    page.header_of_modes(titles)
    for mode, all_figures in shown:
        page.put_radio(mode)
        figures = all_figures[: len(titles) - 1]
        terms = [term for figure in figures if (term := as_read(figure))]
        if Stamps.enabled and mode.name:
            stamped = _STAMPS.stamp_for(page, titles, partial(_with_holes, len(figures)))
            stamped.write(page, [mode.name, *figures], [term.formula for term in terms], ())
        else:
            _write_row(page, mode.name, terms)
        page.next_row()


def _figures(mode: Mode) -> list[float]:
    """Give the figures in the order of the titles, or none for a mode with one chain or without a power or a gain."""
    if mode.chains <= 1 and mode.array_gain <= _NOTICEABLE:
        return []
    if not (mode.power_mw and mode.gain and mode.power_mw.value > 0 and mode.gain.value > 0):
        return []
    power_mw, gain = mode.power_mw.value, mode.gain.value
    linear = power_mw / mode.chains, power_mw, gain / mode.array_gain, mode.array_gain, gain
    return [mode.chains, *(float(to_db(value)) for value in linear)]


def _with_holes(count: int, proof: Proof) -> list[Term]:
    """Write a row of so many figures on a proof, for a stamp."""
    _write_row(proof, "name", [Term(1.0, hole) for hole in HOLES[:count]])
    return []


def _write_row(page: Page, name: str, terms: list[Term]) -> None:
    page.put(0, name, "name")
    for column, term in enumerate(terms, 1):
        page.put(column, term, "right" if column == 1 else "fixed")
