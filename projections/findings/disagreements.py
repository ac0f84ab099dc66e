"""Where a stored decision or payment differs from what the ledger would work out today."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import cast

from ledger.domain.arithmetic import percent
from ledger.domain.assessments import Assessment, Assessments
from ledger.domain.book import Book
from ledger.domain.entries.awards import (
    Decision,
    Exercise,
    OfLapsed,
    Registration,
    Release,
    VestingCheck,
)
from ledger.domain.entries.plans import PriceDecision
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.order import sort_key
from ledger.domain.steps import vesting
from ledger.domain.steps.decisions import covered
from ledger.domain.steps.payments import exercise_stands
from ledger.problems import Problem, Refused, problem
from projections.findings.payments import Disagreement, differing_payments, left_out

# Every decision but an exercise, which is one person's and states its own quantity.
MAY_LEAVE_WAITING = VestingCheck | Registration | Release | OfLapsed
_ASSESSMENTS = {name for name, kind in ENTRY_TYPES.items() if issubclass(kind.model, Assessment)}


def latest_assessments(events: Iterable[Event], as_of: date) -> Assessments:
    """Return the results and ratings as last stated by a day."""
    latest = Assessments()
    stated = [e for e in events if e.entry.type in _ASSESSMENTS and e.entry.date <= as_of]
    for event in sorted(stated, key=sort_key):
        try:
            latest.add(cast(Assessment, event.entry))
        except Refused:  # the fold lists it
            continue
    return latest


class Disagreements:
    def __init__(self, events: Iterable[Event], as_of: date) -> None:
        self._events, self._as_of = events, as_of
        self._found: list[Disagreement] = []

    @cached_property
    def _latest(self) -> Assessments:
        """Checks are held against these, so a restatement shows however late it came."""
        return latest_assessments(self._events, self._as_of)

    def standing(self) -> Iterator[tuple[Event, Problem]]:
        """Yield what was found, without any surplus that a later entry has dealt with."""
        return ((event, found) for event, found, still in self._found if still is None or still())

    def before(self, book: Book, event: Event) -> None:
        entry = event.entry
        try:
            if isinstance(entry, Exercise) and exercise_stands(book, event, entry):
                return  # as most of a large ledger's events do
            if isinstance(entry, PriceDecision):
                self._price(book, event, entry)
            elif isinstance(entry, Decision):
                if isinstance(entry, VestingCheck):
                    self._verdicts(book, event, entry)
                else:
                    self._found += differing_payments(book, event, entry)
                self._found += left_out(book, event, entry)
        except Refused:  # an impossible event is listed by the fold
            pass

    def note_waiting(self, book: Book, event: Event) -> None:
        """Do as `before`, for at least those findings that a later event can settle."""
        if isinstance(entry := event.entry, VestingCheck):
            with suppress(Refused):
                self._found += left_out(book, event, entry)
        elif isinstance(entry, MAY_LEAVE_WAITING):
            self.before(book, event)

    def _note(self, event: Event, found: Problem) -> None:
        self._found.append((event, found, None))

    def _price(self, book: Book, event: Event, entry: PriceDecision) -> None:
        awards = book.awards_under(entry)
        derived = {award.price for award in awards if entry.round or not award.own_price}
        for price in sorted(derived or {book.pool(entry.plan, entry.part).price}):
            if price != entry.price:
                where = {"plan": entry.plan, "part": entry.part}
                self._note(
                    event, problem("price_differs", **where, decided=entry.price, derived=price)
                )

    def _verdicts(self, book: Book, event: Event, entry: VestingCheck) -> None:
        awards = covered(book, event, entry)
        if not awards or event.evidence is None or event.outcomes is None:
            return
        awards[0].tranche(entry.tranche)
        evidence, lacking = vesting.company_evidence(self._latest, awards[0], entry)
        if lacking:
            self._note(event, problem("check_unsupported", because=lacking[0]))
        elif evidence.ratio != event.evidence.ratio:
            self._note(
                event,
                problem("company_ratio_differs", **_ratios(event.evidence.ratio, evidence.ratio)),
            )
        score = (event.evidence if lacking or not evidence.ratio else evidence).score
        verdicts = vesting.Verdicts(book, self._latest, entry, score)
        for award in awards:
            participant = award.key.participant
            stored = event.outcomes[participant].verdict
            if stored is None or not award.tranche(entry.tranche).unvested:
                continue
            try:
                now = verdicts.of(award, stored.company)
            except Refused as refused:
                self._note(
                    event,
                    problem(
                        "check_unsupported", participant=participant, because=refused.problems[0]
                    ),
                )
                continue
            if (now.ratio, now.ends_award) != (stored.ratio, stored.ends_award):
                self._note(
                    event,
                    problem(
                        "ratio_differs", participant=participant, **_ratios(stored.ratio, now.ratio)
                    ),
                )


def _ratios(stored: Fraction, derived: Fraction) -> dict[str, str]:
    return {"stored": percent(stored), "derived": percent(derived)}
