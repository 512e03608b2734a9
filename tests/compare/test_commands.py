import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.compare.gateway import BLE, LTE, annotate, density, edited, gateway

LOUD = (LTE, ["Wi-Fi", 2437, 3, 35, 20], BLE)


@pytest.fixture(autouse=True)
def _revisions(tmp_path):
    gateway(tmp_path / "old.xlsx")
    gateway(tmp_path / "new.xlsx", *LOUD)


@pytest.fixture
def _folders(tmp_path):
    for name in ("a/kept.xlsx", "b/kept.xlsx", "a/sub/raised.xlsx", "a/gone.xlsx", "b/fresh.xlsx"):
        gateway(tmp_path / name)
    gateway(tmp_path / "b/sub/raised.xlsx", *LOUD)


def table(path, sheet):
    """The rows under the header, by column title."""
    header, *rows = list(openpyxl.load_workbook(path)[sheet].iter_rows())[3:]
    return [{" ".join(title.value.split()): cell for title, cell in zip(header, row, strict=True)} for row in rows]


def test_diff_exits_with_0_for_an_input_and_its_copy(mpexl):
    status, out, errors = mpexl("diff", "old.xlsx", annotate(Path("old.xlsx")))

    assert (status, errors) == (0, "")
    assert out.startswith("SAME old.xlsx -> old.mpe.xlsx No value or formula changed (27 cells compared).")


def test_diff_exits_with_1_and_shows_inputs_then_effects_then_other_cells(mpexl):
    status, out, _ = mpexl("diff", "old.xlsx", edited(Path("new.xlsx"), {"A9": "Checked in June"}))

    places = [
        out.index(text)
        for text in (
            "verdict went from PASS to FAIL",
            "MPE!D5 Wi-Fi 20 35",
            "fcc ratio 0.03969 1.255 PASS -> FAIL",
            "Worst case fcc ratio 0.1928 1.408 PASS -> FAIL",
            "MPE!A9 Checked in May Checked in June",
        )
    ]
    assert (status, places) == (1, sorted(places))


def test_a_small_change_gets_the_digits_that_show_it(mpexl):
    assert "Average power (mW) 100 100.002" in mpexl("diff", "old.xlsx", edited(Path("old.xlsx"), {"D5": 20.0001}))[1]


def test_diff_prints_json_and_nothing_else(mpexl):
    status, out, _ = mpexl("diff", "old.xlsx", "new.xlsx", "--json", "--rules", "fcc", "-o", "changes.xlsx")

    content = json.loads(out)
    (found,) = content["workbooks"]
    assert (status, content["schema"], found["status"]) == (1, 1, "different")
    assert list(found) == [
        *("status", "message", "old_verdict", "new_verdict", "modes", "sums", "cells", "layout", "cells_compared"),
        *("old_file", "new_file"),
    ]
    assert found["modes"][0]["figures"][-1] == {
        "unit": None,
        "quantity": "ratio",
        "rule": "fcc",
        "exposure": "general",
        "old_verdict": "pass",
        "new_verdict": "fail",
        "old": pytest.approx(density(23)),
        "new": pytest.approx(density(38)),
    }


def test_the_workbook_sets_old_and_new_side_by_side(mpexl):
    assert mpexl("diff", "old.xlsx", "new.xlsx", "-o", "changes.xlsx")[1].endswith("Wrote changes.xlsx")

    lte, wifi, _ = table("changes.xlsx", "Modes")
    assert (wifi["Old fcc ratio"].value, wifi["New fcc ratio"].value) == pytest.approx((density(23), density(38)))
    assert [wifi[title].value for title in ("Change", "Old verdict", "New verdict")] == ["changed", "PASS", "FAIL"]
    assert [title for title, cell in wifi.items() if cell.fill.patternType and title.startswith("New")] == [
        *("New Average power (mW)", "New EIRP (mW)", "New fcc ratio", "New ised-6 ratio")
    ]
    assert not any(cell.fill.patternType for cell in lte.values())
    assert [row["Figure"].value for row in table("changes.xlsx", "Sums")] == ["fcc ratio", "ised-6 ratio"]
    assert [table("changes.xlsx", "Cells")[0][title].value for title in ("New cell", "Old", "New")] == [
        *("MPE!D5", "20", "35")
    ]


def test_the_workbook_replaces_only_an_earlier_comparison(mpexl):
    Path("third.xlsx").write_bytes(lab := Path("old.xlsx").read_bytes())

    status, _, errors = mpexl("diff", "old.xlsx", "new.xlsx", "-o", "third.xlsx")

    assert (status, Path("third.xlsx").read_bytes()) == (2, lab)
    assert "third.xlsx exists already" in errors
    assert [mpexl("diff", "old.xlsx", new, "-o", "changes.xlsx")[0] for new in ("new.xlsx", "old.xlsx")] == [1, 0]


