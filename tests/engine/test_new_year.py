"""A year whose closures are unknown or provisional never passes in silence."""

import shutil
from datetime import date, timedelta

import pytest

from ledger import Ledger, Refused
from ledger.recording import closures
from tests.support import ROOT, Clock, award, entry, grant, ledger_with, plan, refused
from tests.web.markup import Form, link, words
from tests.web.serving import Served

# The State Council's notice gives spans of days off, weekends included.
DAYS_OFF = "01-01:3 02-05:9 04-03:3 05-01:5 06-09:1 09-15:1 10-01:7"


def issue(day, shares=1):
    return entry("new_issue", day, shares=shares)


def notices(ledger, *entries):
    return [(item.code, item.details["year"]) for item in ledger.record(entries).notices]


def calendar_of(ledger, year):
    return [row.entry for row in ledger.log(type="calendar").rows if row.entry["year"] == year][-1]


@pytest.fixture
def old(tmp_path):
    """Made by the first release, whose closures end with 2026."""
    path = shutil.copy(ROOT / "tests/release/format-1/ledger.db", tmp_path / "equity-ledger.db")
    with Ledger.open(path, clock=Clock("2026-12-21T09:00")) as ledger:
        yield ledger


def test_a_new_ledger_has_the_public_holidays_of_2027_as_provisional():
    days = [
        date.fromisoformat(f"2027-{span[:5]}") + timedelta(n)
        for span in DAYS_OFF.split()
        for n in range(int(span[6:]))
    ]
    shipped = calendar_of(ledger_with(), 2027)
    assert list(shipped["closed"]) == [str(day) for day in days if day.weekday() < 5]
    assert (len(shipped["closed"]), shipped["provisional"]) == (18, True)


def test_a_holiday_in_2027_is_no_trading_day():
    ledger = ledger_with(plan(announced="2027-09-01", approved="2027-09-20"))
    assert refused(ledger, grant(date="2027-10-01")) == ["not_trading_day"]


def test_a_window_steps_over_a_provisional_holiday_and_stays_provisional():
    ledger = ledger_with(plan(announced="2026-02-02", approved="2026-02-05"))
    ledger.record(grant(date="2026-02-05"))
    first = award(ledger, "2026-03-01").tranches[0]
    assert (str(first.opens), first.provisional) == ("2027-02-15", True)


def test_each_year_that_is_not_final_gets_one_notice_a_batch():
    ledger = ledger_with()
    days = ["2026-12-31", "2027-01-04", "2027-03-01", "2028-01-03", "2006-05-08"]
    assert notices(ledger, *map(issue, days)) == [
        ("closures_unknown", 2006),
        ("closures_provisional", 2027),
        ("closures_unknown", 2028),
    ]
    final = entry("calendar", "2027-01-01", year=2027, closed=["2027-01-01"])
    assert notices(ledger, final, issue("2027-03-02")) == []


def test_an_old_ledger_takes_the_year_in_one_step(old):
    assert notices(old, issue("2027-10-01")) == [("closures_unknown", 2027)]
    assert old.update_calendar(dry_run=True).recorded == old.update_calendar().recorded == 1
    assert "2027-10-01" in calendar_of(old, 2027)["closed"]
    assert notices(old, issue("2027-10-08")) == [("closures_provisional", 2027)]
    assert old.update_calendar().recorded == old.update_calendar(2027).recorded == 0


def test_a_later_version_makes_a_provisional_year_final(monkeypatch):
    ledger = ledger_with()
    monkeypatch.setattr(closures, "_CONFIRMED_THROUGH", 2027)
    assert ledger.update_calendar().recorded == 1
    assert notices(ledger, issue("2027-03-01")) == []


def test_the_users_own_days_are_replaced_only_when_named_and_never_by_provisional_ones():
    own = [entry("calendar", "2026-11-30", year=y, closed=[f"{y}-03-02"]) for y in (2026, 2027)]
    ledger = ledger_with(own)
    assert ledger.update_calendar().recorded == ledger.update_calendar(2027).recorded == 0
    assert ledger.update_calendar("2026").recorded == 1
    assert "2026-10-01" in calendar_of(ledger, 2026)["closed"]
    with pytest.raises(Refused, match="closures_not_installed"):
        ledger.update_calendar(2031)


def test_the_command(old, cli):
    assert cli.json("update-calendar")["recorded"] == 1
    assert "no newer closures" in cli("update-calendar").stdout
    assert (
        "暂定"
        in cli(
            *["add", "new_issue", "--date", "2027-03-01", "--shares", "1", "--lang", "zh"]
        ).stdout
    )


def test_the_page_fills_in_the_year(old):
    with Served(old) as served:
        clerk = served.signed_in()
        filled = clerk.get(link(clerk.get("/record/calendar"), "Fill in 2027 from this version"))
        assert "Recorded as batch" in words(clerk.record("/record/calendar", **Form(filled).values))
        assert calendar_of(old, 2027)["provisional"] is True
        assert len(calendar_of(old, 2027)["closed"]) == 18
        assert "Fill in" not in words(clerk.get("/record/calendar"))
