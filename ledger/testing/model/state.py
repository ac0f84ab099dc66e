"""What the model knows on one day."""

from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from typing import Any

from .exact import half_up
from .lots import Lot
from .pools import Pool

Data = dict[str, Any]
ZERO = Fraction(0)
OPTION, TYPE1, TYPE2 = "option", "restricted_type1", "restricted_type2"


class Impossible(Exception):
    """The ledger must refuse this."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Impossible(otherwise)


@dataclass
class Tranche:
    number: int
    granted: int = 0
    live: Lot = field(default_factory=Lot)
    checked: bool = False
    lapsed: list[Lot] = field(default_factory=list)
    adjusted: int = 0
    settled: int = 0
    cancelled: int = 0
    repurchased: int = 0
    # For the expense, in shares of the grant date: what is live, and what is gone but bears cost.
    units: int = 0
    earned: Fraction = ZERO
    opened: bool = False
    # For each period of grace: the day of lapse, its cause and the board's basis.
    graces: list[tuple[date, str, str | None]] = field(default_factory=list)

    @property
    def unvested(self) -> int:
        return 0 if self.checked else self.live.quantity

    @property
    def vested(self) -> int:
        return self.live.quantity if self.checked else 0

    def take(self, quantity: int, *, earned: bool) -> Lot:
        """Remove so much of what is live, and the same share of its units."""
        units = int(half_up(Fraction(self.units * quantity, self.live.quantity or 1), 0))
        self.units -= units
        self.earned += units * earned
        return self.live.take(quantity)


@dataclass
class Plan:
    name: str
    terms: Data
    prices: dict[str, Fraction]  # what a grant in each part would get today
    pools: dict[str, Pool] = field(default_factory=dict)
    approved_on: date | None = None
    ended: bool = False
    ended_on: date | None = None  # by a termination
    peer_changes: list[Data] = field(default_factory=list)

    @property
    def decimals(self) -> int:
        return int(self.terms.get("price_decimals", 2))

    def part(self, name: str) -> Data:
        require(name in self.terms["parts"], "unknown part")
        return self.terms["parts"][name]  # type: ignore[no-any-return]

    def limit(self, name: str, default: Any) -> Any:
        return self.terms.get("limits", {}).get(name, default)

    def table(self, part: str, name: str) -> Data:
        """`leavers` or `repurchase`, where a part's rows take precedence over the plan's."""
        return {**self.terms.get(name, {}), **self.part(part).get(name, {})}

    def peers(self, year: int | None) -> set[str]:
        peers = set(self.terms.get("peers", ()))
        for change in self.peer_changes:
            if change.get("year") in (None, year):
                peers = peers - set(change.get("remove", ())) | set(change.get("add", ()))
        return peers


@dataclass
class Award:
    participant: str
    plan: Plan
    part: str
    round: str
    schedule: str
    reserve: bool
    granted_on: date
    price: Fraction
    tranches: list[Tranche]
    registered_on: date | None = None
    paid_in: Fraction = ZERO
    paid_out: Fraction = ZERO
    dividends_released: Fraction = ZERO
    dividends_kept: Fraction = ZERO
    rating_waived: bool = False
    own_price: bool = False
    growth: Fraction = Fraction(1)  # of one share granted, by bonus issues and splits
    counted_from: date | None = None
    # The price at the end of each day on which it was set.
    prices: dict[date, Fraction] = field(default_factory=dict)
    opening_rows: list[Data] = field(default_factory=list)

    @property
    def terms(self) -> Data:
        return self.plan.part(self.part)

    @property
    def timetable(self) -> Data:
        return self.terms["schedules"][self.schedule]  # type: ignore[no-any-return]

    def setting(self, name: str) -> Any:
        """Return the part's setting, or else the plan's."""
        return self.terms.get(name, self.plan.terms.get(name))

    def reprice(self, today: date, price: Fraction) -> None:
        self.price = self.prices[today] = price

    def price_on(self, when: date) -> Fraction:
        """Return the price at the end of a day, or the first known if that is later."""
        return self.prices[
            max((one for one in self.prices if one <= when), default=min(self.prices))
        ]

    @property
    def lots(self) -> list[tuple[Tranche, Lot]]:
        """Every lot that has shares, in the order of rounding."""
        every = [(one, lot) for one in self.tranches for lot in (one.live, *one.lapsed)]
        return [(tranche, lot) for tranche, lot in every if lot.quantity]

    @property
    def instrument(self) -> str:
        return str(self.terms["instrument"])

    @property
    def holds_shares(self) -> bool:
        return self.instrument == TYPE1 and self.registered_on is not None

    @property
    def live(self) -> int:
        return sum(tranche.live.quantity for tranche in self.tranches)

    def tranche(self, number: int) -> Tranche:
        require(number <= len(self.tranches), "unknown tranche")
        return self.tranches[number - 1]

    def resize(self, tranche: Tranche, lot: Lot, quantity: int) -> None:
        """Adjust a lot. The company keeps the dividends of one that is left no share."""
        tranche.adjusted += quantity - lot.quantity
        lot.quantity = quantity
        if not quantity:
            self.dividends_kept += lot.cash
            lot.cash = lot.received = ZERO

    def lapse(
        self, today: date, tranche: Tranche, quantity: int, cause: str, basis: str | None = None
    ) -> None:
        lot = tranche.take(quantity, earned=tranche.checked and tranche.opened)
        if self.instrument == TYPE1 and not self.holds_shares:
            tranche.cancelled += quantity
        elif quantity:
            tranche.lapsed.append(replace(lot, cause=cause, basis=basis, lapsed_on=today))

    def lapse_all(self, today: date, cause: str, basis: str | None = None) -> None:
        for tranche in self.tranches:
            self.lapse(today, tranche, tranche.live.quantity, cause, basis)


@dataclass
class Finding:
    """A row that `check` must show for an entry."""

    code: str
    entry: Data
    figures: object
    acknowledged: bool = False


@dataclass
class World:
    calendars: dict[int, Data]
    reports: list[Data]
    material_events: list[Data]
    recorded: list[Data]  # every live entry, whatever its date
    today: date = date.min
    par: Fraction = Fraction(1)
    shares: int = 0  # in issue, if that is known
    plans: dict[str, Plan] = field(default_factory=dict)
    people: dict[str, Data] = field(default_factory=dict)
    awards: list[Award] = field(default_factory=list)
    # Figures, grades and the like by subject, each with the day on which it was last stated.
    stated: dict[tuple[object, ...], tuple[date, Any]] = field(default_factory=dict)
    owed: dict[tuple[str, str], Fraction] = field(default_factory=dict)
    capital_events: list[Data] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    happened: list[Data] = field(default_factory=list)

    def past(self, *types: str) -> list[Data]:
        return [entry for entry in self.happened if entry["type"] in types]

    def plan(self, name: str) -> Plan:
        require(name in self.plans, "unknown plan")
        return self.plans[name]

    def running_plan(self, name: str) -> Plan:
        require(not self.plan(name).ended, "the plan has ended")
        return self.plan(name)

    def state(self, subject: tuple[object, ...], value: object) -> None:
        """A later statement replaces an earlier. Two on one day must agree."""
        when, earlier = self.stated.get(subject, (None, None))
        require(when != self.today or earlier == value, "stated twice")
        self.stated[subject] = (self.today, value)

    def has_left(self, participant: str) -> bool:
        """Whether a change of status ended their service, and nothing has brought them back."""
        person = self.people[participant]
        return bool(person.get("left")) and person.get("hired", "") <= person["left"]

    def lookup(self, *subject: object) -> Any:
        return self.stated.get(subject, (None, None))[1]

    def named(self, entry: Data) -> list[Award]:
        """The awards that match each of the plan, part, round, schedule and person named."""
        if "plan" in entry:
            plan = self.plan(entry["plan"])
            if "part" in entry:
                schedules = plan.part(entry["part"])["schedules"]
                require(entry.get("schedule") in (None, *schedules), "unknown schedule")
        return [
            award
            for award in self.awards
            if entry.get("plan") in (None, award.plan.name)
            and entry.get("part") in (None, award.part)
            and entry.get("round") in (None, award.round)
            and entry.get("schedule") in (None, award.schedule)
            and entry.get("participant") in (None, award.participant)
        ]

    def one_round(self, entry: Data) -> list[Award]:
        awards = self.named(entry)
        require(awards, "no such award")
        require(len({award.round for award in awards}) == 1, "the round must be named")
        return awards

    def one_schedule(self, entry: Data) -> list[Award]:
        awards = self.one_round(entry)
        require(len({award.schedule for award in awards}) == 1, "the schedule must be named")
        return awards
