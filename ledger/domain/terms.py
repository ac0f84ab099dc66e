"""A plan's terms. Every difference between companies is a setting here."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import Literal

from pydantic import Field

from ledger.domain.arithmetic import percent, rounded
from ledger.domain.bands import PersonRatio, Range, ScoreBand, Step, band_problems
from ledger.domain.conditions import Condition
from ledger.domain.fields import (
    Balance,
    DayCount,
    Flag,
    FlagOrBoard,
    Floor,
    Key,
    Model,
    Months,
    Ordinal,
    Period,
    Price,
    PriceDecimals,
    Quantity,
    Ratio,
    Share,
    Text,
    Year,
)
from ledger.domain.instruments import INSTRUMENTS, InstrumentName
from ledger.domain.ratings import Scale
from ledger.domain.ratios import Blend, RatioRounding, RoundingMode, percentage_step_problems
from ledger.problems import Problem, problem

Basis = Literal["grant_price", "with_interest", "lower_of_market"]
Start = Literal["grant", "registration"]
ReportKind = Literal["annual", "half_year", "quarterly", "forecast", "flash"]
Keep = Literal["nothing", "releasable", "vested", "part", "everything"]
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
]


class TrancheTerms(Model):
    months: tuple[Months, Months]
    share: Share
    year: Year | None = None
    condition: Condition | None = None
    company_score: Condition | None = None  # for a blend, where the condition is only a gate


class Schedule(Model):
    """The tranches of one class of participant, or of a reserve round."""

    start: Start = Field(default="grant", alias="from")
    lock_from: Start | None = None  # a wait that must also have passed before a window opens
    tranches: tuple[TrancheTerms, ...]
    rounds: Literal["any", "first", "reserve"] = "any"
    granted_before: Period | None = None
    granted_after: Period | None = None
    hold_months: Months = 0  # no sale for so long after each window opens
    hold_exempts_officers: Flag = False

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The tranches' shares over one denominator, which is their sum."""
        whole = lcm(*(tranche.share.denominator for tranche in self.tranches))
        return tuple(int(tranche.share * whole) for tranche in self.tranches)

    def problems(self, path: str, *, rated: bool, blended: bool) -> Iterator[Problem]:
        total = sum((tranche.share for tranche in self.tranches), Fraction(0))
        if total != 1:
            yield problem("shares_not_whole", f"{path}.tranches", total=percent(total))
        if any(a.months[0] > b.months[0] for a, b in pairwise(self.tranches)):
            yield problem("tranches_out_of_order", f"{path}.tranches")
        for number, tranche in enumerate(self.tranches, 1):
            here = f"{path}.tranches[{number}]"
            if tranche.months[0] >= tranche.months[1]:
                yield problem("empty_window", f"{here}.months")
            condition, score = tranche.condition, tranche.company_score
            dated = rated or any(item and item.needs_year for item in (condition, score))
            if tranche.year is None and dated:
                yield problem("year_needed", f"{here}.year")
            if condition:
                yield from condition.problems(f"{here}.condition", tranche.year)
            if score:
                yield from score.term_problems(f"{here}.company_score", tranche.year)
            if score and not blended:
                yield problem("setting_needs", f"{here}.company_score", others=["blend"])


class Leaver(Model):
    """What a change of status does. `board` means that the entry must carry the choice."""

    keep: Keep | Literal["board"]
    repurchase: Basis | Literal["board"] | None = None
    waive_rating: FlagOrBoard = False
    grace_days: DayCount | None = None  # counting the day of the change
    clawback: Flag = False
    in_service: Flag | None = None


class Part(Model):
    """One instrument's pool within a plan."""

    instrument: InstrumentName
    price: Price
    quantity: Quantity
    reserve: Balance = 0
    schedules: dict[Key, Schedule]
    dividends: Literal["paid", "withheld"] = "paid"
    rights_issue: Literal["ex_rights", "subscribed"] = "ex_rights"
    distribution_figures: Literal["declared", "diluted"] | None = None
    price_floor: Floor = "par"  # after a dividend
    min_price: Floor | None = None  # after any capital event
    self_priced: Flag = False
    reference_share: Share | None = None
    min_service_months: Months = 0
    sale_deferral_months: Months = 6
    # These take precedence over the plan's.
    ratings: dict[Key, PersonRatio] | None = None
    scores: tuple[ScoreBand, ...] | None = None
    unit_ratios: Flag | None = None
    unit_steps: tuple[Step, ...] | None = None
    blend: Blend | None = None
    repurchase: dict[Key, Basis] = {}
    leavers: dict[Key, Leaver] = {}

    def problems(self, path: str, plan: "Terms") -> Iterator[Problem]:
        if self.reserve > self.quantity:
            yield problem("out_of_range", f"{path}.reserve", **_range(self.reserve, self.quantity))
        if self.price != rounded(self.price, plan.price_decimals):
            yield too_fine(f"{path}.price", self.price, plan.price_decimals)
        if not self.schedules:
            yield problem("empty_value", f"{path}.schedules")
        instrument = INSTRUMENTS[self.instrument]
        if not instrument.issued_up_front:
            for name, usual in (("dividends", "paid"), ("rights_issue", "ex_rights")):
                if getattr(self, name) != usual:
                    yield problem("does_not_apply", f"{path}.{name}", other=self.instrument)
        rated = bool(plan.scale_for(self) or plan.rates_units(self))
        yield from _assessment_problems(self, f"{path}.")
        blend = plan.blend_for(self)
        if blend and blend.weights.individual and not plan.scale_for(self):
            yield problem("blend_lacks_scale", path)
        for name, schedule in self.schedules.items():
            here = f"{path}.schedules.{name}"
            starts = (schedule.start, schedule.lock_from)
            if not instrument.registered and "registration" in starts:
                yield problem("type2_not_registered", here)
            yield from schedule.problems(here, rated=rated, blended=blend is not None)


