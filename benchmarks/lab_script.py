"""The baseline: the script that a lab would write for its own fixed layout. Usage: lab_script.py FOLDER OUT"""

import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

HEADER_ROW = 5  # from 0


def annotate(path: Path, out: Path) -> None:
    modes = pd.read_excel(path, header=HEADER_ROW, engine="openpyxl").dropna(subset="Frequency (MHz)")
    mhz = modes["Frequency (MHz)"]
    eirp_mw = 10 ** ((modes["Tune-up power (dBm)"] + modes["Antenna gain (dBi)"]) / 10)
    added = pd.DataFrame({"Density": eirp_mw / (4 * np.pi * modes["Distance (cm)"] ** 2)})
    for rule, limit in {"FCC": np.minimum(mhz / 1500, 1), "ISED": 0.002619 * mhz**0.6834}.items():
        added[f"{rule} limit"] = limit
        added[f"{rule} ratio"] = added["Density"] / limit
        added[f"{rule} verdict"] = np.where(added[f"{rule} ratio"] <= 1, "PASS", "FAIL")

    workbook = openpyxl.load_workbook(path)
    sheet = workbook.worksheets[0]
    for row, values in enumerate([added.columns, *added.itertuples(index=False)], HEADER_ROW + 1):
        for column, value in enumerate(values, len(modes.columns) + 2):
            sheet.cell(row, column, value)
    workbook.save(out / path.name)


if __name__ == "__main__":
    folder, out = map(Path, sys.argv[1:])
    out.mkdir()
    for path in sorted(folder.glob("*.xlsx")):
        annotate(path, out)
