"""The one engine: events in, a book out. Validation and every view go through `replay`."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any, cast

from ledger.domain.almanac import ALMANAC_TYPES, Almanac
from ledger.domain.book import Book
from ledger.domain.entries import ENTRY_TYPES
from ledger.domain.entries.awards import Decision, OpeningBalance
from ledger.domain.events import Event, sort_key
from ledger.domain.journal import Journal
from ledger.domain.steps import (
    accounting,
    capital,
    decisions,
    grants,
    losses,
    people,
    plans,
    settlement,
)
from ledger.problems import Refused
from ledger.progress import tracked

# Voids and period closes concern the record itself, and have no step.
_STEPS: dict[str, Callable[[Book, Event, Any], None]] = {
    "company": capital.company,
    "share_capital": capital.share_capital,
    "new_issue": capital.new_issue,
    "distribution": capital.capital_event,
    "split": capital.capital_event,
    "rights_issue": capital.capital_event,
    "plan": plans.announce,
    "plan_approved": plans.approve,
    "grant_conditions_met": plans.meet_grant_conditions,
    "blackout_rule": plans.set_blackout_rule,
    "amendment": plans.amend,
    "price_decision": plans.decide_price,
    "peer_change": plans.change_peers,
    "valuation": accounting.value,
    "estimate": accounting.estimate,
    "tranche_cancellation": plans.cancel_tranche,
    "change_of_control": plans.change_control,
    "termination": plans.terminate,
    "grant": grants.grant,
    "opening_balance": grants.open_balance,
    "waiver": losses.waive,
    "forfeiture": losses.forfeit,
    "status_change": losses.change_status,
    "participant": people.describe,
    "results": people.assess,
    "peer_results": people.assess,
    "unit_result": people.assess,
    "rating": people.rate,
    "share_sale": people.sell,
    "clawback": people.claw_back,
    "clawback_repayment": people.repay,
    "registration": decisions.apply,
    "vesting_check": decisions.apply,
    "exercise": settlement.exercise,
    "release": decisions.apply,
    "repurchase": decisions.apply,
    "cancellation": decisions.apply,
}
_DECISIONS = {name for name, model in ENTRY_TYPES.items() if issubclass(model, Decision)}


class Watcher:
    """Looks at the book on either side of each event, and changes nothing."""

    def before(self, book: Book, event: Event) -> None:
        """The event is about to be applied, and may yet prove impossible."""

    def after(self, book: Book, event: Event) -> None:
        """The event has taken effect."""


def replay(
    events: Iterable[Event],
    as_of: date | None = None,
    *,
    complete: bool = True,
    keep_lines: bool = False,
    watcher: Watcher | None = None,
) -> Book:
    """Folds live events, in any order, up to the end of `as_of` or through the last of them.

    It never refuses: what cannot take effect is passed over and listed in `Book.impossible`.
    A decision that has no outcomes yet is given them when its turn comes.
    """
    timeless: list[Event] = []
    dated: list[Event] = []
    moved_in = set()
    for event in events:
        if event.entry.type == "opening_balance":
            moved_in.add(cast(OpeningBalance, event.entry).plan)
        if event.entry.type in ALMANAC_TYPES:
            timeless.append(event)
        elif event.entry.type in _STEPS and (as_of is None or event.entry.date <= as_of):
            dated.append(event)
    dated.sort(key=sort_key)

    book = Book(Almanac(timeless), Journal(keep_lines), complete, moved_in)
    for event in tracked(dated, "replaying", len(dated)):
        _step(book, event, watcher)
    book.advance(as_of or book.today)
    for awards in book.awards.values():
        assert all(tranche.is_conserved() for award in awards for tranche in award.tranches)
    return book


def _step(book: Book, event: Event, watcher: Watcher | None) -> None:
    entry, journal = event.entry, book.journal
    if entry.date != journal.today or book.has_run_out:
        book.advance(entry.date)
    journal.event = event
    failures = len(book.impossible)
    try:
        if event.outcomes is None and entry.type in _DECISIONS:
            decisions.decide(book, event, cast(Decision, entry))
        if watcher:
            watcher.before(book, event)
        _STEPS[entry.type](book, event, entry)
    except Refused as refused:
        book.impossible.extend((event, item) for item in refused.problems)
    if watcher and len(book.impossible) == failures:
        watcher.after(book, event)
