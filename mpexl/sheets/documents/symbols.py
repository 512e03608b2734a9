"""The characters that the fonts Symbol and Wingdings show in place of ordinary ones."""

import re

PRIVATE_PAGE = 0xF000  # where Windows puts the characters of such fonts

_PRIVATE_CHARACTERS = range(PRIVATE_PAGE + ord(" "), PRIVATE_PAGE + 0x100)
_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_GREEK = "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"
_SYMBOL = dict(zip(_LETTERS + "£³´¸»¹ÖåÕ¥·×®Þ@\\¢Ò", _GREEK + "≤≥×÷≈≠√ΣΠ∞•·→⇒≅∴′®", strict=True))
# Tall brackets are built of pieces, of which the top one stands for all.
_SYMBOL |= dict(zip("æöéù", "()[]", strict=True)) | dict.fromkeys("çè÷øêëúû", "")
_WINGDINGS = dict.fromkeys("¨opqr", "☐") | dict.fromkeys("ýx", "☒") | dict(zip("þüûn¡àè", "☑✓✗■○→→", strict=True))
_WINGDINGS_2 = dict.fromkeys("£*", "☐") | dict.fromkeys("QST", "☒") | dict(zip("RPO¢", "☑✓✗■", strict=True))


def shown_in(font: str, character: str) -> str:
    """Give what a character looks like in the font of that name."""
    code = ord(character)
    is_private = code in _PRIVATE_CHARACTERS
    plain = chr(code & 0xFF) if is_private else character
    name = re.sub(r"^[a-z]{6}\+|[\s-]", "", font.lower())  # a PDF puts six letters before a partial font's name
    if plain.isspace():
        return " "
    if name.startswith(("wingdings", "webdings")) and ord(plain) <= 0xFF:
        signs = _WINGDINGS_2 if name.startswith("wingdings2") else _WINGDINGS
        return signs.get(plain, "•")
    if is_private or (name.startswith("symbol") and plain in _LETTERS):
        return _SYMBOL.get(plain, plain)
    return character
