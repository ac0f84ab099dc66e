"""Reading the tables back, as an outside tool would."""

from decimal import Decimal

from tests.databases import execute

TABLES = ("participants", "awards", "tranches", "movements", "prices")
QUANTITIES = "granted, adjusted, unvested, vested, lapsed, settled, cancelled, repurchased"


def contents(location):
    return {name: sorted(execute(location, f"SELECT * FROM {name}"), key=repr) for name in TABLES}


def assert_equal_to_position(location, view):
    columns = f"participant, plan, part, round, price, paid_in_fen, paid_out_fen, {QUANTITIES}"
    found = [
        (*row[:4], Decimal(str(row[4])), *row[5:])
        for row in execute(location, f"SELECT {columns} FROM awards")
    ]
    assert sorted(found) == [
        (*row.key, row.price, row.paid_in * 100, row.paid_out * 100, *_quantities(row))
        for row in view.rows
    ]
    found = execute(
        location, f"SELECT participant, plan, part, round, tranche, {QUANTITIES} FROM tranches"
    )
    assert sorted(found) == [
        (*row.key, t.tranche, *_quantities(t)) for row in view.rows for t in row.tranches
    ]


def _quantities(row):
    return [getattr(row, name) for name in QUANTITIES.split(", ")]