def test_the_labs_text_stays_text(mpexl):
    revised = edited(Path("old.xlsx"), {"A9": "[bold]May[/] \u009b2J", "F5": "=1+1"})

    out = mpexl("diff", "old.xlsx", revised, "-o", "changes.xlsx")[1]

    cells = [row["New"] for row in table("changes.xlsx", "Cells")]
    assert "[bold]May[/] 2J" in out
    assert ([cell.data_type for cell in cells], cells[0].value) == (["s", "s"], "2 from =1+1")


@pytest.mark.usefixtures("_folders")
def test_two_folders_are_compared_file_by_file(mpexl):
    status, out, _ = mpexl("diff", "a", "b", "-o", "changes.xlsx")

    assert status == 1
    assert "4 workbooks: 1 same, 1 different, 1 added, 1 removed." in out
    assert [(Path(row["New file"].value).name, row["Status"].value) for row in table("changes.xlsx", "Comparison")] == [
        *(("fresh.xlsx", "ADDED"), ("–", "REMOVED"), ("kept.xlsx", "SAME"), ("raised.xlsx", "DIFFERENT"))
    ]


@pytest.mark.usefixtures("_folders")
def test_a_broken_file_is_trouble_and_does_not_stop_the_others(mpexl):
    Path("b/kept.xlsx").write_bytes(b"PK\x03\x04 torn")

    status, out, _ = mpexl("diff", "a", "b", "--json")

    found = json.loads(out)["workbooks"]
    assert (status, [each["status"] for each in found]) == (2, ["added", "removed", "error", "different"])
    assert found[2]["message"].startswith(str(Path("b/kept.xlsx")))


@pytest.mark.usefixtures("_folders")
def test_a_folder_is_the_same_as_its_annotated_copies_which_verify(mpexl):
    for path in list(Path("a").rglob("*.xlsx")):
        annotate(path, "out" / path.relative_to("a").with_suffix(".mpe.xlsx"))

    assert mpexl("diff", "a", "out")[:2] == mpexl("verify", "out")[:2] == (0, "3 workbooks: 3 same.")


@pytest.mark.usefixtures("_folders")
@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("diff old.xlsx missing.xlsx -o changes.xlsx", "missing.xlsx does not exist"),
        ("diff a new.xlsx", "a is a folder, and new.xlsx is not"),
        ("diff old.xlsx new.xlsx -o ./new.xlsx", "is one of the workbooks to compare"),
        ("diff a b -o b/kept.xlsx", "is one of the workbooks to compare"),
        ("diff old.xlsx new.xlsx -o changes.txt", "End it with .xlsx"),
        ("diff old.xlsx new.xlsx --rules mars", "mars"),
        ("verify old.xlsx", "has no record of a run"),
        ("verify a", "holds no annotated copy"),
        ("verify a --against old.xlsx", "--against is for one copy"),
    ],
)
def test_trouble_exits_with_2_and_writes_nothing(mpexl, call, message):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}

    status, *texts = mpexl(*call.split())

    assert status == 2
    assert message in " ".join(texts)
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_verify_exits_with_0_also_for_a_renamed_copy(mpexl):
    shutil.move(annotate(Path("old.xlsx")), "sent.xlsx")

    status, out, _ = mpexl("verify", "sent.xlsx", "--against", "old.xlsx")

    assert status == 0
    assert out.startswith("SAME sent.xlsx Annotated from old.xlsx")
    assert out.endswith("old.xlsx is the file that was annotated: its SHA-256 is the recorded one.")


def test_verify_exits_with_1_for_an_edit_or_another_source(mpexl):
    copy = annotate(Path("old.xlsx"))

    edit, other = mpexl("verify", edited(copy, {"D5": 35})), mpexl("verify", copy, "--against", "new.xlsx")

    assert edit[0] == other[0] == 1
    assert "Changed: 1 input" in edit[1]
    assert "new.xlsx is not the file that was annotated" in other[1]
    assert all("MPE!D5 Wi-Fi 20 35" in out for _, out, _ in (edit, other))


def test_verify_prints_json_even_for_trouble(mpexl):
    status, out, _ = mpexl("verify", annotate(Path("old.xlsx")), "--against", "missing.xlsx", "--json")

    (found,) = json.loads(out)["workbooks"]
    assert (status, found["status"]) == (2, "error")
    assert found["message"].startswith("missing.xlsx does not exist")
