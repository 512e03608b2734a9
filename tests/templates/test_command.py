import pytest
from typer.testing import CliRunner

from mpexl.cli import app
from mpexl.errors import OutputError
from mpexl.writing.templates import CONDUCTED_POWER, FIELD_STRENGTH, blank_workbook


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def template(*arguments):
    return CliRunner().invoke(app, ["template", *arguments], catch_exceptions=False)


@pytest.mark.parametrize(
    ("arguments", "name", "expected"),
    [
        ([], "conducted_power.xlsx", CONDUCTED_POWER),
        ([".", "--field-strength"], "field_strength.xlsx", FIELD_STRENGTH),
        (["new/[red]mine.XLSX"], "new/[red]mine.XLSX", CONDUCTED_POWER),
    ],
)
def test_it_writes_the_chosen_workbook_and_says_where(tmp_path, arguments, name, expected):
    assert (tmp_path / name).name in template(*arguments).output
    assert (tmp_path / name).read_bytes() == blank_workbook(expected)


def test_it_replaces_a_file_only_when_told_to(tmp_path):
    mine = tmp_path / "mine.xlsx"
    mine.write_text("a day's work")
    with pytest.raises(OutputError, match=r"mine\.xlsx exists already.*--force"):
        template("mine.xlsx")
    assert mine.read_text() == "a day's work"
    template("mine.xlsx", "--force")
    assert mine.read_bytes() == blank_workbook(CONDUCTED_POWER)


def test_it_refuses_a_name_that_excel_would_not_open(tmp_path):
    with pytest.raises(OutputError, match=r"neither an \.xlsx name nor a folder"):
        template("mine.xls")
    assert not list(tmp_path.iterdir())
