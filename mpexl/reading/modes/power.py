"""The power and the gain of a mode, from whichever figures its row gives."""

import math
from collections import defaultdict
from itertools import product

from mpexl import physics
from mpexl.model.calculation import Shift, Source
from mpexl.reading.modes.antenna import Gain, choose_gain, correlate, read_loss, with_array
from mpexl.reading.modes.levels import Level, Rank, choose_level, rank_of
from mpexl.reading.modes.printed import as_printed
from mpexl.reading.modes.radiated import radiated_figures
from mpexl.reading.modes.record import Figure, Record
from mpexl.term import Term, largest

_RADIATED = ("eirp", "erp", "field", "magnetic")
_IMPLAUSIBLE_MW = 1e5  # for a technology that consumers carry


def read_power(record: Record, correlated: bool | None) -> None:
    """`correlated` is what the sheet says about chains, if anything."""
    read_loss(record)
    if counts := record.figures("antennas"):
        record.antennas = max(figure.value for figure in counts)
    for entry in record.without_figures("antennas", "array"):
        if not entry.slot.blank:
            record.gap("gain", entry)
    figures = record.figures("power")
    conducted = [figure for figure in figures if not figure.amount.concepts & {"eirp", "erp"}]
    unread = record.without_figures("power")
    if conducted or any(not entry.slot.blank for entry in unread) or not _has_radiated(record, figures):
        _from_conducted(record, conducted, correlated)
    else:
        _from_radiated(record, figures)
    _note_for_audit(record)


def _has_radiated(record: Record, in_power_cells: list[Figure]) -> bool:
    """Beside a blank power, a formula for the EIRP gives only the gain."""
    beside_blank = any(entry.slot.cell is None for entry in record.entries.get("power", ()))
    radiated = [f for f in record.figures(*_RADIATED) if not (beside_blank and f.slot.cell and f.slot.cell.formula)]
    sources = [figure for figure in radiated if not figure.says("evaluation")]
    return bool(in_power_cells or sources) or (not record.has("power") and record.has(*_RADIATED))


def _from_conducted(record: Record, figures: list[Figure], correlated: bool | None) -> None:
    mode = record.mode
    by_chain: dict[str | None, list[Figure]] = defaultdict(list)
    for figure in figures:
        by_chain[figure.label.chain].append(figure)
    unread = record.without_figures("power")
    levels: dict[str | None, Level] = {}
    for chain in dict.fromkeys([*by_chain, *(entry.label.chain for entry in unread if not entry.slot.blank)] or [None]):
        own = [entry for entry in unread if entry.label.chain == chain or not figures]
        if level := choose_level(record, [(figure, record.use(figure)) for figure in by_chain[chain]], own):
            levels[chain] = level
    if "power" in mode.gaps or not levels:
        record.gap("power", None)
        return
    overall = levels.pop(None, None)
    top = max(level.rank for level in [*levels.values(), *filter(None, [overall])])
    for entry in unread:
        if entry.slot.cell is None and entry.label.chain not in by_chain and rank_of(entry.label) >= top:
            _doubt_blank_chain(record, entry.slot.source, len(levels))
    if levels:
        record.antennas = max(record.antennas, len(levels))
    per_chain = overall is not None and overall.figure.says("per_chain")
    mode.power_mw = _total_power(record, overall, list(levels.values()))
    best = overall or next(iter(levels.values()))
    _read_gain(record, levels, per_chain, correlated)
    if best.figure.says("average", "time_averaged") and not best.figure.says("peak"):
        _doubt_duty(record, best)
    if mode.power_mw.value > _IMPLAUSIBLE_MW and best.figure.unit.decibels and (mode.band or (0, 0))[0] > 2000:
        message = f"{mode.name}: {best.figure.amount.value:g} {best.figure.unit.symbol} is implausible. Check its unit."
        record.warn("implausible_input", best.figure.source, message)
    _compare_with_radiated(record)


def _doubt_blank_chain(record: Record, source: Source, chains: int) -> None:
    if chains:
        assumed, remedy = "A chain whose power is blank is taken to be off.", 'Enter its power, or "-" if it is off.'
        record.doubt("blank_chain", source, assumed, remedy, worse=Shift(power=1 + 1 / chains), severity="warning")


