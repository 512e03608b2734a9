import pytest

from tests.workbooks import result_of


@pytest.fixture
def mismatches():
    """Give the `value_mismatch` findings of a sheet, by address."""

    def find(rows, **options):
        findings = result_of(rows, **options).findings
        return {each.cell.partition("!")[2]: each for each in findings if each.code == "value_mismatch"}

    return find
