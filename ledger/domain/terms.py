"""A plan's terms. Every difference between companies is a setting here."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from pydantic import Field

from ledger.domain.arithmetic import rounded
from ledger.domain.bands import PersonRatio, Range, ScoreBand, Step, score_problems
from ledger.domain.fields import (
    Balance,
    DayCount,
    Flag,
    Floor,
    Key,
    Model,
    Months,
    Ordinal,
    Price,
    PriceDecimals,
    Quantity,
    Ratio,
    Share,
    Text,
)
from ledger.domain.instruments import INSTRUMENTS, InstrumentName
from ledger.domain.interest import Interest
from ledger.domain.leavers import KEPT_BY_YEAR as KEPT_BY_YEAR
from ledger.domain.leavers import Basis as Basis
from ledger.domain.leavers import Keep as Keep
from ledger.domain.leavers import Leaver as Leaver
from ledger.domain.leavers import leaver_problems
from ledger.domain.ratings import Scale
from ledger.domain.ratios import Blend, RatioRounding, RoundingMode, percentage_step_problems
from ledger.domain.schedule import Schedule as Schedule
from ledger.domain.schedule import SharedStart
from ledger.domain.schedule import Start as Start
from ledger.domain.schedule import TrancheTerms as TrancheTerms
from ledger.problems import Problem, problem

ReportKind = Literal["annual", "half_year", "quarterly", "forecast", "flash"]
Role = Literal[
    "director",
    "officer",
    "officer_relative",
    "staff",
    "independent_director",
    "outside_director",
    "supervisor",
    "major_holder",
    "controller",
    "foreigner",
    "core_technical",
]


class Part(Model):
    """One instrument's pool within a plan."""

    instrument: InstrumentName
    price: Price
    quantity: Quantity
    reserve: Balance = 0
    reserve_from: Key | None = None  # the part whose reserve this one's reserve grants draw on
    reserve_price: Literal["same", "afresh"] | None = None
    reserve_reference_share: Share | None = None
    schedules: dict[Key, Schedule]
    dividends: Literal["paid", "withheld", "deducted", "ignored"] = "paid"
    rights_issue: Literal["ex_rights", "subscribed", "none"] = "ex_rights"
    distribution_figures: Literal["declared", "diluted"] | None = None
    price_floor: Floor = "par"  # after a dividend
    min_price: Floor | None = None  # after any capital event
    self_priced: Flag = False
    reference_share: Share | None = None
    min_service_months: Months = 0
    sale_deferral_months: Months = 6
    # These take precedence over the plan's.
    life_months: Months | None = None
    life_from: Start | None = None
    interest: Interest | None = None
    ratings: dict[Key, PersonRatio] | None = None
    scores: tuple[ScoreBand, ...] | None = None
    unit_ratios: Flag | None = None
    unit_grades: dict[Key, Ratio] | None = None
    unit_steps: tuple[Step, ...] | None = None
    blend: Blend | None = None
    repurchase: dict[Key, Basis] = {}
    leavers: dict[Key, Leaver] = {}

    @property
    def shared_start(self) -> SharedStart | None:
        return next(filter(None, (item.shared_start for item in self.schedules.values())), None)

    def floor_share(self, usual: Fraction, *, reserve: bool = False) -> Fraction | None:
        """Return the share of the reference price that a price must reach, if it must."""
        own = (self.reserve_reference_share if reserve else None) or self.reference_share
        return own or (None if self.self_priced else usual)

    def _reserve_problems(self, path: str, plan: "Terms") -> Iterator[Problem]:
        if self.reserve_reference_share and self.reserve_price != "afresh":
            field = f"{path}.reserve_reference_share"
            yield problem("setting_needs", field, others=["reserve_price: afresh"])
        if self.reserve_from is not None:
            known = [name for name, part in plan.parts.items() if part.reserve_from is None]
            if self.reserve:
                yield problem("does_not_apply", f"{path}.reserve", other="reserve_from")
            elif self.reserve_from not in known:
                choice = {"value": self.reserve_from, "choices": known}
                yield problem("not_a_choice", f"{path}.reserve_from", **choice)
        for name, schedule in self.schedules.items():
            if schedule.shared_start not in (None, self.shared_start):
                field = f"{path}.schedules.{name}.from"
                yield problem("does_not_apply", field, other=self.shared_start)

    def problems(self, path: str, plan: "Terms") -> Iterator[Problem]:
        if self.reserve > self.quantity:
            yield problem("out_of_range", f"{path}.reserve", **_range(self.reserve, self.quantity))
        if self.price != rounded(self.price, plan.price_decimals):
            yield too_fine(f"{path}.price", self.price, plan.price_decimals)
        if not self.schedules:
            yield problem("empty_value", f"{path}.schedules")
        instrument = INSTRUMENTS[self.instrument]
        if not instrument.issued_up_front:
            for name in ("dividends", "rights_issue"):
                if getattr(self, name) in ("withheld", "deducted", "subscribed"):
                    yield problem("does_not_apply", f"{path}.{name}", other=self.instrument)
        keeps = {leaver.keep for leaver in plan.leavers_for(self).values()}
        by_year = bool(plan.rates_units(self) or keeps & KEPT_BY_YEAR)
        yield from self._reserve_problems(path, plan)
        yield from leaver_problems(self.leavers, f"{path}.leavers")
        if self.interest:
            yield from self.interest.problems(f"{path}.interest")
        if self.life_from == "registration" and not instrument.registered:
            yield problem("type2_not_registered", f"{path}.life_from")
        yield from _assessment_problems(self, f"{path}.")
        blend = plan.blend_for(self)
        rated = {name: bool(plan.scale_for(self, item)) for name, item in self.schedules.items()}
        if blend and blend.weights.individual and not all(rated.values()):
            yield problem("blend_lacks_scale", path)
        for name, schedule in self.schedules.items():
            here = f"{path}.schedules.{name}"
            starts = (schedule.own_start, schedule.lock_from)
            if not instrument.registered and "registration" in starts:
                yield problem("type2_not_registered", here)
            dated = by_year or rated[name]
            yield from schedule.problems(here, by_year=dated, blended=blend is not None)


