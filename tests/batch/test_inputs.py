import sys
from pathlib import Path

import pytest

from mpexl.batch.inputs import find_inputs
from mpexl.batch.names import annotated_name
from mpexl.errors import InputError


@pytest.fixture
def touch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def make(*names):
        for path in map(Path, names):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()

    return make


def places(*patterns, out=None):
    return [found.relative.as_posix() for found in find_inputs(patterns, out and Path(out))]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("a.xlsx", "a.mpe.xlsx"), ("a.XLSM", "a.mpe.xlsm"), ("a.xls", "a.xls.mpe.xlsx"), ("a.mpe.xlsx", "a.mpe.xlsx")],
)
def test_a_copy_is_named_after_its_input(name, expected):
    assert annotated_name(Path(name)).name == expected


def test_a_folder_is_mirrored_without_locks_and_other_files(touch):
    touch("in/b.XLSX", "in/2024/测试.csv", "in/~$b.xlsx", "in/._b.xlsx", "in/notes.pdf", "in/.git/c.xlsx")
    assert places("in") == ["2024/测试.csv", "b.XLSX"]


def test_named_files_go_to_the_top_unless_their_names_are_equal(touch):
    touch("in/x/a.xlsx", "in/y/a.xlsx", "in/y/b.xlsx")
    assert places("in/x/a.xlsx", "in/y/b.xlsx") == ["a.xlsx", "b.xlsx"]
    assert places("in/x/a.xlsx", "in/y/a.xlsx") == ["x/a.xlsx", "y/a.xlsx"]


def test_several_folders_keep_their_names(touch):
    touch("x/a.xlsx", "y/b.xlsx")
    assert places("x", "y") == ["x/a.xlsx", "y/b.xlsx"]


def test_inputs_that_would_share_a_copy_are_numbered(touch):
    touch("in/a.mpe.xlsx", "in/a.xlsx", "in/a (2).xlsx")
    assert places("in") == ["a (2).xlsx", "a.mpe.xlsx", "a (3).xlsx"]


def test_a_file_that_is_given_twice_counts_once(touch):
    touch("in/a.xlsx")
    assert places("in", "in/../in/a.xlsx") == ["a.xlsx"]


def test_patterns_are_expanded_also_below_a_folder_with_brackets(touch):
    touch("[old]/x/a.xlsx", "[old]/b.xlsx", "[old]/c.csv")
    assert places("[old]/**/*.xlsx") == ["b.xlsx", "x/a.xlsx"]


def test_no_place_leads_out_of_the_output_folder(touch):
    touch("in/x/a.csv", "b.xlsx")
    # Windows takes .. out of a path before it looks at the folders.
    assert places("in/*/../../*.xlsx") == ["b.xlsx" if sys.platform == "win32" else "x/b.xlsx"]


def test_the_output_folder_is_skipped(touch):
    touch("a.xlsx", "out/b.xlsx")
    assert places(".", out="out") == ["a.xlsx"]


def test_an_earlier_output_folder_hides_our_files_but_not_the_labs(touch):
    touch("old/.mpexl/x", "old/summary.xlsx", "old/summary.modes.csv", "old/b.mpe (outdated).xlsx")
    touch("old/a.mpe.xlsx", "old/lab.xlsx", "old/lab.mpe.xlsx", "summary.xlsx")
    assert places(".") == ["old/lab.xlsx", "summary.xlsx"]
    assert places("old") == ["a.mpe.xlsx", "lab.xlsx"]


def test_a_link_to_a_parent_folder_is_not_followed_for_ever(touch):
    touch("in/a.xlsx")
    try:
        Path("in/loop").symlink_to(Path("in").resolve())
    except OSError:
        pytest.skip("links cannot be made here")
    assert places("in") == ["a.xlsx"]


@pytest.mark.parametrize("pattern", ["empty", "*.xls"])
def test_a_folder_or_pattern_without_workbooks_is_refused(touch, pattern):
    touch("a.xlsx", "empty/notes.pdf")
    with pytest.raises(InputError, match="No workbook"):
        places("a.xlsx", pattern)
