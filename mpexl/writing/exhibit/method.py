"""The formulas that the evaluation used."""

from mpexl.physics import DIPOLE_GAIN, FREE_SPACE_OHM
from mpexl.writing.exhibit.apertures import write_aperture_method
from mpexl.writing.exhibit.averaging import write_averaging_method
from mpexl.writing.exhibit.equations import GAP, Math, bracketed, indexed, over, power, root, summed
from mpexl.writing.exhibit.fields import write_field_method
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import Subject, scopes_of
from mpexl.writing.exhibit.text import symbol

_LIMIT = indexed("S", "limit")


def write_method(paper: Paper, subjects: list[Subject]) -> None:
    scopes = scopes_of(subjects)
    lines = [line for scope in scopes for line in scope.lines.values()]
    paper.heading("Method")
    if any(line.mode.power_mw and line.result.method != "aperture" for line in lines):
        lossy = any(line.mode.loss.value != 1 for line in lines)
        paper.say("The time-averaged equivalent isotropically radiated power (EIRP) is calculated as", keep=True)
        paper.equation(["EIRP =", over("P G D", "L") if lossy else "P G D"], keep=True)
        loss = {"L": "the loss before the antenna, as a factor"} if lossy else {}
        paper.explain(
            P="the highest total power, in mW",
            G="the numeric antenna gain over an isotropic radiator",
            D="the duty cycle",
            **loss,
        )
    if any(line.mode.from_field for line in lines):
        paper.say("Where a field strength is given, which already includes the gain,", keep=True)
        paper.equation(["P G =", over(power(bracketed("E d"), "2"), "30")], keep=True)
        paper.explain(P="in watts", E="the field strength in V/m", d="the measuring distance in metres")
    if any(scope.decided_by("density") for scope in scopes) or any(subject.seeks_gains for subject in subjects):
        under_fcc = any(scope.assessment.rule.authority == "FCC" for scope in scopes)
        _write_density(paper, any(line.rating.row.reflection != 1 for line in lines), under_fcc)
    if any(line.result.fields for line in lines if line.result.method == "density"):
        ohm = f"{FREE_SPACE_OHM:g}"
        paper.say("The fields are those of a plane wave, with the power density in W/m²:", keep=True)
        paper.equation(["E =", root(f"{ohm} S"), GAP, "H =", over("E", ohm)])
    write_averaging_method(paper, scopes)
    if any(scope.decided_by("aperture") for scope in scopes):
        write_aperture_method(paper)
    write_field_method(paper, scopes)
    if routes := [route for scope in scopes for _, route, _ in scope.exemptions]:
        compares_erp = any(route.compares.endswith("erp") for route in routes)
        erp = f" ERP = EIRP ÷ {DIPOLE_GAIN:g}." if compares_erp else ""
        paper.say(
            "Closer than 20 cm, the far-field power density does not in general show compliance: a mode needs an "
            "exemption or a measurement. The ratio of an exemption is the compared value over its threshold, and the "
            f"exemption with the lowest ratio counts.{erp}"
        )
    if any(scope.measurements for scope in scopes):
        paper.say("The ratio of a measurement is its value over the limit. For a field strength, that is squared.")
    if any(scope.has_sums for scope in scopes):
        paper.say("Modes that can transmit at the same time must also meet the limit together:", keep=True)
        paper.equation([summed(indexed("r", "i")), "≤ 1"], keep=True)
        paper.note(
            [
                symbol("r", "i"),
                " is the term of one mode, at its own distance and against its own limit. Of modes that are "
                "alternatives, the one with the highest term counts. The worst case is found for each rule separately.",
            ]
        )


def _write_density(paper: Paper, reflected: bool, under_fcc: bool) -> None:
    radiated = "F · EIRP" if reflected else "EIRP"
    source = " of FCC OET Bulletin 65" if under_fcc else ""
    paper.say(f"Its power density follows from the far-field formula{source}:", keep=True)
    density: Math = ["S =", over(radiated, ["4π", power("R", "2")])]
    ratio: Math = ["r =", over("S", _LIMIT)]
    distance: Math = [indexed("R", "min"), "=", root(over(radiated, ["4π", _LIMIT]))]
    paper.equation([density, GAP, ratio, GAP, distance], keep=True)
    paper.explain(
        S="the power density in mW/cm² (1 mW/cm² is 10 W/m²)",
        R="the distance from the antenna in cm",
        **({"F": "the reflection factor"} if reflected else {}),
        S_limit="the limit at the mode's strictest frequency",
        r="the ratio, which must not be over 1",
        R_min="the distance at which it is 1. The margin in dB is 10 log(1/r)",
    )
