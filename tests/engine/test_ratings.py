"""Scores, ranges, units' bands, blends and the rounding of quantities, on a tranche of 10,000."""

import pytest

from tests.audit.test_explain import redo
from tests.engine.cases import OPENS, check, held, rating, results, single
from tests.support import award, company, entry, findings, ledger_with, plan, refused

SCORES = [{"at_least": 100, "ratio": 1}, {"at_least": 80, "ratio": "score"}]
RISING = [{"at_least": 100, "ratio": 1}, {"above": 60, "ratio": 0, "rising_to": 1}]
GRADES = {"优秀": 1, "良好": ["70%", "89%"], "B": "score"}
ANY_SCORE = [{"at_least": 0, "ratio": "score"}]


def rated(grade=None, **fields):
    return rating(grade, **fields)


def unit(ratio):
    return entry("unit_result", "2025-04-18", unit="U", year=2024, ratio=ratio)


def vested(*entries, main=None, **settings):
    ledger = held(*entries, check(), main=main or single(), **settings)
    assert findings(ledger, OPENS) == []
    return award(ledger, OPENS).vested


@pytest.mark.parametrize(
    ("settings", "stated", "expected"),
    [
        ({"scores": SCORES}, {"score": 87}, 8700),
        ({"scores": SCORES}, {"score": "79.9"}, 0),
        ({"scores": SCORES}, {"score": 0}, 0),
        ({"scores": SCORES}, {"score": 105}, 10_000),
        ({"scores": SCORES}, {"score": "80.5", "grade": "达标"}, 8050),
        ({"scores": RISING}, {"score": 90}, 7500),  # (90 − 60) ÷ 40
        ({"scores": [{"at_least": 60, "ratio": [0, "80%"]}]}, {"score": 70, "ratio": "45%"}, 4500),
        ({"ratings": GRADES}, {"grade": "良好", "ratio": "83%"}, 8300),
        ({"ratings": GRADES}, {"grade": "良好", "ratio": "70%"}, 7000),
        ({"ratings": GRADES}, {"grade": "良好", "ratio": "89%"}, 8900),
        ({"ratings": GRADES}, {"grade": "B", "score": 66}, 6600),
        ({"ratings": GRADES, "scores": SCORES}, {"grade": "B", "score": 66}, 0),
        ({"ratings": GRADES, "scores": SCORES}, {"grade": "良好", "score": 85}, 8500),
    ],
)
def test_a_persons_ratio(settings, stated, expected):
    assert vested(rated(**stated), **settings) == expected


@pytest.mark.parametrize(
    ("settings", "stated", "code"),
    [
        ({"ratings": GRADES}, {"grade": "良好"}, "ratio_needed"),
        ({"ratings": GRADES}, {"grade": "良好", "ratio": "90%"}, "ratio_outside_range"),
        ({"ratings": GRADES}, {"grade": "优秀", "ratio": "90%"}, "ratio_outside_range"),
        ({"ratings": GRADES}, {"grade": "B"}, "rating_lacks"),
        ({"ratings": GRADES}, {"score": 90}, "rating_lacks"),
        ({"ratings": GRADES}, {"ratio": "90%"}, "missing_field"),
        ({"scores": SCORES}, {"grade": "87"}, "rating_lacks"),
        ({"scores": SCORES}, {"score": "87%"}, "score_off_scale"),
        ({"scores": [{"at_least": "80%", "ratio": 1}]}, {"score": 70}, "score_off_scale"),
        ({"ratings": GRADES, "scores": SCORES}, {"grade": "优秀", "score": 85}, "rating_conflicts"),
        ({}, {"score": 50}, "plan_rates_no_one"),
    ],
)
def test_a_rating_that_does_not_settle_the_ratio_is_refused(settings, stated, code):
    assert refused(held(main=single(), **settings), rated(**stated)) == [code]


def test_a_later_score_shows_in_check_and_low_scores_count_as_failures():
    ledger = held(rated(score=87), check(), main=single(), scores=SCORES)
    ledger.record(rated(score=88, date="2025-07-01"))
    assert findings(ledger, "2025-07-01") == ["ratio_differs"]
    failing = [rated(score=70, year=2023), rated(score=79)]
    ledger = held(failing, check(), scores=SCORES, failed_ratings={"years": 2})
    assert award(ledger, OPENS).lapsed == 10_000


