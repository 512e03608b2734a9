"""Options from what a user or a script gives, checked before any workbook is opened."""

import math
import os
from collections.abc import Iterable
from typing import cast, get_args

from mpexl.errors import SettingsError
from mpexl.model.options import Exposure, Options
from mpexl.rules import Catalogue, catalogue
from mpexl.toml_files import Document

Names = str | Iterable[str] | None
File = str | os.PathLike[str]
Files = File | Iterable[File]

_FULL_REFLECTION = 4  # a reflection at most doubles the field


def choose_options(
    *,
    rules: Names = None,
    exposure: str | None = None,
    distance: str | float | None = None,
    simultaneous: str | None = None,
    reflection: float | None = None,
    reserve: str | float | None = None,
    aperture: bool = False,
    gain_table: bool = False,
    baseline: Names = None,
    profile: File | None = None,
    rules_files: Files | None = None,
) -> Options:
    """Check what was given, and make options of it. A distance is text with its unit, or centimetres."""
    documents = tuple(Document.read(os.fspath(path)) for path in one_or_many(rules_files or ()))
    known = catalogue(documents)
    profile_document = Document.read(os.fspath(profile)) if profile else None
    if profile_document:
        from mpexl.reading import Profile  # only now, since the parent of the workers needs no reader otherwise

        _rule_names(Profile.load(profile_document).options.rules, known)  # refuses a rule that does not exist
    if exposure is not None and exposure.lower() not in get_args(Exposure):
        raise SettingsError(f'There is no exposure "{exposure}". Choose general, occupational or both.')
    if reflection is not None and not 1 <= reflection <= _FULL_REFLECTION:
        raise SettingsError(
            f"A reflection factor of {reflection:g} cannot be right. Give one from 1 to 4, such as 2.56."
        )
    if simultaneous is not None and not simultaneous.strip(" ;+"):
        raise SettingsError('--simultaneous is empty. Give none, all, or sums such as "A + B; A + C".')
    return Options(
        rules=_rule_names(rules, known),
        exposure=cast(Exposure, exposure.lower()) if exposure else None,
        distance_cm=None if distance is None else distance_cm(distance),
        simultaneous=simultaneous,
        reflection=reflection,
        reserve=_share(reserve or 0.0),
        aperture=aperture,
        gain_table=gain_table,
        baseline=_rule_names(baseline, known) or (),
        profile=profile_document,
        rule_files=documents,
    )


def one_or_many(files: Files) -> Iterable[File]:
    return [files] if isinstance(files, str | os.PathLike) else files


def distance_cm(distance: str | float) -> float:
    from mpexl.reading import length_cm  # only now, as above

    if not isinstance(distance, str):
        distance = f"{distance:.10f}".rstrip("0").rstrip(".") + " cm"
    try:
        return length_cm(distance)
    except ValueError as error:
        raise SettingsError(f"{error}.") from error


def _rule_names(names: Names, known: Catalogue) -> tuple[str, ...] | None:
    if names is None:
        return None
    listed = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    return tuple(known.find(name).id for name in listed or [""])


def _share(reserve: str | float) -> float:
    """Read a share of the limit, given as 0.3 or as "30%"."""
    share = _fraction_in(reserve) if isinstance(reserve, str) else reserve
    if not 0 <= share < 1:
        raise SettingsError(f'"{reserve}" is no share of the limit. Give one below 100%, such as 30%.')
    return share


def _fraction_in(text: str) -> float:
    try:
        number = float(text.strip().removesuffix("%"))
    except ValueError:
        return math.nan
    return number / 100 if "%" in text else number