def _assessment_problems(terms: "Part | Terms", prefix: str) -> Iterator[Problem]:
    yield from score_problems(terms.scores or (), f"{prefix}scores")
    if terms.unit_grades and terms.unit_steps:
        yield problem("does_not_apply", f"{prefix}unit_grades", other="unit_steps")
    yield from percentage_step_problems(terms.unit_steps, f"{prefix}unit_steps")
    if terms.blend:
        yield from terms.blend.problems(f"{prefix}blend")


def _range(value: int, high: int) -> dict[str, int]:
    return {"value": value, "low": 0, "high": high}


def too_fine(field: str, price: Decimal, decimals: int) -> Problem:
    """Return the problem of a price with more decimals than the plan keeps."""
    return problem("price_too_fine", field, price=price, decimals=decimals)


class Blackout(Model):
    """Calendar days barred before each kind of report, and where a bar ends."""

    annual: DayCount = 30
    half_year: DayCount = 30
    quarterly: DayCount = 10
    forecast: DayCount = 10
    flash: DayCount = 10
    through_publication: tuple[ReportKind, ...] = ()
    trading_days_after_disclosure: DayCount = 0


class Limits(Model):
    """Where a cap is left out, that of the company's board applies."""

    all_plans: Ratio | None = None
    person: Ratio | None = None
    reserve: Ratio = Fraction(1, 5)
    other_plans: Balance = 0  # shares under live plans that this ledger does not hold
    grant_days: DayCount = 60
    grant_days_from: Literal["approval", "conditions_met", "either"] = "either"
    reserve_months: Months = 12
    min_wait_months: Months = 12
    max_tranche: Share | None = None
    min_period_months: Months | None = None
    excluded_roles: tuple[Role, ...] = ("independent_director", "supervisor")


class FailedRatings(Model):
    years: Ordinal
    board_decides: Flag = False


