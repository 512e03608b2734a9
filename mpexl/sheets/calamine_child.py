"""A script that reads an xls, xlsb or ods file from standard input, and writes its cells as JSON.

It runs in a process of its own, because calamine aborts when it cannot allocate a sheet's whole rectangle.
It imports nothing of mpexl, so that it starts quickly.
"""

import json
import sys
from contextlib import suppress
from io import BytesIO
from typing import Any

import python_calamine as calamine


def limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        for limit, value in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, size)):
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))


def read(data: bytes, max_cells: int) -> dict[str, Any]:
    workbook = calamine.CalamineWorkbook.from_filelike(BytesIO(data))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        top, left = sheet.start or (0, 0)
        rows = sheet.to_python(skip_empty_area=True)
        max_cells -= sum(len(values) - values.count("") for values in rows)
        if max_cells < 0:
            return {"refusal": "cells"}
        cells = [
            (row, column, value if isinstance(value, str | int | float) else {"date": str(value).replace(" ", "T", 1)})
            for row, values in enumerate(rows, top + 1)
            for column, value in enumerate(values, left + 1)
            if value != ""
        ]
        merges = [[index + 1 for index in (*first, *last)] for first, last in sheet.merged_cell_ranges or ()]
        hidden = about.visible != calamine.SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "cells": cells, "merges": merges, "hidden": hidden})
    return {"sheets": sheets}


def main() -> None:
    max_cells, max_memory = map(int, sys.argv[1:])
    limit_memory(max_memory)
    try:
        answer = read(sys.stdin.buffer.read(), max_cells)
    except calamine.PasswordError:
        answer = {"refusal": "password"}
    except calamine.CalamineError:
        answer = {"refusal": "damage"}
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    main()
