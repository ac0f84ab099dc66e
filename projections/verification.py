"""Whether a ledger is whole: its chain, its triggers, and the conservation of what it holds."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ledger.domain.book import Book
from ledger.domain.fold import replay
from ledger.domain.history import KnownAt
from ledger.domain.trail import AwardKey, Movement
from ledger.language import Language
from ledger.problems import Problem, StoreError, problem
from ledger.store.integrity import ChainCheck, file_faults, trigger_faults
from ledger.store.store import Store
from projections.log import BatchIndex
from projections.positions import QUANTITIES

_SOURCES = ("granted", "adjusted")


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with a ledger. The first fault that has a `batch` names the first bad one."""

    batch: int | None
    code: str
    message: str
    remedy: str


def verify(
    store: Store, expect: str | None, language: Language
) -> tuple[KnownAt, tuple[Fault, ...]]:
    """Return the last batch that could be read, and every fault found."""
    chain = ChainCheck()
    damage = _or_damage(lambda: file_faults(store.database))
    unreadable = _or_damage(lambda: _check_chain(store, chain))
    damage += chain.faults + ([] if damage else unreadable)
    found = damage + _or_damage(lambda: trigger_faults(store.database))
    if expect is not None and not any(known.startswith(expect) for known in chain.hashes):
        found.append(problem("head_not_in_chain", expected=expect))
    if chain.last and not damage:
        found += _replay_faults(store, chain)
    known_at = chain.last.known_at if chain.last else KnownAt(0, None, None)
    return known_at, tuple(_fault(item, language) for item in found)


def _check_chain(store: Store, chain: ChainCheck) -> list[Problem]:
    # Batches commit whole, so the last id is the end of one even while others write.
    deque(chain.checked(store.recorder.rows(store.recorder.max_notification_id() or 0)), 0)
    return []


def _or_damage(check: Callable[[], Iterable[Problem]]) -> list[Problem]:
    """Run a check. A file too damaged for it is a fault to report, and no reason to stop."""
    try:
        return list(check())
    except StoreError as error:
        if error.problems[0].code != "ledger_damaged":
            raise
        return [problem("file_damaged", detail=error.problems[0].details["detail"])]


def _fault(found: Problem, language: Language) -> Fault:
    batch = found.details.get("batch")
    number = batch if isinstance(batch, int) else None
    return Fault(number, found.code, found.message(language), found.remedy(language))


def _replay_faults(store: Store, chain: ChainCheck) -> Iterator[Problem]:
    try:
        history = store.read(chain.last).history
    except StoreError as error:
        yield from error.problems
        return
    book = replay(history.live(), keep_lines=True)
    if book.impossible:
        index = BatchIndex(store.batches(history.known_at.batch))
        for event, why in sorted(book.impossible, key=lambda pair: pair[0].id):
            batch = index.of(event.id).number
            yield problem("stored_event_impossible", batch=batch, event=event.name, because=why)
    for key in unconserved(book):
        yield problem("not_conserved", **key._asdict())


def unconserved(book: Book) -> Iterator[AwardKey]:
    """Yield the awards whose balances differ from the sum of their movements."""
    moved: Counter[tuple[AwardKey, int, str]] = Counter()
    for line in book.trail.lines:
        if isinstance(line, Movement):
            sign = 1 if line.source in _SOURCES else -1
            moved[line.award, line.tranche, line.source] += sign * line.quantity
            moved[line.award, line.tranche, line.target] += line.quantity
    withheld: Counter[AwardKey] = Counter()
    for dividend in book.trail.dividends:
        withheld[dividend.award] += dividend.amount * (dividend.state == "withheld")
    for award in (award for awards in book.awards.values() for award in awards):
        balances = [
            (t.number, state, getattr(t, state)) for t in award.tranches for state in QUANTITIES
        ]
        cash = award.dividends_withheld + award.dividends_released + award.dividends_kept
        if cash != withheld[award.key] or any(
            count != moved[award.key, number, state] or (count < 0 and state != "adjusted")
            for number, state, count in balances
        ):
            yield award.key
