import errno
from pathlib import Path

import pytest

import mpexl
from mpexl import pipeline
from mpexl.batch import output_folder
from tests.batch.archive import FLIPS, LOUD, QUIET, fill, listing, verdicts, visible


@pytest.fixture
def worked_on(monkeypatch):
    """Gives the names of the files that were worked on since it was last asked."""
    names, process = [], pipeline.process

    def noting(jobs):
        names.extend(job.path.stem for job in jobs)
        return process(jobs)

    def take():
        taken, names[:] = sorted(names), []
        return taken

    monkeypatch.setattr(pipeline, "process", noting)
    return take


def hold_open(monkeypatch, name):
    """As Excel does on Windows, where an open file can be neither renamed nor replaced."""

    def guarded(move):
        def attempt(source, target):
            if name in (source.name, Path(target).name):
                raise PermissionError(errno.EACCES, "Permission denied")
            return move(source, target)

        return attempt

    for method in ("rename", "replace"):
        monkeypatch.setattr(Path, method, guarded(getattr(Path, method)))


def test_the_tree_is_mirrored_and_the_inputs_stay_as_they_are(run):
    fill("in/2023", gerät=QUIET)
    fill("in/无线", gerät=LOUD)
    before = Path("in/2023/gerät.xlsx").read_bytes()

    assert list(run().products.verdict) == ["pass", "fail"]
    assert visible() == ["2023/gerät.mpe.xlsx", "summary.xlsx", "无线/gerät.mpe.xlsx"]
    assert Path("in/2023/gerät.xlsx").read_bytes() == before


def test_a_rerun_does_only_what_has_changed(run, worked_on):
    fill(a=QUIET, b=QUIET)
    first = run()
    assert worked_on() == ["a", "b"]

    assert run().to_json() == first.to_json()
    assert worked_on() == []

    fill(b=LOUD)
    assert verdicts(run()) == {"a": "pass", "b": "fail"}
    assert worked_on() == ["b"]
    assert [row["Verdict"] for row in listing("Products")] == ["FAIL", "PASS"]

    Path("out/a.mpe.xlsx").unlink()
    run()
    assert worked_on() == ["a"]
    assert visible() == ["a.mpe.xlsx", "b.mpe.xlsx", "summary.xlsx"]


@pytest.mark.parametrize("change", [{"force": True}, {"rules": "ised"}, {"distance": 25}, {"baseline": "ised-4"}])
def test_other_options_or_force_skip_nothing(run, worked_on, change):
    fill(a=QUIET)
    run()
    run(**change)
    assert worked_on() == ["a", "a"]


def test_another_version_skips_nothing(run, worked_on, monkeypatch):
    fill(a=QUIET)
    run()
    monkeypatch.setattr(output_folder, "_program", lambda: "a later one")
    run()
    assert worked_on() == ["a", "a"]


def test_a_damaged_ledger_costs_only_the_work(run, worked_on):
    fill(a=LOUD)
    run()
    for receipt in Path("out/.mpexl").glob("*.json"):
        receipt.write_bytes(receipt.read_bytes()[:40])

    assert run().verdict == "fail"
    assert worked_on() == ["a", "a"]


def test_a_copy_that_the_user_changed_is_kept(run):
    fill(a=QUIET)
    run()
    Path("out/a.mpe.xlsx").write_bytes(b"the user's work")

    (notice,) = run().notices

    assert "a.mpe (outdated).xlsx" in notice
    assert Path("out/a.mpe (outdated).xlsx").read_bytes() == b"the user's work"
    assert visible() == ["a.mpe (outdated).xlsx", "a.mpe.xlsx", "summary.xlsx"]


def test_the_copy_of_a_file_that_can_no_longer_be_read_is_named_outdated(run):
    fill(a=QUIET)
    run()
    Path("in/a.xlsx").write_bytes(b"%PDF")

    assert run().verdict == "error"
    assert visible() == ["a.mpe (outdated).xlsx", "summary.xlsx"]


def test_old_csv_tables_do_not_stand_beside_a_newer_summary(run):
    fill(a=FLIPS)
    run(csv=True)
    run(rules="ised")

    assert [name for name in visible() if "outdated" not in name] == ["a.mpe.xlsx", "summary.xlsx"]


def test_a_folder_that_cannot_be_written_is_refused_before_any_work(run, worked_on):
    fill(a=QUIET)
    Path("out").write_text("a file")

    with pytest.raises(mpexl.OutputError, match=r"^out cannot be written"):
        run()
    assert worked_on() == []


def test_a_copy_that_is_open_in_excel_is_an_error_and_the_rest_finish(run, monkeypatch):
    fill(a=QUIET, b=QUIET)
    run()
    with monkeypatch.context() as patch:
        hold_open(patch, "a.mpe.xlsx")
        results = run(rules="ised")

    assert verdicts(results) == {"a": "error", "b": "pass"}
    assert "open in Excel" in listing("Errors")[0]["Why, and what to do"]
    assert verdicts(run(rules="ised")) == {"a": "pass", "b": "pass"}
    assert [row["Verdict"] for row in listing("Products")] == ["PASS", "PASS"]


def test_a_summary_that_is_open_in_excel_costs_no_work(run, worked_on, monkeypatch):
    fill(a=FLIPS)
    run()
    with monkeypatch.context() as patch:
        hold_open(patch, "summary.xlsx")
        with pytest.raises(mpexl.OutputError, match=r"summary\.xlsx is out of date"):
            run(rules="ised")
    worked_on()

    run(rules="ised")
    assert worked_on() == []
    assert listing("Products")[0]["Verdict"] == "FAIL"


def test_a_full_disk_leaves_no_half_written_file(run):
    resource = pytest.importorskip("resource")
    fill(a=QUIET, b=QUIET)
    run()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (3000, limits[1]))  # every write stops partway
    try:
        with pytest.raises(mpexl.OutputError, match=r"summary\.xlsx cannot be written"):
            run(rules="ised")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    assert visible() == ["a.mpe (outdated).xlsx", "b.mpe (outdated).xlsx", "summary (outdated).xlsx"]
    assert not Path("out/.mpexl/staging").exists()


def test_an_output_never_replaces_an_input(executor):
    fill(**{"a.mpe": QUIET})
    before = Path("in/a.mpe.xlsx").read_bytes()

    results = mpexl.run("in/a.mpe.xlsx", "in", executor=executor)

    assert "is an input" in results.products.conclusion[0]
    assert Path("in/a.mpe.xlsx").read_bytes() == before
