"""What must hold between the journal, the expense, the positions and the tax, in any ledger."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from ledger import Ledger

_PART = ("plan", "part")


def accounts_agree(ledger: Ledger, as_of: date) -> None:
    """Assert it all, at the end of the month of `as_of`, when that month's expense is posted."""
    day = (as_of.replace(day=28) + timedelta(4)).replace(day=1) - timedelta(1)
    lines = ledger.report("journal", as_of=day).rows
    positions = ledger.position(as_of=day).rows
    expense = ledger.report("expense", as_of=day, by="month").rows
    assert not _net(lines, "voucher"), "a voucher does not balance"

    charged = _net((line for line in lines if line.account == "expense"), *_PART)
    assert charged == _sums(expense, "booked", *_PART), "the journal's expense is not the report's"
    cash = _sums(positions, "paid_in", *_PART)
    cash.subtract(_sums(positions, "paid_out", *_PART))
    assert _balance(lines, "bank") == cash, "the journal's cash is not the positions'"
    owed = Counter({key: -sum_ for key, sum_ in _balance(lines, "dividends_payable").items()})
    assert owed == _sums(positions, "dividends_withheld", *_PART), "dividends payable differ"

    running = {(row.plan, row.part) for row in positions if row.unvested + row.vested + row.lapsed}
    for account in ("repurchase_obligation", "treasury_shares"):
        assert _balance(lines, account).keys() <= running, f"{account} outlives its shares"

    month = (*_PART, "year", "month")
    split = ledger.report("expense-split", as_of=day, by="month").rows
    assert _sums(split, "expense", *month) == _sums(expense, "expense", *month), "a split differs"
    _entities_add_up(ledger, day, lines)


def taxes_by_year(ledger: Ledger, as_of: date) -> dict[tuple[str, int], Any]:
    """Return each person's tax for each year, or None where it lacks something."""
    years = defaultdict(list)
    for row in ledger.report("tax", as_of=as_of).rows:
        years[row.participant, row.date.year].append(row)
    for rows in years.values():
        running = [row for row in rows if row.year_income is not None]
        assert not running or running[-1].year_income == sum(row.income for row in running)
    return {
        key: None if any(row.tax is None for row in rows) else sum(row.tax for row in rows)
        for key, rows in years.items()
    }


def _entities_add_up(ledger: Ledger, day: date, group: Iterable[Any]) -> None:
    entities = {line.entity for line in group if line.entity} | {"parent", "elimination"}
    books = [ledger.report("journal", as_of=day, books=name).rows for name in sorted(entities)]
    assert not any(_net(lines, "voucher") for lines in books), "an entity's voucher is unbalanced"
    whole = _net((line for lines in books for line in lines), "date", "account")
    assert whole == _net(group, "date", "account"), "the entities do not add up to the group"


def _balance(lines: Iterable[Any], account: str) -> Counter[tuple[Any, ...]]:
    return _net((line for line in lines if line.account == account), *_PART)


def _net(lines: Iterable[Any], *by: str) -> Counter[tuple[Any, ...]]:
    """Return debits less credits, leaving out what comes to nothing."""
    lines = list(lines)
    net = _sums(lines, "debit", *by)
    net.subtract(_sums(lines, "credit", *by))
    return Counter({key: amount for key, amount in net.items() if amount})


def _sums(rows: Iterable[Any], column: str, *by: str) -> Counter[tuple[Any, ...]]:
    """Return a column's totals in fen."""
    sums: Counter[tuple[Any, ...]] = Counter()
    for row in rows:
        sums[tuple(getattr(row, name) for name in by)] += int(Fraction(getattr(row, column)) * 100)
    return sums