@pytest.mark.parametrize(("attained", "expected"), [("85%", 7395), ("69%", 0)])  # 85% × 87%
def test_a_units_attainment_goes_through_its_bands(attained, expected):
    settings = {"scores": SCORES, "unit_steps": [{"at_least": "70%", "ratio": "measure"}]}
    assert vested(rated(score=87), unit(attained), person={"unit": "U"}, **settings) == expected


def test_a_part_can_differ_from_its_plan_on_units_and_scales():
    stated = [unit("50%"), rated(score=90)]
    own = single() | {"scores": SCORES}
    settings = {"person": {"unit": "U"}, "ratings": GRADES}
    assert vested(stated, main=own | {"unit_ratios": True}, **settings) == 4500
    assert vested(stated, main=own | {"unit_ratios": False}, unit_ratios=True, **settings) == 9000


BLEND = {
    "weights": {"company": "10%", "unit": "50%", "individual": "40%"},
    "without_unit": {"company": "60%", "individual": "40%"},
    "steps": [{"at_least": "80%", "ratio": 1}, {"at_least": "60%", "ratio": "measure"}],
}


@pytest.mark.parametrize(
    ("profit", "score", "person", "expected"),
    [
        (70, 80, {}, 7400),  # 42 + 32
        (70, 40, {}, 0),  # 42 + 16
        (120, 10, {}, 7600),  # 72 + 4
        (70, 80, {"unit": "U"}, 6900),  # 7 + 30 + 32
        (59, 100, {"unit": "U"}, 0),  # under the trigger
    ],
)
def test_a_blend_adds_the_levels_behind_a_gate(profit, score, person, expected):
    main = single(
        condition={"metric": "profit", "at_least": 60},
        company_score={"metric": "profit", "target": 100},
    )
    stated = [results(profit=profit), rated(score=score), unit("60%")]
    assert vested(stated, main=main, person=person, blend=BLEND, scores=ANY_SCORE) == expected


def test_a_blend_can_vest_more_than_the_company_ratio():
    ledger = held(
        rated(score=80), check(company_ratio="70%"), main=single(), blend=BLEND, scores=ANY_SCORE
    )
    (row,) = ledger.report("vesting", as_of=OPENS).rows
    assert (award(ledger, OPENS).vested, award(ledger, OPENS).lapsed) == (7400, 2600)
    assert (row.company_ratio * 100, row.score, row.blended_ratio * 100) == (70, 80, 74)
    assert (row.lapsed_company, row.lapsed_rating) == (2600, 0)
    assert redo(ledger, as_of=OPENS)


@pytest.mark.parametrize(
    ("mode", "quantity", "expected"),
    [(None, 4920, 2361), ("half_up", 4920, 2362), ("half_up", 4919, 2361)],  # 2361.6; 2361.12
)
def test_the_quantity_is_rounded_as_the_plan_says(mode, quantity, expected):
    settings = {"ratings": {"B": "80%"}, "quantity_rounding": mode}
    stated = [rated("B"), check(company_ratio="60%")]
    ledger = held(stated, main=single(), person={"quantity": quantity}, **settings)
    row = award(ledger, OPENS)
    assert (row.vested, row.lapsed) == (expected, quantity - expected)
    assert redo(ledger, as_of=OPENS)


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"ratings": {"A": ["89%", "70%"]}}, "not_a_range"),
        ({"scores": [{"at_least": "80%", "ratio": "score"}]}, "scores_not_in_points"),
        ({"scores": [{"at_least": 90, "ratio": 0}, SCORES[1]]}, "steps_out_of_order"),
        ({"unit_steps": [{"at_least": 70, "ratio": 1}]}, "attainment_too_high"),
        ({"blend": BLEND}, "blend_lacks_scale"),
        ({"blend": BLEND | {"without_unit": None}, "scores": SCORES}, "missing_field"),
        ({"blend": {"weights": {"company": "60%"}}}, "weights_not_whole"),
    ],
)
def test_a_table_that_cannot_be_meant_is_refused(settings, code):
    assert refused(ledger_with(company()), plan(**settings)[0]) == [code]
