"""Trouble that is not in any workbook: another run, a name in a foreign encoding, a full disk."""

import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import mpexl
from mpexl.batch.output_folder import OutputFolder
from tests.workbooks import HEADER, save

ROWS = [HEADER, ["BLE", 2402, 2, 10, 20]]


def test_a_second_run_into_one_folder_is_refused_and_touches_nothing(run):
    save(Path("in/a.xlsx"), ROWS)
    with OutputFolder(Path("out")) as first:
        staged = first.stage(Path("out/b.mpe.xlsx"))
        staged.write_bytes(b"half done")
        with pytest.raises(mpexl.OutputError, match="Another run of mpexl is writing to out"):
            run()
        assert staged.read_bytes() == b"half done"
        assert not list(Path("out").glob("*.xlsx"))
    assert run().verdict == "pass"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have only Unicode names")
def test_a_file_with_a_latin_1_name_is_read(run):
    save(Path("in", os.fsdecode(b"caf\xe9.xlsx")), ROWS)
    assert run().verdict == "pass"
    assert Path("out", os.fsdecode(b"caf\xe9.mpe.xlsx")).is_file()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [["check", "a.xlsx", "--json"], ["rules"]])
def test_a_full_standard_output_gets_one_line(arguments):
    save(Path("a.xlsx"), ROWS)
    environment = os.environ | {"PYTHONPATH": str(Path(mpexl.__file__).parents[1])}
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "mpexl", *arguments]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, env=environment, check=False)
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    assert "the disk is full" in line


def test_the_summary_has_a_column_for_a_rule_that_only_a_late_file_names(executor):
    save(Path("in/a.xlsx"), [["FCC 47 CFR 1.1310"], *ROWS])
    save(Path("in/b.xlsx"), [["RSS-102 Issue 6"], *ROWS])
    mpexl.run("in", "out", executor=executor)
    workbook = openpyxl.load_workbook("out/summary.xlsx")
    assert workbook.sheetnames[:3] == ["Products", "Margins", "Modes"]
    header, *rows = workbook["Modes"].iter_rows(min_row=4, values_only=True)
    under = [[row[header.index(f"{rule}\nratio")] is not None for rule in ("fcc", "ised-6")] for row in rows]
    assert under == [[True, False], [False, True]]
