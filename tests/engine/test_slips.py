"""A clerk's ordinary slips are pointed out, in words that lead to the cure."""

import pytest

from tests.support import company, entry, grant, in_part, ledger_with, part, plan, problems


def noticed(ledger, *entries):
    preview = ledger.record(entries, dry_run=True).notices
    assert ledger.record(entries).notices == preview
    assert all(item.message("zh") != item.message("en") for item in preview)
    return [item.code for item in preview]


def dividend(date, **fields):
    return entry("distribution", date, **{"per": 10, "cash": 2} | fields)


def aiming_at(**threshold):
    main = part()
    growth = {"metric": "sales", "growth_over": [2023], **threshold}
    main["schedules"]["standard"]["tranches"][0]["condition"] = {"any": [growth]}
    return plan(main, blackout={})


@pytest.mark.parametrize(
    ("date", "codes"), [("2024-06-14", []), ("2024-06-15", ["ex_date_closed"])]
)
def test_an_ex_date_on_a_saturday(date, codes):
    assert noticed(ledger_with(company()), dividend(date)) == codes


@pytest.mark.parametrize(
    ("second", "codes"),
    [
        (dividend("2024-06-28", per=1, cash="0.2"), ["distribution_alike"]),
        (dividend("2024-05-30"), []),
        (dividend("2024-06-17", cash=3), []),
        (dividend("2024-06-17", corrects="first"), []),
    ],
)
def test_the_same_distribution_within_a_fortnight(second, codes):
    assert noticed(ledger_with(company(), dividend("2024-06-14", ref="first")), second) == codes


@pytest.mark.parametrize(
    ("threshold", "count"),
    [
        ({"at_least": "299%"}, 0),
        ({"at_least": 3}, 1),
        ({"steps": [{"at_least": 10, "ratio": 1}]}, 1),
        ({"line": {"trigger": 8, "target": 10}}, 2),
    ],
)
def test_a_growth_target_without_its_percent_sign(threshold, count):
    codes = noticed(ledger_with(company()), *aiming_at(**threshold))
    assert codes == ["growth_target_high"] * count


@pytest.mark.parametrize(("sales", "codes"), [(110, []), (109, ["company_target_missed"])])
def test_a_check_says_when_the_company_fell_short(sales, codes):
    results = [
        entry("results", "2025-04-18", year=year, figures={"sales": figure})
        for year, figure in ((2023, 100), (2024, sales))
    ]
    ledger = ledger_with(company(), aiming_at(at_least="10%"), grant(), results)
    assert noticed(ledger, in_part("vesting_check", "2025-06-20", tranche=1)) == codes


def test_one_id_twice_in_a_roster_names_both_places():
    (found,) = problems(ledger_with(company(), plan()), grant(quantity=100), grant(quantity=200))
    assert found.code == "granted_twice_in_batch"
    assert {found.entry, found.details["other"]} == {1, 2}


def test_chinese_messages_name_types_and_instruments_in_chinese():
    ledger = ledger_with(company(), plan(), grant())
    (found,) = problems(ledger, in_part("repurchase", "2025-03-03"))
    assert found.message("zh") == "回购注销不适用于股票期权。"


def test_two_reasons_for_a_leaver_point_to_the_batch_reason(cli):
    cli("init")
    done = cli("add", "status_change", "--reason", "resigned", "--reason", "a typo")
    assert done.returncode == 1
    assert "--batch-reason" in done.stderr
