from decimal import Decimal

import pytest
import yaml

from tests.plans.examples import (
    FOLDER,
    Example,
    held,
    known_reasons,
    leaves,
    live,
    rated,
    total,
    whole,
    windows,
)
from tests.support import entry, findings, refused

ZM = Example("zhongmi", "ZM2024", "2024-06-28", "2024-12-09", "2025-01-10")
CONDITIONS_MET = entry("grant_conditions_met", "2024-12-09", plan=ZM.plan)
AWARD = [CONDITIONS_MET, ZM.award()]
PEERS = yaml.safe_load((FOLDER / "zhongmi" / "plan.yaml").read_bytes())[1]["peers"]
CHECKED, OPENS = "2026-11-27", "2027-01-11"
FIRST_PASSES = [rated(CHECKED, 2024, "优秀"), ZM.passes(CHECKED, 1)]
# 365 days after registration, 16.65 × 1.015 = 16.89975 is paid as 16.90. The market is at 12.
A_YEAR_ON, AT_PRICE, WITH_INTEREST, AT_MARKET = "2026-01-10", 166_500, 169_000, 120_000


def year_of(year=2024, profit=14_500, roe="13.8%", main=90, growth=("0%", 0), returns=("0%", 0)):
    """Results over a base of 10,000. A benchmark is the industry's mean, and the lowest peer.

    The 26 peers stand a point apart, so their 75th percentile is 18.75 points above the lowest.
    """
    day = f"{year + 1}-04-25"
    stated = {2021: 7000, 2022: 11_000, 2023: 12_000, year: profit}
    entries = [rated(day, year, "良好")]
    for each, amount in stated.items():
        figures = {"net_profit_deducted": amount - 50, "share_based_payment": 50, "roe": roe}
        figures |= {"main_revenue": main, "revenue": 100}
        entries.append(entry("results", day, year=each, figures=figures))
    for name, (mean, lowest) in {"profit_growth": growth, "roe": returns}.items():
        peers = {code: f"{Decimal(lowest) + rank}%" for rank, code in enumerate(PEERS)}
        where = {"year": year, "benchmark": name}
        entries.append(entry("peer_results", day, **where, industry_mean=mean, peers=peers))
    return entries


def passes(*entries, year=2024):
    day = f"{year + 1}-04-28"
    return held(ZM.ledger(AWARD, *entries, ZM.check(day, year - 2023)), day).vested > 0


def test_the_history_gives_the_published_grant():
    rows = whole("zhongmi").position(as_of="2025-01-10").rows
    assert (len(rows), total(rows, "granted")) == (227, 4_603_000)
    facts = {(str(row.granted_on), str(row.registered_on), row.price) for row in rows}
    assert facts == {("2024-12-09", "2025-01-10", Decimal("15.65"))}
    assert total(rows, "paid_in") == 72_036_950  # 4,603,000 × 15.65


def test_the_voided_resignation_takes_nothing():
    kept, left = (
        whole("zhongmi").position(p, as_of="2025-06-30").rows[0] for p in ("E225", "E226")
    )
    assert (kept.lapsed, left.unvested) == (0, 0)


def test_windows_start_two_years_after_registration():
    assert windows(held(ZM.ledger(AWARD), "2025-01-10")) == [
        ("2027-01-11", "2028-01-07", 3300),
        ("2028-01-10", "2029-01-09", 3300),
        ("2029-01-10", "2030-01-09", 3400),
    ]


def test_the_sixty_days_run_from_the_grant_conditions():
    ledger = ZM.ledger(CONDITIONS_MET, ZM.grant())  # 22 days of December, 31 and 7
    assert refused(ledger, ZM.entry("registration", "2025-02-08")) == ["grant_deadline"]
    assert ledger.record(ZM.entry("registration", "2025-02-07")).recorded == 1


@pytest.mark.parametrize(
    ("year", "profit", "roe", "lower_roe"),
    [
        (2024, 12_500, "12.80%", "12.79%"),
        (2025, 13_500, "13.30%", "13.29%"),
        (2026, 14_500, "13.80%", "13.79%"),
    ],
)
def test_growth_return_and_main_business_must_all_reach_their_targets(year, profit, roe, lower_roe):
    assert passes(year_of(year, profit, roe), year=year)
    assert not passes(year_of(year, profit - 1, roe), year=year)
    assert not passes(year_of(year, profit, lower_roe), year=year)
    assert not passes(year_of(year, profit, roe, main="89.99"), year=year)


@pytest.mark.parametrize(
    ("benchmarks", "passed"),
    [
        # Growth is 45%, and the return on equity 13.8%.
        ({"growth": ("45%", 99)}, True),
        ({"growth": ("45.01%", "26.25")}, True),
        ({"growth": ("45.01%", "26.26")}, False),
        ({"returns": ("13.8%", 99)}, True),
        ({"returns": ("13.81%", "-4.95")}, True),
        ({"returns": ("13.81%", "-4.94")}, False),
    ],
)
def test_either_the_industry_mean_or_the_peers_percentile_will_do(benchmarks, passed):
    assert passes(year_of(**benchmarks)) is passed


def test_striking_out_the_best_peer_lowers_the_percentile():
    results = year_of(growth=("50%", 27))  # 27 + 18.75 among 26 peers, and 27 + 18 among 25
    assert not passes(results)
    assert passes(results, entry("peer_change", "2025-04-25", plan=ZM.plan, remove=PEERS[-1:]))


