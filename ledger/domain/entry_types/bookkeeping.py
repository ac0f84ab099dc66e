"""Entries that only the journal reads: who bears a cost, where shares come from, account codes."""

from collections.abc import Iterator
from typing import Literal

from ledger.domain.book import Book
from ledger.domain.declaration import EntryType
from ledger.domain.entries.base import Entry, PlanEntry
from ledger.domain.entries.tax import states_nothing
from ledger.domain.events import Event
from ledger.domain.fields import Cash, Key, Quantity, Text
from ledger.domain.memoranda import keep
from ledger.problems import Problem, problem

Category = Literal["selling", "management", "research", "production"]
Account = Literal[
    "bank",
    "other_cash",
    "investment",
    "dividends_payable",
    "repurchase_obligation",
    "share_capital",
    "share_premium",
    "other_capital_reserve",
    "retained_earnings",
    "treasury_shares",
    "bought_back_shares",
    "expense",
    "dividend_expense",
    "interest_expense",
]
PARENT = "parent"  # the entity that issues the shares
# Sets of books that are no entity's own.
GROUP, ELIMINATION = "group", "elimination"
_ALSO_CALLED = {"母公司": PARENT, "本公司": PARENT, "合并": GROUP, "抵销": ELIMINATION}


def entity_key(name: str, book: Book | None = None) -> str:
    """Return the key for a name that was typed, so that 母公司 never passes for a subsidiary."""
    if book and book.company and name == book.company.name:
        return PARENT
    return _ALSO_CALLED.get(name, name)


class Employment(Entry):
    """Who employs a person, and in what function. A field left out stays as it was."""

    type: Literal["employment"]
    participant: Key
    entity: Key | None = None
    category: Category | None = None

    def problems(self) -> Iterator[Problem]:
        yield from states_nothing(self, "entity", "category")
        if self.entity and entity_key(self.entity) in (GROUP, ELIMINATION):
            yield problem("entity_reserved", "entity", entity=self.entity)


class Buyback(Entry):
    """Shares bought on the market, to be used for awards."""

    type: Literal["buyback"]
    quantity: Quantity
    cash: Cash


class ShareSource(PlanEntry):
    type: Literal["share_source"]
    part: Key | None = None
    source: Literal["new_shares", "bought_back"]


class AccountCode(Entry):
    """The company's own code for one of the journal's accounts. The latest holds for all dates."""

    type: Literal["account_code"]
    account: Account
    account_code: Key
    account_name: Text | None = None
    category: Category | None = None
    entity: Key | None = None

    def problems(self) -> Iterator[Problem]:
        if self.category and self.account != "expense":
            yield problem("does_not_apply", "category", other=self.account)


def _choose_source(book: Book, event: Event, entry: ShareSource) -> None:
    if entry.part is not None:
        book.pool(entry.plan, entry.part)
    keep(book, event, entry)


TYPES = (
    EntryType(model=Buyback, place=115, group="accounts", step=keep, moves_awards=False),
    EntryType(
        model=ShareSource, place=115, group="accounts", step=_choose_source, moves_awards=False
    ),
    EntryType(model=Employment, place=305, group="accounts", step=keep, moves_awards=False),
    EntryType(
        model=AccountCode,
        place=305,
        group="accounts",
        step=None,
        timeless=True,
        moves_awards=False,
        after_close="anything",
    ),
)
