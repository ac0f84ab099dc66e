"""The note's lines on equity-settled payments (以权益结算), and on changes and terminations."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain import parsing
from ledger.domain.arithmetic import approximately, fen, percent, price_text, yuan
from ledger.domain.dates import DAY
from ledger.domain.entries.accounting import Compensation, Replacement, Valuation
from ledger.domain.entries.plans import Amendment, PriceDecision, TrancheCancellation
from ledger.domain.events import Event
from ledger.domain.order import sort_key
from ledger.language import Language, label, say, term
from projections.expense.cohort import Cohort
from projections.expense.months import last_month_closed
from projections.flows import LIVE, new_year
from projections.live_holdings import PeriodEnd
from projections.presentation import Presentation
from projections.reporting import Report, Request

_UNITS = {"spot": " 元", "unit_values": " 元"}
_INPUTS = ("spot", "term_years", "volatility", "rate", "dividend_yield", "put_years", "unit_values")
_RATIOS = ("volatility", "rate", "dividend_yield")


@dataclass(frozen=True, slots=True)
class NoteTerm:
    """`kind` is the line of the note. The reasons for a change are the entry's own `note`."""

    kind: str
    content: str | None
    amount: Decimal | None

    presentation = Presentation()


def _rows(request: Request) -> Iterator[NoteTerm]:
    since = request.since(new_year(request.as_of))
    ending = PeriodEnd(request, since, request.as_of, adjustments=True)
    language, every = request.language, [c for part in ending.parts.values() for c in part]
    active = {
        held.holding.cohort for held in ending.held() if held.holding.shares or held.movements
    }
    cohorts = [cohort for cohort in every if cohort in active]

    def line(kind: str, texts: Iterable[str], amount: int | None = None) -> NoteTerm:
        content = say("output.disclosed_joint", language).join(dict.fromkeys(texts))
        money = None if amount is None else yuan(amount)
        return NoteTerm(kind, content or say("output.disclosed_none", language), money)

    valued = [(cohort, cohort.valuation(ending.end)) for cohort in cohorts]
    yield line(
        "value_method",
        (f"{_of(c)} {term(v.method if v else 'unvalued', language)}" for c, v in valued),
    )
    yield line("value_inputs", (f"{_of(c)} {_inputs(v, language)}" for c, v in valued if v))
    yield line("vesting_basis", [say("output.disclosed_vesting_basis", language)])
    yield line("estimate_changes", _estimates(ending, cohorts, language))
    closed = last_month_closed(ending.end)
    reserve = sum(fen(sum(_in_reserve(c, closed) for c in part)) for part in ending.parts.values())
    short = any(cohort.lacks_value for cohort in every)
    key = "expense_left_out" if short else "disclosed_reserve"
    yield line("cumulative_reserve", [say(f"output.{key}", language)], reserve)
    events = sorted(
        filter(lambda e: _concerns(request, ending, e), request.history.live()), key=sort_key
    )
    yield line("modified", _modifications(ending, events, every, language))
    yield line("plans_ended", _terminations(ending, events, language))


def _of(cohort: Cohort) -> str:
    return "/".join(cohort.key[:3])


def _in_reserve(cohort: Cohort, day: date) -> Fraction:
    return cohort.cost_charged(day) - cohort.paid_over(day)


def _inputs(entry: Valuation, language: Language) -> str:
    stated = []
    for name in _INPUTS:
        given = getattr(entry, name)
        if any(values := given if isinstance(given, tuple) else (given,)):
            spell = percent if name in _RATIOS else price_text if name in _UNITS else approximately
            unit = _UNITS.get(name, "") if language == "zh" else ""
            stated.append(f"{label(name, language)} {'/'.join(map(spell, values))}{unit}")
    return say("output.disclosed_comma", language).join(stated)


def _estimates(ending: PeriodEnd, cohorts: list[Cohort], language: Language) -> Iterator[str]:
    for cohort in cohorts:
        before, after = (cohort.outlook.ratio(day) for day in (ending.since - DAY, ending.end))
        if before != after and cohort.granted_on < ending.since:
            ratios = {"before": percent(before), "after": percent(after), "tranche": cohort.tranche}
            said = say("output.disclosed_estimate", language, award=_of(cohort), **ratios)
            yield " ".join(filter(None, (said, cohort.outlook.estimates[-1].note)))


def _concerns(request: Request, ending: PeriodEnd, event: Event) -> bool:
    stated = event.entry.__dict__
    in_period = ending.since <= event.entry.date <= ending.end
    return in_period and request.wants(stated.get("plan"), stated.get("part"))


def _described(event: Event, language: Language, *effects: str | None) -> str:
    entry = event.entry
    where = "/".join(filter(None, (entry.__dict__.get(name) for name in ("plan", "part"))))
    head = " ".join(filter(None, (str(entry.date), where, term(entry.type, language))))
    return say("output.disclosed_comma", language).join(filter(None, (head, entry.note, *effects)))


def _modifications(
    ending: PeriodEnd, events: list[Event], cohorts: list[Cohort], language: Language
) -> Iterator[str]:
    charges = [charge for cohort in cohorts for charge in cohort.modifications]
    for event in events:
        raised = [c for c in charges if c.event is event and c.kind == "value_increase"]
        if raised:
            cost = yuan(fen(sum(charge.total_cost(ending.end) for charge in raised)))
            yield _described(
                event, language, say("output.disclosed_increase", language, cost=f"{cost:,}")
            )
        elif isinstance(event.entry, Amendment | PriceDecision | Replacement):
            yield _described(event, language)


def _terminations(ending: PeriodEnd, events: list[Event], language: Language) -> Iterator[str]:
    endings = {plan.ending for plan in ending.book.plans.values()}
    for event in events:
        if isinstance(entry := event.entry, Compensation):
            yield _described(
                event, language, say("output.disclosed_paid", language, cash=f"{entry.cash:,}")
            )
        elif event in endings or isinstance(entry, TrancheCancellation):
            lines = (line for held in ending.held() for line in held.movements)
            lost = sum(
                line.quantity for line in lines if line.event is event and line.source in LIVE
            )
            yield _described(
                event, language, say("output.disclosed_lost", language, count=f"{lost:,}")
            )


REPORT = Report(NoteTerm, _rows, ("plan", "part"), {"since": parsing.day})
