"""Reports in batches."""

import json
from io import BytesIO
from pathlib import Path

import pypdf
from reportlab.platypus import Image

import mpexl as api
from mpexl.batch.inputs import find_inputs
from tests.reports.filings import RULE, as_pdf, as_word, as_workbook, saved
from tests.sheets.reports import drawn, flowed, paragraph, picture


def names(*patterns, **options):
    return [each.path.name for each in find_inputs(patterns, **options)]


def test_a_folder_gives_its_documents_only_if_asked_and_a_pattern_gives_those_that_it_names(tmp_path):
    for name in ("a.xlsx", "b.pdf", "c.docx", "d.txt", "b.mpe.pdf", "b.mpe (outdated).pdf", "~$c.docx"):
        saved(tmp_path / name, b"")
    assert names(tmp_path) == names(tmp_path / "**") == ["a.xlsx"]
    assert names(tmp_path, documents=True) == ["a.xlsx", "b.pdf", "c.docx", "d.txt"]
    assert names(tmp_path / "*.pdf") == names(tmp_path / "b*") == ["b.pdf"]


def test_a_folder_of_nothing_but_documents_names_the_option(mpexl, tmp_path):
    saved(tmp_path / "in/lab.pdf", as_pdf())
    status, _, error = mpexl("check", "in")
    assert (status, "but 1 document. Give --documents" in " ".join(error.split())) == (2, True)
    assert api.check("in", documents=True).verdict == "pass"


def test_our_exhibits_are_not_taken_for_reports(mpexl, tmp_path):
    saved(tmp_path / "in/calc.xlsx", as_workbook())
    saved(tmp_path / "in/out/filed.docx", as_word())
    mpexl("report", "in/calc.xlsx", "-o", "in/out")
    assert names("in", documents=True) == ["calc.xlsx", "filed.docx"]


def test_a_report_is_skipped_only_while_both_of_its_copies_are_as_written(mpexl, tmp_path):
    saved(tmp_path / "in/lab.pdf", as_pdf())
    command, marked = ("run", "in", "--documents", "-o", "in"), Path("in/lab.mpe.pdf")
    mpexl(*command)
    written = marked.read_bytes()
    assert "Skipped 1 " in mpexl(*command)[1]
    marked.write_bytes(written + b"% a reviewer's remark")
    assert "Skipped" not in mpexl(*command)[1]
    assert marked.read_bytes() == written
    assert Path("in/lab.mpe (outdated).pdf").read_bytes().endswith(b"remark")
    saved(tmp_path / "in/lab.pdf", b"%PDF-1.4 cut short")
    assert mpexl(*command)[0] == 2
    assert not marked.exists()


def test_each_document_that_gives_no_modes_gets_one_line_and_the_batch_goes_on(mpexl, tmp_path):
    locked, file = pypdf.PdfWriter(clone_from=BytesIO(as_pdf())), BytesIO()
    locked.encrypt("secret", algorithm="RC4-128")
    locked.write(file)
    expected = {
        "cut.pdf": (as_pdf()[:700], "damaged"),
        "letter.pdf": (flowed(paragraph("Thank you for your order.")), "not seem to be an RF exposure report"),
        "locked.pdf": (file.getvalue(), "password"),
        "old.doc": (b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le"), "save it as .docx"),
        "pasted.pdf": (flowed(paragraph(RULE), Image(picture(), 400, 200)), "in a picture (page 1)"),
        "scan.pdf": (drawn(lambda canvas: canvas.rect(50, 50, 400, 600), title=""), "scan"),
    }
    for name, (data, _) in expected.items():
        saved(tmp_path / "in" / name, data)
    saved(tmp_path / "in/whole.pdf", as_pdf())
    status, out, _ = mpexl("run", "in", "--documents", "--json")
    *refused, whole = json.loads(out)["workbooks"]
    assert (status, whole["verdict"]) == (2, "pass")
    for result, (_, words) in zip(refused, expected.values(), strict=True):
        (finding,) = result["findings"]
        assert words in finding["message"]
        assert "profile" not in finding["message"]