def _total_power(record: Record, overall: Level | None, chains: list[Level]) -> Term:
    summed = sum((level.mw for level in chains), Term(0.0))
    if overall is None:
        return summed
    count, figure = record.antennas, overall.figure
    if chains:
        is_total = figure.says("total", "sum") or (not figure.says("per_chain") and overall.value >= summed.value * 0.9)
        total = overall.mw if is_total else overall.mw * len(chains)
        if is_total and overall.rank <= max(level.rank for level in chains):
            record.restate(
                figure,
                "power",
                summed.value,
                chains[0].figure.source,
                math.isclose(total.value, summed.value, rel_tol=0.025) or overall.rank < chains[0].rank,
            )
        return largest(total, summed)
    if count > 1 and figure.says("per_chain"):
        return overall.mw * record.use(max(record.figures("antennas"), key=lambda counted: counted.value))
    for counted in record.figures("antennas"):
        record.watch(counted.slot)
    if count > 1 and not figure.says("total"):
        assumed = "The power is taken as the total of all antennas."
        remedy = 'Put "total" or "per chain" in the header of the power.'
        record.doubt("total_power_assumed", figure.source, assumed, remedy, worse=Shift(power=count))
    return overall.mw


def _read_gain(record: Record, chains: dict[str | None, Level], per_chain: bool, correlated: bool | None) -> None:
    mode, figures = record.mode, record.figures("gain")
    stated = [f for f in figures if f.says("directional", "total", "correlated", "uncorrelated", "including", "array")]
    own = {
        chain: choose_gain(record, [f for f in figures if f.label.chain == chain and f not in stated])
        for chain in dict.fromkeys(f.label.chain for f in figures)
    }
    singles = [gain for gain in own.values() if gain]
    directional = choose_gain(record, stated)
    for entry in record.without_figures("gain"):
        linear_twin = figures and entry.label.unit and not entry.label.unit.decibels
        needed = entry.label.chain in chains and not (directional or own.get(None))
        if (not entry.slot.blank and not linear_twin) or needed or not (figures or record.figures("eirp", "erp")):
            record.gap("gain", entry)
            return
    if not figures:
        _gain_from_eirp(record)
        return
    single = (
        Gain(largest(*(gain.linear for gain in singles)), singles[0].figure)
        if len(singles) > 1
        else next(iter(singles), None)
    )
    coherent = single and single.linear * record.antennas
    gains = [own.get(chain) or own.get(None) for chain in chains]
    if single and chains and all(gains):
        pairs = [(level.mw, gain.linear) for level, gain in zip(chains.values(), gains, strict=True) if gain]
        total = sum((mw for mw, _ in pairs), Term(0.0))
        single = single._replace(
            linear=sum((mw * gain for mw, gain in pairs), Term(0.0)) / total if len(pairs) > 1 else pairs[0][1]
        )
        fields = sum(((mw * gain) ** 0.5 for mw, gain in pairs), Term(0.0))
        coherent = largest(physics.correlated_gain([gain for _, gain in pairs]), fields**2 / total)
    elif len(singles) > 1 and all(gain.figure.label.chain for gain in singles):
        coherent = (
            largest(single.linear, physics.correlated_gain([gain.linear for gain in singles])) if single else None
        )
    mode.gain = with_array(record, single, directional, per_chain)
    if single and coherent and mode.gain is single.linear and not directional:
        mode.gain = correlate(record, single.linear, coherent, single.figure.source, correlated)


def _gain_from_eirp(record: Record) -> None:
    """With a conducted power and an EIRP, the gain is what lies between them."""
    mode = record.mode
    level = choose_level(record, radiated_figures(record), []) if record.figures(*_RADIATED) else None
    if level and mode.power_mw:
        mode.gain, mode.loss = level.mw / mode.power_mw, Term(1.0)
        if (
            level.rank < Rank.TUNE_UP
            and (lowest := min(f.value for f in record.figures("power"))) < mode.power_mw.value * 0.99
        ):
            assumed = "The EIRP is taken as it stands, although the tune-up power is above the measured one."
            worse = Shift(gain=mode.power_mw.value / lowest)
            record.doubt("tune_up_used", level.figure.source, assumed, "Add the antenna gain.", worse=worse)
    else:
        record.gap("gain", None)


