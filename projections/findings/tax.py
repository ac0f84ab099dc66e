"""Tax that is late or overpaid, or cannot be worked out. Only for a company that records prices."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from ledger.domain.arithmetic import yuan
from ledger.domain.book import Book
from ledger.domain.dates import DAY
from ledger.domain.entries.tax import TaxPayment
from ledger.domain.entry_types.prices import Closes
from ledger.domain.events import Event
from ledger.domain.memoranda import kept_events
from ledger.domain.order import sort_key
from ledger.problems import Problem, problem
from projections.findings.overdue import Found
from projections.tax.liabilities import TaxAccount, tax_accounts
from projections.tax.liability import Liability
from projections.tax.payments import paid_through

# One row stands for everyone concerned, even where it names a single person.
OF_EVERYONE = frozenset({"close_missing", "basis_missing", "rates_missing", "tax_late"})


def tax_findings(book: Book, events: Sequence[Event]) -> Found:
    if not book.state(Closes):
        return
    # What is taken as paid gives no finding.
    settled = min((paid_through(book)(plan) or date.min for plan in book.plans), default=date.min)
    accounts = list(tax_accounts(book, events, due_from=settled + DAY))
    yield from _missing(accounts)
    yield from _late(accounts, book.today)
    for account in accounts:
        yield from _leaver(account, book.today)
        yield from _overpaid(book, account)


def _missing(accounts: list[TaxAccount]) -> Found:
    """Name each thing once, at the first event that needs it."""
    first: dict[str, tuple[Event, Problem]] = {}
    needy = (i for a in accounts for i in a.liabilities if i.missing and not i.taken_as_paid)
    for item in sorted(needy, key=lambda item: (item.date, item.event.id)):
        for found in item.missing:
            own = item.event.name if found.code == "proceeds_missing" else ""
            first.setdefault(own + repr(found), (item.event, found))
    yield from first.values()


def _late(accounts: list[TaxAccount], today: date) -> Found:
    """Give one row for each due date, at its first event, as the company files one return."""
    owing: dict[date, list[tuple[str, Liability]]] = defaultdict(list)
    for account in accounts:
        for item in account.liabilities:
            if item.due and not item.leaver and item.status(today) == "late":
                owing[item.due].append((account.person.id, item))
    for due, late in owing.items():
        people, event = {name for name, _ in late}, min((i.event for _, i in late), key=sort_key)
        found = {"amount": yuan(sum(i.owed or 0 for _, i in late)), "due": due, "date": due + DAY}
        if len(people) == 1:
            yield event, problem("tax_late", None, participant=min(people), **found)
        else:
            yield event, problem("taxes_late", None, people=len(people), **found)


def _leaver(account: TaxAccount, today: date) -> Found:
    late = [item for item in account.liabilities if item.leaver and item.status(today) == "late"]
    if late:
        amount = yuan(sum(item.owed or 0 for item in late))
        details = {"participant": account.person.id, "amount": amount, "date": late[0].due}
        yield late[0].event, problem("leaver_owes_tax", **details)


def _overpaid(book: Book, account: TaxAccount) -> Found:
    """`amount` is what was due less what was paid, as in every finding."""
    name = account.person.id
    if surplus := account.unplaced - sum(min(item.owed or 0, 0) for item in account.liabilities):
        last = kept_events(book, TaxPayment, name)[-1:]
        for event in last if surplus > 0 else ():
            amounts = {"surplus": yuan(surplus), "amount": yuan(-surplus)}
            yield event, problem("tax_overpaid", participant=name, **amounts)
