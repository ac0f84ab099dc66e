"""The day for which entries are being invented."""

from collections.abc import Callable
from dataclasses import dataclass

from ledger.testing.invent.dice import Dice
from ledger.testing.model.exact import anniversary
from ledger.testing.model.state import Award, Data, Plan, Tranche, World

_MOST_AWARDS = 8


class NothingFits(Exception):
    """This kind of entry makes no sense today."""


@dataclass
class Scene:
    dice: Dice
    world: World

    def entry(self, type_: str, /, **fields: object) -> Data:
        return {"type": type_, "date": str(self.world.today), **fields}

    def about(self, type_: str, award: Award, *named: str, **fields: object) -> Data:
        """An entry in the award's part. It mostly names a round or schedule only if it must."""
        entry = self.entry(type_, plan=award.plan.name, part=award.part, **fields)
        if "participant" in named:
            entry["participant"] = award.participant
        for name in ("round", "schedule"):
            several = len({getattr(other, name) for other in self.world.named(entry)}) > 1
            if name in named and several != self.dice.one_in(12):
                entry[name] = getattr(award, name)
        return entry

    def personal(self, type_: str, /, **fields: object) -> Data:
        """An entry about someone who has an award."""
        return self.entry(type_, participant=self.award().participant, **fields)

    def profile(self) -> Data:
        hired = [str(anniversary(self.world.today, -months)) for months in (0, 6, 12, 60)]
        return self.dice.sometimes(
            2, unit=["north", "south"], hired=hired, roles=[["officer"], ["staff"]]
        )

    def really_paid(self, entry: Data) -> Data:
        """Now and then with a stated price, or for one person stated cash."""
        cash = ["4321.07", "99999.99"]
        stated = self.dice.sometimes(4, cash=cash) if "participant" in entry else {}
        return entry | stated | self.dice.sometimes(8, price=[self.dice.price()])

    def new_round(self) -> tuple[Data, Data]:
        """Where new awards go, and that part's terms."""
        if len(self.world.awards) >= _MOST_AWARDS:
            raise NothingFits
        plan = self.plan()
        part = self.dice.pick(list(plan.prices))
        where: Data = {"plan": plan.name, "part": part}
        if earlier := self.world.named(where):
            where |= self.dice.pick([{"reserve": True}, {"round": f"round{len(earlier)}"}])
        return where, plan.part(part)

    def anyone(self) -> str:
        """Whether an entry that can cover many names one: `participant`, or nothing."""
        return "participant" if self.dice.one_in(3) else ""

    def plan(self) -> Plan:
        running = [plan for plan in self.world.plans.values() if not plan.ended]
        if not running:
            raise NothingFits
        return self.dice.pick(running)

    def award(self, fits: Callable[[Award], object] = bool) -> Award:
        return self.tranche(lambda award, _: fits(award))[0]

    def tranche(self, fits: Callable[[Award, Tranche], object]) -> tuple[Award, Tranche]:
        """Now and then one that does not fit, for the ledger to refuse."""
        every = [(award, tranche) for award in self.world.awards for tranche in award.tranches]
        found = every if self.dice.one_in(25) else [pair for pair in every if fits(*pair)]
        if not found:
            raise NothingFits
        return self.dice.pick(found)
