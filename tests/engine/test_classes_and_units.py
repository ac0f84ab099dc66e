"""A class's own ratings, units' grades, and a grace that waits for the window."""

import pytest

from tests.engine.cases import (
    OPENS,
    check,
    held,
    leaves,
    rating,
    registration,
    single,
    states,
    terms,
)
from tests.support import (
    award,
    entry,
    findings,
    grant,
    ledger_with,
    part,
    plan,
    refused,
    tranches,
)

GRADES = {"A": 1, "B": "80%"}
UNIT_GRADES = {"一等": 1, "三等": "50%"}
IN_UNIT = {"unit": "U"}


def classes(**own):
    halves = {"tranches": tranches("50%", "50%")}
    return part(schedules={"staff": halves, "sales": halves | own})


def two_classes(*entries, main, **settings):
    grants = [grant("E1", schedule="staff"), grant("E2", schedule="sales")]
    return ledger_with(plan(main, **settings), grants, registration(), *entries)


def unit(**fields):
    return entry("unit_result", "2025-04-18", unit="U", year=2024, **fields)


def sentences(ledger, language="en"):
    return [(row.schedule, row.sentence) for row in ledger.report("terms", lang=language).rows]


@pytest.mark.parametrize(
    ("own", "stated", "expected"),
    [
        ({"ratings": {"B": "60%"}}, {"grade": "B"}, 3000),
        ({"scores": [{"at_least": 70, "ratio": "score"}]}, {"grade": None, "score": 73}, 3650),
        ({"ratings": {}}, None, 5000),
    ],
)
def test_each_class_is_rated_on_its_own_scale(own, stated, expected):
    ratings = [rating("B"), *([rating(participant="E2", **stated)] if stated else [])]
    checks = [check(schedule="staff"), check(schedule="sales")]
    ledger = two_classes(ratings, checks, main=classes(**own), ratings=GRADES)
    assert [award(ledger, OPENS, who).vested for who in ("E1", "E2")] == [4000, expected]
    assert findings(ledger, OPENS) == []


@pytest.mark.parametrize("named", [{}, {"plan": "P"}])
def test_another_classs_grade_is_refused(named):
    ledger = two_classes(main=classes(ratings={"达标": 1}), ratings=GRADES)
    assert refused(ledger, rating("A", participant="E2", **named)) == ["unknown_grade"]
    assert refused(ledger, rating("达标", **named)) == ["unknown_grade"]


def test_failed_ratings_follow_the_classs_scale():
    ledger = two_classes(
        rating("B", participant="E2"),
        check(schedule="sales"),
        main=classes(ratings={"B": 0}),
        ratings=GRADES,
        failed_ratings={"years": 1},
    )
    assert states(ledger, OPENS, "E2") == {"lapsed": 10_000}


def test_a_rated_class_needs_its_years():
    main = single(year=None, schedule={"ratings": GRADES})
    assert refused(ledger_with(plan()), terms(main, name="Q")) == ["year_needed"]


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"unit_grade": "一等"}, 8000),
        ({"unit_grade": "三等"}, 4000),
        ({"unit_grade": "三等", "ratio": "50%"}, 4000),
    ],
)
def test_a_units_grade_gives_its_ratio(stated, expected):
    settings = {"ratings": GRADES, "unit_grades": UNIT_GRADES}
    ledger = held(unit(**stated), rating("B"), check(), main=single(), person=IN_UNIT, **settings)
    assert award(ledger, OPENS).vested == expected
    assert findings(ledger, OPENS) == []


def test_a_parts_unit_grades_replace_the_plans_steps():
    main, steps = single() | {"unit_grades": UNIT_GRADES}, [{"at_least": "90%", "ratio": 1}]
    ledger = held(unit(unit_grade="三等"), check(), main=main, person=IN_UNIT, unit_steps=steps)
    assert award(ledger, OPENS).vested == 5000


@pytest.mark.parametrize(
    ("settings", "stated", "code"),
    [
        ({"unit_grades": UNIT_GRADES}, {"unit_grade": "二等"}, "unit_grade_needed"),
        ({"unit_grades": UNIT_GRADES}, {"ratio": "70%"}, "unit_grade_needed"),
        ({"unit_grades": UNIT_GRADES}, {"unit_grade": "三等", "ratio": 1}, "unit_grade_conflicts"),
        ({"unit_ratios": True}, {"unit_grade": "三等"}, "unit_ratio_needed"),
    ],
)
def test_a_unit_result_that_the_plan_cannot_read_stops_the_check(settings, stated, code):
    ledger = held(unit(**stated), main=single(), person=IN_UNIT, **settings)
    assert refused(ledger, check()) == [code]


def test_a_unit_result_states_something():
    assert refused(held(), unit()) == ["missing_field"]


def leaver(**rule):
    return {"left": {"keep": "releasable_this_year", "grace_months": 6} | rule}


@pytest.mark.parametrize(
    ("left_on", "rule", "last_day", "lapses"),
    [
        ("2025-03-03", {"grace_from": "window"}, "2025-12-22", "2025-12-23"),  # opens on 23 June
        ("2025-03-03", {}, "2025-09-02", "2025-09-03"),
        ("2025-08-01", {"grace_from": "window"}, "2026-01-31", "2026-02-01"),
    ],
)
def test_a_leaver_keeps_the_tranche_that_opens_that_year(left_on, rule, last_day, lapses):
    ledger = held(leaves(left_on), check(), leavers=leaver(**rule))
    assert states(ledger, last_day) == {"vested": 4000, "lapsed": 6000}
    assert states(ledger, lapses) == {"lapsed": 10_000}


def test_a_window_that_opens_next_year_is_lost():
    ledger = held(leaves("2024-12-31"), leavers=leaver(grace_from="window"))
    assert states(ledger, "2024-12-31") == {"lapsed": 10_000}


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"leavers": {"left": {"keep": "vested", "grace_from": "window"}}}, "setting_needs"),
        (
            {"unit_grades": UNIT_GRADES, "unit_steps": [{"at_least": 1, "ratio": 1}]},
            "does_not_apply",
        ),
    ],
)
def test_settings_that_could_have_no_effect_are_refused(settings, code):
    assert refused(ledger_with(plan()), terms(name="Q", **settings)) == [code]


def test_the_terms_state_each_setting():
    settings = {"unit_grades": UNIT_GRADES, "leavers": leaver(grace_from="window")}
    ledger = two_classes(main=classes(ratings={"B": "60%"}), ratings=GRADES, **settings)
    english = sentences(ledger)
    assert (None, "Each grade earns: A 100%; B 80%.") in english
    assert ("sales", "Each grade earns: B 60%.") in english
    assert (None, "Each grade of a unit earns: 一等 100%; 三等 50%.") in english
    assert any("自窗口期首日起算" in sentence for _, sentence in sentences(ledger, "zh"))


def test_a_table_of_ratings_brings_the_scores_that_a_class_needs(tmp_path):
    ledger = two_classes(main=classes(ratings={"B": "score"}), ratings=GRADES)
    table = tmp_path / "ratings.csv"
    table.write_text("工号,考核等级,考核分数\nE2,B,73\n", encoding="utf-8")
    fill = {"year": "2024", "date": "2025-04-18"}
    ledger.record_files(table, type="rating", fill=fill)
    ledger.record(check(schedule="sales"))
    assert award(ledger, OPENS, "E2").vested == 3650
