"""Weighted sums, attainment, losses, and the phrases that plans use in two senses.

One tranche of 10,000 is assessed on 2024. Each expected quantity is worked out beside its case.
"""

import pytest

from tests.engine.cases import OPENS, check, held, results, single
from tests.support import award, company, findings, ledger_with, plan, problems, refused

FROM_80 = [{"at_least": "100%", "ratio": 1}, {"at_least": "80%", "ratio": "measure"}]
ITSELF = [{"at_least": 0, "ratio": "measure"}]
A, B = {"metric": "a"}, {"metric": "b"}
GROWTH = A | {"growth_over": [2023]}


def ledger_for(condition, years, **settings):
    figures = [results(year, **each) for year, each in years.items()]
    return held(figures, main=single(condition=condition), **settings)


def vested(condition, years, **settings):
    ledger = ledger_for(condition, years, **settings)
    ledger.record(check())
    assert findings(ledger, OPENS) == []
    return award(ledger, OPENS).vested


def series(*values, metric="a"):
    return {year: {metric: value} for year, value in enumerate(values, 2025 - len(values))}


def sixty_forty(term=None, **rest):
    terms = [A | {"weight": "60%", "target": 50}, B | {"weight": "40%", "target": 20}]
    return {"weighted": [each | (term or {}) for each in terms]} | rest


@pytest.mark.parametrize(
    ("condition", "a", "b", "expected"),
    [
        (sixty_forty(steps=FROM_80), 40, 24, 9600),  # 48% + 48%
        (sixty_forty({"cap": "100%"}, steps=FROM_80), 40, 24, 8800),  # 48% + 40%
        (sixty_forty({"cap": "110%"}, steps=FROM_80), 40, 24, 9200),  # 48% + 44%
        (sixty_forty(steps=FROM_80), 40, 16, 8000),
        (sixty_forty(steps=FROM_80), "39.99", 16, 0),
        (sixty_forty({"zero_below": "80%"}, steps=ITSELF), 39, 16, 3200),  # 0 + 32%
        (sixty_forty(steps=ITSELF), -10, 20, 2800),  # −12% + 40%
        (sixty_forty(steps=ITSELF), 100, 20, 10_000),  # 160%
        (sixty_forty(cap="90%", steps=ITSELF), 50, 20, 9000),
        (sixty_forty(round_percent=0, steps=FROM_80), "39.6", 16, 8000),  # 79.52%
        (sixty_forty(line={"trigger": "80%", "target": 1, "at_trigger": "50%"}), 45, 18, 7500),
        (sixty_forty({"at_least": "100%"}), 49, 20, 4000),  # each term passes or fails alone
    ],
)
def test_a_weighted_sum(condition, a, b, expected):
    assert vested(condition, {2024: {"a": a, "b": b}}) == expected


SUMMED = A | {"sum_of": [2023, 2024], "growth_over": [2022], "steps": ITSELF}
LEVEL = {"attainment_of": "level"}


