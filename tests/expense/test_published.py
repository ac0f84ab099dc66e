"""Expense tables from companies' announcements. The figures are in 万元 unless a test says not."""

from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.expense.support import total, values, yearly
from tests.support import entry, grant, in_part, ledger_with, plan

LAST_DIGIT = Decimal("0.01")
DEPOSIT_RATES = ["1.5%", "2.1%", "2.75%"]
USUAL = {12: "40%", 24: "30%", 36: "30%"}
QUARTERS = dict.fromkeys((12, 24, 36, 48), "25%")


def schedule(shares, start="grant"):
    tranches = [{"months": [wait, wait + 12], "share": share} for wait, share in shares.items()]
    return {"from": start, "tranches": tranches}


def announced(day, instrument, quantity, price, shares=USUAL, start="grant", **inputs):
    terms = {"instrument": instrument, "quantity": quantity, "price": price}
    terms["schedules"] = {"standard": schedule(shares, start)}
    return ledger_with(
        plan(terms, announced=day, approved=day),
        grant(quantity=quantity, date=day, override="the date that the forecast assumes"),
        in_part("valuation", day, **inputs),
    )


def in_wan(amount):
    return (amount / 10_000).quantize(Decimal("0.01"), ROUND_HALF_UP)


def table(ledger, day):
    """The total, then each year from the grant's."""
    years = yearly(ledger, day)
    assert list(years) == list(range(int(day[:4]), int(day[:4]) + len(years)))
    return " ".join(str(in_wan(amount)) for amount in [total(ledger, day), *years.values()])


def gaps(ledger, day, printed):
    """Ours less theirs, by the printed figure, wherever they differ."""
    pairs = zip(table(ledger, day).split(), printed.split(), strict=True)
    return {theirs: Decimal(ours) - Decimal(theirs) for ours, theirs in pairs if ours != theirs}


def black_scholes(spot, volatility, dividend_yield, **more):
    inputs = {"spot": spot, "volatility": volatility, "rate": DEPOSIT_RATES[: len(volatility)]}
    return {"method": "black_scholes", "dividend_yield": dividend_yield} | inputs | more


@pytest.mark.parametrize("day", ["2024-06-28", "2024-06-30"])
def test_zhongmi_is_charged_from_the_grant_though_its_windows_count_from_registration(day):
    # No share price is printed. The total implies 17.27 a share.
    terms = ("restricted_type1", 4_798_000, "16.65", {24: "33%", 36: "33%", 48: "34%"})
    ledger = announced(day, *terms, "registration", method="given", unit_values=["17.27"] * 3)
    assert table(ledger, day) == "8286.15 1491.51 2983.01 2299.41 1160.06 352.16"


def test_jiufeng_stock():
    day = "2024-06-30"
    ledger = announced(day, "restricted_type1", 2_403_500, "13.17", method="intrinsic", spot=26.09)
    assert table(ledger, day) == "3105.32 1009.23 1397.39 543.43 155.27"


def jiufeng_options(dividend_yield):
    inputs = black_scholes("26.09", ["13.52%", "13.53%", "14.69%"], dividend_yield)
    return announced("2024-06-30", "option", 2_403_500, "21.07", **inputs)


def test_jiufeng_options_follow_from_the_yield_rounded_to_two_decimals():
    printed = "1189.95 379.71 531.20 215.26 63.78"
    assert gaps(jiufeng_options("2.63%"), "2024-06-30", printed) == {"379.71": LAST_DIGIT}


def test_jiufeng_options_cost_more_at_the_yield_as_printed():
    assert table(jiufeng_options("2.6281%"), "2024-06-30").startswith("1190.14 ")


@pytest.mark.parametrize(
    ("day", "setting"), [("2024-05-31", {}), ("2024-05-06", {"first_month": "none"})]
)
def test_milkyway_stock_is_discounted_by_a_half_year_put(day, setting):
    put = {"put_years": "0.5", "put_volatility": "13.34%", "put_rate": "1.30%"}
    terms = ("restricted_type1", 100_000, "27.10", QUARTERS)
    ledger = announced(day, *terms, method="intrinsic", spot="54.78", **put, **setting)
    assert gaps(ledger, day, "257.98 78.38 96.74 51.06 25.08 6.72") == {"257.98": LAST_DIGIT}