class Terms(Model):
    name: Text | None = None
    parts: dict[Key, Part]
    price_decimals: PriceDecimals = 2
    windows_a_day_later: Flag = False
    life_months: Months | None = None
    life_from: Start = "grant"
    cutoff_day: Literal["before", "after"] | None = None
    reference_prices: dict[Key, Price] = {}
    reference_rounding: Literal["exact", "half_up"] | None = None
    limits: Limits = Field(default_factory=lambda: Limits.model_construct())
    blackout: Blackout | None = None

    ratings: dict[Key, PersonRatio] | None = None
    scores: tuple[ScoreBand, ...] | None = None
    failed_ratings: FailedRatings | None = None
    unit_ratios: Flag = False
    unit_grades: dict[Key, Ratio] | None = None
    unit_steps: tuple[Step, ...] | None = None
    blend: Blend | None = None
    ratio_rounding: RatioRounding | None = None
    quantity_rounding: RoundingMode | None = None
    peers: tuple[Key, ...] = ()

    repurchase: dict[Key, Basis] = {}
    repurchase_priced_at: Literal["completion", "resolution"] = "completion"
    interest: Interest = Field(default_factory=lambda: Interest.model_construct())
    interest_by_cause: dict[Key, Interest] | None = None
    leavers: dict[Key, Leaver] = {}
    officer_term_hold: Ratio = Fraction(0)
    officer_hold_awaits_audit: Flag = False
    officer_hold_bars: Literal["sale", "exercise"] | None = None

    change_of_control: Literal["continues", "ends", "board"] = "continues"
    amendment_may_ease: Flag = False  # speed up vesting, or lower a price

    def ratings_for(self, part: Part) -> Mapping[str, Fraction | Range | str]:
        """Return the grades of all the part's schedules."""
        scales = (self.scale_for(part, schedule) for schedule in part.schedules.values())
        return {grade: rule for scale in scales for grade, rule in scale.grades.items()}

    def scale_for(self, part: Part, schedule: Schedule | None = None) -> Scale:
        """Return the tables of the schedule, the part or the plan: the first that has either."""
        wider = self if part.ratings is None and part.scores is None else part
        source = schedule if schedule and schedule.has_own_scale else wider
        return Scale(source.ratings or {}, source.scores or ())

    def blend_for(self, part: Part) -> Blend | None:
        return part.blend or self.blend

    def unit_steps_for(self, part: Part) -> tuple[Step, ...] | None:
        return None if part.unit_grades else part.unit_steps or self.unit_steps

    def unit_grades_for(self, part: Part) -> Mapping[str, Fraction] | None:
        return None if part.unit_steps else part.unit_grades or self.unit_grades

    def rates_units(self, part: Part) -> bool:
        """Tell whether a person's business unit counts in this part."""
        blend = self.blend_for(part)
        if blend:
            return bool(blend.weights.unit)
        if part.unit_ratios is not None:
            return part.unit_ratios
        return self.unit_ratios or bool(self.unit_steps_for(part) or self.unit_grades_for(part))

    def interest_for(self, part: Part, cause: str) -> Interest:
        return (self.interest_by_cause or {}).get(cause) or part.interest or self.interest

    def life_for(self, part: Part) -> tuple[int | None, Start]:
        """Return the months of the part's life, and where they count from."""
        months = self.life_months if part.life_months is None else part.life_months
        return months, part.life_from or self.life_from

    def leavers_for(self, part: Part) -> dict[str, Leaver]:
        return self.leavers | part.leavers

    def basis_for(self, part: Part, cause: str) -> Basis:
        """Return how a lot that lapsed for this cause is priced, unless the board chose."""
        leaver = self.leavers_for(part).get(cause)
        if leaver and leaver.repurchase and leaver.repurchase != "board":
            return leaver.repurchase
        return part.repurchase.get(cause) or self.repurchase.get(cause) or "grant_price"

    def _may_earn_interest(self, part: Part, cause: str) -> bool:
        leaver = self.leavers_for(part).get(cause)
        by_board = leaver is not None and leaver.repurchase == "board"
        return by_board or self.basis_for(part, cause) == "with_interest"

    def term_problems(self) -> Iterator[Problem]:
        if not self.parts:
            yield problem("empty_value", "parts")
        for name, part in self.parts.items():
            yield from part.problems(f"parts.{name}", self)
        yield from _assessment_problems(self, "")
        yield from leaver_problems(self.leavers, "leavers")
        for cause, interest in (self.interest_by_cause or {}).items():
            field = f"interest_by_cause.{cause}"
            yield from interest.problems(field)
            if not any(self._may_earn_interest(part, cause) for part in self.parts.values()):
                yield problem("cause_earns_no_interest", field, cause=cause)
        if self.officer_hold_bars and not self.officer_term_hold:
            yield problem("setting_needs", "officer_hold_bars", others=["officer_term_hold"])
        yield from self.interest.problems("interest")
