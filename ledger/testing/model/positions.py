"""The model's awards, with the fields of the ledger's position rows."""

from .state import Award, Data, Tranche, World
from .windows import window

_SUMMED = ("granted", "adjusted", "unvested", "vested", "settled", "cancelled", "repurchased")


def positions(world: World) -> dict[tuple[str, str, str, str], Data]:
    return {
        (award.participant, award.plan.name, award.part, award.round): _row(world, award)
        for award in world.awards
    }


def _quantities(tranches: list[Tranche]) -> Data:
    lapsed = sum(lot.quantity for tranche in tranches for lot in tranche.lapsed)
    sums = {name: sum(getattr(tranche, name) for tranche in tranches) for name in _SUMMED}
    return sums | {"lapsed": lapsed}


def _row(world: World, award: Award) -> Data:
    same = ("schedule", "instrument", "granted_on", "registered_on", "price", "paid_in", "paid_out")
    lots = [lot for tranche in award.tranches for lot in (tranche.live, *tranche.lapsed)]
    return {
        **{name: getattr(award, name) for name in same},
        **_quantities(award.tranches),
        "dividends_withheld": sum(lot.cash for lot in lots),
        "dividends_released": award.dividends_released,
        "dividends_kept": award.dividends_kept,
        "tranches": [
            {"tranche": one.number} | window(world, award, one)._asdict() | _quantities([one])
            for one in award.tranches
        ],
    }