@pytest.mark.parametrize(
    ("condition", "values", "expected"),
    [
        (SUMMED | {"cumulative": "growth_of_sum"}, (10, 9, 8), 7000),  # 17 ÷ 10 − 1
        (SUMMED | {"cumulative": "sum_of_growths"}, (10, 9, 8), 0),  # −10% − 20%
        (SUMMED | {"cumulative": "sum_of_growths"}, (10, 12, 13), 5000),  # 20% + 30%
        (GROWTH | {"target": "40%", "steps": FROM_80}, (100, 133), 8250),  # 33 ÷ 40
        (GROWTH | LEVEL | {"target": "40%", "steps": FROM_80}, (100, 133), 9500),  # 133 ÷ 140
        (GROWTH | {"line": {"trigger": "32%", "target": "40%"} | LEVEL}, (100, 133), 9500),
        (  # 108.9 ÷ (100 × 1.1 × 1.1)
            A | LEVEL | {"compound_growth_over": 2022, "target": "10%", "steps": FROM_80},
            (100, 0, "108.9"),
            9000,
        ),
        (A | {"loss_narrowed_from": 2023, "at_least": "5%"}, (-46, "-43.7"), 10_000),
        (A | {"loss_narrowed_from": 2023, "at_least": "5%"}, (-46, "-43.71"), 0),
        (GROWTH | {"negative_base": "absolute", "steps": ITSELF}, (-50, -20), 6000),
        (GROWTH | {"negative_base": "absolute", "steps": ITSELF}, (50, 60), 2000),
        (A | {"increase_over": [2023], "line": {"trigger": 24, "target": 32}}, (-4, 24), 8750),
        (A | {"above": 0}, (0,), 0),
        (A | {"above": 0}, ("0.001",), 10_000),
        (A | {"below": "70%"}, ("70%",), 0),
        (A | {"below": "70%"}, ("69.99%",), 10_000),
        (A | {"steps": [{"above": 5, "ratio": 1}, {"at_least": 5, "ratio": "50%"}]}, (5,), 5000),
        (  # 60% + 20% × 5 ÷ 20
            A
            | {
                "steps": [
                    {"at_least": 10, "ratio": "60%", "rising_to": "80%"},
                    {"at_least": 30, "ratio": 1},
                ]
            },
            (15,),
            6500,
        ),
    ],
)
def test_a_measure_of_one_figure(condition, values, expected):
    assert vested(condition, series(*values)) == expected


@pytest.mark.parametrize(("averaging", "expected"), [("pooled", 942), ("mean_of_ratios", 766)])
def test_a_ratio_over_years_is_pooled_or_averaged(averaging, expected):
    years = {2022: {"a": 4, "b": 100}, 2023: {"a": 14, "b": 200}, 2024: {"a": 48, "b": 400}}
    margin = A | {"divided_by": "b", "mean_of": list(years), "averaging": averaging}
    assert vested(margin | {"steps": ITSELF}, years) == expected  # 66 ÷ 700; (4% + 7% + 12%) ÷ 3


@pytest.mark.parametrize(
    ("wanted", "answer", "expected"),
    [(True, "是", 10_000), (True, False, 0), (False, "no", 10_000)],
)
def test_a_result_can_be_a_yes_or_a_no(wanted, answer, expected):
    ledger = ledger_for(A | {"answer": wanted}, {})
    assert refused(ledger, results(a=1) | {"answers": {"a": answer}}) == ["listed_twice"]
    ledger.record([results() | {"answers": {"a": answer}}, check()])
    assert award(ledger, OPENS).vested == expected


def test_the_peers_mean_is_worked_out_from_their_figures():
    peers = {"type": "peer_results", "date": "2025-04-18", "year": 2024, "benchmark": "a"}
    for figure, expected in ((30, 10_000), ("29.9", 0)):
        ledger = ledger_for(A | {"peer_mean": True}, series(figure), peers=["x", "y", "z"])
        ledger.record([peers | {"peers": {"x": 10, "y": 20, "z": 60}}, check()])
        assert award(ledger, OPENS).vested == expected


def test_a_branch_met_in_full_spares_the_others_and_one_met_in_part_does_not():
    steps = [{"at_least": 10, "ratio": 1}, {"at_least": 8, "ratio": "80%"}]
    either = {"any": [B | {"at_most": 5}, GROWTH | {"at_least": 0}, A | {"steps": steps}]}
    ledger = ledger_for(either, series(-1, 10))
    ledger.record(check())
    tests = [row.test for row in ledger.report("evidence").rows]
    assert tests == ["any", "not_needed", "not_needed", "steps"]
    lacking = refused(ledger_for(either, series(-1, 9)), check())
    assert lacking == ["missing_figure", "base_not_positive"]


@pytest.mark.parametrize(
    ("condition", "values", "code"),
    [
        (A | {"loss_narrowed_from": 2023, "at_least": 0}, (46, 40), "base_not_a_loss"),
        (GROWTH | {"negative_base": "absolute", "at_least": 0}, (0, 1), "base_not_positive"),
        (A | {"answer": True}, (5,), "not_yes_or_no"),
    ],
)
def test_a_figure_that_does_not_suit_its_test_is_refused(condition, values, code):
    assert refused(ledger_for(condition, series(*values)), check()) == [code]


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [
        (None, 9487),  # 759 ÷ 800 = 94.875%
        ({"decimals": 0, "mode": "down"}, 9400),
        ({"decimals": 0, "mode": "half_up"}, 9500),
        ({"decimals": 2}, 9488),
    ],
)
def test_the_company_ratio_is_rounded_as_the_plan_says(rounding, expected):
    line = A | {"line": {"trigger": 720, "target": 800}}
    assert vested(line, series(759), ratio_rounding=rounding) == expected


