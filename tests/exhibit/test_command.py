"""`mpexl report`."""

import json
import subprocess
import sys
from pathlib import Path

import docx
import pytest

from mpexl.batch.names import exhibit_name
from mpexl.cli import main
from tests.exhibit.exhibits import LOUD, QUIET, Exhibit
from tests.workbooks import HEADER, save

pytestmark = pytest.mark.usefixtures("blank_plots")


@pytest.fixture
def mpexl(tmp_path, monkeypatch, capsys):
    """Gives the exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mpexl.batch.tuning.tune_process", lambda: None)  # this process is not ours alone

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["mpexl", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call


def written(folder="mpexl-out"):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*.docx"))


def test_a_folder_gives_an_exhibit_for_each_workbook_and_the_json_of_check(mpexl):
    save(Path("in/a.xlsx"), QUIET)
    save(Path("in/old/b.xlsx"), LOUD)
    status, out, _ = mpexl("report", "in", "--json", "--rules", "fcc,ised")
    reported, checked = json.loads(out), json.loads(mpexl("check", "in", "--json", "--rules", "fcc,ised")[1])

    assert (status, written()) == (1, ["a.docx", "old/b.docx"])
    outputs = [Path(each.pop("output")) for each in reported["workbooks"]]
    assert outputs == [Path("mpexl-out/a.docx"), Path("mpexl-out/old/b.docx")]
    assert [each | {"output": None} for each in reported["workbooks"]] == checked["workbooks"]
    assert len(Exhibit(outputs[1].read_bytes()).document.inline_shapes) == 3


def test_a_misprint_counts_only_with_strict(mpexl):
    save(Path("a.xlsx"), [[*HEADER, "Power density (mW/cm2)"], [*QUIET[1], 0.0199]])
    assert [mpexl("report", "a.xlsx")[0], mpexl("report", "a.xlsx", "--strict")[0]] == [0, 1]


def test_an_old_exhibit_does_not_look_current_once_its_workbook_cannot_be_read(mpexl):
    save(Path("a.xlsx"), QUIET)
    assert mpexl("report", "a.xlsx")[0] == 0
    Path("a.xlsx").write_bytes(b"PK broken")
    assert (mpexl("report", "a.xlsx")[0], written()) == (2, ["a (outdated).docx"])
    save(Path("a.xlsx"), LOUD)
    assert (mpexl("report", "a.xlsx")[0], written()) == (1, ["a.docx"])


def test_a_signed_exhibit_is_kept(mpexl):
    save(Path("a.xlsx"), QUIET)
    mpexl("report", "a.xlsx")
    Path("mpexl-out/a.docx").write_bytes(b"signed")
    assert "a (outdated).docx" in mpexl("report", "a.xlsx")[2]
    assert Path("mpexl-out/a (outdated).docx").read_bytes() == b"signed"


def test_a_changed_template_is_used_and_never_replaced(mpexl):
    save(Path("a.xlsx"), QUIET)
    document = docx.Document()
    for line in ("First", "Second"):
        document.add_paragraph(line)
        document.save("a.docx")
        assert mpexl("report", "a.xlsx", "--template", "a.docx")[0] == 0
        assert line in Exhibit(Path("mpexl-out/a.docx").read_bytes()).text
    before = Path("a.docx").read_bytes()
    status, out, _ = mpexl("report", "a.xlsx", "--template", "a.docx", "-o", ".")
    assert (status, Path("a.docx").read_bytes()) == (2, before)
    assert "would replace it" in out


def test_a_bad_template_stops_the_run_before_anything_is_written(mpexl):
    save(Path("a.xlsx"), QUIET)
    status, out, errors = mpexl("report", "a.xlsx", "--json", "--template", "a.xlsx")
    assert (status, out, Path("mpexl-out").exists()) == (2, "", False)
    assert "a.xlsx cannot be read as a Word template" in errors


def test_workbooks_of_one_name_get_exhibits_of_their_own():
    names = [exhibit_name(Path(name)).name for name in ("a.xlsx", "a.xlsm", "a.xls", "a.xlsm.xlsx", "b.mpe.xlsx")]
    assert names == ["a.docx", "a.xlsm.docx", "a.xls.docx", "a.xlsm.xlsx.docx", "b.docx"]


def test_the_other_commands_load_neither_matplotlib_nor_docx():
    code = "import sys, mpexl.cli, mpexl.batch.runner, mpexl.pipeline; print({'matplotlib', 'docx'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
