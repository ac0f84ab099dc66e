"""Distributions, splits and rights issues."""

from fractions import Fraction

from .exact import half_up, round_down_cumulatively
from .state import ZERO, Award, Data, Plan, World, require


def capital_event(world: World, entry: Data) -> None:
    require(world.lookup(entry["type"]) != world.today, "a second one on the ex-date")
    world.state((entry["type"],), world.today)
    for plan in world.plans.values():
        for part, price in plan.prices.items():
            plan.prices[part], _ = _adjusted(world, plan, part, price, entry, registered=False)
    for award in world.awards:
        award.price, factor = _adjusted(
            world, award.plan, award.part, award.price, entry, registered=award.holds_shares
        )
        _adjust_lots(award, factor, entry)


def _adjusted(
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
        n = Fraction(entry["rights"]) / Fraction(entry["per"])
        close, offer = Fraction(entry["close"]), Fraction(entry["price"])
        if registered and part.get("rights_issue") == "subscribed":
            factor, exact = 1 + n, (price + offer * n) / (1 + n)
        else:
            factor = close * (1 + n) / (close + offer * n)
            exact = price / factor
    else:
        figures = part.get("distribution_figures", "declared" if registered else "diluted")
        cash, bonus = (_a_share(entry, figure, figures) for figure in ("cash", "bonus"))
        left = price
        if cash and not (registered and part.get("dividends") == "withheld"):
            floor = limit(part.get("price_floor", "par"))
            left = price - cash if half_up(price - cash, plan.decimals) > floor else floor
        factor, exact = 1 + bonus, left / (1 + bonus)
    lowest = max(limit(part.get("min_price", "0")), Fraction(1, 10**plan.decimals))
    return half_up(max(exact, lowest), plan.decimals), factor


def _a_share(entry: Data, name: str, figures: str) -> Fraction:
    if figures == "diluted" and f"diluted_{name}" in entry:
        name = f"diluted_{name}"
    return Fraction(entry.get(name, 0)) / Fraction(entry["per"])


def _adjust_lots(award: Award, factor: Fraction, entry: Data) -> None:
    lots = [(tranche, lot) for tranche in award.tranches for lot in (tranche.live, *tranche.lapsed)]
    withholds = award.holds_shares and award.terms.get("dividends") == "withheld"
    quantities = round_down_cumulatively(lot.quantity * factor for _, lot in lots)
    for (tranche, lot), quantity in zip(lots, quantities, strict=True):
        if withholds and entry["type"] == "distribution":
            lot.cash += half_up(lot.quantity * _a_share(entry, "cash", "declared"))
        tranche.adjusted += quantity - lot.quantity
        lot.quantity = quantity
        if not quantity:
            award.dividends_kept += lot.cash
            lot.cash = ZERO
