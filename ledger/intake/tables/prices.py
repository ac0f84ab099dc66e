"""What is peculiar to a market terminal's table of prices."""

import re

from ledger.domain.parsing import quoted
from ledger.intake.tables.body import Values
from ledger.intake.tables.table import Row, Table, some
from ledger.problems import Problem, problem


def traded_days(
    table: Table, body: list[tuple[Row, Values]], notices: list[Problem]
) -> list[tuple[Row, Values]]:
    """Return the rows that have a close. Refuse prices that were adjusted for later dividends."""
    for text in (text for texts in table.titles.values() for text in texts):
        if re.search("[前后]复权", text):
            table.fault(problem("adjusted_prices", title=quoted(text)))
    closes = table.having("close")
    idle = {row.number for row, values in body if any(values.get(i, "0") == "0" for i in closes)}
    if idle:
        notices.append(problem("days_without_close", rows=some(list(map(str, sorted(idle))))))
    return [(row, values) for row, values in body if row.number not in idle]
