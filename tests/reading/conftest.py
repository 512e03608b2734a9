"""The fixture that the tests of reading share."""

import math

import pytest

from tests.workbooks import modes_of, result_of


@pytest.fixture
def reads():
    """Asserts a sheet's modes, each as (EIRP in dBm, lowest MHz, distance in cm), and that the audit is quiet."""

    def check(rows, expected, merges=(), verdict="pass", **options):
        result = result_of(rows, merges, **{"rules": "fcc", **options})
        found = [
            (mode.eirp_mw and round(10 * math.log10(mode.eirp_mw), 2), mode.f_low_mhz, mode.distance_cm)
            for mode in modes_of(result)
        ]
        messages = [f"{finding.cell}: {finding.message}" for finding in result.findings]
        assert found == [pytest.approx(mode, abs=0.011) for mode in expected], messages
        assert result.verdict == verdict, messages
        alarms = [f for f in result.findings if f.code in ("value_mismatch", "claim_contradicted", "not_understood")]
        assert not alarms, messages
        return result

    return check
