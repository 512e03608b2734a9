from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import mpexl


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def executor():
    """Spares a test the start of a worker process."""
    with ThreadPoolExecutor(1) as threads:
        yield threads


@pytest.fixture
def run(executor):
    return partial(mpexl.run, "in", "out", rules="fcc", executor=executor)