def test_milkyway_options_cannot_be_rebuilt_but_the_total_lies_between_its_classes():
    # How 3,520,500 options divide among the classes is not published. Here each class gets all.
    day, quantity = "2024-05-31", 3_520_500
    volatility = {12: "13.34%", 24: "14.28%", 36: "14.46%", 48: "15.26%"}
    rate = dict(zip(volatility, [*DEPOSIT_RATES, "2.75%"], strict=True))
    put = {"put_years": "0.5", "put_volatility": "13.34%", "put_rate": "1.30%"}
    classes = {"one": QUARTERS, "two": {24: "50%", 36: "50%"}, "three": {12: "50%", 24: "50%"}}
    terms = {"instrument": "option", "quantity": 3 * quantity, "price": "54.20"}
    terms["schedules"] = {name: schedule(shares) for name, shares in classes.items()}
    entries = [entry("plan", day, plan="P", parts={"main": terms})]
    entries.append(entry("plan_approved", day, plan="P"))
    for name, waits in classes.items():
        inputs = {"volatility": [volatility[n] for n in waits], "rate": [rate[n] for n in waits]}
        inputs |= {"method": "black_scholes", "spot": "54.78"} | (put if name == "one" else {})
        entries.append(grant(name, quantity, day, schedule=name))
        entries.append(in_part("valuation", day, schedule=name, **inputs))
    found = values(ledger_with(entries), day)
    cost = {n: in_wan(sum(row.total_cost for row in found if row.schedule == n)) for n in classes}
    assert cost["three"] < Decimal("2182.99") < cost["two"]


DAJIA = black_scholes("12.59", ["16.78%", "21.03%", "20.79%"], "0.23%")
EARLY_FEBRUARY = "2024-02-01"


def test_dajia_type2_follows_from_the_intrinsic_value():
    terms = ("restricted_type2", 1_260_000, "6.88")
    ledger = announced(EARLY_FEBRUARY, *terms, method="intrinsic", spot="12.59")
    assert table(ledger, EARLY_FEBRUARY) == "719.46 428.68 203.85 80.94 6.00"


@pytest.mark.parametrize(
    ("terms", "cost"),
    [
        (("restricted_type2", 1_260_000, "6.88"), "750.92"),
        (("option", 2_940_000, "13.76"), "312.88"),
    ],
)
def test_dajias_stated_model_gives_neither_719_46_nor_374_80(terms, cost):
    assert table(announced(EARLY_FEBRUARY, *terms, **DAJIA), EARLY_FEBRUARY).split()[0] == cost


def test_dajia_options_are_spread_as_printed_given_values_fitted_to_the_table():
    # The values come from the table, so this tests the spreading and not the pricing.
    fitted = {"method": "given", "unit_values": ["0.67096", "1.43264", "1.92228"]}
    ledger = announced(EARLY_FEBRUARY, "option", 2_940_000, "13.76", **fitted)
    assert gaps(ledger, EARLY_FEBRUARY, "374.80 182.05 126.27 61.78 4.71") == {"374.80": LAST_DIGIT}


def test_dongyuan_is_graded_where_its_table_puts_each_tranche_in_one_year():
    day, shares = "2021-07-30", {12: "30%", 24: "30%", 36: "40%"}
    terms = ("restricted_type1", 540_000, "1.20", shares, "registration")
    ledger = announced(day, *terms, method="intrinsic", spot="1.48")
    # In yuan. The printed columns are the tranches' costs.
    assert [row.total_cost for row in values(ledger, day)] == [45_360, 45_360, 60_480]
    # 2021 has five months: 45,360 × 5/12 + 45,360 × 5/24 + 60,480 × 5/36.
    assert yearly(ledger, day) == {2021: 36_750, 2022: 69_300, 2023: 33_390, 2024: 11_760}


def test_anjiesi_counts_the_month_of_the_grant_whole():
    day = "2025-06-17"
    inputs = black_scholes("64.47", ["19.8311%", "16.8633%"], "1.16%", first_month="whole")
    ledger = announced(day, "restricted_type2", 16_089, "46.16", {12: "50%", 24: "50%"}, **inputs)
    assert table(ledger, day) == "30.22 13.14 13.87 3.20"


def test_guangyun_rounds_unit_values_and_prorates_july():
    day, volatility = "2025-07-04", ["20.0979%", "17.0459%", "15.8984%"]
    inputs = black_scholes("14.96", volatility, "0.9511%", unit_decimals=2, first_month="prorated")
    ledger = announced(day, "restricted_type2", 1_200_000, "6.91", **inputs)
    assert table(ledger, day) == "968.76 307.02 439.43 172.17 50.14"