@pytest.mark.parametrize(("market", "paid"), [(12, "3960"), (30, "5494.50")])
def test_a_lower_rating_is_repurchased_at_the_lower_of_price_and_market(market, paid):
    ledger = ZM.ledger(AWARD, rated("2025-04-25", 2024, "达标"), ZM.passes("2025-04-28", 1))
    assert ZM.repurchased(ledger, A_YEAR_ON, market_price=market) == Decimal(paid)  # 330 shares


def test_a_missed_target_is_repurchased_at_the_lower_of_price_and_market():
    ledger = ZM.ledger(AWARD, year_of(profit=10_000), ZM.check("2025-04-28", 1))
    assert ZM.repurchased(ledger, A_YEAR_ON, market_price=12) == 39_600  # 3,300 shares


NO_FAULT = ("laid_off", "retired", "died_on_duty", "died_off_duty", "incapacitated")
LEAVERS = {
    **dict.fromkeys(("transferred", "retired_rehired"), 0),
    **dict.fromkeys(("became_supervisor", "subsidiary_left", *NO_FAULT), WITH_INTEREST),
    **dict.fromkeys(
        ("resigned", "contract_ended", "incompetent", "disqualified", "misconduct"), AT_MARKET
    ),
}


@pytest.mark.parametrize("reason", LEAVERS)
def test_each_leaver_is_paid_what_the_plan_says(reason):
    ledger = ZM.ledger(AWARD, leaves("2025-12-01", reason))
    assert ZM.repurchased(ledger, A_YEAR_ON, market_price=12) == LEAVERS[reason]


def test_the_plan_has_no_other_leavers():
    assert known_reasons(ZM.ledger(AWARD), A_YEAR_ON) == {*LEAVERS, "other"}


@pytest.mark.parametrize("reason", NO_FAULT)
def test_a_blameless_leaver_has_183_days_to_release_an_open_tranche(reason):
    ledger = ZM.ledger(AWARD, FIRST_PASSES, leaves("2027-03-01", reason))
    # 1 March is the first day, so the 183rd is 30 August: 31 + 30 + 31 + 30 + 31 + 30.
    assert [live(held(ledger, day)) for day in ("2027-08-30", "2027-08-31")] == [3300, 0]


@pytest.mark.parametrize(("day", "kept"), [("2027-01-10", 0), (OPENS, 3300)])
def test_there_is_no_grace_before_the_window_opens(day, kept):
    assert live(held(ZM.ledger(AWARD, FIRST_PASSES, leaves(day, "retired")), day)) == kept


def test_the_board_may_confirm_an_open_tranche_after_the_person_has_left():
    ledger = ZM.ledger(AWARD, rated(CHECKED, 2024, "优秀"), leaves("2027-03-01", "retired"))
    assert held(ledger, "2027-03-01").unvested == 3300
    ledger.record(ZM.passes("2027-04-01", 1))
    assert [held(ledger, day).vested for day in ("2027-08-30", "2027-08-31")] == [3300, 0]


def test_misconduct_after_a_release_calls_for_a_clawback():
    released = ZM.entry("release", OPENS, tranche=1)
    ledger = ZM.ledger(AWARD, FIRST_PASSES, released, leaves("2027-03-01", "misconduct"))
    assert findings(ledger, "2027-03-01") == ["clawback_not_claimed"]


@pytest.mark.parametrize(
    ("reason", "paid"), [("company_barred", AT_PRICE), ("false_disclosure", AT_MARKET)]
)
def test_a_terminations_reason_picks_the_price(reason, paid):
    ledger = ZM.ledger(AWARD, entry("termination", "2025-12-01", plan=ZM.plan, reason=reason))
    assert ZM.repurchased(ledger, A_YEAR_ON, market_price=12) == paid


def test_a_fifth_of_an_officers_grant_is_held_until_the_term_has_ended_and_been_audited():
    entries = [CONDITIONS_MET, ZM.award(roles=["officer"], term_ends="2029-06-30")]
    for tranche in (1, 2, 3):
        day = f"{2026 + tranche}-02-15"
        entries += [rated(day, 2023 + tranche, "优秀"), ZM.passes(day, tranche)]
        entries.append(ZM.entry("release", day, tranche=tranche))
    ledger = ZM.ledger(entries)
    ledger.record(entry("participant", "2029-08-20", participant="E1", term_audited="2029-08-20"))
    days = ("2029-06-30", "2029-08-19", "2029-08-20")
    reports = [ledger.report("saleable", as_of=day) for day in days]
    assert [report.rows[0].term_held for report in reports] == [2000, 2000, 0]


@pytest.mark.parametrize("role", ["outside_director", "foreigner", "controller"])
def test_outsiders_may_not_take_part(role):
    assert refused(ZM.ledger(CONDITIONS_MET), ZM.grant(roles=[role])) == ["role_excluded"]


def test_those_at_fault_get_no_more_than_the_rest():
    ending = entry("termination", "2025-12-01", plan=ZM.plan, reason="false_disclosure")
    ledger = ZM.ledger(AWARD, ending | {"at_fault": ["E1"]})
    assert ZM.repurchased(ledger, A_YEAR_ON, market_price=12) == AT_MARKET
