"""Rows written a column at a time read as the standard library writes them one by one."""

import json
from dataclasses import FrozenInstanceError, dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from ledger.domain.events import Payment
from ledger.output.json_rows import row_texts
from projections.view import maker, rare, to_json


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    anything: object
    seldom: object = rare()


VALUES = [
    *(None, True, False, 0, 1, -(10**20), "", "null", '张 "三"\n\\\0', date(2025, 1, 2)),
    *map(Decimal, ("1.0", "1.00", "0E-8", "1E+3", "-0.01")),
    *(Fraction(1), Fraction(1, 3), (), (1, (None, "a")), [Decimal("2.50")], {"key": date.min}),
    *((Row(1, 2), Row(3, (), "x")), Payment(round="first", quantity=1)),
]


@pytest.mark.parametrize("separators", [(", ", ": "), (",", ":")])
def test_every_kind_of_value_in_any_mixture(separators):
    count = len(VALUES)
    rows = [Row(n, VALUES[n % count], VALUES[n // count % count]) for n in range(2500)]
    expected = [json.dumps(to_json(r), ensure_ascii=False, separators=separators) for r in rows]
    assert [text for texts in row_texts(rows, separators) for text in texts] == expected


def test_a_row_made_quickly_is_like_any_other():
    row = maker(Row)(1, anything="a")
    assert (type(row), row, hash(row)) == (Row, Row(1, "a"), hash(Row(1, "a")))
    with pytest.raises(FrozenInstanceError):
        row.number = 2
