"""A lab's profile. These texts are format 1, and must keep working."""

import pytest

from mpexl.errors import SettingsError
from tests.workbooks import HEADER, result_of, studied

STORED = """\
format = 1

[labels]
"Teho" = "Power, tune-up (W)"
"TAAJUUS" = "Frequency (GHz)"
"Gain (dB)" = "Ignore"

[columns]
"MPE!D" = "Gain (dBd)"

[defaults]
rules = ["fcc"]
exposure = "general"
distance = "25 cm"
simultaneous = "none"

[details]
laboratory = "Example Laboratory"
"""
FINNISH = [["Mode", "Taajuus", "Teho", "X", "Gain (dB)"], ["A", 2.4, 2, 2, 40], ["B", 5.2, 2, 3, 40]]


@pytest.fixture
def profile(tmp_path):
    def write(text):
        path = tmp_path / "lab.toml"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_a_stored_profile_maps_labels_and_columns_and_gives_defaults(reads, profile):
    result = reads(FINNISH, [(37.16, 2400, 25), (38.16, 5200, 25)], rules=None, profile=profile(STORED))
    assert [(total.rule, total.modes) for total in result.products[0].totals] == [("fcc", ["B"])]


def test_the_sheet_beats_the_defaults_and_an_option_beats_both(reads, profile):
    rows, path = [HEADER, ["BLE", 2402, 1, 3, 30]], profile('format = 1\n[defaults]\ndistance = "25 cm"')
    reads(rows, [(4, 2402, 30)], profile=path)
    reads(rows, [(4, 2402, 40)], profile=path, distance="40cm")


def test_details_fill_in_for_the_sheet(profile):
    path = profile('format = 1\n[details]\nlaboratory = "Ours"\napplicant = "Anyone"')
    study = studied([["Applicant", "Acme"], [], HEADER, ["BLE", 2402, 1, 3, 20]], profile=path)
    assert study.outcome.case.calculation.details == {"laboratory": "Ours", "applicant": "Acme"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[labels]", "has no format version"),
        ("format = 2", "needs a newer mpexl"),
        ("format = 1\n[labels", "is not valid TOML"),
        ("format = 1\n[label]", "unknown key label. Allowed here: labels, columns"),
        ('format = 1\n[labels]\nTeho = "Oomph"', '"Teho" = "Oomph" names no quantity'),
        ('format = 1\n[columns]\nF2 = "Gain"', '"F2" is no column'),
        ('format = 1\n[defaults]\ndistance = "20"', '"20" is no distance'),
    ],
)
def test_a_mistake_names_the_file_and_the_remedy(profile, text, message):
    with pytest.raises(SettingsError, match=f"lab.toml.*{message}"):
        result_of(FINNISH, profile=profile(text))
