"""What a capital event does to a price, and what a lapsed lot is bought back at."""

from datetime import date
from fractions import Fraction

from .exact import anniversary, day, half_up
from .lots import Lot, Resolution
from .state import Award, Data, Plan, World, require

_RATES = [
    {"under_years": 2, "rate": "0.015"},
    {"under_years": 3, "rate": "0.021"},
    {"rate": "0.0275"},
]


def adjusted(
    world: World, plan: Plan, name: str, price: Fraction, entry: Data, *, registered: bool
) -> tuple[Fraction, Fraction]:
    """The new price, and the factor on quantities."""
    part = plan.part(name)

    def limit(setting: str) -> Fraction:
        return min(price, world.par if setting == "par" else Fraction(setting))

    if entry["type"] == "split":
        factor = Fraction(entry["new"]) / Fraction(entry["old"])
        exact = price / factor
    elif entry["type"] == "rights_issue":
        if part.get("rights_issue") == "none":
            return price, Fraction(1)
        n = Fraction(entry["rights"]) / Fraction(entry["per"])
        close, offer = Fraction(entry["close"]), Fraction(entry["price"])
        if registered and part.get("rights_issue") == "subscribed":
            factor, exact = 1 + n, (price + offer * n) / (1 + n)
        else:
            factor = close * (1 + n) / (close + offer * n)
            exact = price / factor
    else:
        figures = part.get("distribution_figures", "declared" if registered else "diluted")
        cash, bonus = (a_share(entry, figure, figures) for figure in ("cash", "bonus"))
        left = price
        dividends = part.get("dividends", "paid")
        if cash and dividends != "ignored" and (dividends == "paid" or not registered):
            floor = limit(part.get("price_floor", "par"))
            left = price - cash if half_up(price - cash, plan.decimals) > floor else floor
        factor, exact = 1 + bonus, left / (1 + bonus)
    lowest = max(limit(part.get("min_price", "0")), Fraction(1, 10**plan.decimals))
    return half_up(max(exact, lowest), plan.decimals), factor


def a_share(entry: Data, name: str, figures: str) -> Fraction:
    if figures == "diluted" and f"diluted_{name}" in entry:
        name = f"diluted_{name}"
    return Fraction(entry.get(name, 0)) / Fraction(entry["per"])


def basis_of(award: Award, lot: Lot) -> str:
    leaver = award.plan.table(award.part, "leavers").get(lot.cause or "", {}).get("repurchase")
    tabled = award.plan.table(award.part, "repurchase").get(lot.cause or "", "grant_price")
    return str(lot.basis or (leaver if leaver != "board" else None) or tabled)


def carried(world: World, award: Award, price: Fraction, since: date) -> Fraction:
    """Adjust a price for each capital event after a day, and for no dividend."""
    for event in world.capital_events:
        if day(event["date"]) > since and (event["type"] != "distribution" or "bonus" in event):
            shares_only = event | {"cash": 0, "diluted_cash": 0}
            price, _ = adjusted(world, award.plan, award.part, price, shares_only, registered=True)
    return price


def price_at(world: World, award: Award, resolution: Resolution) -> Fraction:
    """Return the price at a resolution, for a share as held today."""
    since = max(resolution.priced_on, min(award.prices))
    return carried(world, award, resolution.price or award.price_on(since), since)


def repurchase_price(world: World, award: Award, lot: Lot, entry: Data) -> Fraction:
    resolved = day(entry.get("resolved") or entry["date"])
    resolution = lot.resolution or Resolution(resolved, resolved)
    price, basis = award.price, basis_of(award, lot)
    if award.plan.terms.get("repurchase_priced_at") == "resolution":
        price = price_at(world, award, resolution)
    if basis == "with_interest":
        return _with_interest(award, lot, price, resolution.day)
    if basis != "lower_of_market":
        return price
    if "market_price" in entry:
        require(resolution.market_price in (None, Fraction(entry["market_price"])), "it is fixed")
        return min(price, carried(world, award, Fraction(entry["market_price"]), resolution.day))
    require(resolution.market_price, "the market price is needed")
    return min(price, carried(world, award, resolution.market_price or price, resolution.priced_on))


def _with_interest(award: Award, lot: Lot, price: Fraction, until: date) -> Fraction:
    by_cause, start = award.plan.terms.get("interest_by_cause", {}), award.registered_on
    terms = by_cause.get(lot.cause, award.setting("interest") or {})
    assert start is not None
    end = max(start, until)
    rate = next(
        Fraction(band["rate"])
        for band in terms.get("rates", _RATES)
        if not band.get("under_years") or end < anniversary(start, 12 * band["under_years"])
    )
    price *= 1 + rate * (end - start).days / terms.get("days_in_year", 365)
    return half_up(price, award.plan.decimals) if terms.get("round_price", True) else price
