"""Edits as a person makes them in LibreOffice, which moves formulas, names and our markers along."""

import subprocess
from pathlib import Path
from xml.sax.saxutils import escape

from tests.libreoffice import SOFFICE

_MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Function Setting(name, value)
    Dim one As New com.sun.star.beans.PropertyValue
    one.Name = name : one.Value = value : Setting = one
End Function

Sub SortRows(area)
    Dim by As New com.sun.star.table.TableSortField
    by.IsAscending = True
    area.sort(Array(Setting("SortFields", Array(by)), Setting("ContainsHeader", False)))
End Sub

Sub Main
{}
End Sub
</script:module>"""
_EDIT = """
book = StarDesktop.loadComponentFromURL("{source}", "_blank", 0, Array(Setting("Hidden", True)))
sheet = book.Sheets.getByIndex(0)
{statements}
book.calculateAll()
book.storeToURL("{target}", Array(Setting("FilterName", "Calc MS Excel 2007 XML")))
book.close(True)
"""


def type_in(cell, content, sheet="sheet"):
    text = str(content).replace('"', '""')
    return f'{sheet}.getCellRangeByName("{cell}").setFormula("{text}")'


def edit_all(source, edits, folder):
    """`edits` are lists of Basic statements on `book` and its first `sheet`, by name. Gives the copies by name."""
    copies = {name: Path(folder, f"{name}.mpe.xlsx") for name in edits}
    script = "".join(
        _EDIT.format(source=source.as_uri(), statements="\n".join(statements), target=copies[name].as_uri())
        for name, statements in edits.items()
    )
    profile = Path(folder, "profile")
    command = [SOFFICE, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    subprocess.run([*command, "--terminate_after_init"], check=True, capture_output=True, timeout=300)
    (profile / "user/basic/Standard/Module1.xba").write_text(_MODULE.format(escape(script)), encoding="utf-8")
    subprocess.run([*command, "macro:///Standard.Module1.Main"], check=True, capture_output=True, timeout=300)
    return copies