@pytest.mark.parametrize(
    ("condition", "code", "field"),
    [
        (sixty_forty(), "exactly_one_of", ""),
        (sixty_forty(at_least=80), "attainment_too_high", ""),
        (sixty_forty(cap=100, at_least=1), "attainment_too_high", ".cap"),
        (sixty_forty({"weight": "60%"}, at_least=1), "weights_not_whole", ".weighted"),
        (sixty_forty(industry_mean=True), "does_not_apply", ".industry_mean"),
        ({"weighted": [A | {"weight": 1}], "at_least": 1}, "missing_field", ".weighted[1].target"),
        ({"weighted": [A | {"above": 1}]}, "missing_field", ".weighted[1].weight"),
        (A | {"weight": 1, "at_least": 1}, "weight_outside_sum", ".weight"),
        (A | {"cap": 1, "at_least": 1}, "setting_needs", ".cap"),
        (A | {"cumulative": "sum_of_growths", "at_least": 1}, "setting_needs", ".cumulative"),
        (GROWTH | {"increase_over": [2022], "above": 1}, "does_not_apply", ".increase_over"),
        (
            A | {"steps": [{"at_least": 95, "ratio": "measure"}]},
            "measure_not_a_ratio",
            ".steps[1].ratio",
        ),
        (A | {"steps": [{"ratio": 1}]}, "missing_field", ".steps[1].at_least"),
        (
            A | {"steps": [{"above": 1, "ratio": 0, "rising_to": 1}]},
            "bad_rise",
            ".steps[1].rising_to",
        ),
        (
            A | {"line": {"trigger": 1, "target": 2} | LEVEL},
            "level_needs_growth",
            ".line.attainment_of",
        ),
        ({"weighted": [A | {"wieght": 1}]}, "unknown_field", ".weighted[1].wieght"),
    ],
)
def test_a_condition_that_cannot_be_meant_is_refused_at_its_field(condition, code, field):
    (found,) = problems(ledger_with(company()), plan(single(condition=condition))[0])
    assert (found.code, found.field.partition(".condition")[2]) == (code, field)


@pytest.mark.parametrize(
    ("condition", "settled", "code"),
    [
        (SUMMED, {"cumulative": "growth_of_sum"}, "cumulative_assumed"),
        (
            A | {"divided_by": "b", "mean_of": [2023, 2024], "above": 0},
            {"averaging": "pooled"},
            "averaging_assumed",
        ),
        (GROWTH | {"target": "9%", "above": 1}, {"attainment_of": "growth"}, "attainment_assumed"),
        (
            A | {"round_percent": 0, "line": {"trigger": 1, "target": 2}},
            {"round_percent": None},
            "measure_rounded",
        ),
    ],
)
def test_a_phrase_with_two_senses_gets_a_notice_until_one_is_chosen(condition, settled, code):
    for stated, codes in ((condition, [code]), (condition | settled, [])):
        receipt = ledger_with(company()).record(plan(single(condition=stated), blackout={}))
        assert [notice.code for notice in receipt.notices] == codes


@pytest.mark.parametrize(
    ("values", "expected"), [((15, 20), 10_000), ((15, 19), 8000), ((14, 20), 0)]
)
def test_tiers_earn_their_own_ratios_and_a_test_can_name_its_year(values, expected):
    both_years = [A | {"at_least": 15, "year": 2023}, A | {"at_least": 15}]
    tiers = [{"all": [*both_years, A | {"at_least": 20}]}, {"all": both_years, "earns": "80%"}]
    assert vested({"any": tiers}, series(*values)) == expected
    assert refused(ledger_for({"any": tiers}, series(20)), check()) == ["missing_figure"]
