import sys

import pytest

from mpexl.cli import main


@pytest.fixture
def mpexl(tmp_path, monkeypatch, capsys):
    """Gives the exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mpexl.batch.tuning.tune_process", lambda: None)  # this process is not ours alone

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["mpexl", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call
