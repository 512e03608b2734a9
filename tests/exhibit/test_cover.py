"""What a cover says of the report, and where the exhibit puts it."""

import docx
import pytest

from tests.exhibit.exhibits import QUIET, Exhibit, text_of
from tests.workbooks import grid, studied

pytestmark = pytest.mark.usefixtures("blank_plots")

MARCH_4 = (46085, "d mmm yyyy")  # 2026, as Excel stores it
COVER = [
    ["Model No.:", "AP-1"],
    ["HVIN:", "AP-1B"],
    ["FVIN:", (1.1, "0.00")],
    ["PMN", "Home point"],
    ["Rev.", (2, "00")],
    ["Date of issue", MARCH_4],
    ["Tested by", "Test engineer"],
    ["Reviewed by", "Technical manager"],
]


def details(cover, **options):
    rows = grid(cover) if isinstance(cover, str) else cover
    return studied({"Cover": rows, "MPE": QUIET}, **options).outcome.case.calculation.details


def test_a_cover_fills_the_front_and_leaves_the_signatures_blank():
    exhibit = Exhibit.of({"Cover": COVER, "MPE": QUIET})
    given = {"Model": "AP-1", "HVIN": "AP-1B", "FVIN": "1.10", "PMN": "Home point", "Date of issue": "2026-03-04"}
    assert given.items() <= exhibit.details.items()
    assert exhibit.rows_with("Signature") == [
        {"": "Tested by", "Name": "Test engineer", "Signature": "", "Date": ""},
        {"": "Reviewed by", "Name": "Technical manager", "Signature": "", "Date": ""},
    ]
    assert exhibit.rows_with("Change") == [
        {"Revision": "02", "Date": "2026-03-04", "Change": "Current issue.", "By": "Test engineer"}
    ]


def test_without_a_cover_the_revision_and_its_date_are_marked():
    exhibit = Exhibit.of(QUIET)
    assert [row[""] + row["Name"] for row in exhibit.rows_with("Signature")] == ["Prepared by", "Approved by"]
    assert exhibit.rows_with("Change") == [
        {"Revision": "[not given]", "Date": "[not given]", "Change": "Current issue."}
    ]


@pytest.mark.parametrize(
    ("cover", "expected"),
    [
        ("Prepared by: Test engineer", {"prepared_by": "Test engineer"}),
        ("APPROVED BY： | | Lab manager", {"approved_by": "Lab manager"}),
        ("Rev. B", {"revision": "B"}),
        ("Report version | V1.2", {"revision": "V1.2"}),
        ("Revision | Rev. 3", {"revision": "3"}),
        ("Issue Date: | 18-Sep-25", {"date": "18-Sep-25"}),
        ("ISSUE DATE: December 08, 2016", {"date": "December 08, 2016"}),
        ("签发日期 | 2026年3月4日", {"date": "2026年3月4日"}),
        ("Report No. | R-1\nDate | 4 March 2026", {"report_number": "R-1", "date": "4 March 2026"}),
        ("Date | 2026-01-05\nDate of issue | 2026-03-04", {"date": "2026-03-04"}),
        ("Model number (HVIN): | G-1", {"product": "G-1", "hvin": "G-1"}),
        ("HVIN | G-1", {"product": "G-1", "hvin": "G-1"}),
        (
            "Prepared by: | Test engineer | Checked by: | Lab manager",
            {"prepared_by": "Test engineer", "reviewed_by": "Lab manager"},
        ),
        (
            "Prepared by | Approved by\nTest engineer | Lab manager",
            {"prepared_by": "Test engineer", "approved_by": "Lab manager"},
        ),
        (
            "Rev. | Issue date | Description\nV9 | 2026-01-05 | First\nV10 | 2026-03-04 | New antenna",
            {"revision": "V10", "date": "2026-03-04"},
        ),
        (
            "Rev. | Date | Description\nB | 2026-03-04 | New antenna\nA | 2026-01-05 | First",
            {"revision": "B", "date": "2026-03-04"},
        ),
    ],
)
def test_labels_are_read_as_labs_write_them(cover, expected):
    assert details(cover) == expected


@pytest.mark.parametrize(
    "cover",
    [
        "Calibration date | 2026-01-05",
        "Date of test | 2026-01-05",
        "Test date: 2026-01-05",
        "Date of receipt | 2026-01-05",
        "Power meter | PM-1 | Date | 2026-01-05",
        "Instrument | Date\nPower meter | 2026-01-05",
        "Tested by |\nDate | 2026-01-05",
        "Date | 2026-01-05\n\nDate | 2026-02-05",
        "Date of issue: | [Click here to enter a date.]",
        "Hardware revision | B",
        "HW Rev.: 2",
        "PCB | X-100 | Rev. | C",
        "Standard | KDB 447498\nRevision | 6",
        "Standard | Revision\nKDB 447498 | 6",
        "Revision history",
        "Revision: see the next page",
        "Prepared by: | ____________",
        "Prepared by: | | Date: |",
        "Host PMN | Laptop",
        "FVIN | N/A",
        "FVIN: N/A",
    ],
)
def test_another_things_date_or_revision_and_an_empty_line_are_no_details(cover):
    assert details(cover) == {}


def test_the_profile_gives_what_the_cover_lacks(tmp_path):
    profile = tmp_path / "lab.toml"
    profile.write_text('format = 1\n[details]\nrevision = 3\ndate = 2026-03-04\nreviewed_by = "Lab manager"\n')
    assert details("Revision | 4", profile=profile) == {
        "revision": "4",
        "date": "2026-03-04",
        "reviewed_by": "Lab manager",
    }


def test_a_letterhead_takes_them_as_placeholders(tmp_path):
    letterhead = docx.Document()
    names = ("hvin", "fvin", "pmn", "revision", "date", "tested_by", "reviewed_by", "approved_by")
    letterhead.sections[0].header.paragraphs[0].text = "|".join(f"{{{{{name}}}}}" for name in names)
    letterhead.save(path := tmp_path / "letterhead.docx")
    header = Exhibit.of({"Cover": COVER, "MPE": QUIET}, path).document.sections[0].header
    assert text_of(header._element) == "AP-1B|1.10|Home point|02|2026-03-04|Test engineer|Technical manager|[not given]"
