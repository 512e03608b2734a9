import json
from pathlib import Path

from tests.workbooks import HEADER, save

FINNISH = [["Tila", "Taajuus", "Teho", "Vahvistus", "Etäisyys"], ["Linkki", 2412, 100, 3, 20]]
MEANINGS = ["Mode", "Frequency (MHz)", "Power (mW)", "Gain (dBi)", "Distance (cm)"]


def words(text):
    return " ".join(text.split())


def test_it_shows_each_label_note_and_mode(mpexl):
    rows = [[*HEADER, "[bold]Zork"], ["BLE", 2402, 1.5, "3±1", 20, 7], ["LoRa", 915, 2, 20, 20, 9]]
    save(Path("lab.xlsx"), [*rows, [], ["BLE and LoRa can transmit simultaneously."]])
    status, out, _ = mpexl("inspect", "lab.xlsx")

    assert status == 0
    assert "MPE!D1 Tune-up power (dBm) Power, tune-up (dBm)" in words(out)
    assert "MPE!F1 [bold]Zork not understood" in words(out)
    assert "MPE!A2 BLE 2402 4 1.5 0 100 20" in words(out)
    assert "Together: BLE + LoRa." in words(out)


def test_a_sheet_in_an_unknown_language_is_read_through_an_edited_draft(mpexl):
    save(Path("lab.xlsx"), FINNISH)
    assert mpexl("check", "lab.xlsx")[0] == 2
    mpexl("inspect", "lab.xlsx", "--write-profile", "lab.toml")

    text = Path("lab.toml").read_text(encoding="utf-8")
    for label, meaning in zip(FINNISH[0], MEANINGS, strict=True):
        text = text.replace(f'# "{label}" = ""', f'"{label}" = "{meaning}"')
    Path("lab.toml").write_text(text, encoding="utf-8")
    status, out, _ = mpexl("check", "lab.xlsx", "--profile", "lab.toml", "--json")

    (mode,) = json.loads(out)["workbooks"][0]["products"][0]["modes"]
    assert (status, mode["name"], round(mode["eirp_mw"], 1)) == (0, "Linkki", 199.5)


def test_a_draft_changes_nothing_even_with_its_meanings_switched_on(mpexl):
    save(Path("lab.xlsx"), [[*HEADER, "S at 20 cm (W/m2)"], ["BLE", 2402, 2, 18, 20, 0.199]])
    mpexl("inspect", "lab.xlsx", "--write-profile", "lab.toml")
    head, _, rest = Path("lab.toml").read_text(encoding="utf-8").partition("# Understood like this:")
    Path("on.toml").write_text(head + rest.replace('\n# "', '\n"'), encoding="utf-8")

    plain = mpexl("check", "lab.xlsx", "--json")
    assert mpexl("check", "lab.xlsx", "--json", "--profile", "lab.toml") == plain
    assert mpexl("check", "lab.xlsx", "--json", "--profile", "on.toml") == plain


def test_an_existing_profile_is_not_replaced(mpexl):
    save(Path("lab.xlsx"), FINNISH)
    Path("lab.toml").write_text("mine")
    status, _, errors = mpexl("inspect", "lab.xlsx", "--write-profile", "lab.toml")

    assert (status, Path("lab.toml").read_text()) == (2, "mine")
    assert "exists already" in errors
