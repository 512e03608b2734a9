import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from mpexl.cli.launchers import launcher, macos

AWKWARD = "R&D 100% ^a! [1] (无线) it's $HOME `x`"
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="It needs the shell of Windows")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Desktop entries are for Linux")


@pytest.fixture
def icons(tmp_path, monkeypatch):
    """The paths of this system's icons, in folders that stand in for the user's."""
    paths = [tmp_path / f"{AWKWARD} {number}" / path.name for number, path in enumerate(launcher().places())]
    for path in paths:
        path.parent.mkdir()
    monkeypatch.setattr(launcher(), "places", lambda: paths)
    return paths


def test_a_second_call_changes_nothing_and_remove_takes_all_away(mpexl, icons):
    for _ in range(2):
        status, out, _ = mpexl("shortcut")
        assert status == 0
        for icon in icons:
            assert f"Wrote {icon}" in out
            assert list(icon.parent.iterdir()) == [icon]

    assert mpexl("shortcut", "--remove")[1].splitlines() == [f"Removed {icon}" for icon in icons]
    assert not any(icon.exists() for icon in icons)
    assert mpexl("shortcut", "--remove")[:2] == (0, "There is no icon of mpexl's to remove.\n")


def test_a_file_of_the_users_is_neither_replaced_nor_removed(mpexl, icons):
    icons[-1].write_text("mine")

    status, _, errors = mpexl("shortcut")
    mpexl("shortcut", "--remove")

    assert status == 2
    assert f"{icons[-1]} exists, and is not mpexl's icon" in errors
    assert [icon.read_text() for icon in icons if icon.exists()] == ["mine"]


def test_a_new_installation_takes_the_icon_over(mpexl, icons, tmp_path):
    launcher().write(icons[0], str(tmp_path / "old" / "python.exe"))
    before = launcher().command(icons[0]), icons[0].is_file() and icons[0].read_bytes()

    assert mpexl("shortcut")[0] == 0
    assert (launcher().command(icons[0]), icons[0].is_file() and icons[0].read_bytes()) != before


def written_soon(path):
    """The text of a file that a program is about to write, which was started and not waited for."""
    deadline = time.monotonic() + 60
    while not (path.exists() and path.stat().st_size) and time.monotonic() < deadline:
        time.sleep(0.1)
    return path.read_text(encoding="utf-8")


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@on_linux
def test_the_desktop_is_the_one_that_the_user_has_set(mpexl, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.delenv("XDG_DESKTOP_DIR", raising=False)
    Path("user-dirs.dirs").write_text('XDG_DESKTOP_DIR="$HOME/桌面"\n', encoding="utf-8")

    mpexl("shortcut")

    assert os.access("桌面/mpexl.desktop", os.X_OK)


@on_linux
@pytest.mark.skipif(not shutil.which("gio"), reason="GLib's gio is not installed")
def test_glib_starts_the_entry_with_every_name_intact(icons, tmp_path):
    seen, dropped = tmp_path / "seen", [str(tmp_path / f"{AWKWARD}.xlsx"), str(tmp_path / "b.pdf")]
    python = script(tmp_path / f'{AWKWARD} "a=b" \\ %F' / "python", f'printf "%s\\n" "$@" > {shlex.quote(str(seen))}')
    terminals = tmp_path / "terminals"
    script(terminals / "xterm", 'shift; exec "$@"')
    (terminals / "sh").symlink_to("/bin/sh")
    launcher().write(icons[0], str(python))

    subprocess.run([shutil.which("gio"), "launch", icons[0], *dropped], env={"PATH": str(terminals)}, check=True)

    assert written_soon(seen).splitlines() == ["-P", "-m", "mpexl", "drop", *dropped]


@on_windows
def test_the_shell_starts_the_shortcut_with_every_name_intact(icons, tmp_path, monkeypatch):
    """A module that only notes its arguments stands in for mpexl, so that no window waits for a key."""
    seen, dropped = tmp_path / "seen", [str(tmp_path / f"{AWKWARD}.xlsx"), r"C:\a&b^c%d!.pdf"]
    note = f"import json, pathlib, sys; pathlib.Path({str(seen)!r}).write_text(json.dumps(sys.argv[1:]))"
    (tmp_path / "mpexl.py").write_text(note, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    launcher().write(icons[0], sys.executable)

    os.startfile(icons[0], arguments=subprocess.list2cmdline(dropped))

    assert json.loads(written_soon(seen)) == ["drop", *dropped]


def test_the_applescript_quotes_the_path_of_python_for_itself_and_for_the_shell(monkeypatch, tmp_path):
    calls, python = [], f'/Users/{AWKWARD} "a" \\/python'
    monkeypatch.setattr(subprocess, "run", lambda call, **_: calls.append(call))

    macos.write(tmp_path / "mpexl.app", python)

    literal = calls[0][-1].partition("set shellLine to ")[2].splitlines()[0]
    assert shlex.split(json.loads(literal)) == [python, "-P", "-m", "mpexl", "drop"]  # JSON has the same two escapes
