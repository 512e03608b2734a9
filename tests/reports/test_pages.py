"""What a reviewer is told about a report, and the copies that `run` writes of it."""

import json
from io import BytesIO

import openpyxl
import pypdf
import pypdfium2
import pytest

import mpexl as api
from tests.reports.filings import TOGETHER, as_pdf, as_word, as_workbook, changed, saved

WRONG = changed(1, 5, "0.0199")
PANEL = "A 9 dBi panel for the sheet can be ordered."


def result_of(mpexl, *arguments):
    return json.loads(mpexl(*arguments, "--json")[1])["workbooks"][0]


def pages_in(result):
    mismatches = [each for each in result["findings"] if each["code"] == "value_mismatch"]
    return [
        [each["page"] for each in own] for own in (mismatches, result["products"][0]["modes"], result["unexplained"])
    ]


def annotations(path):
    pages = pypdf.PdfReader(path, strict=True).pages
    return [(number, each.get_object()) for number, page in enumerate(pages, 1) for each in page.get("/Annots", ())]


def highlighted(path):
    """The text under each highlight, with its note."""
    with pypdfium2.PdfDocument(path) as document:
        return {
            document[number - 1].get_textpage().get_text_bounded(*map(float, each["/Rect"])).strip(): each["/Contents"]
            for number, each in annotations(path)
            if each["/Subtype"] == "/Highlight"
        }


def test_a_report_and_its_annotated_copy_name_the_same_pages_and_the_copy_verifies(mpexl, tmp_path):
    saved(tmp_path / "lab.pdf", as_pdf(WRONG, (TOGETHER, PANEL)))
    first = result_of(mpexl, "run", "lab.pdf")
    again = result_of(mpexl, "run", first["output"], "-o", "again")
    assert pages_in(first) == pages_in(again) == [[2], [2, 2], [2]]
    assert again["marked"] is None
    assert mpexl("verify", first["output"], "--against", "lab.pdf")[0] == 0
    copy, summary = map(openpyxl.load_workbook, (first["output"], "mpexl-out/summary.xlsx"))
    assert copy.sheetnames[0] == "Report"
    assert copy["MPE Findings"]["B5"].value.startswith("page 2 ")
    assert summary["Findings"]["C5"].value.startswith("page 2 ")


def test_a_workbook_has_no_pages_and_keeps_its_words(mpexl, tmp_path):
    result = result_of(mpexl, "check", saved(tmp_path / "lab.xlsx", as_workbook(WRONG, (TOGETHER, PANEL))))
    assert pages_in(result) == [[None], [None, None], [None]]
    assert result["findings"][0]["message"].endswith("Correct the cell.")


def test_the_terminal_puts_the_page_first_and_rewords_all_but_the_labs_own_words(mpexl, tmp_path):
    saved(tmp_path / "lab.pdf", as_pdf(WRONG, (TOGETHER, PANEL.replace("9", "29"))))
    out = " ".join(mpexl("check", "lab.pdf")[1].split())
    assert "error: page 2 (Report!F5): Wi-Fi" in out
    assert "Ask the lab to correct it." in out
    assert "ask the lab to put it in the table." in out
    assert "for the sheet can be ordered" in out


def test_the_dataframes_have_pages_evidence_and_the_count_of_what_is_unexplained(tmp_path):
    results = api.check(saved(tmp_path / "lab.pdf", as_pdf(WRONG, (TOGETHER, PANEL))))
    assert results.modes[["page", "evidence"]].to_numpy().tolist() == [[2, "contradicted"], [2, "confirmed"]]
    assert (results.findings.page[0], results.products.unexplained[0]) == (2, 1)


def test_the_marked_copy_only_appends_highlights_and_notes_and_is_the_same_each_time(mpexl, tmp_path):
    data = as_pdf(WRONG, (TOGETHER, PANEL))
    saved(tmp_path / "lab.pdf", data)
    marked, again = (tmp_path / result_of(mpexl, "run", "lab.pdf", "-o", out)["marked"] for out in "ab")
    assert marked.read_bytes().startswith(data)
    assert marked.read_bytes() == again.read_bytes()
    notes = highlighted(marked)
    assert list(notes) == ["0.0199", PANEL]
    assert "the inputs give 0.03969" in notes["0.0199"]
    assert notes[PANEL].startswith("Unexplained")
    assert {each["/Subtype"] for _, each in annotations(marked)} == {"/Highlight", "/Text"}
    assert not any({"/A", "/AA", "/Dest"} & set(each) for _, each in annotations(marked))


def turned_and_cropped(writer):
    for page in writer.pages:
        page.rotate(90).cropbox = pypdf.generic.RectangleObject([20, 40, 580, 820])


def protected_from_editing(writer):
    writer.encrypt(user_password="", owner_password="owner", algorithm="RC4-128")


@pytest.mark.parametrize(
    ("incremental", "alter"),
    [(False, turned_and_cropped), (False, protected_from_editing), (True, turned_and_cropped)],
    ids=["turned", "protected", "index in a stream"],
)
def test_the_highlight_lies_on_the_figure_in_any_kind_of_pdf(mpexl, tmp_path, incremental, alter):
    source = BytesIO(as_pdf(WRONG))
    writer = pypdf.PdfWriter(source, incremental=True) if incremental else pypdf.PdfWriter(clone_from=source)
    alter(writer)
    writer.write(tmp_path / "lab.pdf")
    assert list(highlighted(result_of(mpexl, "run", "lab.pdf")["marked"])) == ["0.0199"]


def test_a_running_header_is_marked_and_not_the_first_paragraph(mpexl, tmp_path):
    saved(tmp_path / "lab.pdf", as_pdf(on_page=lambda canvas, _: canvas.drawString(72, 815, PANEL)))
    assert list(highlighted(result_of(mpexl, "run", "lab.pdf")["marked"])) == [PANEL]


def test_a_marked_copy_reads_like_its_original_and_is_not_marked_twice(mpexl, tmp_path):
    saved(tmp_path / "lab.pdf", as_pdf(WRONG))
    first = result_of(mpexl, "run", "lab.pdf")
    again = result_of(mpexl, "run", first["marked"], "-o", "again")
    assert (again["findings"], again["unexplained"]) == (first["findings"], [])
    assert len(annotations(again["marked"])) == len(annotations(first["marked"]))


def test_a_word_file_gets_no_marked_copy(mpexl, tmp_path):
    result = result_of(mpexl, "run", saved(tmp_path / "lab.docx", as_word(WRONG)))
    assert (result["verdict"], result["marked"]) == ("pass", None)
