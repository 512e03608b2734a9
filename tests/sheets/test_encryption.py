"""Encrypted workbooks."""

from io import BytesIO

import pytest
from msoffcrypto.format.ooxml import OOXMLFile

from mpexl.errors import InputError
from tests.sheets.workbooks import annotate, lab_file, loaded, read


def encrypted(password):
    file = BytesIO()
    OOXMLFile(BytesIO(lab_file())).encrypt(password, file)
    return file.getvalue()


def test_a_workbook_that_excel_opens_without_asking_is_read_and_copied():
    assert loaded(annotate(encrypted("VelvetSweatshop")))["MPE"]["B2"].value == 18.5


def test_a_workbook_with_a_password_of_its_own_is_refused():
    with pytest.raises(InputError, match=r"lab\.xlsx is password-protected\. .*without the password"):
        read(encrypted("our own"))
