"""Small tables with one title line, so that the first mode is in row 3."""

FCC, ISED = "FCC 47 CFR 1.1310", "ISED RSS-102 Issue 6"
# 501.2 mW × 1.995 = 1000 mW, which is 0.1989 mW/cm² at 20 cm. The FCC's limit is 0.61 mW/cm², so the ratio is 0.3261.
LORA = {
    "Mode": "LoRa",
    "Frequency (MHz)": 915,
    "Tune-up power (dBm)": 27,
    "Antenna gain (dBi)": 3,
    "Distance (cm)": 20,
}
# 100 mW × 1.585 = 158.5 mW, which is 0.03153 mW/cm², against 1 mW/cm².
WLAN = LORA | {"Mode": "WLAN", "Frequency (MHz)": 2437, "Tune-up power (dBm)": 20, "Antenna gain (dBi)": 2}
# 7.943 mW at 5 mm.
BLE = {"Mode": "BLE", "Frequency (MHz)": 2480, "Tune-up power (dBm)": 9, "Antenna gain (dBi)": 0, "Distance (mm)": 5}
DENSITY, LIMIT, RATIO = "Power density (mW/cm²)", "Limit (mW/cm²)", "MPE ratio"


def table(*modes, title=FCC, below=()):
    """Give the rows of a sheet. Each mode is a dictionary of its cells by header."""
    return [[title], list(modes[0]), *(list(mode.values()) for mode in modes), [], [], *below]
