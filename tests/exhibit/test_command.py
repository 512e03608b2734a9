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
    """Give a call of the command, which returns the exit status, standard output and standard error."""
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


def issue(revision, day, power_dbm):
    cover = [["Revision:", revision], ["Date of issue:", f"2026-03-0{day}"], []]
    return [*cover, HEADER, ["802.11n", 2437, 3, power_dbm, 20]]


def revisions(path="mpexl-out/new.docx"):
    return [list(row.values()) for row in Exhibit(Path(path).read_bytes()).rows_with("Change")]


@pytest.mark.parametrize("old", ["old.xlsx", "copies/old.mpe.xlsx"])
def test_the_previous_workbook_or_its_annotated_copy_fills_the_table_of_revisions(mpexl, old):
    save(Path("old.xlsx"), issue("A", 1, 20))
    save(Path("new.xlsx"), issue("B", 2, 21))
    mpexl("run", "old.xlsx", "-o", "copies")
    assert mpexl("report", "new.xlsx", "--previous", old, "--rules", "fcc")[0] == 0
    assert revisions() == [
        ["A", "2026-03-01", "Previous issue."],
        ["B", "2026-03-02", "802.11n power raised from 20 to 21 dBm; highest FCC ratio 0.03969 → 0.04997."],
    ]


def test_a_second_run_notices_another_previous_workbook(mpexl):
    save(Path("old.xlsx"), issue("A", 1, 20))
    save(Path("new.xlsx"), issue("B", 2, 21))
    command = ("report", "new.xlsx", "--previous", "old.xlsx")
    mpexl(*command)
    assert "Skipped" in mpexl(*command)[1]
    save(Path("old.xlsx"), issue("B", 1, 22))
    mpexl(*command)
    assert "lowered from 22 to 21 dBm" in revisions()[1][2]
    assert "Both workbooks are revision B" in Exhibit(Path("mpexl-out/new.docx").read_bytes()).comments
    mpexl("report", "new.xlsx")
    assert revisions() == [["B", "2026-03-02", "Current issue."]]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["new.xlsx", "empty.xlsx", "--previous", "old.xlsx"], "--previous is for one workbook, and 2 were given"),
        (["new.xlsx", "--previous", "new.xlsx"], "--previous names new.xlsx itself"),
        (["new.xlsx", "--previous", "gone.xlsx"], "--previous: gone.xlsx"),
        (["new.xlsx", "--previous", "damaged.xlsx"], "--previous: damaged.xlsx"),
        (["new.xlsx", "--previous", "empty.xlsx"], "--previous: empty.xlsx holds no calculation"),
        (["new.xlsx", "--previous", "old.docx"], "--previous: old.docx is a report"),
    ],
)
def test_a_previous_workbook_that_cannot_serve_is_refused_before_anything_is_written(mpexl, arguments, complaint):
    save(Path("new.xlsx"), QUIET)
    save(Path("empty.xlsx"), [["Notes"]])
    Path("damaged.xlsx").write_bytes(b"PK\x03\x04 and no more")
    Path("old.docx").write_bytes(Exhibit.of(QUIET).data)
    status, _, error = mpexl("report", *arguments)
    assert (status, Path("mpexl-out").exists()) == (2, False)
    assert complaint in " ".join(error.split())


def test_an_unreadable_new_workbook_is_its_own_error(mpexl):
    save(Path("old.xlsx"), QUIET)
    status, out, _ = mpexl("report", "gone.xlsx", "--previous", "old.xlsx", "--json")
    assert (status, json.loads(out)["workbooks"][0]["verdict"]) == (2, "error")
