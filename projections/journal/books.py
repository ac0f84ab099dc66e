"""One entity's vouchers, from the group's (解释第4号, question 7).

The parent settles in its own shares, so it books a subsidiary's expense as an investment. The
subsidiary books the expense and a reserve. The group eliminates the pair.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ledger.domain.book import Book
from ledger.domain.entry_types.bookkeeping import ELIMINATION, GROUP, PARENT, Employment, entity_key
from ledger.domain.parsing import quoted
from ledger.problems import refusal
from projections.journal.bookkeeper import Journal
from projections.journal.vouchers import Centre, Posting, Voucher
from projections.reporting import Request


def chosen_books(request: Request, book: Book) -> str:
    """Return the `books` option. A mistyped entity must not pass for an empty answer."""
    name = entity_key(request.given.get("books", GROUP), book)
    entries = (event.entry for event in request.history.live())
    entities = {
        entity_key(e.entity, book) for e in entries if isinstance(e, Employment) and e.entity
    }
    choices = [GROUP, PARENT, ELIMINATION, *sorted(entities - {PARENT})]
    if name not in choices:
        raise refusal("not_a_choice", "books", value=quoted(name), choices=choices)
    return name


def vouchers_in(journal: Journal, books: str) -> Iterator[Voucher]:
    """Yield the vouchers of one set of books that have something in them."""
    for voucher in journal.vouchers:
        own = voucher if books == GROUP else _restated(voucher, books)
        if any(own.amounts.values()):
            yield own


def _restated(voucher: Voucher, books: str) -> Voucher:
    own = replace(voucher, amounts=Counter(voucher.amounts if books == PARENT else {}))
    for posting, amount in voucher.amounts.items():
        if posting.centre is None or posting.centre.entity == PARENT:
            continue
        investment = Posting("investment", Centre(posting.centre.entity))
        if books == PARENT:
            own.post(investment, posting, amount)
        elif books == ELIMINATION:
            own.post("other_capital_reserve", investment, amount)
        elif books == posting.centre.entity:
            own.post(posting, "other_capital_reserve", amount)
    return own
