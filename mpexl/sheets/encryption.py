"""Workbooks that Excel has encrypted with its own fixed password, and which it therefore opens without asking."""

from io import BytesIO

from mpexl.sheets import limits
from mpexl.sheets.limits import RefusalError

# Excel uses it when a workbook's structure is protected but no password to open it is set ([MS-OFFCRYPTO] 2.3.4).
_DEFAULT_PASSWORD = "VelvetSweatshop"


def decrypt(data: bytes) -> bytes:
    """Give the xlsx or xls file inside an encrypted one. Any other password than Excel's own is a refusal."""
    import msoffcrypto  # few files need it, and it is slow to load

    plain = BytesIO()
    file = msoffcrypto.OfficeFile(BytesIO(data))
    try:
        file.load_key(password=_DEFAULT_PASSWORD)
        file.decrypt(plain)
    except msoffcrypto.exceptions.DecryptionError as error:
        raise RefusalError(limits.PROTECTED) from error
    return plain.getvalue()
