"""Company conditions of every shape."""

from ledger.testing.invent.dice import Dice
from ledger.testing.model.state import Data

_LINE = {"trigger": "0.1", "target": "0.3"}
_THRESHOLDS: list[Data] = [
    {"at_least": "0.15"},
    {"at_most": "0.7"},
    {"above": "0.15"},
    {"below": "0.7"},
    {"steps": [{"at_least": "0.1", "ratio": "0.8"}, {"at_least": "0.2", "ratio": "1"}]},
    {
        "steps": [
            {"at_least": "0.1", "ratio": "0.6", "rising_to": "0.8"},
            {"at_least": "0.3", "ratio": "0.8"},
            {"above": "0.3", "ratio": "1"},
        ]
    },
    {"line": _LINE},
    {"line": _LINE | {"at_trigger": "0.5"}},
    {"industry_mean": True},
    {"peer_mean": True},
    {"peer_percentile": "0.75"},
]
_OF_ATTAINMENT: list[Data] = [
    {"steps": [{"at_least": "1", "ratio": "1"}, {"at_least": "0.8", "ratio": "measure"}]},
    {"line": {"trigger": "0.7", "target": "1"}},
    {"at_least": "0.9"},
]


def condition(dice: Dice, year: int, depth: int = 0) -> Data:
    if depth and dice.one_in(8):
        return condition(dice, year - 1, 2) | {"year": year - 1}
    if depth < 2 and dice.one_in(3 + 3 * depth):
        kind = dice.pick(["all", "any", "any", "count_of"])
        children = [condition(dice, year, depth + 1) for _ in range(dice.between(2, 3))]
        children[-1] |= dice.sometimes(3, earns=["0.8"])
        return {kind: children} | ({"at_least": "2"} if kind == "count_of" else {})
    if depth < 2 and dice.one_in(6):
        return _weighted(dice, year)
    if dice.one_in(6):
        return attainment(dice, year) | dice.pick(_OF_ATTAINMENT)
    if dice.one_in(12):
        return {"metric": "approved", "answer": not dice.one_in(3)}
    if dice.one_in(12):
        line = _LINE | {"attainment_of": "level"}
        return {"metric": "revenue", "growth_over": [year - 1], "line": line}
    if dice.one_in(12):
        return {"metric": "revenue", "increase_over": [year - 1], "at_least": "50000000"}
    others: list[Data] = [
        {"metric": "loss", "loss_narrowed_from": year - 1},
        {"metric": "loss", "growth_over": [year - 2], "negative_base": "absolute"},
        {"metric": "net_profit", "divided_by": "equity"},
        {"metric": "cash_flow", "divided_by": "equity", "mean_of": [year - 1, year]}
        | {"averaging": dice.pick(["pooled", "mean_of_ratios"])},
    ]
    return (dice.pick(others) if dice.one_in(3) else _growth(dice, year)) | dice.pick(_THRESHOLDS)


def _growth(dice: Dice, year: int) -> Data:
    over = {"growth_over": [year - 2]}
    measures: list[Data] = [
        {"growth_over": [year - 1]},
        {"growth_over": [year - 3, year - 2, year - 1]},
        over | {"round_percent": 2},
        over | {"add_back": ["expense"]},
        over | {"sum_of": [year - 1, year]},
        over | {"sum_of": [year - 1, year], "cumulative": "sum_of_growths"},
        over | {"mean_of": [year - 1, year]},
        {"compound_growth_over": year - 2},
    ]
    return {"metric": dice.pick(["net_profit", "revenue", "cash_flow"])} | dice.pick(measures)


def attainment(dice: Dice, year: int) -> Data:
    """Return a measure over its target, with no threshold."""
    measure: Data = {"metric": "revenue", "target": "500000000"}
    if not dice.one_in(3):
        measure = _growth(dice, year) | {"target": "0.4"}
        measure |= dice.sometimes(2, attainment_of=["level", "level", "growth"])
    return measure | dice.sometimes(3, cap=["1", "0.7"], zero_below=["0.6"])


def _weighted(dice: Dice, year: int) -> Data:
    weights = dice.pick([["0.6", "0.4"], ["0.5", "0.3", "0.2"]])
    if dice.one_in(4):
        return {"weighted": [condition(dice, year, 2) | {"weight": one} for one in weights]}
    terms = [attainment(dice, year) | {"weight": one} for one in weights]
    bounds = dice.sometimes(4, cap=["1"], zero_below=["0.85"], round_percent=[0])
    return {"weighted": terms} | bounds | dice.pick(_OF_ATTAINMENT)
