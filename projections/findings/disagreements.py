"""Where a stored decision or payment differs from what the ledger would work out today."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from fractions import Fraction

from ledger.domain.arithmetic import fen, percent, yuan
from ledger.domain.assessments import Assessment, Assessments
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import Decision, Registration, Release, VestingCheck
from ledger.domain.entries.plans import PriceDecision
from ledger.domain.events import Event, Payment
from ledger.domain.order import sort_key
from ledger.domain.steps import payments, vesting
from ledger.domain.steps.decisions import by_award, covered
from ledger.domain.steps.settlement import draw_lots
from ledger.problems import Problem, Refused, problem


class Disagreements:
    def __init__(self, events: Iterable[Event], as_of: date) -> None:
        # Checks are held against the latest figures, so a restatement shows however late it came.
        self._latest = Assessments()
        stated = [e for e in events if isinstance(e.entry, Assessment) and e.entry.date <= as_of]
        for event in sorted(stated, key=sort_key):
            with suppress(Refused):  # the fold lists it
                assert isinstance(event.entry, Assessment)
                self._latest.add(event.entry)
        self._found: list[tuple[Event, Problem, Callable[[], object] | None]] = []

    def standing(self) -> Iterator[tuple[Event, Problem]]:
        """Leaves out any surplus that a later entry has since dealt with."""
        return ((event, found) for event, found, still in self._found if still is None or still())

    def before(self, book: Book, event: Event) -> None:
        entry = event.entry
        with suppress(Refused):  # an impossible event is listed by the fold
            if isinstance(entry, PriceDecision):
                self._price(book, event, entry)
            elif isinstance(entry, Decision):
                if isinstance(entry, VestingCheck):
                    self._verdicts(book, event, entry)
                else:
                    self._payments(book, event, entry)
                self._left_out(book, event, entry)

    def _note(
        self, event: Event, found: Problem, still: Callable[[], object] | None = None
    ) -> None:
        self._found.append((event, found, still))

    def _price(self, book: Book, event: Event, entry: PriceDecision) -> None:
        derived = {award.price for award in book.awards_under(entry)}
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
        for award in awards:
            participant = award.key.participant
            stored = event.outcomes[participant].verdict
            if stored is None or not award.tranche(entry.tranche).unvested:
                continue
            try:
                now = vesting.verdict_for(book, self._latest, award, entry, stored.company, score)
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

    def _payments(self, book: Book, event: Event, entry: Decision) -> None:
        pool = book.pool(entry.plan, entry.part)
        for participant, outcome in (event.outcomes or {}).items():
            for award, stored in by_award(book, pool, participant, outcome):
                who = {"participant": participant, "type": entry.type}
                try:
                    quoted = payments.quote(entry, award)
                except Refused as refused:
                    if (lacking := refused.problems[0]).code == "market_price_needed":
                        self._note(event, problem("payment_unsupported", **who, because=lacking))
                    continue
                if quoted == stored:
                    continue
                was, now = (sum(item.quantity for item in items) for items in (stored, quoted))
                if now > was:
                    found = problem(
                        "quantity_differs", **who, stored=was, derived=now, surplus=now - was
                    )
                    settled_later = not isinstance(entry, Registration)
                    self._note(event, found, _awaiting(entry, award) if settled_later else None)
                paid, due = sum(fen(item.amount) for item in stored), _due(stored, quoted)
                if isinstance(entry, Registration) and now > was:
                    due = fen(quoted[0].amount)  # the whole award counts as registered
                if due != paid:
                    amounts = {"paid": yuan(paid), "due": yuan(due), "amount": yuan(due - paid)}
                    self._note(event, problem("payment_differs", **who, **amounts))

    def _left_out(self, book: Book, event: Event, entry: Decision) -> None:
        """People whom the entry would cover today, but did not when it was recorded."""
        if entry.participant is not None:
            return
        included = set(covered(book, event, entry))
        rounds = {award.key.round for award in included}
        schedules = {award.schedule_name for award in included}
        by_tranche = isinstance(entry, VestingCheck | Release)
        for award in book.awards_under(entry):
            if (by_tranche or isinstance(entry, Registration)) and award.key.round not in rounds:
                continue
            if award in included or (by_tranche and award.schedule_name not in schedules):
                continue
            if (still := _awaiting(entry, award))():
                found = problem(
                    "left_out", participant=award.key.participant, type=entry.type, quantity=still()
                )
                self._note(event, found, still)


def _awaiting(entry: Decision, award: Award) -> Callable[[], int]:
    """How much of the award is waiting for such an entry, whenever it is asked."""
    if isinstance(entry, VestingCheck):
        return lambda: award.tranche(entry.tranche).unvested
    if isinstance(entry, Release):
        return lambda: award.tranche(entry.tranche).vested
    if isinstance(entry, Registration):
        return lambda: 0 if award.registered_on else award.live
    return lambda: award.total("lapsed")


def _due(stored: list[Payment], quoted: list[Payment]) -> int:
    """What the stored quantities cost today, in fen. A lot may since have split in two."""
    left, taken = [item.quantity for item in stored], [0] * len(quoted)
    for i, j, drawn in draw_lots(stored, [(q.tranche, q.cause, q.quantity) for q in quoted]):
        left[i] -= drawn
        taken[j] += drawn
    return sum(map(_cost, [*quoted, *stored], [*taken, *left]))


def _cost(payment: Payment, quantity: int) -> int:
    whole = quantity == payment.quantity
    return fen(payment.amount) if whole else fen(payment.price or 0, quantity)


def _ratios(stored: Fraction, derived: Fraction) -> dict[str, str]:
    return {"stored": percent(stored), "derived": percent(derived)}
