"""Company conditions on both sides of their thresholds, and their evidence."""

from fractions import Fraction

import pytest

from tests.engine.cases import CLOSES, OPENS, check, finding, held, results, shown, single, states
from tests.support import award, entry, findings, refused


def profit_test(**fields):
    return {"metric": "profit"} | fields


EARLIER = [results(2022, profit=100), results(2023, profit=140), results(revenue=1000, cost=10)]
STEPS = [{"at_least": 200, "ratio": 1}, {"at_least": 150, "ratio": "80%"}]
THREE = [profit_test(at_least=100), profit_test(at_least=200), profit_test(at_least=300)]
LINE = {"trigger": 160, "target": 200}


def assessed(condition, profit, *entries, **settings):
    return held(
        EARLIER, results(profit=profit), *entries, main=single(condition=condition), **settings
    )


@pytest.mark.parametrize(
    ("condition", "vested_by_profit"),
    [
        (profit_test(at_least=150), {"149.99": 0, 150: 10_000}),
        (profit_test(at_most=150), {"150.01": 0, 150: 10_000}),
        (profit_test(growth_over=[2023], at_least="15%"), {"160.99": 0, 161: 10_000}),
        (
            profit_test(growth_over=[2022, 2023], at_least="25%"),
            {"149.99": 0, 150: 10_000},
        ),  # over 120
        (profit_test(compound_growth_over=2022, at_least="10%"), {"120.99": 0, 121: 10_000}),
        (profit_test(compound_growth_over=2022, at_most="-100%"), {1: 0, -5: 10_000}),
        (profit_test(sum_of=[2023, 2024], at_least=300), {159: 0, 160: 10_000}),
        (profit_test(mean_of=[2023, 2024], at_least=150), {159: 0, 160: 10_000}),
        (profit_test(divided_by="revenue", at_least="15%"), {149: 0, 150: 10_000}),
        (profit_test(add_back=["cost"], at_least=150), {139: 0, 140: 10_000}),
        (
            profit_test(growth_over=[2022], round_percent=2, at_least="15%"),
            {"114.994": 0, "114.995": 10_000},
        ),
        (profit_test(steps=STEPS), {149: 0, 150: 8000, 199: 8000, 200: 10_000}),
        (profit_test(line=LINE), {159: 0, 160: 8000, 190: 9500, 250: 10_000}),
        (
            profit_test(line=LINE | {"at_trigger": "50%"}),
            {159: 0, 160: 5000, 190: 8750, 200: 10_000},
        ),
        ({"all": [profit_test(steps=STEPS), profit_test(line=LINE)]}, {155: 0, 190: 8000}),
        ({"any": [profit_test(steps=STEPS), profit_test(line=LINE)]}, {155: 8000, 190: 9500}),
        ({"count_of": THREE, "at_least": 2}, {199: 0, 200: 10_000}),
    ],
)
def test_a_condition_vests_by_its_threshold(condition, vested_by_profit):
    for profit, vested in vested_by_profit.items():
        ledger = assessed(condition, profit, check())
        assert shown(ledger, OPENS, "vested", "lapsed") == f"{vested} {10_000 - vested}"
        assert findings(ledger, OPENS) == []


PEERS = entry(
    "peer_results",
    "2025-04-18",
    year=2024,
    benchmark="profit",
    industry_mean=25,
    peers={"a": 10, "b": 20, "c": 30, "d": 80},
)
STRUCK = entry("peer_change", "2025-05-06", plan="P", remove=["d"])


@pytest.mark.parametrize(
    ("condition", "changes", "threshold"),
    [
        (profit_test(industry_mean=True), [], 25),
        (profit_test(peer_percentile="75%"), [], Fraction("42.5")),  # 30 + 0.25 × 50
        (profit_test(peer_percentile="75%"), [STRUCK], 25),  # 20 + 0.5 × 10
        (profit_test(peer_percentile="75%"), [STRUCK | {"year": 2025}], Fraction("42.5")),
    ],
)
def test_a_comparison_with_others_is_inclusive(condition, changes, threshold):
    for profit, vested in ((threshold, 10_000), (threshold - Fraction(1, 100), 0)):
        ledger = assessed(condition, profit, PEERS, changes, check(), peers=list("abcd"))
        assert award(ledger, OPENS).vested == vested


@pytest.mark.parametrize(
    ("condition", "peers", "codes"),
    [
        (
            {"any": [profit_test(at_least=6), profit_test(metric="roe", at_least=1)]},
            [],
            ["missing_figure"],
        ),
        (profit_test(industry_mean=True), [], ["missing_industry_mean"]),
        (profit_test(peer_percentile="75%"), [], ["no_peers"]),
        (profit_test(peer_percentile="75%"), ["a"], ["missing_peers"]),
    ],
)
def test_a_check_lists_all_that_it_lacks(condition, peers, codes):
    ledger = assessed(condition, 5, peers=peers, ratings={"A": 1})
    assert refused(ledger, check()) == [*codes, "missing_rating"]


@pytest.mark.parametrize("base", [0, -1])
def test_growth_over_no_profit_needs_the_boards_ratio(base):
    ledger = assessed(profit_test(growth_over=[2021], at_least=0), 5, results(2021, profit=base))
    assert refused(ledger, check()) == ["base_not_positive"]
    ledger.record(check(company_ratio="70%"))
    assert award(ledger, OPENS).vested == 7000
    assert [row.test for row in ledger.report("evidence").rows] == ["board"]


def test_the_evidence_outlives_a_restatement():
    condition = {
        "any": [profit_test(growth_over=[2023], at_least="15%"), profit_test(at_least=200)]
    }
    ledger = assessed(condition, 161, check(ref="c"), results(date="2025-09-01", profit=150))
    rows = ledger.report("evidence").rows
    assert [(row.step, row.value, row.threshold, row.ratio) for row in rows] == [
        ("1", None, None, 1),
        ("1.1", Fraction("0.15"), Fraction("0.15"), 1),
        ("1.2", 161, 200, 0),
    ]
    assert rows[1].figures == {"profit 2024": 161, "profit 2023": 140}
    assert findings(ledger, "2025-08-31") == []
    assert finding(ledger, CLOSES, "company_ratio_differs").kind == "disagreement"
    assert states(ledger, CLOSES) == {"vested": 10_000}
    ledger.record(check("2025-09-02", corrects="c"))
    assert (states(ledger, CLOSES), findings(ledger, CLOSES)) == ({"lapsed": 10_000}, [])