def _assessment_problems(terms: "Part | Terms", prefix: str) -> Iterator[Problem]:
    scores = terms.scores or ()
    yield from band_problems(scores, f"{prefix}scores")
    if any(band.ratio == "score" and 0 < band.start <= 1 for band in scores):
        yield problem("scores_not_in_points", f"{prefix}scores")
    yield from percentage_step_problems(terms.unit_steps, f"{prefix}unit_steps")
    if terms.blend:
        yield from terms.blend.problems(f"{prefix}blend")


def _range(value: int, high: int) -> dict[str, int]:
    return {"value": value, "low": 0, "high": high}


def too_fine(field: str, price: Decimal, decimals: int) -> Problem:
    return problem("price_too_fine", field, price=price, decimals=decimals)


class Rate(Model):
    under_years: Ordinal | None = None
    rate: Ratio


class Interest(Model):
    """Deposit interest on a repurchase. Stored with the plan, so it never shifts under it."""

    rates: tuple[Rate, ...] = (
        Rate.model_construct(under_years=2, rate=Fraction("0.015")),
        Rate.model_construct(under_years=3, rate=Fraction("0.021")),
        Rate.model_construct(under_years=None, rate=Fraction("0.0275")),
    )
    days_in_year: Ordinal = 365
    round_price: Flag = True

    def problems(self, path: str) -> Iterator[Problem]:
        *bounded, last = [rate.under_years for rate in self.rates] or [0]
        if last is not None or bounded != sorted({years for years in bounded if years}):
            yield problem("bad_rates", f"{path}.rates")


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
    reference_prices: dict[Key, Price] = {}
    limits: Limits = Field(default_factory=lambda: Limits.model_construct())
    blackout: Blackout | None = None

    ratings: dict[Key, PersonRatio] | None = None
    scores: tuple[ScoreBand, ...] | None = None
    failed_ratings: FailedRatings | None = None
    unit_ratios: Flag = False
    unit_steps: tuple[Step, ...] | None = None
    blend: Blend | None = None
    ratio_rounding: RatioRounding | None = None
    quantity_rounding: RoundingMode | None = None
    peers: tuple[Key, ...] = ()

    repurchase: dict[Key, Basis] = {}
    interest: Interest = Field(default_factory=lambda: Interest.model_construct())
    leavers: dict[Key, Leaver] = {}
    officer_term_hold: Ratio = Fraction(0)
    officer_hold_awaits_audit: Flag = False

    change_of_control: Literal["continues", "ends", "board"] = "continues"
    amendment_may_ease: Flag = False  # speed up vesting, or lower a price

    def ratings_for(self, part: Part) -> Mapping[str, Fraction | Range | str]:
        return self.scale_for(part).grades

    def scale_for(self, part: Part) -> Scale:
        """Return the part's own tables if it has either, or else the plan's."""
        source = self if part.ratings is None and part.scores is None else part
        return Scale(source.ratings or {}, source.scores or ())

    def blend_for(self, part: Part) -> Blend | None:
        return part.blend or self.blend

    def unit_steps_for(self, part: Part) -> tuple[Step, ...] | None:
        return part.unit_steps or self.unit_steps

    def rates_units(self, part: Part) -> bool:
        """Tell whether a person's business unit counts in this part."""
        blend = self.blend_for(part)
        if blend:
            return bool(blend.weights.unit)
        if part.unit_ratios is not None:
            return part.unit_ratios
        return self.unit_ratios or bool(self.unit_steps_for(part))

    def leavers_for(self, part: Part) -> dict[str, Leaver]:
        return self.leavers | part.leavers

    def basis_for(self, part: Part, cause: str) -> Basis:
        leaver = self.leavers_for(part).get(cause)
        if leaver and leaver.repurchase and leaver.repurchase != "board":
            return leaver.repurchase
        return part.repurchase.get(cause) or self.repurchase.get(cause) or "grant_price"

    def term_problems(self) -> Iterator[Problem]:
        if not self.parts:
            yield problem("empty_value", "parts")
        for name, part in self.parts.items():
            yield from part.problems(f"parts.{name}", self)
        yield from _assessment_problems(self, "")
        yield from self.interest.problems("interest")
