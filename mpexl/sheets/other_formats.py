"""xls, xlsb and ods files, read by calamine in a child process."""

import json
import math
import subprocess
import sys
from pathlib import Path
from typing import Any

from mpexl.sheets import limits
from mpexl.sheets.grid import Area, Cell, Origin, Sheet
from mpexl.sheets.limits import RefusalError

TIME_LIMIT_SECONDS = 30
MEMORY_LIMIT_BYTES = 900 * limits.MEGABYTE

_CHILD = Path(__file__).with_name("calamine_child.py")
# calamine does not say which of the two it is.
_GAVE_UP = "is damaged, or has cells too far apart to be read in this format. Open it in Excel and save it as .xlsx."
_REFUSALS = {"cells": limits.TOO_MANY_CELLS, "password": limits.PROTECTED, "damage": _GAVE_UP}


def read_other_format(data: bytes) -> list[Sheet]:
    # -P keeps the script's folder, whose modules could shadow the standard library's, off the import path.
    command = [sys.executable, "-P", str(_CHILD), str(limits.MAX_FILLED_CELLS), str(MEMORY_LIMIT_BYTES)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=TIME_LIMIT_SECONDS, check=True)
    except subprocess.SubprocessError as error:
        raise RefusalError(_GAVE_UP) from error
    answer = json.loads(done.stdout)
    if "refusal" in answer:
        raise RefusalError(_REFUSALS[answer["refusal"]])
    return [
        Sheet(
            sheet["name"],
            cells={(row, column): _cell(value) for row, column, value in sheet["cells"]},
            merges=[Area(*corners) for corners in sheet["merges"]],
            hidden=sheet["hidden"],
        )
        for sheet in answer["sheets"]
    ]


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        return Cell(value["date"], origin=Origin.DATE)
    if isinstance(value, bool | str):
        return Cell(value)
    return Cell(float(value)) if math.isfinite(value) else Cell("#NUM!", origin=Origin.ERROR)
