import sys

import pytest

from mpexl.cli import main


@pytest.fixture
def mpexl(tmp_path, monkeypatch, capsys):
    """Runs in `tmp_path`. Gives the exit status, and both outputs with their spacing evened out."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mpexl.batch.tuning.tune_process", lambda: None)  # this process is not ours alone

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["mpexl", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *(" ".join(text.split()) for text in capsys.readouterr())

    return call
