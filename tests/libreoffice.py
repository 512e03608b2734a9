"""LibreOffice as an independent spreadsheet program."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice (soffice) is not installed")


def convert_all(paths, to, folder):
    """Open each file and save it in `folder` as `to`, such as "xlsx" or "ods"."""
    with tempfile.TemporaryDirectory() as profile:
        # A profile of its own lets several copies run at once.
        own_profile = f"-env:UserInstallation={Path(profile).as_uri()}"
        command = [SOFFICE, own_profile, "--headless", "--convert-to", to, "--outdir", folder, *paths]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [Path(folder) / f"{Path(path).stem}.{to}" for path in paths]


def convert(path, to, folder):
    return convert_all([path], to, folder)[0]
