import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import mpexl
from mpexl.batch import dispatch
from tests.batch import mishaps
from tests.batch.archive import FLIPS, LOUD, PAIR, QUIET, fill, verdicts, visible
from tests.workbooks import HEADER

ROOT = Path(__file__).parents[2]


def contents(folder):
    return {name: Path(folder, name).read_bytes() for name in visible(folder)}


def test_a_file_that_kills_or_hangs_its_worker_is_an_error_and_the_rest_finish(monkeypatch):
    fill(a=QUIET, dies=QUIET, hangs=QUIET, z=LOUD)
    monkeypatch.setattr(dispatch, "work", mishaps.work)
    monkeypatch.setattr(dispatch, "seconds_allowed", lambda chunk: 1 if chunk[0].path.stem == "hangs" else 600)

    results = mpexl.run("in", "out", jobs=1)

    assert verdicts(results) == {"a": "pass", "dies": "error", "hangs": "error", "z": "fail"}
    _, died, hung, _ = results.products.conclusion
    assert "dies.xlsx crashed the process" in died
    assert "hangs.xlsx was not done after" in hung
    assert visible() == ["a.mpe.xlsx", "summary.xlsx", "z.mpe.xlsx"]


def test_the_output_is_the_same_for_any_number_of_jobs(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    fill(flips=FLIPS, pair=PAIR, **{f"p{dbm}": [HEADER, ["WLAN", 2450, 3, dbm, 20]] for dbm in range(26, 36)})
    Path("in/broken.xlsx").write_bytes(b"PK\x03\x04")

    alone = mpexl.run("in", "out", jobs=1, csv=True)
    Path("out").rename("alone")
    together = mpexl.run("in", "out", jobs=2, csv=True)

    assert together.to_json() == alone.to_json()
    assert len(visible()) == 12 + 5
    assert contents("out") == contents("alone")


def test_an_executor_that_is_broken_gives_errors_and_no_pass():
    fill(a=QUIET, b=QUIET)
    executor = ThreadPoolExecutor(1)
    executor.shutdown()

    assert verdicts(mpexl.check("in", executor=executor)) == {"a": "error", "b": "error"}


def test_a_dask_cluster_does_the_work_and_sees_a_changed_file(run):
    distributed = pytest.importorskip("distributed")
    fill(a=QUIET, b=LOUD)
    cluster = distributed.LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, distributed.Client(cluster) as client:
        before = run(executor=client.get_executor())
        fill(a=LOUD)
        after = run(executor=client.get_executor())

    assert verdicts(before) == {"a": "pass", "b": "fail"}
    assert verdicts(after) == {"a": "fail", "b": "fail"}
    assert visible() == ["a.mpe.xlsx", "b.mpe.xlsx", "summary.xlsx"]


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("It did not happen.")


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="It sends signals, and watches the worker in /proc")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_run_that_is_cut_off_leaves_nothing_old_looking_current_and_can_be_resumed(run, name, status):
    fill(a=QUIET, hangs=QUIET, z=FLIPS)
    run()
    command = [sys.executable, "-m", "tests.batch.mishaps", "run", "in", "-o", "out", "--rules", "ised", "--jobs", "1"]
    with subprocess.Popen(
        command,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a job in the background ignores it
    ) as process:
        try:
            wait_for(lambda: Path("hanging").exists() and not Path("out/a.mpe (outdated).xlsx").exists())
        finally:
            process.send_signal(getattr(signal, name))
        assert b"Traceback" not in process.communicate()[1]

    assert process.returncode == status
    wait_for(lambda: has_ended(Path("hanging").read_text()))
    assert visible() == ["a.mpe.xlsx", "hangs.mpe (outdated).xlsx", "summary (outdated).xlsx", "z.mpe (outdated).xlsx"]

    finished = Path("out/a.mpe.xlsx").stat().st_ino
    assert verdicts(run(rules="ised")) == {"a": "pass", "hangs": "pass", "z": "fail"}
    assert visible() == ["a.mpe.xlsx", "hangs.mpe.xlsx", "summary.xlsx", "z.mpe.xlsx"]
    assert Path("out/a.mpe.xlsx").stat().st_ino == finished
