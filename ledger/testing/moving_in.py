"""A ledger that moves in halfway gives the same later answers as one with the whole history."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from datetime import date

from ledger import Ledger, Refused
from ledger.testing.comparison import expect, same
from ledger.testing.entry_types import RULES
from ledger.testing.entry_types.capital import TYPES as CAPITAL_EVENTS
from ledger.testing.invent import story
from ledger.testing.invent.dice import Dice
from ledger.testing.model.balances import balances, opening_pool
from ledger.testing.model.exact import DAY, anniversary, day
from ledger.testing.model.state import TYPE1, Data, Impossible, World
from ledger.testing.reading import calendar_only
from ledger.testing.replay import Event, happen
from ledger.testing.strategies import invent

_WAYS = story.weights(rule for rule in RULES.values() if rule.moving_in != "left_out")
_CAPITAL_EVENTS = {rule.name for rule in CAPITAL_EVENTS}
_LIMITS = ("over_pool", "over_reserve", "over_person_cap", "over_board_cap", "reserve_lapsed")
_VALUED = ("grant_price", "granted", "expected_units")


class Move:
    """One history, and the day at whose end a second ledger moves in."""

    def __init__(self, entries: list[Data], today: date) -> None:
        self.today, self._model = today, calendar_only().record(entries)
        self._earlier = [entry for entry in entries if day(entry["date"]) <= today]
        self._later = [entry for entry in entries if day(entry["date"]) > today]
        self._last_day = max(self._model.last_day, today + DAY)
        self._world = self._model.world(today)

    @classmethod
    def invented(cls, dice: Dice, plan: list[Data] | None) -> "Move | None":
        """Return a move on a day that the invariant covers, if the history has one."""
        plan = plan and [entry for entry in plan if RULES[entry["type"]].moving_in != "left_out"]
        entries = invent(dice, plan, 50, _WAYS)
        days = sorted({day(entry["date"]) for entry in entries})
        for today in dice.shuffled(days[:-1])[:8]:
            if (move := cls(entries, today + dice.pick([0, 0, 9]) * DAY)).is_covered():
                return move
        return None

    def is_covered(self) -> bool:
        """Whether balances can hold what the later entries rest on."""
        awards = self._world.awards
        pools = [pool for plan in self._world.plans.values() for pool in plan.pools.values()]
        resolved = {entry["date"] for entry in self._earlier if entry["type"] == "resolution"}
        named = {entry["resolved"] for entry in self._later if "resolved" in entry} - resolved
        looks_back = any(day(one) < self.today for one in named) and any(
            award.setting("repurchase_priced_at") == "resolution" for award in awards
        )
        return bool(awards) and not (
            looks_back
            or any(award.instrument == TYPE1 and not award.registered_on for award in awards)
            or any(tranche.earned % 1 for award in awards for tranche in award.tranches)
            or any(min(pool.ungranted, pool.reserve_left) < 0 for pool in pools)
        )

    def whole(self) -> list[Data]:
        return [*self._earlier, *self._later, *self._added()]

    def moved(self, *, capital_events: bool) -> list[Data]:
        """Return the entries of the ledger that moves in, with or without the capital events."""
        world = self._model.world(self.today)
        kept = [
            entry
            for entry in self._earlier
            if RULES[entry["type"]].moving_in == "kept"
            and (capital_events or entry["type"] not in _CAPITAL_EVENTS)
        ]
        opening = [row for award in world.awards for row in balances(world, award)]
        for plan in world.plans.values():
            for part, price in plan.prices.items():
                # Where it can, the ledger is left to take the price from the first round.
                first = world.named({"plan": plan.name, "part": part, "round": "first"})
                apart = plan.part(part).get("dividends") in ("withheld", "deducted")
                if not capital_events or apart or {award.price for award in first} != {price}:
                    opening.append(opening_pool(world, plan, part, quantities=not capital_events))
            if plan.ended:
                opening.append({"type": "termination", "date": str(self.today), "plan": plan.name})
        opening += self._restated(world)
        labelled = [
            row | {"ref": f"in-{n:04}", "override": "simulated"} for n, row in enumerate(opening)
        ]
        return [*kept, *labelled, *self._later, *self._added()]

    def _restated(self, world: World) -> Iterator[Data]:
        """Yield the last statement on each subject, dated today, if it still makes sense."""
        for entry in reversed(self._earlier):
            if RULES[entry["type"]].moving_in == "restated":
                with suppress(Impossible):  # as when a later one has taken its place
                    happen(world, Event(again := entry | {"date": str(self.today)}, 0))
                    yield again

    def _added(self) -> list[Data]:
        """Return a share capital small enough for the caps to bind, and a value for each round."""
        capital = {"type": "share_capital", "date": str(self.today + DAY), "shares": 1_500_000}
        entries: list[Data] = [capital]
        for award in self._model.world(self._last_day).awards:
            where = {"plan": award.plan.name, "part": award.part, "round": award.round}
            values = [f"{7 + tranche.number}.37" for tranche in award.tranches]
            entry: Data = {
                "type": "valuation",
                "date": str(self._last_day),
                "schedule": award.schedule,
            }
            if (entry := entry | where | {"method": "given", "unit_values": values}) not in entries:
                entries.append(entry)
        return story.labelled(entries, "both")

    def answers(self, entries: list[Data]) -> Data:
        """Return what a ledger with these entries says of the time after moving in."""
        end, found = anniversary(self._last_day, 120), {}
        with Ledger.in_memory() as ledger:
            ledger.record(entries)
            for as_of in (
                self.today,
                self.today + (self._last_day - self.today) / 2,
                self._last_day,
            ):
                for row in ledger.position(as_of=as_of).rows:
                    found[f"{' '.join(row.key)} as of {as_of}"] = asdict(row)
                for row in ledger.report("pools", as_of=as_of).rows:
                    found[f"the pool of {row.plan} {row.part} as of {as_of}"] = asdict(row)
            for row in ledger.report("fair-value", as_of=end).rows:
                name = (
                    f"the value of {row.plan} {row.part} {row.round} {row.schedule} {row.tranche}"
                )
                found[name] = {field: getattr(row, field) for field in _VALUED}
            for row in ledger.report("expense", as_of=end).rows:
                found[f"the total expense of {row.plan} {row.part}"] = row.cumulative
            refs = {row.id: row.ref for row in ledger.log().rows if row.date > self.today}
            findings = ledger.check(as_of=self._last_day).rows
            breaches = {
                (refs[r.event], r.code) for r in findings if r.event in refs and r.code in _LIMITS
            }
        return {name: value for name, value in found.items() if value} | {"breaches": breaches}

    def changes_nothing(self) -> None:
        """Raise unless both ways of moving in give the answers of the whole history."""
        wanted = self.answers(self.whole())
        # Without the events, an amendment is read against a growth that is only nearly right.
        exact = not any(entry["type"] == "amendment" for entry in self._later)
        for capital_events in (True, False) if exact else (True,):
            how = f"moving in on {self.today} with{'' if capital_events else 'out'} capital events"
            try:
                found = self.answers(self.moved(capital_events=capital_events))
            except Refused as refused:
                raise AssertionError(f"{how} was refused:\n{refused}") from None
            expect(
                found.keys() == wanted.keys(), f"{how}: only one has {found.keys() ^ wanted.keys()}"
            )
            same(found, wanted, how, "the whole history")


def moves(dice: Dice, plan: list[Data] | None, count: int) -> Iterator[Move]:
    """Yield so many moves, each in a history of its own."""
    for _ in range(count):
        move = next(filter(None, (Move.invented(dice, plan) for _ in range(20))), None)
        if move is None:
            raise ValueError("no history of this plan has a day on which balances can be stated")
        yield move