def _from_radiated(record: Record, in_power_cells: list[Figure]) -> None:
    """The gain is in the figure already. The conducted power is the EIRP over the gain."""
    mode = record.mode
    figures = radiated_figures(record)
    figures += [(f, record.use(f) * (physics.DIPOLE_GAIN if f.says("erp") else 1)) for f in in_power_cells]
    unread = [entry for entry in record.without_figures(*_RADIATED) if not entry.label.says("evaluation")]
    level = choose_level(record, figures, unread if not figures else [e for e in unread if not e.slot.blank])
    if level is None:
        record.gap("power", None)
        return
    for entry in record.without_figures("gain"):
        if not entry.slot.blank:
            record.gap("gain", entry)
    gain = choose_gain(record, record.figures("gain"))
    record.doubts = [
        doubt for doubt in record.doubts if not any(s and s.gain != 1 for s in (doubt.milder, doubt.worse))
    ]
    mode.gain = gain.linear if gain else Term(1.0)
    mode.power_mw = level.mw / mode.gain * mode.loss
    if level.figure.says("per_chain") and record.antennas > 1:
        mode.power_mw *= record.antennas
    mode.powers_mw = [
        (
            low * mw.value / f.value / mode.gain.value * mode.loss.value,
            high * mw.value / f.value / mode.gain.value * mode.loss.value,
        )
        for f, mw in figures
        for low, high in [f.span]
    ]
    if level.figure.says("average", "time_averaged") and not level.figure.says("peak"):
        _doubt_duty(record, level)
    fields = [mw.value for figure, mw in figures if figure.label.kind in ("field", "magnetic")]
    mode.from_field = bool(fields)
    for figure, mw in figures:
        if fields and figure.label.kind in ("eirp", "erp") and rank_of(figure.label) is Rank.MEASURED:
            nearest = min(fields, key=lambda field: abs(math.log(field / mw.value)))
            scale = figure.value / mw.value
            factors = (1.0, mode.duty.value, mode.duty.value**2, mode.gain.value, 1 / mode.gain.value)
            agrees = any(
                figure.agrees_with(nearest * scale * f) or math.isclose(mw.value, nearest * f, rel_tol=0.025)
                for f in factors
            )
            if not any(restated.printed.source == figure.source for restated in mode.restated):
                record.restate(
                    figure, figure.label.kind, nearest * scale, level.figure.source, agrees or record.has("tolerance")
                )


def _doubt_duty(record: Record, level: Level) -> None:
    duty = record.mode.duty.value
    if duty < 1 and record.has("duty", "slots"):
        assumed = "The duty cycle is applied, although the power is already called an average."
        remedy = 'Label it "burst power" if it is that, or else remove the duty cycle.'
        record.doubt("duty_applied", level.figure.source, assumed, remedy, worse=Shift(power=1 / duty))


def _compare_with_radiated(record: Record) -> None:
    """Power and gain decide. A printed EIRP is a result to audit, and is tried too if it is higher."""
    mode = record.mode
    if not (mode.power_mw and mode.gain and record.figures("gain")):
        return
    for kind in ("eirp", "erp"):
        for entry in record.entries.get(kind, ()):
            mode.printed += as_printed(kind, entry.label, entry.slot)
    ours = mode.power_mw.value * mode.gain.value / mode.loss.value
    higher = [
        (figure, mw)
        for figure, mw in radiated_figures(record)
        if mw.value > ours * 1.005 and not figure.agrees_with(ours * figure.value / mw.value)
    ]
    if higher:
        figure, mw = max(higher, key=lambda pair: pair[1].value)
        already = math.prod(s.power * s.gain for doubt in record.doubts if (s := doubt.worse))
        if mw.value > ours * already * 1.005:
            assumed = "Power and gain are used, although the radiated figure in the sheet is higher."
            worse = Shift(gain=mw.value / ours / already)
            record.doubt("eirp_higher", figure.source, assumed, "Correct whichever is wrong.", worse=worse)


def _note_for_audit(record: Record) -> None:
    """Every power and gain that the lab may have started from, and a watch on those that we did not use."""
    mode = record.mode
    if not mode.power_mw:
        return
    used = mode.power_mw.value
    powers, gains = record.figures("power"), record.figures("gain")
    counts = {1.0, record.antennas}
    mode.powers_mw += [(used, used), *((f.span[0] * n, f.span[1] * n) for f, n in product(powers, counts))]
    if mode.gain:
        mode.gains = [(mode.gain.value, mode.gain.value), *(figure.span for figure in gains)]
    eirp = mode.power_mw * mode.gain if mode.gain else None
    watched = [(powers, mode.power_mw), (gains, mode.gain), (record.figures("eirp"), eirp)]
    excesses = [
        record.use(figure) / (ours * max(1.0, figure.value / ours.value * 1.000001))
        for figures, ours in watched
        for figure in figures
        if ours and figure.live and not _refers_to(ours, record.number(figure))
    ]
    mode.highest = largest(1, *excesses) if excesses else Term(1.0)


def _refers_to(term: Term, cell: Term) -> bool:
    return any(not rest[:1].isdigit() for rest in term.formula.split(cell.formula)[1:])
