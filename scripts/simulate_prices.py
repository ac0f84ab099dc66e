"""Writes the simulated closing prices at the end of each example's history.

    python scripts/simulate_prices.py

Each is a seeded random walk that steps down on an ex-date. None is a price that was quoted.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from random import Random
from typing import Any

from ledger import Ledger
from ledger.domain.arithmetic import rounded
from ledger.domain.dates import DAY, TradingCalendar
from ledger.examples import NAMES, files_of
from projections.expense.months import month_end

HEADING = (
    "# ---- 模拟的收盘价，并非真实行情 SIMULATED closes, written by scripts/simulate_prices.py\n"
)
_FIRST = {
    "jiufeng": "26.09",
    "milkyway": "54.78",
    "dajia": "12.59",
    "zhongmi": "34",
    "dongyuan": "1.48",
}
_LAST_DAY = date(2026, 9, 30)  # the demo adds a dividend after it
_PRICED = ("grant", "registration", "exercise", "release")


def history_text(name: str) -> str:
    """Return the example's history, with its closes written afresh."""
    story = files_of(name)[-1].read_text(encoding="utf-8").partition(HEADING)[0].rstrip("\n")
    with Ledger.in_memory() as ledger:
        ledger.record_files(*files_of(name))
        entries = [row.entry for row in ledger.log().rows if row.status == "live"]
    closes = (f"- {{type: share_price, date: {d}, close: {c}}}\n" for d, c in _walk(name, entries))
    return f"{story}\n\n{HEADING}{''.join(closes)}"


def _walk(name: str, entries: list[dict[str, Any]]) -> Iterator[tuple[date, Decimal]]:
    dice, price, previous = Random(name), Fraction(_FIRST[name]), None
    for day in _days(entries):
        if previous:
            for entry in entries:
                if str(previous) < entry["date"] <= str(day):
                    price = _after(entry, price)
            price *= 1 + Fraction(int(dice.random() * 101) - 45, 1000)
        previous, price = day, Fraction(rounded(price, 2))
        yield day, rounded(price, 2)


def _days(entries: list[dict[str, Any]]) -> list[date]:
    """Return the days that tax needs, and each month's last trading day while the plan runs."""
    calendars = (entry for entry in entries if entry["type"] == "calendar")
    trading = TradingCalendar({e["year"]: map(date.fromisoformat, e["closed"]) for e in calendars})
    days = {date.fromisoformat(entry["date"]) for entry in entries if entry["type"] in _PRICED}
    end = month_end(min(days))
    while end <= min(_LAST_DAY, date(max(days).year + 2, 12, 31)):
        days.add(end)
        end = month_end(end + DAY)
    return sorted({trading.before(day + DAY) for day in days})


def _after(entry: dict[str, Any], price: Fraction) -> Fraction:
    if entry["type"] == "split":
        return price * Fraction(entry["old"]) / Fraction(entry["new"])
    if entry["type"] == "distribution":
        cash, bonus = (
            Fraction(entry.get(key, 0)) / Fraction(entry["per"]) for key in ("cash", "bonus")
        )
        return (price - cash) / (1 + bonus)
    return price


if __name__ == "__main__":
    for example in NAMES:
        files_of(example)[-1].write_bytes(history_text(example).encode())
