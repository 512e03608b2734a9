import subprocess
import sys

import pytest

from mpexl.cli.arguments import with_folders_closed
from tests.batch.archive import QUIET, fill, visible


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r'run "C:\Old files\"', r'run "C:\Old files\\"'),
        (r'run "C:\Old files\" --rules fcc', r'run "C:\Old files\\" --rules fcc'),
        (r'run "C:\Old files\" "D:\New files\" x', r'run "C:\Old files\\" "D:\New files\\" x'),
        (r'run -o "New results\" "a b.xlsx"', r'run -o "New results\\" "a b.xlsx"'),
        (r'run "\\server\a b\"  --out="D:\c d\" --csv', r'run "\\server\a b\\"  --out="D:\c d\\" --csv'),
        (r'run "D:\" --simultaneous "Dish 12\" + BT"', r'run "D:\\" --simultaneous "Dish 12\" + BT"'),
        (r'run --simultaneous "Dish 12\" + BT" "a b\" ', r'run --simultaneous "Dish 12\" + BT" "a b\\" '),
    ],
)
def test_a_quoted_folder_may_end_in_a_backslash_in_any_position(typed, meant):
    assert with_folders_closed(typed) == meant


@pytest.mark.parametrize(
    "argument",
    ["C:\\Old files\\", 'Dish 12" + BT', 'Dish 12" + Dish 24"', 'Dish 12" + Dish 24" + BT', '12"', 'a "b" "c" ', ""],
)
def test_a_line_that_a_program_quoted_properly_is_left_alone(argument):
    line = subprocess.list2cmdline(["run", argument, "-o", "New results\\", argument])
    assert with_folders_closed(line) == line


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows hands a program its arguments as one line")
def test_options_after_such_a_folder_take_effect(tmp_path):
    fill(tmp_path / "Old files", a=QUIET)
    line = rf'"{sys.executable}" -m mpexl run "{tmp_path}\Old files\" -o "{tmp_path}\New results\" --csv'

    subprocess.run(line, capture_output=True, check=True)

    assert {"a.mpe.xlsx", "summary.products.csv"} <= set(visible(tmp_path / "New results"))
