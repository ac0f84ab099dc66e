"""A plan may round the least price that its reference averages allow."""

import pytest

from tests.engine.cases import accepted, terms
from tests.support import company, grant, ledger_with, part, plan, refused

ROUNDED = {"reference_rounding": "half_up"}


def priced(price, average, **settings):
    return terms(
        part(price=price, reference_share="75%"), reference_prices={1: average}, **settings
    )


@pytest.mark.parametrize(
    ("average", "settings", "least", "under"),
    [
        ("15.99", {}, "12.00", "11.99"),  # 11.9925
        ("15.99", ROUNDED, "11.99", "11.98"),
        ("15.98", ROUNDED, "11.99", "11.98"),  # 11.985
        ("15.99", ROUNDED | {"price_decimals": 3}, "11.993", "11.992"),
    ],
)
def test_the_least_price(average, settings, least, under):
    ledger = ledger_with(company())
    assert accepted(ledger, priced(least, average, **settings))
    assert refused(ledger, priced(under, average, **settings)) == ["price_under_reference"]


def test_a_reserves_floor_is_rounded_too():
    main = part(reserve=100_000, reserve_price="afresh", reserve_reference_share="80%")
    ledger = ledger_with(company(), plan(main, **ROUNDED), grant())
    reserve = grant("E2", date="2024-09-02", reserve=True, reference_price="31.69")  # 25.352
    assert accepted(ledger, reserve | {"price": "25.35"})
    assert refused(ledger, reserve | {"price": "25.34"}) == ["price_under_reference"]
    assert any("价格下限四舍五入" in row.sentence for row in ledger.report("terms", lang="zh").rows)
