"""The allocation tables of five announcements, from their own quantities and share capital."""

import pytest

from ledger import Refused
from tests.reports.support import picked
from tests.support import company, entry, grant, in_part, ledger_with, part, plan

FIGURES = "kind holders quantity_wan percent_of_plan percent_of_capital"


def roster(name, officers, staff, heads):
    """The announcements give only the staff's total, so it is spread evenly."""
    each, over = divmod(staff, heads)
    return [
        *(grant(f"D{n}", q, part=name, roles=["officer"]) for n, q in enumerate(officers)),
        *(grant(f"S{n}", each + over * (n == 0), part=name) for n in range(heads)),
    ]


def table(ledger, as_of="2024-12-31", **options):
    return picked(ledger.report("allocation", as_of=as_of, **options), FIGURES)


def test_zhongmi_has_one_officer_and_a_group():
    ledger = ledger_with(
        company(shares=208_171_277),
        plan(part("restricted_type1", quantity=4_798_000)),
        roster("main", [100_000], 4_698_000, 233),
    )
    assert table(ledger) == [
        ("person", 1, "10.00", "2.08", "0.05"),
        ("others", 233, "469.80", "97.92", "2.26"),
        ("total", 234, "479.80", "100.00", "2.30"),
    ]


def test_dajia_divides_each_part_by_the_whole_plan():
    parts = {
        "stock": part("restricted_type2", quantity=1_260_000),
        "options": part(quantity=3_440_000, reserve=500_000),
    }
    ledger = ledger_with(
        company(shares=206_505_700, board="chinext"),
        plan(parts=parts),
        roster("stock", [105_000, 90_000, 75_000, 60_000, 30_000], 900_000, 28),
        roster("options", [245_000, 210_000, 175_000, 140_000, 70_000], 2_100_000, 28),
    )
    assert table(ledger, part="stock") == [
        ("person", 1, "10.50", "2.23", "0.05"),
        ("person", 1, "9.00", "1.91", "0.04"),
        ("person", 1, "7.50", "1.60", "0.04"),
        ("person", 1, "6.00", "1.28", "0.03"),
        ("person", 1, "3.00", "0.64", "0.01"),
        ("others", 28, "90.00", "19.15", "0.44"),
        ("total", 33, "126.00", "26.81", "0.61"),
    ]
    assert table(ledger, part="options") == [
        ("person", 1, "24.50", "5.21", "0.12"),
        ("person", 1, "21.00", "4.47", "0.10"),
        ("person", 1, "17.50", "3.72", "0.08"),
        ("person", 1, "14.00", "2.98", "0.07"),
        ("person", 1, "7.00", "1.49", "0.03"),
        ("others", 28, "210.00", "44.68", "1.02"),
        ("subtotal", 33, "294.00", "62.55", "1.42"),
        ("reserve", None, "50.00", "10.64", "0.24"),
        ("total", 33, "344.00", "73.19", "1.67"),
    ]
    assert table(ledger)[-1] == ("plan_total", 33, "470.00", "100.00", "2.28")


def test_milkyway_has_a_part_with_one_holder():
    parts = {
        "options": part(quantity=3_520_500),
        "stock": part("restricted_type1", quantity=100_000),
    }
    ledger = ledger_with(
        company(shares=164_293_629),
        plan(parts=parts),
        roster("options", [200_000, 100_000], 3_220_500, 79),
        roster("stock", [], 100_000, 1),
    )
    assert table(ledger, part="options") == [
        ("person", 1, "20.00", "5.52", "0.12"),
        ("person", 1, "10.00", "2.76", "0.06"),
        ("others", 79, "322.05", "88.95", "1.96"),
        ("total", 81, "352.05", "97.24", "2.14"),
    ]
    assert table(ledger, part="stock") == [
        ("others", 1, "10.00", "2.76", "0.06"),
        ("total", 1, "10.00", "2.76", "0.06"),
    ]


def test_jiufeng_divides_by_the_part_to_four_decimals():
    sizes = {"quantity": 2_828_500, "reserve": 425_000}
    ledger = ledger_with(
        company(shares=632_951_000),
        plan(parts={"stock": part("restricted_type1", **sizes), "options": part(**sizes)}),
        roster("stock", [], 2_403_500, 137),
        roster("options", [], 2_403_500, 137),
    )
    each = [
        ("others", 137, "240.35", "84.9744", "0.3797"),
        ("reserve", None, "42.50", "15.0256", "0.0671"),
        ("total", 137, "282.85", "100.0000", "0.4469"),
    ]
    whole = ("plan_total", 137, "565.70", "100.0000", "0.8938")
    assert table(ledger, base="part", decimals=4) == [*each, *each, whole]


def test_dongyuan_names_everyone():
    quantities = [175_000, 110_000, 24_000, 15_000, 54_000, 81_000, 81_000]
    ledger = ledger_with(
        company(shares=39_700_000, board="neeq"),
        plan(part("restricted_type1", quantity=540_000)),
        [grant(f"E{n}", quantity) for n, quantity in enumerate(quantities)],
    )
    view = ledger.report("allocation", named="all", as_of="2024-12-31")
    assert picked(view, "quantity percent_of_plan percent_of_capital") == [
        (175_000, "32.41", "0.44"),
        (110_000, "20.37", "0.28"),
        (24_000, "4.44", "0.06"),
        (15_000, "2.78", "0.04"),
        (54_000, "10.00", "0.14"),
        (81_000, "15.00", "0.20"),
        (81_000, "15.00", "0.20"),
        (540_000, "100.00", "1.36"),
    ]


@pytest.fixture
def reserved():
    return ledger_with(
        company(shares=100_000_000),
        plan(part(reserve=200_000), leavers={"resigned": {"keep": "nothing"}}),
        grant("E1", 800_000, roles=["director"]),
        entry("distribution", "2024-08-01", per=10, bonus=10),
        entry("status_change", "2024-09-02", participant="E1", reason="resigned"),
        in_part("grant", "2024-10-10", participant="E2", quantity=300_000, reserve=True),
    )


def test_later_events_do_not_rewrite_the_table(reserved):
    assert table(reserved) == [
        ("person", 1, "80.00", "80.00", "0.80"),
        ("reserve", None, "20.00", "20.00", "0.20"),
        ("total", 1, "100.00", "100.00", "1.00"),
    ]


def test_a_round_after_a_bonus_is_measured_in_the_new_shares(reserved):
    # The plan is now 2,000,000 and the capital 200,000,000.
    assert table(reserved, round="reserve")[-1] == ("total", 1, "30.00", "15.00", "0.15")
    assert table(reserved, round="reserve", capital="3亿")[-1][-1] == "0.10"


def test_before_any_grant_the_pool_is_ungranted(reserved):
    assert [row[:3] for row in table(reserved, "2024-06-10")] == [
        ("ungranted", None, "80.00"),
        ("reserve", None, "20.00"),
        ("total", None, "100.00"),
    ]


def test_without_a_company_there_is_no_percentage_of_capital():
    assert table(ledger_with(plan(), grant("E1", 10_001)))[0] == (
        "others",
        1,
        "1.0001",
        "1.00",
        None,
    )


@pytest.mark.parametrize(
    ("option", "value", "code"),
    [
        ("round", "second", "unknown_round"),
        ("base", "pool", "not_a_choice"),
        ("decimals", "99", "out_of_range"),
        ("capital", "0", "out_of_range"),
    ],
)
def test_a_bad_option_is_refused(reserved, option, value, code):
    with pytest.raises(Refused) as raised:
        table(reserved, **{option: value})
    assert [(item.field, item.code) for item in raised.value.problems] == [(option, code)]
