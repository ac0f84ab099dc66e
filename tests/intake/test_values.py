"""Single values, and entries given as flags."""

from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

import pytest

from ledger import Refused
from ledger.domain import parsing
from ledger.intake.flat import unflatten


@pytest.mark.parametrize(
    ("parse", "written", "expected"),
    [
        (parsing.number, "21.07", Fraction(2107, 100)),
        (parsing.number, 21.07, Fraction(2107, 100)),
        (parsing.number, Decimal("1E+3"), 1000),
        (parsing.number, "1,234,567.5", Fraction(2469135, 2)),
        (parsing.number, "1\u00a0234", 1234),
        (parsing.number, "−１２．５％", Fraction(-1, 8)),
        (parsing.number, "17.25亿", 1_725_000_000),
        (parsing.number, "1/3", Fraction(1, 3)),
        (parsing.whole, "1.0001万", 10_001),
        (parsing.whole, "010", 10),
        (parsing.day, "2024 年 3 月 1 号", date(2024, 3, 1)),
        (parsing.day, "March 1, 2024", date(2024, 3, 1)),
        (parsing.day, 20240301, date(2024, 3, 1)),
        (
            parsing.day,
            datetime(2024, 2, 29, 16, tzinfo=UTC),
            date(2024, 3, 1),
        ),  # Beijing's midnight
        (parsing.days, ["2027-02-05..2027-02-06"], (date(2027, 2, 5), date(2027, 2, 6))),
        (parsing.key, "\u200bＥ００１　", "E001"),
        (parsing.flag, "是", True),
        (parsing.flag, " FALSE ", False),
    ],
)
def test_a_value_is_read_exactly(parse, written, expected):
    assert parse(written) == expected


@pytest.mark.parametrize(
    ("parse", "written", "code"),
    [
        *(
            (parsing.number, bad, "not_a_number")
            for bad in ("1,5", "0,500", "1.234,5", "12 34", "1/0", "", "inf", "²", True)
        ),
        (parsing.number, 0.1 + 0.2, "inexact_float"),
        (parsing.number, "1e99", "too_many_digits"),
        (parsing.whole, "100%", "not_whole"),
        *(
            (parsing.day, bad, "not_a_date")
            for bad in ("03/04/2024", "24-3-1", "2024-03", "202431", "1 Foo 2024")
        ),
        (parsing.day, "2024-02-30", "no_such_date"),
        (parsing.day, "1024-03-01", "out_of_range"),
        (parsing.days, ["2027-02-06..2027-02-05"], "bad_date_range"),
        (parsing.key, "a\x1b[2J", "unprintable_text"),
        (parsing.key, "\u200b", "empty_value"),
        (parsing.key, 1.5, "not_text"),
        (parsing.flag, "maybe", "not_a_choice"),
    ],
)
def test_a_doubtful_value_is_refused(parse, written, code):
    with pytest.raises(parsing.BadValue) as raised:
        parse(written)
    assert raised.value.problem.code == code


@pytest.mark.parametrize(
    "parse", [parsing.number, parsing.whole, parsing.day, parsing.key, parsing.flag]
)
def test_an_integer_too_long_to_print_is_refused_like_any_other(parse):
    with pytest.raises(parsing.BadValue):
        parse(10**5000)


@pytest.mark.parametrize(
    "flags", [["a=1,000,b=2"], ["a=1,000", "b＝2"], ["a = 1,000；b=2"], ['{a: "1,000", b: 2}']]
)
def test_a_mapping_in_flags_keeps_its_thousands_separators(flags):
    assert unflatten("results", {"figures": flags})["figures"] == {"a": "1,000", "b": "2"}


@pytest.mark.parametrize(
    "flags", [["director、officer"], ["director", "officer"], ["[director, officer]"]]
)
def test_a_list_in_flags_may_be_joined_or_repeated(flags):
    assert unflatten("participant", {"roles": flags})["roles"] == ["director", "officer"]


@pytest.mark.parametrize(
    ("figures", "code"),
    [("a=1;a=2", "duplicate_key"), ("a", "not_a_mapping"), ("{a: ", "bad_yaml")],
)
def test_every_bad_flag_is_reported_by_name(figures, code):
    with pytest.raises(Refused) as raised:
        unflatten("results", {"year": ["2024", "2025"], "figures": [figures]})
    found = [(problem.field, problem.code) for problem in raised.value.problems]
    assert found == [("year", "listed_twice"), ("figures", code)]


def test_an_unknown_flag_gets_a_suggestion(desk):
    with pytest.raises(Refused, match="Did you mean: year"):
        desk.ledger.record(unflatten("results", {"yaer": ["2024"]}))
