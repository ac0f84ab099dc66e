"""A recorded or proposed plan in plain sentences, so that a misreading shows before it vests."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.entries.company import Results
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.order import sort_key
from ledger.domain.parsing import quoted
from ledger.domain.regulations import FORMAT_1, IN_FORCE, Regulations
from ledger.language import say
from ledger.problems import refusal
from projections.clauses.awards import PartWording, award_clauses
from projections.clauses.people import assessment_clauses, loss_clauses
from projections.clauses.schedules import schedule_clauses, tranche_clauses
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class Sentence:
    """With no `part`, it holds for every part. `step` numbers a condition's tests as they nest."""

    plan: str
    part: str | None
    schedule: str | None
    tranche: int | None
    step: str | None
    clause: str
    sentence: str


class _Figures(dict[tuple[str, int], Fraction]):
    """The latest results. No sentence states another company's."""

    def figure(self, metric: str, year: int) -> Fraction | None:
        return self.get((metric, year))

    def industry_mean(self, benchmark: str, year: int) -> None:
        return None

    def peer(self, benchmark: str, year: int, code: str) -> None:
        return None


def _rows(request: Request) -> Iterator[Sentence]:
    wanted = (e for e in request.history.live() if isinstance(e.entry, Plan | Amendment | Results))
    events = [e for e in sorted(wanted, key=sort_key) if e.entry.date <= request.as_of]
    regulations = {
        e.entry.plan: e.regulations or FORMAT_1 for e in events if isinstance(e.entry, Plan)
    }
    recorded = [event.entry for event in events]
    proposed = sorted(request.proposed or (), key=lambda e: (e.date, isinstance(e, Amendment)))
    figures = _Figures(
        ((metric, entry.year), value)
        for entry in (*recorded, *proposed)
        if isinstance(entry, Results)
        for metric, value in entry.values.items()
    )
    stated = recorded if request.proposed is None else proposed
    plans = {entry.plan: entry for entry in stated if isinstance(entry, Plan | Amendment)}
    if request.proposed is not None:
        _has_what_is_asked(request, plans)
    for name, terms in plans.items():
        if request.wants(name):
            yield from _of_plan(request, terms, regulations.get(name, IN_FORCE), figures)


def _has_what_is_asked(request: Request, plans: dict[str, Plan | Amendment]) -> None:
    if not plans:
        raise refusal("no_plan_in_file", "file")
    parts = {part for name, terms in plans.items() if request.wants(name) for part in terms.parts}
    for field, asked, known in (("plan", request.plan, set(plans)), ("part", request.part, parts)):
        if asked is not None and asked not in known:
            raise refusal("not_a_choice", field, value=quoted(asked), choices=sorted(known))


def _of_plan(
    request: Request, terms: Plan | Amendment, regulations: Regulations, figures: _Figures
) -> Iterator[Sentence]:
    def row(
        part: str | None = None,
        schedule: str | None = None,
        tranche: int | None = None,
        step: str | None = None,
        *,
        about: str,
        sentence: str,
    ) -> Sentence:
        clause = say(f"output.about_{about}", request.language)
        return Sentence(terms.plan, part, schedule, tranche, step, clause, sentence)

    parts = {
        name: PartWording(terms, part, regulations, request.language)
        for name, part in terms.parts.items()
        if request.wants(terms.plan, name)
    }
    clauses = {
        name: [*award_clauses(words), *assessment_clauses(words), *loss_clauses(words)]
        for name, words in parts.items()
    }
    first, *others = clauses.values() or [[]]
    shared = [clause for clause in first if others and all(clause in own for own in others)]
    for about, sentence in shared:
        yield row(about=about, sentence=sentence)
    for name, words in parts.items():
        for about, sentence in clauses[name]:
            if (about, sentence) not in shared:
                yield row(name, about=about, sentence=sentence)
        for key, schedule in words.part.schedules.items():
            for about, sentence in schedule_clauses(words, schedule):
                yield row(name, key, about=about, sentence=sentence)
            for number, tranche in enumerate(schedule.tranches, 1):
                for step, about, sentence in tranche_clauses(words, schedule, tranche, figures):
                    yield row(name, key, number, step, about=about, sentence=sentence)


REPORT = Report(Sentence, _rows, ("plan", "part"), reads_proposals=True)
