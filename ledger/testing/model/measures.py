"""The measure of a `metric`: its level, base, change and attainment."""

from decimal import Decimal, localcontext
from fractions import Fraction

from .exact import half_up
from .state import ZERO, Data, World, require

_BASES = ("growth_over", "increase_over", "compound_growth_over", "loss_narrowed_from")


def known(world: World, *subject: object) -> Fraction:
    require(world.lookup(*subject) is not None, f"missing {subject}")
    return Fraction(world.lookup(*subject))


def measured_years(condition: Data, year: int) -> list[int]:
    return condition.get("sum_of") or condition.get("mean_of") or [year]


def base_years(condition: Data) -> list[int]:
    years: int | list[int] = next((condition[name] for name in _BASES if name in condition), [])
    return [years] if isinstance(years, int) else years


def _level(world: World, condition: Data, years: list[int], *, summed: bool = False) -> Fraction:
    def total(*metrics: str) -> Fraction:
        return sum((known(world, "figure", m, y) for m in metrics for y in years), ZERO)

    if condition.get("averaging") == "mean_of_ratios" and len(years) > 1:
        return sum((_level(world, condition, [year]) for year in years), ZERO) / len(years)
    amount = total(condition["metric"], *condition.get("add_back", ()))
    if "divided_by" in condition:
        require(total(condition["divided_by"]) > 0, "the divisor is not positive")
        return amount / total(condition["divided_by"])
    return amount if summed else amount / len(years)


def measure(world: World, condition: Data, year: int) -> Fraction:
    """Return the measure before any bound or rounding."""
    years, target = measured_years(condition, year), Fraction(condition.get("target", 1))
    level = _level(world, condition, years, summed="sum_of" in condition)
    if not base_years(condition):
        return level / target
    base = _level(world, condition, base_years(condition))
    if "increase_over" in condition:
        return (level - base) / target
    if "loss_narrowed_from" in condition:
        require(base < 0, "the base is no loss")
    else:
        absolute = condition.get("negative_base") == "absolute"
        require(base > 0 or (absolute and base), "the base is not positive")
    of_level = condition.get("attainment_of") == "level"
    if "compound_growth_over" in condition:
        span: int = year - condition["compound_growth_over"]
        if of_level:
            return level / (base * (1 + target) ** span)
        return (_root(level / base, span) - 1) / target
    count = len(years) if condition.get("cumulative") == "sum_of_growths" else 1
    if of_level:
        return level / (base * (count + target))
    return (level - count * base) / abs(base) / target


def bounded(value: Fraction, condition: Data) -> Fraction:
    if "zero_below" in condition and value < Fraction(condition["zero_below"]):
        value = ZERO
    if "cap" in condition:
        value = min(value, Fraction(condition["cap"]))
    if "round_percent" in condition:
        value = half_up(value * 100, condition["round_percent"]) / 100
    return value


def _root(multiple: Fraction, years: int) -> Fraction:
    """To 40 places, so that an exact root comes out exact. A loss gives zero."""
    if multiple <= 0:
        return Fraction(0)
    with localcontext(prec=60):
        root = (Decimal(multiple.numerator) / multiple.denominator) ** (Decimal(1) / years)
    return half_up(Fraction(root), 40)
