import pytest
from typer.testing import CliRunner

from mpexl.cli import app
from mpexl.errors import SettingsError
from mpexl.rules import catalogue
from tests.rules.test_own_rules import HOUSE, ROUTE


def rules(*arguments):
    """The output, with single spaces."""
    done = CliRunner().invoke(app, ["rules", *arguments], catch_exceptions=False)
    assert done.exit_code == 0
    return " ".join(done.output.split())


def test_the_list_has_every_rule_with_how_far_it_was_checked():
    shown = rules()
    assert all(f"{rule.id} {rule.title}" in shown for rule in catalogue().rules.values())
    assert "(superseded by ised-6) occupational: unchecked ised-sar: unchecked" in shown


@pytest.mark.parametrize("rule", catalogue().rules.values(), ids=lambda rule: rule.id)
def test_a_rule_in_full_has_every_clause_source_and_figure(rule):
    shown, tables = rules(rule.id), [*rule.limits.values(), *rule.local_limits.values()]
    for cited in filter(None, [*tables, *rule.routes, rule.sar]):
        assert f"{cited.clause} {cited.checked} ({cited.source})" in shown
    assert all(law.text in shown for table in tables for row in table.rows for law in (row.e, row.h, row.s) if law)


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        ("fcc,ised --frequency 824-849", "fcc general 824 0.5493 5.493 – – 47 CFR §1.1310(e)(1), Table 1 (ii) primary"),
        ("ised --frequency 2.4GHz", "ised-6 general 2400 0.5348 5.348"),
        ("eu --frequency 0.127", "eu general – – – 87 5"),
        ("japan --frequency 900", "occupational 900 3 30 – – MIC"),
        ("fcc --frequency 2450", "fcc-erp ERP 768 "),
        ("fcc --frequency 2450 --distance 5mm", "fcc-sar the higher of power and ERP 2.744 "),
        ("fcc-v06 --frequency 2450 --distance 5mm", "kdb-v06 power 9 "),
        ("--frequency 999999", "head and trunk: none."),
    ],
)
def test_the_limits_and_exemptions_at_a_frequency(arguments, line):
    assert line in rules(*arguments.split())


def test_a_users_rule_is_shown_as_plain_text(tmp_path):
    path = tmp_path / "house.toml"
    path.write_text((HOUSE + ROUTE).replace("House limits", r"[red]House\u001b[2J"))
    for arguments in ([], ["house"]):
        assert "[red]House [2J" in rules(*arguments, "--rules-file", str(path))
    assert "house general 800 0.2 2 " in rules("--frequency", "800", "--rules-file", str(path))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ncc", 'no rule "ncc". Choose from: fcc, '),
        ("--frequency high", "is no frequency"),
        ("--frequency 0", "is no frequency"),
        ("--frequency 2480-2402", "is no frequency"),
        ("--frequency 2450 --distance 5", "is no distance"),
        ("--distance 5mm", "needs a frequency"),
    ],
)
def test_a_wrong_call_says_what_to_give(arguments, message):
    with pytest.raises(SettingsError, match=message):
        rules(*arguments.split())
